/** An app as the fitness rules see it when it is not run. What few rules read is worked out on demand. */

import { LATEST } from "../capabilities/firmware.ts";
import { DEFAULT_HARDWARE } from "../devices/default-hardware.ts";
import type { Candidate, StackEstimate, Usage } from "../runtime/fitness/rule.ts";
import { link } from "../runtime/load/link.ts";
import { SourceFrames } from "../runtime/load/source-frames.ts";
import { once } from "../support/once.ts";
import type { CodeFacts } from "../wasm/guest/code-facts.ts";
import { UnknownInstruction } from "../wasm/instructions.ts";
import { featureOf } from "../wasm/opcodes.ts";
import { CannotRewrite } from "../wasm/rewrite/errors.ts";
import { type CodeSurvey, surveyCode } from "../wasm/wamr/survey.ts";
import { CallGraph } from "./code/call-graph.ts";
import type { Code } from "./code/decode.ts";
import { rootsOf } from "./code/roots.ts";
import { estimateStack } from "./code/stack.ts";
import type { Profile } from "./profile.ts";
import { widerGrant } from "./remedies.ts";
import type { Circumstances } from "./rules/rule.ts";
import { pathText } from "./wording.ts";

export function candidateOf(profile: Profile, circumstances: Circumstances): Candidate {
  const { firmware = LATEST, board } = circumstances;
  const { app, core, analysis, required, uses, refusals = [] } = profile;
  const { code, constants } = analysis;
  const { engine } = firmware;
  const survey = once(() => surveyOf(profile));
  const frames = new SourceFrames(core);
  const pins = constants.filter((use) => use.function === "gpio_configure");
  const usage: Usage = {
    required,
    refusals,
    largestAllocation: analysis.largestAllocation ?? 0,
    missing: uses
      .filter(({ status }) => status === "missing")
      .map(({ name, risk, path, lines }) => ({
        name,
        risk,
        path: pathText(path, lines),
        remedy: `Remove the call, or ${widerGrant(profile, name)}.`,
      })),
    pins: {
      known: pins.flatMap(({ values }) => values.map(Number)),
      areComputed: pins.length === 0 || pins.some(({ computed }) => computed),
    },
    hostCallsFrom(roots) {
      if (roots.length === 0) return [];
      const graph = code && new CallGraph(code, roots);
      const reached = core.imports.filter((_, index) => graph?.reaches(index) ?? true);
      return reached.flatMap((each) => link(each, firmware).binding?.host ?? []);
    },
    isSkipped: (index) =>
      !code || hasWorkBeyond(code, index, rootsOf(core.module, engine.ignoredExports)),
    stack: once((): StackEstimate => {
      const measured = survey();
      // The survey stops reading a function at an extension, so its sizes are then too small.
      return code && "frameBytes" in measured && Object.keys(measured.extensions).length === 0
        ? estimateStack(code, measured, engine)
        : { bytes: 0, limit: engine.stackBytes, path: [], open: "not-analysed" };
    }),
  };
  return {
    app,
    module: core.module,
    firmware,
    hardware: board?.hardware ?? DEFAULT_HARDWARE,
    imports: analysis.reached,
    usage,
    facts: survey,
    frameAt: (offset) => frames.at(offset),
  };
}

function surveyOf({ core }: Profile): CodeSurvey | CodeFacts {
  try {
    return surveyCode(core.module);
  } catch (error) {
    if (!(error instanceof UnknownInstruction || error instanceof CannotRewrite)) throw error;
    const feature = error instanceof UnknownInstruction ? featureOf(error.op) : undefined;
    return {
      sizesMemory: true,
      readsSize: true,
      extensions: feature ? { [feature]: undefined } : {},
    };
  }
}

/** False if the roots reach the function anyway, or if it only calls functions that are as empty. */
function hasWorkBeyond(code: Code, index: number, roots: readonly number[]): boolean {
  if (new CallGraph(code, roots).reaches(index)) return false;
  const own = new CallGraph(code, [index]);
  return code.functionTypes.some(
    (_, each) => own.reaches(each) && !code.bodies.get(each)?.onlyCalls,
  );
}
