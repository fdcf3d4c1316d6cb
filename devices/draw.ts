/** Random values for `explore`. They favour the edges, where apps go wrong. */
import { toHex } from "../support/bytes.ts";
import type { Random } from "../support/random.ts";
import { type Schema, typesOf } from "../support/shape.ts";

/** The most bytes in a random value, so that a finding stays short enough to read. */
const MOST_BYTES = 256;

export function pick<Item>(random: Random, items: readonly Item[]): Item | undefined {
  return items[random.below(items.length)];
}

/** Returns true three times in four. */
export function mostly(random: Random): boolean {
  return random.below(4) > 0;
}

export function junk(random: Random, most: number): { hex: string } {
  const length = pick(random, [1, 2, 3, 8, most, 1 + random.below(most)]) ?? 1;
  const fill = pick(random, [0, 0xff, 0x41, undefined]);
  return { hex: toHex(Uint8Array.from({ length }, () => fill ?? random.below(256))) };
}

/** A schema says less than its shape does, so the shape may yet refuse the value. */
export function drawValue(random: Random, schema: Schema): unknown {
  const type = pick(random, typesOf(schema));
  if (type === undefined || type === "null") return null;
  if (schema.title === "duration") return pick(random, ["0ms", "1ms", "100ms", "10s"]);
  if (schema.title === "bytes") return junk(random, Math.min(schema.maxItems ?? 1, MOST_BYTES));
  if (type === "boolean") return random.below(2) === 1;
  if (type === "string") return pick(random, schema.examples ?? ["", "a", "%s%n", "é".repeat(8)]);
  if (type === "array") {
    return Array.from({ length: random.below(4) }, () => drawValue(random, schema.items ?? {}));
  }
  if (type === "object") return drawFields(random, schema);
  const { minimum = -1e9, maximum = 1e9 } = schema;
  const within = minimum + random.next() * (maximum - minimum);
  return pick(random, [minimum, maximum, type === "integer" ? Math.round(within) : within]);
}

function drawFields(random: Random, { properties = {}, required = [] }: Schema): object {
  return Object.fromEntries(
    Object.entries(properties)
      .filter(([key]) => required.includes(key) || random.below(2) === 1)
      .map(([key, schema]) => [key, drawValue(random, schema)]),
  );
}
