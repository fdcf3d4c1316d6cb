import type { FileWarning } from "../../manifest/types.ts";
import type { Project, Resource } from "../types.ts";
import type { BuildRecord } from "./record.ts";

export interface ConvertedResource extends Resource {
  readonly bytes: Uint8Array;
  /** The macro for the resource's address, such as `RES_LOGO_COLOR`. */
  readonly macro: string;
  /** The other macros, `_SIZE` and the like, by their whole names. */
  readonly measures: readonly (readonly [name: string, value: number])[];
}

/** The input of one language's compiler. */
export interface Job {
  readonly project: Project;
  readonly record: BuildRecord;
  readonly resources: readonly ConvertedResource[];
  /** Collects the compiler's warnings. */
  readonly notes: FileWarning[];
}

/** Something that takes up room, for the message about an app that does not fit. */
export type Portion = readonly [name: string, bytes: number];

export interface Compiled {
  /** A core module with its memory sized, and no manifest yet. */
  readonly wasm: Uint8Array;
  /**
   * Returns what fills the module's memory. It is called only for an app that does not fit, and may
   * take a while.
   */
  portions(): Promise<readonly Portion[]>;
}

export type Language = (job: Job) => Promise<Compiled>;
