import type { Dialect } from "../capabilities/catalogue.ts";
import type { Hardware } from "../devices/hardware.ts";
import type { FileWarning, Manifest } from "../manifest/types.ts";
import type { BoardId } from "./read/board.ts";
import type { ReadingOptions } from "./read/read.ts";
import type { Tree } from "./read/settings.ts";

export const MODES = ["release", "instrument", "debug"] as const;

export type Mode = (typeof MODES)[number];

/** What a build can be made for, other than shipping. Such a build stays in `dist/.akira/`. */
export const ANALYSES = ["sanitize", "coverage", "profile", "debug", "symbols"] as const;

export type Analysis = (typeof ANALYSES)[number];

export interface ProjectOptions extends ReadingOptions {
  /** Build for the sanitizer: with debug information, and clang's checks for undefined behaviour. */
  readonly sanitize?: boolean;
  /** @internal Build for these too. */
  readonly analyses?: readonly Analysis[];
  /** Default `release`. */
  readonly mode?: Mode;
  /** Build a component, which imports the WIT package, in place of a core module. */
  readonly component?: boolean;
  /** Top-level `config` strings, set last. */
  readonly config?: Readonly<Record<string, string>>;
}

/** A project that has been read, merged and matched. Plain data; every path is absolute. */
export interface Project {
  readonly folder: string;
  /** The app's own project file. */
  readonly file: string;
  /** All project files, in merge order. */
  readonly files: readonly string[];
  readonly board: BoardId;
  readonly hardware: Hardware;
  readonly mode: Mode;
  readonly analyses: readonly Analysis[];
  readonly component: boolean;
  readonly dist: string;
  /** The manifest with defaults filled in. `writtenManifest` has only the fields that were written. */
  readonly manifest: Manifest;
  readonly writtenManifest: Tree;
  readonly dialect: Dialect;
  /** The variables that the project assigned. Only `C_FLAGS` and `LIBRARIES` have several words. */
  readonly variables: Readonly<Record<string, readonly string[]>>;
  readonly tools: Tools;
  readonly defines: Tree;
  readonly config: Tree;
  /** Degrees clockwise that images turn as they convert. */
  readonly rotation: number;
  readonly creation: Creation;
  /** All macros but those of resources, whose values are known only once they are converted. */
  readonly macros: readonly Macro[];
  readonly modules: readonly Module[];
  /** A Rust project's `Cargo.toml`, and its sources under `src/`. Empty for any other. */
  readonly crate: readonly string[];
  readonly resources: readonly Resource[];
  readonly data: readonly Resource[];
  readonly assets: readonly Asset[];
  /** The pipelines' outputs that go into the module. */
  readonly piped: { readonly modules: readonly Module[]; readonly resources: readonly Resource[] };
  readonly strip: readonly string[];
  /** The names of the host functions that `strip` denies. */
  readonly denied: readonly string[];
  readonly preload: readonly string[];
  /** The texts of `warning`. `notes` has them too, with their places. */
  readonly warnings: readonly string[];
  readonly notes: readonly FileWarning[];
}

/** Where the build's tools are, from the project's variables or else the environment. */
export interface Tools {
  readonly cc?: string;
  readonly wasiSdk?: string;
  readonly wasiSysroot?: string;
  readonly cargo?: string;
  readonly rustFlags?: string;
  readonly searchPath: string;
  readonly flags: readonly string[];
  readonly libraries: readonly string[];
  /** The folder of the project's own `assemblyscript` package. */
  readonly assemblyScript?: string;
}

/** The module's memory layout. Sizes are in bytes. */
export interface Creation {
  readonly stack: number;
  readonly static: number;
  readonly heap: Room;
  readonly chunk: Room;
  readonly main: string;
}

export interface Room {
  readonly initial: number;
  readonly incremental: number;
}

/** `code` is C text, to be written as it stands. */
export type MacroValue = number | string | null | { readonly code: string } | readonly MacroValue[];

export interface Macro {
  readonly name: string;
  readonly value: MacroValue;
}

export interface Module {
  readonly name: string;
  readonly path: string;
  readonly recipe: string | null;
  /** Someone else's file, whose warnings are muted. */
  readonly isForeign?: boolean;
}

export type Format = "rgb565" | "alpha8" | "alpha4" | "adpcm" | "raw";

export interface Resource {
  readonly name: string;
  readonly path: string;
  readonly format: Format;
}

export interface Asset {
  readonly type: string;
  readonly name: string;
  readonly output: string;
  readonly isFolder: boolean;
  readonly inputs: readonly AssetInput[];
  readonly link: boolean;
}

export interface AssetInput {
  readonly path: string;
  /** The file's path below the fixed folders of the glob that found it. */
  readonly below: string;
  /** The file is from `vendor` or a package. */
  readonly isForeign: boolean;
}
