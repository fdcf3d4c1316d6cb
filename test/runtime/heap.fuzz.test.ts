import fc from "fast-check";
import { expect, test } from "vitest";
import { Arena, PLAIN_BLOCKS, WAMR_BLOCKS } from "../../runtime/heap/arena.ts";
import { fuzz } from "../support/fuzz.ts";

const [START, SIZE] = [64, 4096];

test.each([
  ["plain", PLAIN_BLOCKS, START, SIZE],
  ["WAMR's", WAMR_BLOCKS, START + 8, SIZE - 12],
])(
  "%s blocks never overlap, and freeing all gives the whole heap back",
  (_, format, first, most) => {
    const step = fc.record({
      size: fc.nat(900),
      action: fc.constantFrom("take", "give", "stretch"),
    });
    const property = fc.property(fc.array(step, { size: "medium" }), (script) => {
      const arena = new Arena(format);
      const sizes = new Map();
      arena.add(START, SIZE);
      for (const { size, action } of script) {
        const old = [...sizes.keys()][size % sizes.size];
        if (action === "give" && sizes.delete(old)) arena.give(old);
        const isStretched = action === "stretch" && old && arena.stretch(old, size);
        const address = isStretched ? old : arena.take(size);
        if (address === undefined) continue;
        sizes.set(address, arena.capacityOf(address));
        expect([address % 8, sizes.get(address) >= size]).toEqual([0, true]);
        let end = START;
        for (const [start, bytes] of [...sizes].sort(([a], [b]) => a - b)) {
          expect(start - format.header).toBeGreaterThanOrEqual(end);
          end = start + bytes;
        }
        expect(end).toBeLessThanOrEqual(START + SIZE);
      }
      for (const address of sizes.keys()) arena.give(address);
      expect([arena.take(most + 1), arena.take(most)]).toEqual([undefined, first]);
    });
    fc.assert(property, fuzz());
  },
);
