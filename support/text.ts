import { encodeUtf8 } from "./bytes.ts";

export interface DecodedText {
  readonly text: string;
  readonly encoding: "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";
  readonly hasBom: boolean;
}

/**
 * Decodes text as editors save it: UTF-8 or UTF-16, with or without a byte order mark, or else
 * Windows' code page.
 */
export function decodeText(bytes: Uint8Array): DecodedText {
  const [first, second, third] = bytes;
  const marked = (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
  // Unmarked UTF-16 shows by the zero half of its first, ASCII, character.
  if (marked || (bytes.length > 1 && (first === 0) !== (second === 0))) {
    const encoding = first === 0xfe || first === 0 ? "utf-16be" : "utf-16le";
    return { text: new TextDecoder(encoding).decode(bytes), encoding, hasBom: marked };
  }
  const hasBom = first === 0xef && second === 0xbb && third === 0xbf;
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return { text, encoding: "utf-8", hasBom };
  } catch {
    const encoding = "windows-1252";
    return { text: new TextDecoder(encoding).decode(bytes), encoding, hasBom: false };
  }
}

/** The inverse of `decodeText`, for saving a file the way it was found. */
export function encodeText({ text, encoding, hasBom }: DecodedText): Uint8Array {
  if (encoding === "windows-1252") {
    const page = new TextDecoder(encoding).decode(new Uint8Array(256).map((_, byte) => byte));
    return Uint8Array.from(text, (character) => page.indexOf(character));
  }
  const marked = hasBom ? `\ufeff${text}` : text;
  if (encoding === "utf-8") return encodeUtf8(marked);
  const units = new DataView(new ArrayBuffer(2 * marked.length));
  for (let at = 0; at < marked.length; at++) {
    units.setUint16(2 * at, marked.charCodeAt(at), encoding === "utf-16le");
  }
  return new Uint8Array(units.buffer);
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const CONTROLS = /[\0-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Returns one line that is safe for a terminal: control and bidirectional characters are spelled out. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (character) => {
    const code = character.charCodeAt(0);
    if (code === 0x0a) return "\\n";
    if (code === 0x0d) return "\\r";
    const digits = code.toString(16).padStart(2, "0");
    return code < 0x100 ? `\\x${digits}` : `\\u${digits}`;
  });
}

/** As `printable`, but line breaks stay. */
export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join("\n");
}

/**
 * Cuts text to `most` characters and an ellipsis. The start is copied: a slice would keep all of it
 * alive.
 */
export function shortened(text: string, most: number): string {
  return text.length > most ? structuredClone(`${text.slice(0, most)}…`) : text;
}

/** Joins items as "a", "a and b" or "a, b and c". */
export function listed(items: readonly string[], conjunction: "and" | "or" = "and"): string {
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** Formats a count as "1 frame" or "2 frames". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** Returns one UTF-16 unit as JSON and JavaScript escape it, such as `\u001b`. */
export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Returns indented JSON that is safe for a terminal: control and bidirectional characters are escaped. */
export function jsonText(
  value: unknown,
  replacer?: (key: string, value: unknown) => unknown,
): string {
  const escaped = (character: string): string =>
    character === "\n" ? character : unicodeEscape(character);
  return `${JSON.stringify(value, replacer, 2).replace(CONTROLS, escaped)}\n`;
}
