/** Makes a valid module into a guest: one that `GuestInstance` can count, suspend and bound. */

import { concatBytes } from "../../support/bytes.ts";
import { type Import, importsOf, type Module, memoriesOf } from "../module.ts";
import { atomicWait } from "../passes/atomic-wait.ts";
import { count } from "../passes/count.ts";
import { legacyExceptions } from "../passes/legacy-exceptions.ts";
import { memoryBounds } from "../passes/memory-bounds.ts";
import { shareLocals } from "../passes/share-locals.ts";
import { suspend } from "../passes/suspend.ts";
import { tableLimit } from "../passes/table-limit.ts";
import { type Pass, type Rewritten, rewriteModule } from "../rewrite/rewriter.ts";
import { layOutMemory } from "../wamr/memory-layout.ts";
import { type CodeSurvey, surveyCode } from "../wamr/survey.ts";
import { encodeCodeFacts } from "./code-facts.ts";
import {
  HOST_MODULE,
  MAX_TABLE_ENTRIES,
  MEMORY_IMPORT,
  OWN_EXPORT_PREFIX,
  START_EXPORT,
} from "./protocol.ts";

/** In the order in which they run. An optional pass goes before `count`. */
export function guestPasses(survey: CodeSurvey, optional: readonly Pass[] = []): Pass[] {
  const always = [shareLocals, legacyExceptions, atomicWait, tableLimit(MAX_TABLE_ENTRIES)];
  return [...always, ...optional, count(survey), suspend];
}

export interface KeyedPass {
  readonly key: string;
  readonly pass: Pass;
  /** It checks each access against bounds of its own. */
  readonly boundsMemory?: boolean;
}

export interface GuestOptions {
  /** Lays memory out as WAMR does when it is asked for a heap of this many bytes. */
  readonly wamrHeapBytes?: number;
  /** Optional passes, each with a key that names all that its output depends on. */
  readonly extras?: readonly KeyedPass[];
}

const MAX_PAGES = 65_536;

/** The module may import nothing but functions and its memory. Throws `CannotRewrite`. */
export function prepareGuest(
  module: Module,
  { wamrHeapBytes, extras = [] }: GuestOptions = {},
): Rewritten {
  const survey = surveyCode(module);
  const layout =
    wamrHeapBytes === undefined
      ? undefined
      : layOutMemory(module, survey.sizesMemory, wamrHeapBytes);
  const guest = withExportedStart(withHostImports(module));
  const { wasm, largest } = rewriteModule(
    guest,
    guestPasses(survey, [
      ...(layout ? [memoryBounds(layout, !extras.some(({ boundsMemory }) => boundsMemory))] : []),
      ...extras.map(({ pass }) => pass),
    ]),
  );
  return { wasm: concatBytes([wasm, encodeCodeFacts(survey)]), largest };
}

/**
 * The module imports its functions by position, so that one name can have two signatures. It imports
 * its memory, with any size, so that the host can reach and bound it whether it is exported or not.
 */
function withHostImports(module: Module): Module {
  const functions = importsOf(module, "function").map((each, position): Import => {
    return { ...each, module: HOST_MODULE, name: `${position}` };
  });
  const memories = memoriesOf(module).map(({ shared }): Import => {
    const limits = { initial: 0, maximum: MAX_PAGES, shared };
    return { module: HOST_MODULE, name: MEMORY_IMPORT, kind: "memory", limits };
  });
  return { ...module, imports: [...functions, ...memories], memories: [] };
}

/**
 * Exports the start function for the host to call, since nothing can be suspended during
 * instantiation.
 */
export function withExportedStart(module: Module): Module {
  const exports = module.exports.filter(({ name }) => !name.startsWith(OWN_EXPORT_PREFIX));
  if (module.start !== undefined) {
    exports.push({ name: START_EXPORT, kind: "function", index: module.start });
  }
  return { ...module, exports, start: undefined };
}
