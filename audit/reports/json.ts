import { unicodeEscape } from "../../support/text.ts";

/** Returns indented JSON that is safe to print: terminal control characters are written as escapes. */
export function jsonText(value: unknown): string {
  const text = JSON.stringify(value, null, 2).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    unicodeEscape,
  );
  return `${text}\n`;
}
