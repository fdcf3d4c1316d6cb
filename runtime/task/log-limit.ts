const BURST_BYTES = 16 * 2 ** 20;
const BYTES_PER_MICRO = 2 ** 20 / 1_000_000;
/** Added to each line's length, so that empty lines are not free. */
const LINE_OVERHEAD_BYTES = 64;

/** Longer lines are cut. */
export const MAX_LINE_LENGTH = 16_384;

/** A token bucket in app time: 16 MiB at once, then 1 MiB a second. */
export class LogLimit {
  private bytes = BURST_BYTES;
  private filledAt = 0;

  admit(length: number, micros: number): boolean {
    this.bytes = Math.min(BURST_BYTES, this.bytes + (micros - this.filledAt) * BYTES_PER_MICRO);
    this.filledAt = micros;
    const cost = length + LINE_OVERHEAD_BYTES;
    if (cost > this.bytes) return false;
    this.bytes -= cost;
    return true;
  }
}
