/**
 * Counts every instruction but `block`, `loop`, `try`, `else`, `catch`, `end` and `nop`, and marks the
 * sites where a function can be suspended: on entry, at each loop's head, and after each call.
 */
import type { Emit } from "../code-writer.ts";
import { type DeviceFrame, MIN_FRAME_WEIGHT, packFrame } from "../guest/protocol.ts";
import { OP } from "../opcodes.ts";
import type { FunctionBody } from "../rewrite/body.ts";
import type { Pass } from "../rewrite/rewriter.ts";
import {
  added,
  type InstructionStep,
  type Label,
  type Operands,
  type Step,
} from "../rewrite/steps.ts";
import type { CodeSurvey } from "../wamr/survey.ts";
import { DeviceFrames } from "./device-frames.ts";
import { EMPTY_LOOP, SURCHARGES, surchargeAmount } from "./fuel-costs.ts";
import { addMeter, FunctionMeter, type MeterGlobals } from "./meter.ts";

const FRAME_OVERHEAD = 8;
/** No site lies between a call and its function's end, so long functions must not nest as deep. */
const BYTES_PER_WEIGHT = 256;
const NO_FRAME: DeviceFrame = { cells: 0, headroom: 0 };

const CALLS: readonly number[] = [OP.call, OP.callIndirect];
const TAIL_CALLS: readonly number[] = [OP.returnCall, OP.returnCallIndirect];
const NEVER_RETURN: readonly number[] = [OP.unreachable, OP.throw, OP.throwRef, OP.rethrow];
const NO_OPERANDS: Operands = { height: 0, types: [] };

export function count(survey: CodeSurvey): Pass {
  return {
    isolates: [...SURCHARGES.keys()],
    begin({ builder, original }) {
      const globals = addMeter(builder);
      const frames = new DeviceFrames(original, survey);
      return { rewrite: (body) => new Counter(body, globals, frames.of(body)).run() };
    },
  };
}

function weightOf({ original, locals, maxHeight }: FunctionBody): number {
  const slots = locals.reduce((sum, { count, type }) => sum + count * (type === "v128" ? 2 : 1), 0);
  const length = Math.floor(original.body.length / BYTES_PER_WEIGHT);
  const weight = FRAME_OVERHEAD + original.type.params.length + slots + maxHeight + length;
  return Math.max(weight, MIN_FRAME_WEIGHT);
}

class Counter {
  private readonly steps: Step[] = [];
  private readonly meter: FunctionMeter;
  private readonly catchTargets = new Set<Label>();
  private readonly emptyLoops = new Set<Label>();
  private isLeaf = true;
  /** Instructions that have run since the meter was last charged. */
  private pending = 0;

  constructor(
    private readonly body: FunctionBody,
    globals: MeterGlobals,
    /** Undefined for a short leaf, which gets no site on entry. */
    private readonly device: DeviceFrame | undefined,
  ) {
    this.survey();
    body.frameWeight = this.isLeaf ? 0 : weightOf(body);
    body.deviceFrame = packFrame(device ?? NO_FRAME);
    const catches = this.catchTargets.size > 0;
    this.meter = new FunctionMeter(
      globals,
      body.addLocal("i64"),
      body.frameWeight,
      device ?? NO_FRAME,
      catches,
    );
  }

  run(): void {
    const { body, meter, steps } = this;
    body.hooks.entry.push(meter.enter);
    body.hooks.resume.push(meter.resume);
    if (body.steps.some((step) => step.kind === "checkpoint" && step.when)) {
      const unshared = body.temporary("unshared fuel", "i64");
      body.hooks.suspend.push(meter.setAside(unshared));
      body.hooks.resume.push(meter.takeBack(unshared));
    }
    body.hooks.suspend.push(meter.suspend);
    if (this.device) {
      this.site(body.original.offset, meter.isOutOfFuelOrStack, NO_OPERANDS);
    }
    for (const step of body.steps) this.visit(step);
    steps.push(added(meter.leave(this.takePending())));
    body.steps = steps;
  }

  private survey(): void {
    const totalAtOpen = new Map<Label, number>();
    let total = 0;
    for (const step of this.body.steps) {
      if ("count" in step) total += step.count;
      if (step.kind === "instruction") {
        if (CALLS.includes(step.op) || TAIL_CALLS.includes(step.op)) this.isLeaf = false;
      } else if (step.kind === "open") {
        for (const { target } of step.label.handlers ?? []) this.catchTargets.add(target);
        if (step.label.op === OP.loop) totalAtOpen.set(step.label, total);
      } else if (step.kind === "end" && step.label.op === OP.loop) {
        const length = total - (totalAtOpen.get(step.label) ?? 0);
        if (length <= EMPTY_LOOP.instructions) this.emptyLoops.add(step.label);
      }
    }
  }

  private visit(step: Step): void {
    if ("count" in step) this.pending += step.count;
    if (step.kind === "instruction") this.instruction(step);
    else if (step.kind === "checkpoint") {
      if (!step.when) this.charge();
      this.steps.push({
        ...step,
        kind: "site",
        when: step.when ?? this.meter.isOutOfFuel,
        isAfterCall: false,
        isCheckpoint: true,
      });
    } else if (step.kind === "open" && step.label.op === OP.loop) this.loop(step.label, step);
    else {
      if (step.kind === "open" && step.label.op === OP.if) this.pending++;
      if (forksOrJoins(step)) this.charge();
      this.steps.push(step);
      if (step.kind === "end" && step.label.op !== OP.loop) this.landCatch(step.label);
    }
  }

  private loop(label: Label, step: Step & { offset: number }): void {
    const { meter, steps } = this;
    this.charge();
    steps.push(step);
    this.landCatch(label);
    if (!label.isBranchTarget) return;
    this.site(step.offset, meter.isOutOfFuel, { height: label.height, types: label.params });
    if (this.emptyLoops.has(label)) {
      steps.push(added(meter.surcharge((code) => code.i64(EMPTY_LOOP.surcharge))));
    }
  }

  private instruction(step: InstructionStep): void {
    const { meter, steps, body } = this;
    const { op, offset, inputs, results } = step;
    const surcharge = SURCHARGES.get(op);
    if (surcharge) {
      const size = surcharge.perUnit ? body.temporary("size", "i32") : 0;
      if (surcharge.perUnit) steps.push(added((code) => code.tee(size)));
      this.charge();
      steps.push(added(meter.surcharge(surchargeAmount(surcharge, size))));
      if (surcharge.perUnit) this.site(offset, meter.isOutOfFuel, inputs);
    }
    if (TAIL_CALLS.includes(op)) steps.push(added(meter.leave(this.takePending())));
    else if (CALLS.includes(op) || NEVER_RETURN.includes(op)) {
      steps.push(added(meter.share(this.takePending())));
    }
    steps.push(step);
    if (!CALLS.includes(op)) return;
    const operands = { height: inputs.height, types: results };
    steps.push({ kind: "site", offset, when: meter.isUnwinding, isAfterCall: true, operands });
  }

  private landCatch(label: Label): void {
    if (this.catchTargets.has(label)) this.steps.push(added(this.meter.afterCatch));
  }

  private site(offset: number, when: Emit, operands: Operands): void {
    this.steps.push({ kind: "site", offset, when, isAfterCall: false, operands });
  }

  private charge(): void {
    if (this.pending > 0) this.steps.push(added(this.meter.charge(this.takePending())));
  }

  private takePending(): number {
    const { pending } = this;
    this.pending = 0;
    return pending;
  }
}

/** Whether paths with different counts split or join at this step. */
function forksOrJoins(step: Step): boolean {
  if (step.kind === "open") return step.label.op === OP.if;
  if (step.kind !== "end") return step.kind === "branch" || step.kind === "else";
  const { op, isBranchTarget } = step.label;
  return op === OP.if || (isBranchTarget && op !== OP.loop);
}
