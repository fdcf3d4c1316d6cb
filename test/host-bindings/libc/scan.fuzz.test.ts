import fc from "fast-check";
import { expect, test } from "vitest";
import { search } from "../../../host-bindings/libc/scan.ts";
import { fuzz } from "../../support/fuzz.ts";

test("a search finds what indexOf does, in text that repeats itself", () => {
  const text = (maxLength) =>
    fc.string({ unit: fc.constantFrom("a", "b"), maxLength, size: "max" });
  const property = fc.property(text(60), text(7), (within, find) => {
    expect(search(Buffer.from(within), Buffer.from(find))).toBe(within.indexOf(find));
  });
  fc.assert(property, fuzz(2000));
});
