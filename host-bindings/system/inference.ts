/** `aiinfer_*`, as in the firmware's `akira_aiinfer_api.cpp` of release 1.7. */
import type { Hardware } from "../../devices/hardware.ts";
import { ARENA_BYTES, HANDLES, type ScriptedOutput } from "../../devices/sim/system/ai.ts";
import { CYCLES } from "../../devices/workload.ts";
import { scoped } from "../../support/scoped.ts";
import { counted } from "../../support/text.ts";
import type { Interpreter, loadModel, Port } from "../../tflite/interpreter.ts";
import { ModelError } from "../../tflite/model-error.ts";
import type { Computation } from "../computation.ts";
import type { CallingApp, Context } from "../context.ts";
import { family } from "../define.ts";
import { Trap } from "../memory.ts";
import { bytesIn, bytesOut, i32 } from "../params.ts";

/** The family has error numbers of its own. */
const [NO_MEMORY, INVALID, WRONG_SIZE, NO_SLOT] = [-1, -2, -3, -4];

const ai = family("ai", { needs: "ai.infer", denied: INVALID, since: "1.6.5" });

const MAX_MODEL_BYTES = { withPsram: 1024 * 1024, without: 256 * 1024 };
/** Other releases and builds of TensorFlow Lite Micro have records of other sizes. */
const ARENA_MARGIN_BYTES = 4096;
/** A piece takes a laptop about half a millisecond. */
const STEPS_IN_A_PIECE = 2 ** 16;
/** A board would take five minutes for this many. */
const MAX_STEPS = 2 ** 30;

/** For each handle that an app holds, the function that ends its `hold`. */
const handlesOf = scoped((_: CallingApp) => new Map<number, () => void>());

/** A pool too small for the larger limit is no PSRAM. The firmware copies the model into it. */
function maxModelBytes({ memory }: Hardware): number {
  const { withPsram, without } = MAX_MODEL_BYTES;
  const { pool = withPsram } = memory;
  return pool < withPsram ? Math.min(without, pool) : withPsram;
}

function refuse(app: CallingApp, call: string, code: number, why: string, remedy?: string): number {
  app.warn("model-refused", `aiinfer_${call} returns ${code}: ${why}`, remedy);
  return code;
}

function refuseModel(app: CallingApp, { fault, message, remedy }: ModelError): number {
  const why = {
    malformed: `the model is not valid: ${message}`,
    rejected: `a device cannot load the model: ${message}`,
    unsound: `the model breaks a rule that a device may not check, so it could crash there: ${message}`,
  }[fault];
  return refuse(app, "load", fault === "rejected" ? NO_MEMORY : INVALID, why, remedy);
}

function whyNotComputed({ isComputable, steps }: Interpreter): string | undefined {
  if (!isComputable) return "akira cannot compute a model with layers of int16, as a device can";
  if (steps <= MAX_STEPS) return undefined;
  return `one run of the model takes ${steps} multiplications, and akira does ${MAX_STEPS} at most`;
}

const SCRIPT_IT = "Give its output with the ai step, or use a smaller model of int8 or float32.";

function warnOfDoubts(app: CallingApp, interpreter: Interpreter): void {
  const { arena, inputCount } = interpreter;
  if (arena.needed > ARENA_BYTES - ARENA_MARGIN_BYTES) {
    app.warn(
      "model-doubtful",
      `the model needs ${arena.needed} of the arena's ${ARENA_BYTES} bytes, so it may not load on a device`,
      `Leave ${ARENA_MARGIN_BYTES} bytes free, or try it on the board.`,
    );
  }
  if (inputCount > 1) {
    app.warn(
      "model-doubtful",
      `the model has ${inputCount} inputs, but aiinfer_run fills only the first`,
      "Join them into one.",
    );
  }
  const reason = whyNotComputed(interpreter);
  if (reason) app.warn("model-doubtful", reason, SCRIPT_IT);
}

function unload({ app, board }: Context, handle: number): void {
  const handles = handlesOf(app);
  handles.get(handle)?.();
  if (handles.delete(handle)) board.ai.models[handle] = undefined;
}

function* load(context: Context, file: Uint8Array, read: typeof loadModel): Computation {
  const { app, board, workload } = context;
  const { models } = board.ai;
  const noSlot = (): number => {
    const why = `all ${HANDLES} handles are in use, which the board's apps share`;
    return refuse(app, "load", NO_SLOT, why, "Call aiinfer_unload for a model that is done with.");
  };
  if (!models.includes(undefined)) return noSlot();
  if (board.ai.fails === "load") return NO_MEMORY;
  workload.cycles += file.length * CYCLES.byte;
  let interpreter: Interpreter;
  try {
    interpreter = yield* read(file, ARENA_BYTES);
  } catch (error) {
    if (error instanceof ModelError) return refuseModel(app, error);
    throw error;
  }
  // Another app may have had a turn between the pieces.
  const handle = models.indexOf(undefined);
  if (handle < 0) return noSlot();
  models[handle] = { app: app.name, interpreter, runs: 0 };
  handlesOf(app).set(
    handle,
    app.hold("model", () => unload(context, handle)),
  );
  warnOfDoubts(app, interpreter);
  return handle;
}

function writeScripted(app: CallingApp, port: Port, scripted: ScriptedOutput): void {
  const { elements, isFloat, range, description } = port;
  const [min, max] = range;
  if (typeof scripted === "number") {
    elements.fill(isFloat ? 0 : min).fill(isFloat ? 1 : max, scripted, scripted + 1);
    if (scripted < elements.length) return;
    app.warn(
      "input-unheard",
      `the model's output is ${description}, so class ${scripted} cannot win`,
    );
    return;
  }
  const fits = (value: number): boolean => Number.isInteger(value) && value >= min && value <= max;
  if (scripted.length !== elements.length || !(isFloat || scripted.every(fits))) {
    const values = counted(elements.length, isFloat ? "number" : "whole number");
    throw new Trap(
      `the scripted output does not fit the model's, which is ${description}`,
      isFloat ? `Give ${values}.` : `Give ${values} from ${min} to ${max}.`,
    );
  }
  elements.set(scripted);
}

/** A scripted run takes as much device time as a computed one. */
function* idlePieces(steps: number): Generator<number, void> {
  for (let left = steps; left > 0; left -= STEPS_IN_A_PIECE) yield Math.min(left, STEPS_IN_A_PIECE);
}

function* run(
  context: Context,
  handle: number,
  input: Uint8Array,
  output: Uint8Array,
): Computation {
  const { app, board, workload } = context;
  const model = handlesOf(app).has(handle) ? board.ai.models[handle] : undefined;
  if (!model) return INVALID;
  const { interpreter } = model;
  for (const [side, given, isRight] of [
    ["input", input, input.length === interpreter.input.bytes.length],
    ["output", output, output.length >= interpreter.output.bytes.length],
  ] as const) {
    if (isRight) continue;
    const { description, bytes } = interpreter[side];
    const why = `the model's ${side} is ${description}, which takes ${counted(bytes.length, "byte")}, and ${side}_size is ${given.length}`;
    return refuse(app, "run", WRONG_SIZE, why);
  }
  if (board.ai.fails === "run") return INVALID;
  const scripted = board.ai.takeScripted(handle);
  const reason = scripted === undefined && whyNotComputed(interpreter);
  if (reason) throw new Trap(reason, SCRIPT_IT);
  interpreter.input.bytes.set(input);
  if (scripted !== undefined) writeScripted(app, interpreter.output, scripted);
  const pieces =
    scripted === undefined
      ? interpreter.run(STEPS_IN_A_PIECE)
      : idlePieces(Math.min(interpreter.steps, MAX_STEPS));
  try {
    for (const steps of pieces) {
      workload.cycles += steps * CYCLES.inferenceStep;
      yield;
    }
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new Trap(`this input would halt the firmware: ${error.message}`, error.remedy);
  }
  output.set(interpreter.output.bytes);
  board.ai.finishRun(handle, model, scripted !== undefined);
  return 0;
}

export const INFERENCE = [
  ai({
    name: "aiinfer_load",
    doc:
      "Copies and loads a TensorFlow Lite model, and returns a handle from 0 to 3. Returns -1 if it is too " +
      "large or has an operator that the firmware lacks, -2 if it is not valid, and -4 if no handle is free.",
    params: { model: bytesIn("model_size") },
    run(context, { model }) {
      const { app, board } = context;
      const most = maxModelBytes(board.hardware);
      if (model.length === 0) return refuse(app, "load", INVALID, "model_size is 0");
      if (model.length > most) {
        const why = `the model has ${model.length} bytes, and this board takes ${most} at most`;
        return refuse(app, "load", NO_MEMORY, why);
      }
      return import("../../tflite/interpreter.ts").then((engine) =>
        load(context, model, engine.loadModel),
      );
    },
  }),
  ai({
    name: "aiinfer_run",
    doc:
      "Runs a model on its first input, and writes its first output. Returns -2 for a handle that is not " +
      "the app's, and -3 unless the input has exactly the tensor's size and the output has room.",
    params: { handle: i32, input: bytesIn("input_size"), output: bytesOut("output_size") },
    run: (context, { handle, input, output }) => run(context, handle, input, output),
  }),
  ai({
    name: "aiinfer_unload",
    doc: "Releases one of the app's models. Any other handle is ignored.",
    params: { handle: i32 },
    result: "void",
    run: (context, { handle }) => unload(context, handle),
  }),
];
