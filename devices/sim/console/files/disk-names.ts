/** What some file system gives a meaning to, and a `%` that would pass for an escape. */
const SPECIAL =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are among the special
  /[\0-\x1f\x7f/\\:*?"<>|]|[. ]$|%(?=[0-7][0-9A-F])|~(?=\d)|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./gi;

/** One harmless, portable file name for any text. `..` becomes `.%2E`, and `a/b` `a%2Fb`. */
export function toDiskName(name: string): string {
  if (name === "") return "%00";
  return name.replace(SPECIAL, (character) => {
    return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  });
}

/** Undefined for a file that no name leads to. */
export function fromDiskName(diskName: string): string | undefined {
  const name = diskName.replace(/%([0-7][0-9A-F])/g, (_, code) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
  return toDiskName(name) === diskName ? name : undefined;
}
