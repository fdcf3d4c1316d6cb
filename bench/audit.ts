/** Fleets of 20 KB apps that are nearly all code, and all of it reachable. */

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import wabt from "wabt";
import { EMPTY_MODULE } from "../wasm/builder.ts";
import { CodeWriter, type Emit } from "../wasm/code-writer.ts";
import { encodeModule } from "../wasm/encode.ts";
import { OP } from "../wasm/opcodes.ts";
import { encodeCustomSection } from "../wasm/sections.ts";
import { AKIRA, compare, type Row, rowFor, type Suite } from "./measure.ts";

const APP_BYTES = 20_000;
const FUNCTIONS = 62;
/** One function in this many passes a constant to a host function, as in real apps few do. */
const TRACED_EVERY = 8;

function functionText(index: number): string {
  const step = `(local.set 1 (i32.add (i32.load offset=8 (local.get 0)) (i32.const ${index})))
    (if (i32.gt_u (local.get 1) (i32.const 99)) (then (i32.store (local.get 0) (local.get 1))))`;
  const call =
    index % TRACED_EVERY === 0
      ? `(drop (call $configure (i32.const ${index}) (i32.const 0)))`
      : "(drop (call $clear (local.get 1)))";
  const next = index + 1 < FUNCTIONS ? `(call $f${index + 1} (local.get 0))` : "";
  return `(func $f${index} (param i32) (local i32) ${step.repeat(13)} ${call} ${next})`;
}

async function compileModule(): Promise<Uint8Array> {
  const text = `(module
    (import "env" "display_clear" (func $clear (param i32) (result i32)))
    (import "env" "gpio_configure" (func $configure (param i32 i32) (result i32)))
    (import "env" "storage_open" (func $open (param i32 i32) (result i32)))
    (memory 1) (data (i32.const 16) "scores.bin")
    ${Array.from({ length: FUNCTIONS }, (_, index) => functionText(index)).join("\n")}
    (func (export "main") (drop (call $open (i32.const 16) (i32.const 0))) (call $f0 (i32.const 0))))`;
  const { buffer } = (await wabt()).parseWat("app.wat", text).toBinary({});
  if (buffer.length < APP_BYTES) throw new Error(`The app is only ${buffer.length} bytes`);
  return buffer;
}

function timeFleet(folder: string, module: Uint8Array, count: number, target: number): Row {
  mkdirSync(folder);
  for (let index = 0; index < count; index++) {
    const capabilities = ["display.write", "gpio.*", "storage.read"];
    const manifest = Buffer.from(JSON.stringify({ name: `app${index}`, capabilities }));
    const section = encodeCustomSection(".akira.manifest", manifest);
    writeFileSync(join(folder, `app${index}.wasm`), Buffer.concat([module, section]));
  }
  const result = compare([AKIRA, "audit", folder, "--format", "json"], {
    runs: count > 1000 ? 1 : 5,
  });
  const apps: { unused: string[] }[] = JSON.parse(result.stdout).apps;
  if (apps.filter(({ unused }) => unused.join() === "gpio.write").length !== count) {
    throw new Error("The audit is wrong");
  }
  return rowFor(`Audit ${count.toLocaleString("en")} apps of 20 KB`, result, target);
}

/** Returns a module of about that many bytes, each of whose functions repeats this code and then reads a pin. */
function denseModule(megabytes: number, repeated: Emit): Uint8Array {
  const type = { params: [], results: [] };
  const piece = new CodeWriter().emit(repeated).finish();
  const bodyOf = (...parts: Uint8Array[]): Uint8Array =>
    Buffer.concat([
      new CodeWriter().locals([{ count: 1, type: "i32" }]).finish(),
      ...parts,
      Uint8Array.of(OP.end),
    ]);
  const filling = Buffer.alloc(Math.floor(10_000 / piece.length) * piece.length, piece);
  const worker = bodyOf(filling, new CodeWriter().emit(readPin).finish());
  const workers = Array.from({ length: 100 * megabytes }, () => worker);
  const main = bodyOf(...workers.map((_, index) => new CodeWriter().call(index + 2).finish()));
  const pinType = { params: ["i32"], results: ["i32"] } as const;
  return encodeModule({
    ...EMPTY_MODULE,
    types: [type, pinType],
    imports: [{ module: "env", name: "gpio_read", kind: "function", typeIndex: 1, type: pinType }],
    functions: [main, ...workers].map((body) => ({ typeIndex: 0, type, body, offset: 0 })),
    exports: [{ name: "main", kind: "function", index: 1 }],
  });
}

const readPin: Emit = (code) => code.i32(4).call(0).op(OP.drop);
const foldChoices: Emit = (code) => {
  for (let side = 0; side < 2; side++) {
    code.i32(0);
    for (const choice of [1, 2, 3]) code.i32(choice).get(0).op(OP.select);
  }
  code.op(OP.i32And).op(OP.drop);
};

function timeDense(folder: string, name: string, repeated: Emit): Row {
  const [baseline = [], command = []] = [3, 30].map((megabytes) => {
    const file = join(folder, `${megabytes}.wasm`);
    writeFileSync(file, denseModule(megabytes, repeated));
    return [AKIRA, "audit", file];
  });
  return rowFor(`Audit 30 MB of ${name}`, compare(command, { baseline, runs: 1 }), 10, "3 MB");
}

export const suite: Suite = async (folder) => {
  const module = await compileModule();
  return [
    timeFleet(join(folder, "small"), module, 1000, 52),
    timeFleet(join(folder, "large"), module, 10_000, 600),
    timeDense(folder, "calls", readPin),
    timeDense(folder, "folded constants", foldChoices),
  ];
};
