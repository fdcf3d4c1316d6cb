/** Fleets of 20 KB apps that are nearly all code, and all of it reachable. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import wabt from "wabt";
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

export const suite: Suite = async (folder) => {
  const module = await compileModule();
  return [
    timeFleet(join(folder, "small"), module, 1000, 52),
    timeFleet(join(folder, "large"), module, 10_000, 600),
  ];
};
