import { isAbsolute, join } from "node:path";
import type { FileWarning } from "../../manifest/types.ts";
import type { BoardPlan } from "../../runtime/boot.ts";
import type { JsonPath } from "../../support/json.ts";
import type { Overrides } from "./scenario.ts";
import type { Fault } from "./structure.ts";

/** Boards that have been read, by what names them, so that a suite reads each app once. */
export type BoardCache = Map<string, Promise<BoardPlan>>;

/** Where a scenario comes from. */
export interface Source {
  readonly file: string;
  readonly name: string;
  /** The folder that the scenario's paths are relative to. */
  readonly folder: string;
  readonly boardCache: BoardCache;
  readonly overrides: Overrides;
  /** Collects each way in which the scenario checks less than it seems to. */
  readonly warnings: FileWarning[];
  lineOf(path: JsonPath): number;
  refuse(faults: readonly Fault[]): never;
}

export function pathIn({ folder }: Pick<Source, "folder">, file: string): string {
  // Scenarios written on Windows run elsewhere too.
  const path = file.replaceAll("\\", "/");
  return isAbsolute(path) ? path : join(folder, path);
}
