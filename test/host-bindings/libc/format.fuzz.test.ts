import fc from "fast-check";
import { expect, test } from "vitest";
import { format } from "../../../host-bindings/libc/format.ts";
import { scanInteger } from "../../../host-bindings/libc/integers.ts";
import { GuestMemory, Trap } from "../../../host-bindings/memory.ts";
import { decodeUtf8 } from "../../../support/bytes.ts";
import { fuzz } from "../../support/fuzz.ts";

const double = (value) => ({ value });

/** Packs ints, BigInts and `double`s as clang does. "text" lies at address 200. */
function printed(template, ...args) {
  const bytes = Buffer.alloc(256);
  bytes.write("text", 200);
  let at = 0;
  for (const arg of args) {
    if (typeof arg === "number") at = bytes.writeInt32LE(arg, at);
    else if (typeof arg === "bigint") at = bytes.writeBigInt64LE(arg, at + (at % 8));
    else at = bytes.writeDoubleLE(arg.value, at + (at % 8));
  }
  const app = { memory: new GuestMemory(bytes), hitsDefect: () => false };
  return decodeUtf8(format(app, Buffer.from(template), 0));
}

test.each([
  ["%05d|%+d|% d|%-4d|%.3d", [-42, 1, 2, 3, 4], "-0042|+1| 2|3   |004"],
  ["%u %hhu %hd %lu", [-1, 257, 65_535, 7], "4294967295 1 -1 7"],
  ["%#x %X %#o %p %#06x", [255, 255, 8, 16, 10], "0xff FF 010 0x10 0x000a"],
  ["%d %lld %llx", [1, -(2n ** 63n), -1n], "1 -9223372036854775808 ffffffffffffffff"],
  ["%*d|%*d|%.*s|%6s", [3, 1, -3, 2, 2, 200, 200], "  1|2  |te|  text"],
  ["%p|%6p", [0, 0], "(nil)| (nil)"],
  ["%c%% %n %y %", [65], "A% %n %y %"],
  ["%.0f %.0f %.2f %08.3f", [0.5, 2.5, 0.125, -Math.PI].map(double), "0 2 0.12 -003.142"],
  ["%f %.1f", [1e21, -0].map(double), "1000000000000000000000.000000 -0.0"],
  ["%e %.0E %.2e", [0, 12_345, 9.999].map(double), "0.000000e+00 1E+04 1.00e+01"],
  ["%g %g %g %g", [100_000, 1e6, 0.000_012_5, 2.5].map(double), "100000 1e+06 1.25e-05 2.5"],
  ["%05f %F", [-Infinity, Number.NaN].map(double), " -inf NAN"],
])("%s prints as in C", (template, args, text) => {
  expect(printed(template, ...args)).toBe(text);
});

test("17 digits of any double read back as that double", () => {
  const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
    for (const template of ["%.17g", "%.16e"]) {
      expect(Number(printed(template, double(value)))).toBe(value);
    }
  });
  fc.assert(property, fuzz());
});

test("any format, with any arguments, gives text or a trap", () => {
  const templates = fc.string({ unit: fc.constantFrom(..."%%%%-+ #09.*hldsfgecx\n") });
  const property = fc.property(templates, fc.array(fc.integer()), (template, args) => {
    let outcome;
    try {
      outcome = typeof printed(template, ...args) === "string";
    } catch (error) {
      outcome = error instanceof Trap;
    }
    expect(outcome).toBe(true);
  });
  fc.assert(property, fuzz(500));
});

test("an integer in any base reads back, up to what follows it", () => {
  const property = fc.property(fc.integer(), fc.integer({ min: 2, max: 36 }), (value, base) => {
    const text = value.toString(base);
    expect(scanInteger(Buffer.from(`${text}, more`), base)).toEqual({ value, length: text.length });
  });
  fc.assert(property, fuzz());
});
