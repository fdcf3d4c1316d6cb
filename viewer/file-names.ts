/**
 * The names returned so far. A browser saves elsewhere, so they may be in no folder that akira can
 * see.
 */
const handedOut = new Set<string>();

/** Returns a name such as `game-20250331-101500.gif` that is not taken, and was not returned before. */
export function freshName(
  stem: string,
  extension: string,
  isTaken?: (name: string) => boolean,
): string {
  const now = new Date();
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
  const stamp = local.toISOString().slice(0, 19).replace(/[-:]/g, "").replace("T", "-");
  for (let count = 1; ; count++) {
    const name = `${stem}-${stamp}${count > 1 ? `-${count}` : ""}${extension}`;
    if (handedOut.has(name) || isTaken?.(name)) continue;
    handedOut.add(name);
    return name;
  }
}
