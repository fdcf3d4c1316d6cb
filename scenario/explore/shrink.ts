/**
 * Delta debugging: removes halves, then quarters, down to single steps, for as long as `stillFails`.
 * When `mayGoOn` returns false, it returns the best so far.
 */
export async function shrink<Step>(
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
