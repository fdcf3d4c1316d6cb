import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readApp } from "../../index.ts";
import { akira, ROOT, scratch } from "../support/cli.ts";
import { fuzz } from "../support/fuzz.ts";
import { guest, launched, wat } from "../support/guest.ts";

const MEMORY = { capabilities: ["memory"] };
const main = (body) =>
  `(func (export "main") (result i32) (local $p i32) (local $q i32) ${body} (i32.const 0))`;
const alloc = (local, size) => `(local.set $${local} (call $malloc (i32.const ${size})))`;
const at = (offset) => `(i32.add (local.get $p) (i32.const ${offset}))`;
const P = "(local.get $p)";
const FOR_EVER = "(loop $ever (drop (call $delay (i32.const 1000))) (br $ever))";
/** A function with a frame on the C stack, which marks a module as compiled. */
const C_STACK = `(global $sp (mut i32) (i32.const 8192))
  (func $framed (global.set $sp (i32.sub (global.get $sp) (i32.const 16))) (global.set $sp (i32.add (global.get $sp) (i32.const 16))))`;

async function reportOf(body, options = { sanitize: true }, manifest = MEMORY) {
  const device = await launched(guest(body, manifest), options);
  await device.run({ for: "1s" });
  await device.close();
  return device.report();
}

describe("without the sanitizer, there is a warning of", () => {
  test.each([
    [
      "a double free",
      `${alloc("p", 8)} (call $free ${P}) (call $free ${P})`,
      /double-free: free\(0x\w+\) .* already freed, in main$/,
    ],
    [
      "a free inside a block",
      `${alloc("p", 8)} (call $mem_free ${at(4)})`,
      /bad-free: .* 4 bytes into a block of 8/,
    ],
    ["a wild free", "(call $free (i32.const 100))", /bad-free: .* no allocation returned/],
    [
      "a realloc of a freed block",
      `${alloc("p", 8)} (call $free ${P}) (drop (call $realloc ${P} (i32.const 9)))`,
      /double-free: realloc/,
    ],
    [
      "a call that runs into the next block",
      `${alloc("p", 8)} ${alloc("q", 8)} (drop (call $memset ${P} (i32.const 1) (i32.const 9)))`,
      /heap-buffer-overflow: memset's .* 1 byte past/,
    ],
    [
      "a call on a freed block",
      `${alloc("p", 8)} (call $free ${P}) (drop (call $strlen ${P}))`,
      /heap-use-after-free: strlen's/,
    ],
    [
      "two allocators",
      `${alloc("p", 8)} (i32.store (i32.sub (i32.shl (memory.size) (i32.const 16)) (i32.const 40)) (i32.const 1))`,
      /two allocators share the memory/,
    ],
  ])("%s, which the sanitizer stops at", async (_, body, message) => {
    const { outcome, warnings } = await reportOf(main(body), {});
    expect({ outcome, warnings }).toEqual({
      outcome: "returned",
      warnings: [expect.stringMatching(message)],
    });
    expect((await reportOf(main(body))).trap.sanitizer.kind).toBe(
      /^guest: ([\w-]+)/.exec(warnings[0])[1],
    );
  });

  test("each call that does it, once", async () => {
    const body = `${alloc("p", 8)} (call $free ${P}) (loop $ever (call $free ${P}) (drop (call $delay (i32.const 100))) (br $ever))`;
    expect((await reportOf(main(body), {})).warningCodes).toEqual(["heap-misuse"]);
  });
});

describe.each([{}, { sanitize: true }])("with %j there is no alarm for", (options) => {
  const text = `${alloc("p", 3)} (i32.store16 ${P} (i32.const 0x6261)) (i32.store8 offset=2 ${P} (i32.const 0))`;
  test.each([
    ["free(NULL)", "(call $free (i32.const 0)) (call $mem_free (i32.const 0))"],
    [
      "an empty range at a block's end",
      `${alloc("p", 8)} (drop (call $memset ${at(8)} (i32.const 0) (i32.const 0))) (memory.fill ${at(8)} (i32.const 0) (i32.const 0))`,
    ],
    [
      "strncpy from a short string",
      `${text} (drop (call $strncpy (i32.const 64) ${P} (i32.const 40)))`,
    ],
    ["strncmp of short strings", `${text} (drop (call $strncmp ${P} ${P} (i32.const 40)))`],
    [
      "memchr that finds its byte early",
      `${text} (drop (call $memchr ${P} (i32.const 0x62) (i32.const 40)))`,
    ],
    [
      "sprintf into a block that holds no string",
      `${alloc("p", 8)} (i64.store ${P} (i64.const -1)) (drop (call $sprintf ${P} (i32.const 64) (i32.const 64)))`,
    ],
    [
      "a precision that ends a string",
      `${alloc("p", 4)} (i32.store ${P} (i32.const 0x61616161)) (i32.store (i32.const 64) (i32.const 0x73342e25)) (i32.store (i32.const 80) ${P}) (drop (call $printf (i32.const 64) (i32.const 80)))`,
    ],
    [
      "a block that is used again",
      `${alloc("p", 8)} (call $free ${P}) ${alloc("p", 24)} (drop (call $memset ${P} (i32.const 0) (i32.const 24)))`,
    ],
    ["asking for the memory's size", `${alloc("p", 8)} (drop (memory.size))`],
    [
      "text that keeps data at address 0",
      `(i32.store (i32.const 0) (i32.const 65)) (drop (call $strlen (i32.const 0)))`,
    ],
  ])("%s", async (_, body) => {
    const { outcome, warningCodes } = await reportOf(
      main(`${body} (if ${P} (then (call $free ${P})))`),
      options,
    );
    expect({ outcome, warningCodes }).toEqual({ outcome: "returned", warningCodes: [] });
  });
});

describe("the sanitizer", () => {
  const ACCESSES = [
    ["i32.load8_u", 1],
    ["i64.load16_s", 2],
    ["f32.load", 4],
    ["i64.load", 8],
    ["i32.store8", 1],
    ["i32.store16", 2],
    ["i64.store32", 4],
    ["f64.store", 8],
  ];

  test("stops at an access just when a byte of it is outside the block", async () => {
    const property = fc.asyncProperty(
      fc.constantFrom(...ACCESSES),
      fc.integer({ min: 1, max: 20 }),
      fc.integer({ min: -12, max: 24 }),
      fc.nat(9),
      async ([name, width], size, start, offset) => {
        const access = name.includes("load")
          ? `(drop (${name} offset=${offset} ${at(start - offset)}))`
          : `(${name} offset=${offset} ${at(start - offset)} (${name.slice(0, 3)}.const 1))`;
        const { trap } = await reportOf(main(`${alloc("p", size)} ${access}`));
        const isInside = start >= 0 && start + width <= size;
        expect(trap?.sanitizer).toEqual(
          isInside
            ? undefined
            : { kind: "heap-buffer-overflow", block: expect.objectContaining({ size }) },
        );
      },
    );
    await fc.assert(property, fuzz(60));
  });

  test.each([
    [
      "a fill",
      `(memory.fill ${P} (i32.const 0) (i32.const 9))`,
      /^heap-buffer-overflow: a write of 9/,
    ],
    [
      "a copy's source",
      `(memory.copy (i32.const 2000) ${P} (i32.const 9))`,
      /^heap-buffer-overflow: a read of 9/,
    ],
    [
      "a copy's length",
      `(memory.copy (i32.const 2000) (i32.const 3000) (i32.const -1))`,
      /^wild-access/,
    ],
    [
      "NULL and an offset",
      "(i32.store offset=40 (i32.const 0) (i32.const 1))",
      /^null-dereference: a write of 4 bytes at 0x28/,
    ],
    [
      "an address just past memory",
      "(drop (i32.load (i32.shl (memory.size) (i32.const 16))))",
      /^wild-access: .* beyond the app's/,
    ],
    ["a far address", "(drop (i32.load (i32.const -8)))", /^out of bounds memory access/],
    [
      "a large offset",
      "(drop (i32.load offset=0xfffffff0 (i32.const 2000)))",
      /^out of bounds memory access/,
    ],
  ])("checks %s", async (_, body, cause) => {
    const { trap } = await reportOf(`${C_STACK} ${main(`${alloc("p", 8)} ${body}`)}`);
    expect([trap.cause, trap.stack[0].name]).toEqual([expect.stringMatching(cause), "main"]);
  });

  test.each([undefined, "1.5.8"])(
    "gives an app as many blocks as it has without, under firmware %s",
    async (firmware) => {
      const body = `(func (export "main") (result i32) (local $count i32)
      (loop $more (if (call $mem_alloc (i32.const 8)) (then (local.set $count (i32.add (local.get $count) (i32.const 1))) (br $more))))
      (local.get $count))`;
      const [plain, sanitized] = await Promise.all(
        [false, true].map((sanitize) =>
          reportOf(body, { firmware, sanitize }, { ...MEMORY, memory_quota: 32_768 }),
        ),
      );
      expect(plain.exitValue).toBeGreaterThan(400);
      for (const key of ["exitValue", "memory", "instructions"])
        expect(sanitized[key]).toEqual(plain[key]);
    },
  );

  test("keeps its shadow from memory.size and memory.grow", async () => {
    const body = `(memory 1 3) (func (export "main") (result i32)
      (i32.store (i32.shl (memory.grow (i32.const 2)) (i32.const 16)) (i32.const 1))
      (i32.add (i32.mul (memory.size) (i32.const 10)) (memory.grow (i32.const 1))))`;
    expect((await reportOf(body)).exitValue).toBe(29);
  });

  test("goes on for ever with an app that frees what it takes", async () => {
    const body =
      main(`(local.set $q (i32.const 30000)) (loop $more (call $free (call $malloc (i32.const 3000)))
      (br_if $more (local.tee $q (i32.sub (local.get $q) (i32.const 1)))))`);
    expect(await reportOf(body)).toMatchObject({ outcome: "returned", leaks: [] });
  });

  test.each([
    ["a local of a waiting function", `${alloc("p", 8)} ${FOR_EVER}`, 0],
    ["a global", `(global.set $kept (call $malloc (i32.const 8)))`, 0],
    ["a pointer into its middle", `${alloc("p", 8)} (i32.store (i32.const 0) ${at(5)})`, 0],
    ["nothing", alloc("p", 8), 8],
    [
      "only a ring of its own kind",
      `${alloc("p", 8)} ${alloc("q", 16)} (i32.store ${P} (local.get $q)) (i32.store (local.get $q) ${P})`,
      24,
    ],
    [
      "only a freed block",
      `${alloc("p", 8)} (i32.store (i32.const 0) ${P}) (i32.store ${P} (call $malloc (i32.const 5))) (call $free ${P})`,
      5,
    ],
  ])("judges a block that is held by %s", async (_, body, bytes) => {
    const { leaks } = await reportOf(`(global $kept (mut i32) (i32.const 0)) ${main(body)}`);
    expect(leaks.reduce((sum, leak) => sum + leak.bytes, 0)).toBe(bytes);
  });

  test("ends a run with exit code 1", async () => {
    const cwd = scratch({
      "app.wat": wat(main(`${alloc("p", 8)} (i32.store8 ${at(8)} (i32.const 1))`)),
    });
    const [plain, sanitized] = await Promise.all(
      [[], ["--sanitize"]].map((flags) => akira(["run", "app.wat", "--fast", ...flags], { cwd })),
    );
    expect([plain.code, sanitized.code]).toEqual([0, 1]);
    expect(sanitized.stderr).toMatch(/trapped at 0.000s: heap-buffer-overflow: a write of 1 byte/);
  });

  test("changes nothing in the conformance cases that do not misuse memory", async () => {
    const folder = join(ROOT, "test/cases/conformance");
    for (const name of readdirSync(folder).filter((each) =>
      /^(draw|storage|timers|settings|rtc|fs)/.test(each),
    )) {
      const app = await readApp(join(folder, name, "app.wasm"), { firmware: "1.5.8" });
      const [plain, sanitized] = await Promise.all(
        [false, true].map(async (sanitize) => {
          const device = await launched(app, { firmware: "1.5.8", sanitize });
          await device.run({ for: "10s" });
          const { outcome, instructions, trap } = await device.report();
          return { name, outcome, instructions, cause: trap?.cause, logs: device.logs };
        }),
      );
      expect(sanitized).toEqual(plain);
    }
  });

  test("raises no alarm on the examples", async () => {
    const folders = ["clock", "hello", "neon-run", "sensor-logger", "thermostat", "calibrate"].map(
      (name) => join("examples", name),
    );
    const { code, stdout, stderr } = await akira(["test", "--sanitize", ...folders]);
    expect({ code, said: /leak|warning/.exec(stdout + stderr) }).toEqual({ code: 0, said: null });
  });
});
