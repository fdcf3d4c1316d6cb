import fc from "fast-check";
import { expect, test } from "vitest";
import { ModelError } from "../../tflite/model-error.ts";
import { fuzz } from "../support/fuzz.ts";
import { randomModel } from "./random-model.ts";
import { ARENA_BYTES, loaded } from "./support.ts";

const FILES = Array.from(
  { length: 24 },
  (_, seed) => randomModel(seed, seed % 3 ? "int8" : "float32", 3).file,
);

const word = fc.oneof(fc.integer({ min: -2, max: 40 }), fc.integer());
/** A place in the file, and a byte or a word to put there. */
const edit = fc.tuple(fc.nat(), word, fc.boolean());

function damaged(file, edits) {
  const bytes = Buffer.from(file);
  for (const [place, value, isWord] of edits) {
    if (isWord) bytes.writeInt32LE(value, (place % (bytes.length - 3)) & ~3);
    else bytes[place % bytes.length] = value;
  }
  return bytes;
}

test("a damaged model is refused with a reason, or else fits the arena and does the work that it states", () => {
  const seen = new Set();
  const files = fc.tuple(fc.constantFrom(...FILES), fc.array(edit, { minLength: 1, maxLength: 3 }));
  const property = fc.property(files, ([file, edits]) => {
    try {
      const model = loaded(damaged(file, edits));
      expect(model.arena.needed).toBeLessThanOrEqual(ARENA_BYTES);
      if (!model.isComputable || model.steps > 1e6) return;
      expect([...model.run(500)].reduce((sum, steps) => sum + steps)).toBe(model.steps);
      seen.add("runs");
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      seen.add(error.fault);
    }
  });
  fc.assert(property, fuzz(2000));
  expect([...seen].sort()).toEqual(["malformed", "rejected", "runs", "unsound"]);
});

test("a model that is cut short anywhere is refused, unless only padding is lost", () => {
  const [file] = FILES;
  for (let length = 0; length < file.length - 4; length++) {
    expect(() => loaded(file.subarray(0, length))).toThrow(ModelError);
  }
});
