import { type LoggedChange, MAX_LOG_BYTES } from "../changes.ts";

/** Roughly what V8 spends on a value besides its content. */
const VALUE_BYTES = 16;

/** Every change from outside to the boards of one run, in order. */
export class InputLog {
  /** Undefined once the log has outgrown its limit: a log with a gap would replay wrongly. */
  entries: LoggedChange[] | undefined = [];
  /** The time of the first change whose place the wall clock chose. */
  firstInexactAt?: number;
  private bytes = 0;

  add(entry: LoggedChange): void {
    if (entry.position.kind === "wall-clock") this.firstInexactAt ??= entry.micros;
    if (!this.entries) return;
    this.bytes += sizeOf(entry);
    if (this.bytes > MAX_LOG_BYTES) this.entries = undefined;
    // A copy, since a part may keep the bytes that it was given, and write to them.
    else this.entries.push(structuredClone(entry));
  }
}

/** A refused input may be anything, so this copes with cycles and with any depth. */
function sizeOf(root: object): number {
  let bytes = 0;
  const seen = new Set([root]);
  for (const value of seen) {
    if (ArrayBuffer.isView(value)) bytes += value.buffer.byteLength;
    else {
      for (const each of Object.values(value)) {
        bytes += VALUE_BYTES + (typeof each === "string" ? each.length : 0);
        if (typeof each === "object" && each !== null) seen.add(each);
      }
    }
  }
  return bytes;
}
