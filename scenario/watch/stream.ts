/** Byte streams, which keep no trace of where one write ended and the next began. */
import { type Pattern, search } from "../format/pattern.ts";

/** How far a regular expression looks back, beyond the bytes of the present instant. */
export const LOOK_BACK_BYTES = 4096;

/** What a step seeks in a stream. With both, both must be there. With neither, any bytes do. */
export interface Content {
  readonly text?: Pattern;
  readonly bytes?: Buffer;
}

/** A match "at a pause" took the pause for the end or the start of a line or a word. */
export type Found = "surely" | "at a pause";

/** Bytes that might follow a pause, and continue a number or a word. */
const SEQUELS = ["0", "a"].map((each) => Buffer.from(each));

/** Returns how many bytes a stream must keep so that this content can be found across a pause. */
export function reachOf({ text, bytes }: Content): number {
  const literal = typeof text?.source === "string" ? Buffer.byteLength(text.source) : 0;
  return Math.max(LOOK_BACK_BYTES, literal, bytes?.length ?? 0);
}

/** The end of one stream: the latest bytes that no step has claimed. */
export class StreamTail {
  bytes: Buffer = Buffer.alloc(0);
  /**
   * Older unclaimed bytes were searched and dropped, so the first byte here is not the stream's
   * start.
   */
  isTrimmed = false;
  /** Where the latest burst starts. A match must end past it, which keeps matches in order. */
  private fresh = 0;

  /** `burst` is what was written without a pause. */
  append(burst: readonly Buffer[]): void {
    this.fresh = this.bytes.length;
    this.bytes = Buffer.concat([this.bytes, ...burst]);
  }

  /** Removes all up to the end of the first match, if there is one. */
  claim({ text, bytes }: Content): Found | undefined {
    if (this.fresh === this.bytes.length) return undefined;
    const parts = [bytes, text].filter((part) => part !== undefined);
    const ends = parts.map((part) => this.endOf(part, this.fresh));
    const end = parts.length === 0 ? this.bytes.length : Math.max(...ends);
    if (end < 0 || parts.some((part, index) => ends[index] === -1 && this.endOf(part, 0) < 0)) {
      return undefined;
    }
    const found = text && this.leansOnPause(text) ? "at a pause" : "surely";
    [this.bytes, this.fresh, this.isTrimmed] = [this.bytes.subarray(end), 0, false];
    return found;
  }

  trim(reach: number): void {
    if (this.bytes.length <= reach) return;
    this.bytes = Buffer.from(this.bytes.subarray(-reach));
    this.isTrimmed = true;
  }

  /** Whether the pattern, which has matched, might have failed if the app had not paused there. */
  private leansOnPause(wanted: Pattern): boolean {
    if (typeof wanted.source === "string") return false;
    const { bytes } = this;
    const endIn = (stream: Buffer): number =>
      endOfPattern(wanted, stream, 0, this.isTrimmed ? 1 : 0);
    const end = endIn(bytes);
    if (end < bytes.length || /[\r\n]/.test(bytes.toString("latin1", end - 1))) return end < 0;
    return SEQUELS.some((sequel) => endIn(Buffer.concat([bytes, sequel])) < 0);
  }

  /** Returns the offset just past the first match that ends beyond `floor`, or -1. */
  private endOf(part: Pattern | Buffer, floor: number): number {
    if (!Buffer.isBuffer(part) && typeof part.source !== "string") {
      const joined = endOfPattern(part, this.bytes, floor, this.isTrimmed ? 1 : 0);
      if (joined >= 0 || floor === 0) return joined;
      // A pause is a boundary too, so `^` also matches where the burst starts.
      const alone = endOfPattern(part, this.bytes.subarray(floor), 0, 0);
      return alone < 0 ? alone : floor + alone;
    }
    const needle = Buffer.isBuffer(part) ? part : Buffer.from(part.source as string);
    if (needle.length === 0) return this.bytes.length;
    const start = this.bytes.indexOf(needle, Math.max(0, floor - needle.length + 1));
    return start < 0 ? start : start + needle.length;
  }
}

function endOfPattern(wanted: Pattern, bytes: Buffer, floor: number, from: number): number {
  const text = bytes.toString();
  const least = bytes.toString("utf8", 0, floor).length;
  // The last character before `floor` may have been incomplete, and so be new now.
  const seen = least > 0 && (bytes[floor] ?? 0) >> 6 === 0b10 ? least - 1 : least;
  for (let match = search(wanted, text, from); match; ) {
    const { start, end } = match;
    if (end > seen) return offsetOf(bytes, text, end);
    if (end === 0 && floor === 0) return 0;
    // A step of one would stall inside a surrogate pair under the flag `u`.
    const width = (text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1;
    match = search(wanted, text, start + width);
  }
  return -1;
}

/**
 * Returns how many bytes make the first `length` code units of their text, even if some are invalid
 * UTF-8.
 */
function offsetOf(bytes: Buffer, text: string, length: number): number {
  let [low, high] = [length, bytes.length];
  if (text.length === bytes.length) return length;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (bytes.toString("utf8", 0, middle).length <= length) low = middle;
    else high = middle - 1;
  }
  return low;
}
