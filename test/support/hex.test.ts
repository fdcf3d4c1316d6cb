import { expect, test } from "vitest";
import { fromHex, toHex } from "../../support/bytes.ts";

test("every byte goes to hex as Node writes it, and comes back from either case", () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const digits = Buffer.from(bytes).toString("hex");
  expect([toHex(bytes), fromHex(digits), fromHex(digits.toUpperCase())]).toEqual([
    digits,
    bytes,
    bytes,
  ]);
});
