import { encodeName } from "../../support/byte-names.ts";

/** Matches what some file system gives a meaning to, and a `%` that would pass for an escape. */
const SPECIAL =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are among the special
  /[\0-\x1f\x7f/\\:*?"<>|]|[. ]$|%(?=[0-7][0-9A-F])|~(?=\d)|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./gi;

/** Returns one harmless, portable file name for any text. `..` becomes `.%2E`, and `a/b` `a%2Fb`. */
export function toDiskName(name: string): string {
  if (name === "") return "%00";
  return name.replace(SPECIAL, (character) => {
    return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  });
}

/** The reverse of `toDiskName`. Returns undefined for a file that no name leads to. */
export function fromDiskName(diskName: string): string | undefined {
  const name = diskName.replace(/%([0-7][0-9A-F])/g, (_, code) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
  return toDiskName(name) === diskName ? name : undefined;
}

/** `toDiskName` escapes a `~` before a digit, so no escaped name is an alias. 1 is the scheme's version. */
const ALIAS = /^[\w-]*~1[0-9a-f]{32}$/;

/**
 * Returns a short name that no other name shares in any letter case: its first characters, then its
 * hash.
 */
export function aliasOf(name: string): string {
  // Loaded on first use, since most runs have no data folder.
  const { createHash } = process.getBuiltinModule("node:crypto");
  const hash = createHash("sha256").update(encodeName(name)).digest("hex").slice(0, 32);
  return `${name.slice(0, 32).replace(/[^\w-]/g, "_")}~1${hash}`;
}

export function isAlias(diskName: string): boolean {
  return ALIAS.test(diskName);
}
