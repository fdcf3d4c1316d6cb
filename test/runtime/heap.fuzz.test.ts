import fc from "fast-check";
import { expect, test } from "vitest";
import { FreeSpace } from "../../runtime/task/free-space.ts";
import { fuzz } from "../support/fuzz.ts";

const SIZE = 4096;

test("blocks never overlap, and freeing them all gives the whole heap back", () => {
  const steps = fc.array(
    fc.record({ size: fc.integer({ min: 1, max: 900 }), free: fc.boolean() }),
    { size: "medium" },
  );
  const property = fc.property(steps, (script) => {
    const space = new FreeSpace();
    const blocks = [];
    space.add(64, SIZE);
    for (const { size, free } of script) {
      if (free && blocks.length > 0) space.add(...blocks.splice(size % blocks.length, 1)[0]);
      const start = space.take(size);
      if (start === undefined) continue;
      expect(start >= 64 && start + size <= 64 + SIZE).toBe(true);
      expect(
        blocks.filter(([other, length]) => other < start + size && start < other + length),
      ).toEqual([]);
      blocks.push([start, size]);
    }
    for (const block of blocks) space.add(...block);
    expect(space.take(SIZE)).toBe(64);
  });
  fc.assert(property, fuzz());
});
