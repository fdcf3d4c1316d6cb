import { expect, test } from "vitest";
import { decodeLatin1, encodeLatin1 } from "../../support/bytes.ts";

test.each(["a", "\xff", "\xc3\xa9", "\xef\xbb\xbf"])("long Latin-1 with %j is Buffer's", (part) => {
  const ascii = "x".repeat(10_000);
  for (const text of [part + ascii, ascii + part, part.repeat(10_000)]) {
    const bytes = Buffer.from(text, "latin1");
    expect(decodeLatin1(bytes)).toBe(text);
    expect(bytes.equals(encodeLatin1(text))).toBe(true);
  }
});
