/** What a page is handed gives the same results as what Node is. */
import fc from "fast-check";
import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { NOBLE_CRYPTOGRAPHY } from "../../browser/cryptography.ts";
import { libraries as inPage } from "../../browser/libraries.ts";
import { NODE_CRYPTOGRAPHY } from "../../node/crypto/cryptography.ts";
import { libraries as onNode } from "../../node/libraries.ts";
import { toHex } from "../../support/bytes.ts";
import { fuzz } from "../support/fuzz.ts";

const exactly = (length) => fc.uint8Array({ minLength: length, maxLength: length });
const data = fc.uint8Array({ maxLength: 1500, size: "max" });
const blocks = fc.nat(4).chain((count) => exactly(16 * count));
const key = exactly(32);
const scalar = key.filter(NODE_CRYPTOGRAPHY.isP256Key);
const counter = fc.oneof(exactly(16), fc.constant(new Uint8Array(16).fill(255)));

test.each([
  ["sha256", [data]],
  ["hmacSha256", [data, data]],
  ["aes256Cbc", [fc.constantFrom("encrypt", "decrypt"), key, exactly(16), blocks]],
  ["aes256Ctr", [key, counter, data]],
  ["ed25519PublicKey", [key]],
  ["ed25519Sign", [key, data]],
  ["p256PublicKey", [scalar]],
  ["p256Sign", [scalar, key]],
])("%s agrees", (name, args) => {
  const property = fc.property(...args, (...given) => {
    expect(toHex(NOBLE_CRYPTOGRAPHY[name](...given))).toBe(
      toHex(NODE_CRYPTOGRAPHY[name](...given)),
    );
  });
  fc.assert(property, { ...fuzz(), numRuns: 25 });
});

test("both refuse a P-256 key of zero or past the order", () => {
  for (const { isP256Key } of [NOBLE_CRYPTOGRAPHY, NODE_CRYPTOGRAPHY]) {
    expect([0, 1, 255].map((fill) => isP256Key(new Uint8Array(32).fill(fill)))).toEqual([
      false,
      true,
      false,
    ]);
  }
});

test("random bytes fill a buffer larger than one call gives", () => {
  expect(new Set(NOBLE_CRYPTOGRAPHY.randomBytes(70_000).subarray(66_000)).size).toBeGreaterThan(
    200,
  );
});

describe.each([
  ["a page reads what Node wrote", onNode, inPage],
  ["Node reads what a page wrote", inPage, onNode],
])("%s", (_, writer, reader) => {
  test.each(["gzip", "raw"])("as %s, up to the limit", (format) => {
    const property = fc.property(
      data.filter(({ length }) => length > 1),
      (bytes) => {
        const packed = writer.compress(format, bytes);
        expect(toHex(reader.decompress(format, packed, bytes.length))).toBe(toHex(bytes));
        expect(reader.decompress(format, packed, bytes.length - 1)).toBeUndefined();
        expect(() => reader.decompress(format, packed.subarray(0, -1), 9999)).toThrow();
      },
    );
    fc.assert(property, fuzz());
  });

  test("as tar", () => {
    const files = fc.array(fc.tuple(fc.stringMatching(/^[a-z]{1,20}$/), data), {
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.property(files, (given) => {
      expect(reader.readTar(writer.writeTar(given))).toEqual(given);
    });
    fc.assert(property, fuzz());
  });

  test("but not gzip with a wrong checksum", () => {
    const packed = writer.compress("gzip", new Uint8Array(100));
    packed[packed.length - 8] ^= 1;
    expect(() => reader.decompress("gzip", packed, 9999)).toThrow();
  });
});

test.each(["-0000001000", "77777777777", "zzzzzzzzzzz", "00000004000"])(
  "a page refuses a tar entry of size %s",
  (size) => {
    const archive = Buffer.from(onNode.writeTar([["app.wasm", new Uint8Array(3)]]));
    archive.write(size, 124);
    expect(() => inPage.readTar(archive)).toThrow();
  },
);

test("a hash can be read and then go on", () => {
  const [here, there] = [onNode, inPage].map((each) => {
    const hash = each.sha256();
    return [1, 2].map((byte) => {
      hash.update(Uint8Array.of(byte));
      return toHex(hash.digest());
    });
  });
  expect(there).toEqual(here);
});

test("a page's PNG holds its pixels", () => {
  const png = inPage.encodePng(2, 1, Uint8Array.of(1, 2, 3, 4, 5, 6));
  expect([...PNG.sync.read(Buffer.from(png)).data]).toEqual([1, 2, 3, 255, 4, 5, 6, 255]);
});

test("both find a byte where indexOf does", () => {
  const property = fc.property(data, fc.nat(255), fc.nat(9), (whole, byte, from) => {
    const bytes = whole.subarray(1);
    for (const { indexOfByte } of [inPage, onNode]) {
      expect(indexOfByte(bytes, byte, from)).toBe(bytes.indexOf(byte, from));
    }
  });
  fc.assert(property, fuzz());
});
