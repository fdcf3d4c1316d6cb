import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../support/random.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { openBody } from "../../wasm/instructions.ts";
import { shareLocals } from "../../wasm/passes/share-locals.ts";
import { rewriteModule } from "../../wasm/rewrite/rewriter.ts";
import { fuzz } from "../support/fuzz.ts";
import { assemble } from "./support.ts";

const LOCALS = 200;
const TURN = `(global.set $turns (i32.add (global.get $turns) (i32.const 1)))
  (i32.and (i32.lt_u (global.get $turns) (i32.const 300)) (i32.ne (i32.rem_u (global.get $turns) (i32.const 3)) (i32.const 0)))`;

/** Mostly short-lived locals, some of which are read in later loops, in other arms, or before they are set. */
function programFor(seed) {
  const random = new Random(seed);
  let named = 0;
  const recent = () => Math.max(0, named - random.below(4)) % LOCALS;
  const sequence = (depth) =>
    Array.from({ length: 2 + random.below(4) }, () => statement(depth)).join(" ");
  function statement(depth) {
    const forms = [
      () => `(local.set ${++named % LOCALS} (i32.const ${named}))`,
      () => `(call $note (local.tee ${++named % LOCALS} (i32.const ${named})))`,
      () => `(call $note (local.get ${recent()}))`,
      () => `(call $note (local.get ${recent()}))`,
      () => `(loop ${sequence(depth - 1)} (br_if 0 ${TURN}))`,
      () => `(block (br_if 0 ${TURN}) ${sequence(depth - 1)})`,
      () => `${TURN} if ${sequence(depth - 1)} else ${sequence(depth - 1)} end`,
    ];
    return forms[random.below(depth > 0 ? forms.length : 4)]();
  }
  return `(module (import "host" "note" (func $note (param i32))) (global $turns (mut i32) (i32.const 0))
    (func (export "main") (local ${"i32 ".repeat(LOCALS)}) ${sequence(3)} ${sequence(3)}))`;
}

function notesOf(wasm) {
  const notes = [];
  const host = { note: (value) => notes.push(value) };
  new WebAssembly.Instance(new WebAssembly.Module(wasm), { host }).exports.main();
  return notes;
}

const shared = (wasm) => rewriteModule(decodeModule(wasm), [shareLocals]).wasm;

test("sharing locals changes no value that the code reads", () => {
  const property = fc.property(fc.nat(), (seed) => {
    const wasm = assemble(programFor(seed));
    expect(notesOf(shared(wasm))).toEqual(notesOf(wasm));
  });
  fc.assert(property, { ...fuzz(200), endOnFailure: true });
});

test("values that follow one another share one local of their type", () => {
  const types = Array.from({ length: 300 }, (_, local) => (local % 2 ? "i32" : "f64"));
  const code = types.map(
    (type, local) => `(local.set ${local} (${type}.const 1)) (drop (local.get ${local}))`,
  );
  const wasm = shared(assemble(`(module (func (local ${types.join(" ")}) ${code.join(" ")}))`));
  expect(WebAssembly.validate(wasm)).toBe(true);
  expect(openBody(decodeModule(wasm).functions[0].body).locals).toEqual([
    { count: 1, type: "f64" },
    { count: 1, type: "i32" },
  ]);
});
