import type { Steps } from "./results.ts";
import { bytesIn } from "./step-values.ts";

/** Takes out moves, and then long holds and bytes from those that are left, for as long as `stillFails`. */
export async function shrinkMoves(
  moves: Steps,
  stillFails: (moves: Steps) => Promise<boolean>,
  mayGoOn: () => boolean,
): Promise<void> {
  let best = await shrink(moves, stillFails, mayGoOn);
  for (const [at, move] of best.entries()) {
    if (typeof move === "object" && "for" in move) {
      const { for: _, ...brief } = move;
      if (mayGoOn() && (await stillFails(best.with(at, brief)))) best = best.with(at, brief);
    }
    const [slot] = bytesIn(move);
    if (!slot) continue;
    const holding = (bytes: readonly string[]): Steps => best.with(at, slot.with(bytes.join("")));
    // Most steps refuse to send nothing.
    const failsWith = async (bytes: readonly string[]): Promise<boolean> =>
      bytes.length > 0 && stillFails(holding(bytes));
    best = holding(await shrink([...slot.value], failsWith, mayGoOn));
  }
}

/**
 * Delta debugging: removes halves, then quarters, down to single steps, for as long as `stillFails`.
 * When `mayGoOn` returns false, it returns the best so far.
 */
async function shrink<Step>(
  steps: readonly Step[],
  stillFails: (steps: readonly Step[]) => Promise<boolean>,
  mayGoOn: () => boolean,
): Promise<readonly Step[]> {
  let best = steps;
  for (let size = best.length; size >= 1 && mayGoOn(); ) {
    const before = best.length;
    for (let start = 0; start < best.length && mayGoOn(); ) {
      const candidate = best.toSpliced(start, size);
      if (await stillFails(candidate)) best = candidate;
      else start += size;
    }
    // Taking one step out can make an earlier one needless, so single steps are tried until none goes.
    if (size > 1 || best.length === before) {
      size = Math.min(Math.floor(size / 2), Math.max(1, best.length));
    }
  }
  return best;
}
