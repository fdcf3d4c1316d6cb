/**
 * A long run has too many outputs to list. A group stands for many in a row: one checksum of what they
 * are, and the time of each, deflated.
 */

import { libraries } from "#libraries";
import { decodeUtf8, encodeUtf8, fromBase64, toBase64, toHex } from "../../support/bytes.ts";
import { identityOf, type Lane, type Output, type Step, sizeOf } from "./outputs.ts";

export const MAX_GROUP_INSTANTS = 25_600;
/** Two numbers of up to 16 digits, and two marks, for each instant. */
const MAX_TIMES_BYTES = 34 * MAX_GROUP_INSTANTS;

/** How many outputs, or bytes of a stream, came at one time. */
export interface Instant {
  readonly micros: number;
  size: number;
}

export interface Group {
  readonly lane: Lane;
  /** The time of the first output. */
  readonly micros: number;
  readonly checksum: string;
  /** In base64, deflated: `GAP*SIZE` for each instant, between commas. Gaps are in microseconds. */
  readonly times: string;
}

/** A checksum of outputs in their order, which is the same however a stream's writes are split. */
export class OutputHash {
  private readonly hash = libraries.sha256();
  private stream?: string;

  add({ step, bytes }: Output): void {
    const identity = identityOf(step);
    if (!bytes || identity !== this.stream) this.hash.update(encodeUtf8(`\0${identity}\0`));
    if (bytes) this.hash.update(bytes);
    this.stream = bytes && identity;
  }

  digest(): string {
    return toHex(this.hash.digest()).slice(0, 16);
  }
}

export class GroupWriter {
  readonly instants: Instant[] = [];
  private readonly hash = new OutputHash();

  constructor(
    private readonly lane: Lane,
    readonly micros: number,
  ) {}

  add(output: Output): void {
    const last = this.instants.at(-1);
    if (last?.micros === output.micros) last.size += sizeOf(output);
    else this.instants.push({ micros: output.micros, size: sizeOf(output) });
    this.hash.add(output);
  }

  step(): Step {
    const { instants } = this;
    const gaps = instants.map(
      ({ micros, size }, index) => `${micros - (instants[index - 1] ?? this).micros}*${size}`,
    );
    const times = toBase64(libraries.compress("raw", encodeUtf8(gaps.join())));
    return { "expect-outputs": { of: this.lane, checksum: this.hash.digest(), times } };
  }
}

/** Returns undefined if the group is damaged. */
export function instantsOf({ micros: start, times }: Group): Instant[] | undefined {
  const instants: Instant[] = [];
  let micros = start;
  for (const instant of inflated(times).split(",")) {
    const [, gap, size] = /^(\d{1,16})\*([1-9]\d{0,15})$/.exec(instant) ?? [];
    if (size === undefined) return undefined;
    micros += Number(gap);
    instants.push({ micros, size: Number(size) });
  }
  return instants;
}

function inflated(times: string): string {
  try {
    const text = libraries.decompress("raw", fromBase64(times), MAX_TIMES_BYTES);
    return text ? decodeUtf8(text) : "";
  } catch {
    return "";
  }
}
