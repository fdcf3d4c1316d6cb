/**
 * Finds the entries of real directories by the names that apps use. A name is normally stored
 * escaped. Where the disk cannot hold that, because it is too long, is not UTF-8 or differs only in
 * case from another, the entry gets an alias, and a file beside it holds the name.
 */
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { decodeName, encodeName, isUtf8Name } from "../../support/byte-names.ts";
import { codeOf } from "../../support/errors.ts";
import { aliasOf, fromDiskName, isAlias, toDiskName } from "./disk-names.ts";

/** The longest name on nearly every file system. */
const MAX_DISK_NAME_BYTES = 255;
const NAME_FILE = ".name";

/** Where an entry is, or would go. */
export interface Place {
  readonly name: string;
  readonly location: string;
  /** Undefined if nothing is there. */
  readonly stats?: fs.Stats;
}

/** HFS+ lists a name with its accents decomposed, however it was written. */
const spellingOf = (location: string): string => basename(location).normalize("NFD");

export class DiskDirectories {
  /**
   * How each directory spells its entries. Only a listing shows that, and listing on each call would
   * be slow.
   */
  private readonly spellings = new Map<string, Set<string>>();

  find(directory: string, name: string): Place {
    const plain = join(directory, toDiskName(name));
    const stats = lstatUnlessTooLong(plain);
    const found = stats === "too long" ? undefined : stats;
    if (found && this.isKnown(plain)) return { name, location: plain, stats: found };
    const alias = join(directory, aliasOf(name));
    const aliased = fs.lstatSync(alias, { throwIfNoEntry: false });
    if (aliased) return { name, location: alias, stats: aliased };
    if (found) {
      this.spellings.set(directory, new Set(fs.readdirSync(directory).map(spellingOf)));
      if (this.isKnown(plain)) return { name, location: plain, stats: found };
    }
    const isFree =
      !stats && isUtf8Name(name) && Buffer.byteLength(basename(plain)) <= MAX_DISK_NAME_BYTES;
    return { name, location: isFree ? plain : alias };
  }

  list(directory: string): Place[] {
    return fs.readdirSync(directory).flatMap((diskName) => {
      const location = join(directory, diskName);
      const name = isAlias(diskName) ? nameBehind(location) : fromDiskName(diskName);
      const stats = fs.lstatSync(location, { throwIfNoEntry: false });
      return name === undefined ? [] : { name, location, stats };
    });
  }

  /** An alias's name is written first, so that a kill leaves no entry without one. */
  create({ name, location }: Place, make: () => void): void {
    try {
      if (isAlias(basename(location))) {
        forgetName(location);
        fs.writeFileSync(location + NAME_FILE, encodeName(name), { flag: "wx" });
      }
      make();
    } catch (error) {
      forgetName(location);
      throw error;
    }
    this.spellings.get(dirname(location))?.add(spellingOf(location));
  }

  /** Removes a file, or an empty directory. */
  remove({ location, stats }: Place): void {
    if (stats?.isDirectory()) {
      // Files that a killed process left behind would keep the directory from being empty.
      for (const diskName of fs.readdirSync(location)) {
        const entry = join(location, basename(diskName, NAME_FILE));
        if (!fs.existsSync(entry)) forgetName(entry);
      }
      fs.rmdirSync(location);
    } else fs.unlinkSync(location);
    forgetName(location);
    this.spellings.delete(location);
    this.spellings.get(dirname(location))?.delete(spellingOf(location));
  }

  private isKnown(location: string): boolean {
    return this.spellings.get(dirname(location))?.has(spellingOf(location)) ?? false;
  }
}

function lstatUnlessTooLong(location: string): fs.Stats | "too long" | undefined {
  try {
    return fs.lstatSync(location, { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === "ENAMETOOLONG") return "too long";
    throw error;
  }
}

/** Returns the name behind an alias, if the file beside the alias holds a name that leads to it. */
function nameBehind(location: string): string | undefined {
  const stats = fs.lstatSync(location + NAME_FILE, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size > MAX_DISK_NAME_BYTES) return undefined;
  const name = decodeName(fs.readFileSync(location + NAME_FILE));
  return aliasOf(name) === basename(location) ? name : undefined;
}

function forgetName(location: string): void {
  if (isAlias(basename(location))) fs.rmSync(location + NAME_FILE, { force: true });
}
