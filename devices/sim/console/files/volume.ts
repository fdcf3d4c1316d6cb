/** Names from the volume's root down. Each is taken literally, whatever it holds. */
export type Path = readonly string[];

export interface Entry {
  readonly name: string;
  readonly kind: "file" | "folder";
  /** In bytes; 0 for a folder. */
  readonly size: number;
}

/**
 * Where bytes are kept. `Folder` holds the rules, and checks before it calls: the parent of a path
 * exists, and the path is of the right kind. Failures are `DeviceError`s.
 */
export interface Volume {
  stat(path: Path): Entry | undefined;
  list(path: Path): Entry[];
  /** Fills as much of `target` as the file has, and returns the count. */
  read(path: Path, position: number, target: Uint8Array): number;
  /** Any gap before `position` reads as zeros. */
  write(path: Path, position: number, data: Uint8Array): void;
  /** Creates or replaces a file in one step. */
  replace(path: Path, data: Uint8Array): void;
  makeFolder(path: Path): void;
  /** Removes a file, or an empty folder. */
  remove(path: Path): void;
}
