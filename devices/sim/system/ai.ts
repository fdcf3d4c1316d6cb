import { AkiraError } from "../../../support/errors.ts";
import {
  between,
  fields,
  listOf,
  oneOf,
  orNull,
  type ValueOf,
  whole,
} from "../../../support/shape.ts";
import type { Interpreter, Port } from "../../../tflite/interpreter.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { mostly, pick } from "../../draw.ts";
import { definePeripheral } from "../../peripheral.ts";
import { CYCLES } from "../../workload.ts";

/** The firmware's defaults. All apps share the handles, and each handle has an arena of its own. */
export const HANDLES = 4;
export const ARENA_BYTES = 128 * 1024;

const MAX_QUEUED = 1024;
const MAX_SHOWN = 32;

const readValues = listOf(between(-3.4e38, 3.4e38), ARENA_BYTES);

const readAiInput = fields({
  /** The one model that `output`, `winner` and `next` are for. Default: all. */
  handle: whole(0, HANDLES - 1),
  /** What every run gives from now on, as the tensor stores it. Null lets the model compute again. */
  output: orNull(readValues),
  /** As `output`, for a classifier: this class has full marks, and the others have none. */
  winner: whole(0, ARENA_BYTES - 1),
  /** What the next runs give, one each, before `output` or `winner` applies. */
  next: listOf(readValues, MAX_QUEUED),
  /** Which call fails from now on. */
  fails: orNull(oneOf(["load", "run"])),
});

type AiInput = ValueOf<typeof readAiInput>;

/** An output's values, or the class that wins. */
export type ScriptedOutput = readonly number[] | number;

interface Script {
  readonly standing: ScriptedOutput | null;
  readonly queue: ScriptedOutput[];
}

export interface LoadedModel {
  readonly app: string;
  readonly interpreter: Interpreter;
  runs: number;
}

export interface InferenceEvent {
  readonly type: "inference";
  readonly handle: number;
  /** The index of the greatest value. */
  readonly winner: number;
  /** The first 32 values. One that is not finite is null. */
  readonly output: (number | null)[];
  readonly scripted: boolean;
}

export interface AiState {
  readonly models: {
    readonly handle: number;
    readonly app: string;
    readonly input: string;
    readonly output: string;
    /** The smallest arena that the model loads in. */
    readonly arenaBytes: number;
    /** One run, on the board. */
    readonly estimatedMs: number;
    readonly runs: number;
    readonly scripted: boolean;
  }[];
  readonly fails: "load" | "run" | null;
}

/** The firmware's table of loaded models, and the outputs that a test puts in place of theirs. */
export class Ai implements Part<AiInput, AiState> {
  readonly models: (LoadedModel | undefined)[] = Array.from({ length: HANDLES });
  fails: AiState["fails"] = null;
  /** By handle. Those that one input has set share one queue. */
  private readonly scripts = Array<Script>(HANDLES).fill({ standing: null, queue: [] });

  constructor(private readonly context: PeripheralContext<InferenceEvent>) {}

  /** Returns what the run that now starts must give, if a test has said. */
  takeScripted(handle: number): ScriptedOutput | undefined {
    const script = this.scripts[handle];
    return script?.queue.shift() ?? script?.standing ?? undefined;
  }

  /** Call when a model's output is ready. */
  finishRun(handle: number, model: LoadedModel, scripted: boolean): void {
    const { output } = model.interpreter;
    const { elements } = output;
    let winner = 0;
    for (let at = 1; at < elements.length; at++) {
      if ((elements[at] as number) > (elements[winner] as number)) winner = at;
    }
    model.runs++;
    this.context.emit({ type: "inference", handle, winner, output: shownValues(output), scripted });
  }

  accept({ handle, output, winner, next, fails }: AiInput): void {
    if (output !== undefined && winner !== undefined) {
      throw new AkiraError("ai cannot take both 'output' and 'winner'", "Give one of them.");
    }
    if (fails !== undefined) this.fails = fails;
    const standing = winner ?? output;
    if (standing === undefined && !next) return;
    const { scripts } = this;
    const [from, to] = handle === undefined ? [0, HANDLES] : [handle, handle + 1];
    const queue = next ?? [];
    for (let at = from; at < to; at++) {
      const before = scripts[at] as Script;
      scripts[at] = { queue, standing: standing === undefined ? before.standing : standing };
    }
  }

  state(): AiState {
    const { cpuHz } = this.context.workload.timing;
    const models = this.models.flatMap((model, handle) => {
      if (!model) return [];
      const { input, output, arena, steps } = model.interpreter;
      const { standing, queue } = this.scripts[handle] as Script;
      return {
        handle,
        app: model.app,
        input: input.description,
        output: output.description,
        arenaBytes: arena.needed,
        estimatedMs: Math.round((steps * CYCLES.inferenceStep * 1e4) / cpuHz) / 10,
        runs: model.runs,
        scripted: standing !== null || queue.length > 0,
      };
    });
    return { models, fails: this.fails };
  }
}

/** A float has six digits, so that a scripted 0.1 is shown as 0.1. */
function shownValues({ elements, isFloat }: Port): (number | null)[] {
  return Array.from(elements.subarray(0, MAX_SHOWN), (value) => {
    if (!Number.isFinite(value)) return null;
    return isFloat ? Number(value.toPrecision(6)) : value;
  });
}

export const ai = definePeripheral({
  name: "ai",
  doc: "Sets what a model gives, in place of what it would compute.",
  usedBy: /^aiinfer_/,
  input: readAiInput,
  create: (context: PeripheralContext<InferenceEvent>) => new Ai(context),
  events: { inference: {} },
  moves: [
    {
      weight: 4,
      draw: (random) => ({
        ai: mostly(random) ? { winner: random.below(mostly(random) ? 4 : 16) } : { output: null },
      }),
    },
    { weight: 1, draw: (random) => ({ ai: { fails: pick(random, ["load", "run", null, null]) } }) },
  ],
  panel: { title: "AI" },
});
