import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CodeWriter } from "../../wasm/code-writer.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { encodeModule } from "../../wasm/encode.ts";
import { functionsReferredTo, placedDataOf } from "../../wasm/expressions.ts";
import { functionNamesOf } from "../../wasm/names.ts";
import { ByteReader, MalformedModule } from "../../wasm/reader.ts";
import { renumberDeclarations } from "../../wasm/renumber.ts";
import { compileWat } from "../../wasm/wat/compile.ts";
import { ROOT } from "../support/cli.ts";
import { fuzz } from "../support/fuzz.ts";

const assemble = async (text) => (await compileWat(Buffer.from(text), "test.wat")).wasm;

const EVERYTHING = await assemble(`(module
  (import "env" "f" (func $f (param i32 i64 f32 f64) (result i32)))
  (import "env" "g" (global (mut i32)))
  (import "env" "t" (table 2 funcref))
  (table $refs 1 9 externref) (table $more 3 funcref)
  (memory (export "memory") 1 3 shared)
  (tag (param v128))
  (global funcref (ref.func $f))
  (func $begin (data.drop 1)) (start $begin)
  (func $spare)
  (elem (i32.const 1) $begin) (elem (table $more) (i32.const 0) funcref (ref.null func) (ref.func $f))
  (elem func $begin) (elem declare func $f) (elem (table $refs) (i32.const 0) externref (ref.null extern))
  (data (i32.const 64) "hi") (data "passive"))`);

test("a module is decoded into structured types", () => {
  const module = decodeModule(EVERYTHING);
  expect(module).toMatchObject({
    imports: [
      {
        name: "f",
        kind: "function",
        type: { params: ["i32", "i64", "f32", "f64"], results: ["i32"] },
      },
      { name: "g", kind: "global", global: { type: "i32", mutable: true } },
      { name: "t", kind: "table", table: { type: "funcref", initial: 2, maximum: undefined } },
    ],
    tables: [{ type: "externref", initial: 1, maximum: 9 }, { initial: 3 }],
    memories: [{ initial: 1, maximum: 3, shared: true }],
    tags: [{ type: { params: ["v128"] } }],
    exports: [{ name: "memory", kind: "memory", index: 0 }],
    elements: [
      { count: 1 },
      { mode: { target: 2 } },
      { mode: "passive" },
      { mode: "declared" },
      {},
    ],
    start: 1,
    countsData: true,
  });
  expect([...functionNamesOf(module).values()]).toEqual(["f", "begin", "spare"]);
  expect(placedDataOf(module)).toEqual([{ address: 64, bytes: Uint8Array.of(104, 105) }]);
  expect([...functionsReferredTo(module)].sort()).toEqual([0, 1]);
});

test("what a toolchain has written is encoded again byte for byte", () => {
  const folder = join(ROOT, "bench/apps");
  const built = readdirSync(folder).filter((name) => name.endsWith(".wasm"));
  expect(built.length).toBeGreaterThan(4);
  for (const wasm of [EVERYTHING, ...built.map((name) => readFileSync(join(folder, name)))]) {
    expect(Buffer.compare(encodeModule(decodeModule(wasm)), wasm)).toBe(0);
  }
});

test("renumbering reaches every place where a declaration names a function", () => {
  const swapped = renumberDeclarations(decodeModule(EVERYTHING), (index) => index + 200);
  const module = decodeModule(encodeModule(swapped));
  expect([module.start, ...functionsReferredTo(module)].sort()).toEqual([200, 201, 201]);
});

test("an element segment whose flags are padded is read", () => {
  const wasm = Buffer.from("0061736d01000000040401700000090701800041000b00", "hex");
  expect(WebAssembly.validate(wasm)).toBe(true);
  expect(decodeModule(wasm).elements).toMatchObject([{ mode: { target: 0 }, count: 0 }]);
});

test("an integer reads back as it was written", () => {
  const property = fc.property(fc.integer(), fc.nat(2 ** 31 - 1), (signed, half) => {
    const reader = new ByteReader(
      new CodeWriter()
        .signed(signed)
        .unsigned(half * 2)
        .finish(),
    );
    expect([reader.s33(), reader.u32(), reader.done]).toEqual([signed, half * 2, true]);
  });
  fc.assert(property, fuzz());
});

test("damaged bytes are decoded or called malformed, and nothing else", () => {
  const edit = fc.tuple(fc.integer({ min: 8, max: EVERYTHING.length - 1 }), fc.nat(255));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
    const bytes = Uint8Array.from(EVERYTHING);
    for (const [at, byte] of edits) bytes[at] = byte;
    try {
      const again = encodeModule(decodeModule(bytes));
      if (WebAssembly.validate(bytes)) expect(WebAssembly.validate(again)).toBe(true);
    } catch (error) {
      if (!(error instanceof MalformedModule)) throw error;
    }
  });
  fc.assert(property, fuzz(2000));
});
