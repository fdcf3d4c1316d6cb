import fc from "fast-check";
import { expect, test } from "vitest";
import { formatBytes, formatDuration, parseDuration } from "../../support/units.ts";

test.each([
  ["250ms", 250],
  ["1.5s", 1500],
  ["5 S", 5000],
  ["1h30m", 5_400_000],
  ["20us", 0.02],
])("%s is %d ms", (text, millis) => {
  expect(parseDuration(text)).toBe(millis);
});

test.each(["", "5", "-1s", "1x", "s", "1s junk", "1e9h", "999999d"])("'%s' is refused", (text) => {
  expect(() => parseDuration(text)).toThrow(/duration/);
});

test("a formatted duration reads back to the microsecond", () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2 ** 40 }), (micros) => {
      expect(Math.round(parseDuration(formatDuration(micros / 1000)) * 1000)).toBe(micros);
    }),
    { seed: 1 },
  );
});

test("sizes are given in binary units", () => {
  expect([1, 1000, 65536, 1_500_000].map(formatBytes)).toEqual([
    "1 byte",
    "1000 bytes",
    "64 KiB",
    "1.4 MiB",
  ]);
});
