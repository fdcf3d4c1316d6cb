/** What the text in a form's field stands for, by the field's schema. The part checks the result. */
import { concatBytes, encodeUtf8, toHex } from "../../../support/bytes.ts";
import type { Schema } from "../../../support/shape.ts";

const ESCAPES: Readonly<Record<string, number>> = { "\\r": 13, "\\n": 10, "\\t": 9, "\\\\": 92 };

/** Returns an example in JSON, with the keys that are needed, or else with every key. */
function outlineOf({ type, items, properties, required = [] }: Schema): string {
  if ([type].flat().includes("array")) return `[${items?.properties ? outlineOf(items) : "…"}]`;
  const keys = required.length > 0 ? required : Object.keys(properties ?? {});
  return keys.length > 0 ? `{${keys.map((key) => `"${key}": …`).join(", ")}}` : "JSON";
}

export function hintFor(schema: Schema): string {
  if (schema.title === "bytes") return "text, \\r \\n \\xff";
  if (schema.title === "duration") return "such as 20ms";
  if (schema.minimum !== undefined) return `${schema.minimum} to ${schema.maximum}`;
  return [schema.type].flat().includes("string") ? "text" : outlineOf(schema);
}

function bytesOf(text: string): string | { hex: string } {
  // Splitting on a group leaves the escapes at the odd places.
  const pieces = text.split(/(\\(?:[rnt\\]|x[\da-fA-F]{2}))/);
  if (pieces.length === 1) return text;
  const bytes = pieces.map((piece, at) =>
    at % 2 === 0
      ? encodeUtf8(piece)
      : Uint8Array.of(ESCAPES[piece] ?? Number.parseInt(piece.slice(2), 16)),
  );
  return { hex: toHex(concatBytes(bytes)) };
}

/** Throws if the text must be JSON and is not. */
export function readTyped(text: string, schema: Schema, label: string): unknown {
  if (schema.title === "bytes") return bytesOf(text);
  const types = [schema.type].flat();
  const takesNumber = types.includes("number") || types.includes("integer");
  if (takesNumber && /^\s*(-?\d+(\.\d+)?|0x[\da-f]+)\s*$/i.test(text)) {
    // A long run of digits is an identifier in hex, where text is taken too.
    if (!types.includes("string") || text.length < 16) return Number(text);
  }
  if (takesNumber || types.includes("string")) return text;
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(`${label} is not JSON. Put keys and text in double quotes.`);
  }
}
