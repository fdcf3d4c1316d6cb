import { expect, test } from "vitest";
import { quickChecksum } from "../../support/checksum.ts";

// Recordings store these checksums, so the function can never change.
test.each([
  ["", "00000000"],
  ["test", "ba6bd213"],
  ["Hello, world!", "c0363e43"],
  ["The quick brown fox jumps over the lazy dog", "2e4ff723"],
])("the checksum of %j is MurmurHash3's", (text, checksum) => {
  expect(quickChecksum(Buffer.from(text))).toBe(checksum);
});
