import { expect, test } from "vitest";
import { quickChecksum } from "../../support/checksum.ts";

// Recordings store these checksums, so the function can never change.
test.each([
  ["", "02cc5d05"],
  ["abc", "32d153ff"],
  ["Nobody inspects the spammish repetition", "e2293b2f"],
])("the checksum of %j is XXH32's", (text, checksum) => {
  expect(quickChecksum(Buffer.from(text))).toBe(checksum);
});

test("so is that of a frame, which is summed in many pieces", () => {
  const frame = new Uint16Array(320 * 240 + 11).map((_, at) => 7 * at);
  expect(quickChecksum(frame)).toBe("051ffb81");
});
