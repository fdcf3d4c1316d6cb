/** A module has more in it than the analysis will hold or work through. */
export class OverBudget extends Error {}

/** What each kind of work costs. A unit takes about 50 ns, and what is kept about 4 bytes. */
export const COST = {
  instruction: 1,
  local: 1,
  edge: 16,
  call: 96,
  origin: 64,
  body: 256,
} as const;

/** Enough for 20 MB of ordinary code, all of it on the way to a traced argument. */
const UNITS = 48_000_000;

/** Bounds the time and the memory that one module's analysis takes. */
export class Budget {
  private left = UNITS;

  spend(units: number): void {
    this.left -= units;
    if (this.left < 0) throw new OverBudget("it has too many calls and constants to follow");
  }
}
