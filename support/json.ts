/** JSON as people save it: any usual encoding, with comments and trailing commas. */

import { AkiraError } from "./errors.ts";
import { type JsonFault, type JsonPath, offsetOf, parseLoosely } from "./json-tree.ts";
import { type Position, positionAt } from "./position.ts";
import { decodeText } from "./text.ts";
import { formatBytes } from "./units.ts";

export type { JsonFault, JsonPath };

export const MAX_JSON_BYTES = 4 * 1024 * 1024;
const MAX_JSON_DEPTH = 64;

export interface JsonDocument {
  readonly value: unknown;
  readonly text: string;
  /** Returns where the member at `path` is written, or else the nearest one that would hold it. */
  positionOf(path: JsonPath): Position;
}

export interface JsonReading extends JsonDocument {
  /** When there are any faults, `value` is a guess. */
  readonly faults: readonly JsonFault[];
  readonly firstComment?: Position;
}

/** Throws an `AkiraError` that gives the line and column of the first fault in `file`. */
export function parseJson(
  source: Uint8Array | string,
  file: string,
  maxBytes = MAX_JSON_BYTES,
): JsonDocument {
  if (source.length > maxBytes) {
    throw new AkiraError(
      `${file} is over the limit of ${formatBytes(maxBytes)}`,
      "Check that it is the file you meant.",
    );
  }
  const text = typeof source === "string" ? source.replace(/^\ufeff/, "") : decodeText(source).text;
  const reading = inspectJson(text);
  const [fault] = reading.faults;
  if (fault === undefined) return reading;
  throw new AkiraError(`${file}:${fault.line}:${fault.column}: ${fault.message}`, fault.remedy);
}

/** Parses JSON and never throws: faults are listed, and the caller decides which to tolerate. */
export function inspectJson(text: string): JsonReading {
  const positionOf = (path: JsonPath): Position => positionAt(text, offsetOf(text, path));
  return { text, positionOf, ...(parseClean(text) ?? parseLoosely(text, MAX_JSON_DEPTH)) };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Clean JSON, the usual case, needs no library. A repeated key shows as a key that was lost. */
function parseClean(text: string): { value: unknown; faults: [] } | undefined {
  try {
    const value: unknown = JSON.parse(text);
    const writtenKeys = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"/g, "").split(":").length - 1;
    return countKeys(value, MAX_JSON_DEPTH) === writtenKeys ? { value, faults: [] } : undefined;
  } catch {
    return undefined;
  }
}

/** Counts the keys at every depth. Returns NaN when the value nests too deeply. */
function countKeys(value: unknown, depthLeft: number): number {
  if (typeof value !== "object" || value === null) return 0;
  if (depthLeft === 0) return Number.NaN;
  const members = Object.values(value);
  const own = Array.isArray(value) ? 0 : members.length;
  return members.reduce<number>((sum, member) => sum + countKeys(member, depthLeft - 1), own);
}
