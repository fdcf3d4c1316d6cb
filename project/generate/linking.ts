/** What wasm-ld is told, whether clang or rustc runs it. */
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import type { Project } from "../types.ts";
import type { Job } from "./job.ts";

export const TRIPLE = "wasm32-unknown-unknown";
export const HEAP_BASE = "__heap_base";

/** Clang renames a `main` that takes arguments; the upstream SDK's apps may use the others. */
const MAIN_SYMBOLS = ["main", "__main_argc_argv", "_main", "_start"];

const STACK_ALIGNMENT = 16;

/** A plain `extern` may name any of these functions. Any other undefined symbol is a mistake. */
export const IMPORTABLE = HOST_FUNCTIONS.filter(({ module }) => module === "env").map(
  ({ name }) => name,
);

export function entrySymbols({ project }: Job): string[] {
  return project.creation.main === "main" ? MAIN_SYMBOLS : [project.creation.main];
}

/** A build that is not optimised must not overflow where the one that ships would not. */
export function stackBytesOf({ creation, analyses, mode }: Project): number {
  const isUnoptimised = analyses.includes("coverage") || analyses.includes("debug");
  const bytes = creation.stack * (isUnoptimised && mode !== "debug" ? 4 : 1);
  return Math.ceil(bytes / STACK_ALIGNMENT) * STACK_ALIGNMENT;
}

/** Returns the flags for the stack, and for imports. Writes the names that may be imported to `importable`. */
export function linkerFlagsFor(
  { project, record }: Job,
  importable: string,
  moreImports: readonly string[] = [],
): string[] {
  record.write(importable, [...IMPORTABLE, ...moreImports].join("\n"));
  return [
    "--stack-first",
    `-zstack-size=${stackBytesOf(project)}`,
    `--export=${HEAP_BASE}`,
    `--allow-undefined-file=${importable}`,
  ];
}
