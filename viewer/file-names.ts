/** A browser saves elsewhere, so a name that was handed out may be in no folder that we can see. */
const handedOut = new Set<string>();

/** Such as `game-20250331-101500.gif`: a name that is not taken, nor an earlier one. */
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
