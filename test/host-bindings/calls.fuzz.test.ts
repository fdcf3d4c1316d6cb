import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { AkiraError, launch, parseApp } from "../../index.ts";
import { scratch } from "../support/cli.ts";
import { fuzz } from "../support/fuzz.ts";
import { guest } from "../support/guest.ts";

const MEMORY_BYTES = 2 * 65_536;
const TEXT_BYTES = 600;
const TEXTS = [
  "",
  "a",
  "a/b",
  "../../x",
  "/data/guest/a",
  "/data/guest/../a",
  "guest",
  "#",
  "127.0.0.1",
  "https://a.test/a",
  "x".repeat(590),
  "%s %d %9999999999d %.*f %n %c",
  "0000180f-0000-1000-8000-00805f9b34fb",
  "\\ff\\fe\\0a",
  "__proto__",
  "constructor",
];
const textAddress = (index) => 1024 + index * TEXT_BYTES;
const DATA = TEXTS.map((text, index) => `(data (i32.const ${textAddress(index)}) "${text}")`).join(
  "\n",
);

const small = fc.integer({ min: 0, max: 4 });
const extreme = fc.constantFrom(
  -1,
  -2,
  7,
  16,
  32,
  48,
  64,
  100,
  255,
  256,
  320,
  9600,
  65_535,
  65_536,
  868e6,
  2 ** 30,
  2 ** 31 - 1,
  -(2 ** 31),
);
const number = fc.oneof(small, extreme);
const text = fc.nat(TEXTS.length - 1).map(textAddress);
/** A bad pointer ends the sequence, so it is rare. */
const pointer = fc.oneof(
  { weight: 30, arbitrary: fc.constant(16_384) },
  { weight: 30, arbitrary: text },
  fc.constantFrom(0, MEMORY_BYTES - 1, -1),
);
const length = fc.constantFrom(0, 1, 2, 8, 16, 32, 64, 200, 255, 256, 4096, 65_536, 100_000);

function argumentsOf({ kind, signature }) {
  if (signature.length === 2) {
    return [pointer, signature === "ii" ? fc.oneof(length, extreme) : length];
  }
  return [kind === "number" ? number : kind === "string" ? text : pointer];
}

function callOf(host) {
  const params = Object.values(host.params);
  const types = params
    .flatMap(({ signature }) => [...signature])
    .map((letter) => (letter === "I" ? "i64" : "i32"));
  return fc.tuple(...params.flatMap(argumentsOf)).map((args) => {
    const call = `(call $${host.module}.${host.name} ${args.map((arg, index) => `(${types[index]}.const ${arg})`).join(" ")})`;
    return host.result === "void" ? call : `(drop ${call})`;
  });
}

/** Calls of one family, since that is where they build on each other. */
const sequence = fc
  .constantFrom(...new Set(HOST_FUNCTIONS.map(({ family }) => family)))
  .chain((family) => {
    const ofFamily = fc.oneof(
      ...HOST_FUNCTIONS.filter((host) => host.family === family).map(callOf),
    );
    const call = fc.oneof(
      { weight: 9, arbitrary: ofFamily },
      fc.constant("(drop (call $env.delay (i32.const 60000)))"),
    );
    return fc.array(call, { minLength: 1, maxLength: 60, size: "max" });
  });

test("no sequence of host calls harms the host, or leaves the data folder", async () => {
  const folder = scratch();
  const property = fc.asyncProperty(
    sequence,
    fc.constantFrom("latest", "1.5.8"),
    fc.boolean(),
    async (calls, firmware, trace) => {
      const body = `(memory 2) ${DATA} (func (export "main") ${calls.join("\n")})`;
      const data = trace ? undefined : join(folder, "deep", "data");
      const device = await launch(await guest(body, { capabilities: ["*"] }), {
        firmware,
        trace,
        data,
        offline: true,
        isolate: false,
        hangAfter: "5s",
      });
      await device.run({ for: "20s" }).finally(() => device.close());
      expect([
        readdirSync(folder).join(),
        data && readdirSync(join(folder, "deep")).join(),
      ]).toEqual([expect.stringMatching(/^(deep)?$/), data && "data"]);
    },
  );
  await fc.assert(property, fuzz(400));
});

test("a module with damaged bytes is refused, traps or runs, and never harms the host", async () => {
  const { wasm } =
    await guest(`(table 2 funcref) (elem (i32.const 0) $twice) (global (mut i32) (i32.const 1)) (data (i32.const 8) "hi")
    (func $twice (param i32) (result i32) (i32.shl (local.get 0) (i32.const 1)))
    (func (export "main") (result i32) (drop (call $printf_native (i32.const 8))) (drop (call $malloc (i32.const 8)))
      (call_indirect (param i32) (result i32) (i32.const 3) (i32.const 0)))`);
  const edits = fc.array(
    fc.tuple(fc.integer({ min: 8, max: wasm.length - 1 }), fc.oneof(fc.nat(8), fc.nat(255))),
    { minLength: 1, maxLength: 3 },
  );
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = Uint8Array.from(wasm);
    for (const [position, byte] of changes) bytes[position] = byte;
    try {
      const device = await launch(await parseApp(bytes, "a.wasm", { lenient: true }), {
        hangAfter: "200ms",
      });
      await device.run({ for: "1s" }).finally(() => device.close());
    } catch (error) {
      expect(error instanceof AkiraError && error.kind, error.stack).toBe("input");
    }
  });
  await fc.assert(property, fuzz(600));
});
