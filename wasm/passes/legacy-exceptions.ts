/**
 * Moves the handlers of a legacy `try` out of it, to where `try_table` has them: after the end of a
 * block that the `catch` branches to. A function can then be resumed in a handler like anywhere else.
 */
import type { Emit } from "../code-writer.ts";
import { CATCH_FLAG } from "../instructions.ts";
import { OP } from "../opcodes.ts";
import type { FunctionBody } from "../rewrite/body.ts";
import type { Pass, Rewriter } from "../rewrite/rewriter.ts";
import {
  added,
  branch,
  type CatchStep,
  end,
  type Handler,
  type Label,
  NO_VALUES,
  newLabel,
  open,
  type Step,
} from "../rewrite/steps.ts";
import type { ValueType } from "../types.ts";
import { GlobalSlots } from "./global-slots.ts";

export const legacyExceptions: Pass = {
  begin(rewriter) {
    let inFlight: ExceptionInFlight | undefined;
    const exception = (): ExceptionInFlight => {
      inFlight ??= new ExceptionInFlight(rewriter);
      return inFlight;
    };
    return {
      rewrite(body) {
        if (body.steps.some(concernsExceptions)) body.steps = moveHandlers(body, exception());
      },
    };
  },
};

function concernsExceptions(step: Step): boolean {
  if (step.kind === "open") return step.label.op === OP.try;
  return step.kind === "instruction" && step.op === OP.throw;
}

function moveHandlers(body: FunctionBody, exception: ExceptionInFlight): Step[] {
  const clauses = new Map<Label, CatchStep[]>();
  const rethrown = new Set<Label>();
  for (const step of body.steps) {
    if (step.kind === "open" && step.label.op === OP.try) clauses.set(step.label, []);
    if (step.kind === "catch") clauses.get(step.label)?.push(step);
    if (step.kind === "rethrow") rethrown.add(step.label);
  }
  /** For each `try` whose body is open, the `try` that has taken its place. */
  const guards = new Map<Label, Label>();
  const landings = new Map<CatchStep, Label>();
  const steps: Step[] = [];

  function openTry(label: Label): void {
    const { params, height } = label;
    const handlers = (clauses.get(label) ?? []).map((clause): Handler => {
      const target = newLabel(OP.block, { params, results: clause.payload }, height);
      target.isBranchTarget = true;
      landings.set(clause, target);
      return { kind: clause.tag === undefined ? CATCH_FLAG.anyTag : 0, tag: clause.tag, target };
    });
    const delegate = label.delegate && (guards.get(label.delegate) ?? label.delegate);
    const guard = { ...newLabel(OP.try, label, height), handlers, delegate };
    Object.assign(label, { op: OP.block, delegate: undefined });
    guards.set(label, guard);
    steps.push(open(label));
    for (const { target } of handlers.toReversed()) steps.push(open(target));
    steps.push(open(guard));
  }

  function closeGuard(label: Label): void {
    const guard = guards.get(label);
    if (guard) steps.push(end(guard));
    guards.delete(label);
  }

  const keys = new Map([...rethrown].map((label, at) => [label, `caught ${at}`]));
  for (const step of body.steps) {
    if (step.kind === "open" && clauses.has(step.label)) openTry(step.label);
    else if (step.kind === "catch") {
      closeGuard(step.label);
      steps.push(branch(step.label), end(landings.get(step) as Label));
      const key = keys.get(step.label);
      if (key) steps.push(added(exception.keep(body, key)));
    } else if (step.kind === "rethrow") {
      const emit = exception.rethrow(body, keys.get(step.label) as string);
      const common = { op: OP.rethrow, immediate: 0, offset: step.offset, count: 1, results: [] };
      steps.push({ kind: "instruction", ...common, inputs: { height: 0, types: [] }, emit });
    } else if (step.kind === "instruction" && step.op === OP.throw) {
      steps.push({ ...step, emit: exception.throw(step.immediate) });
    } else {
      if (step.kind === "end") closeGuard(step.label);
      steps.push(step);
    }
  }
  return steps;
}

/**
 * The tag and payload of the latest exception, in globals. The legacy proposal has no value for a
 * caught exception, so a handler that may rethrow keeps a copy of these, and throws anew.
 */
class ExceptionInFlight {
  private readonly tag: number;
  private readonly slots: GlobalSlots;
  private readonly payloads: readonly (readonly ValueType[])[];
  private readonly thrower: number;

  constructor(private readonly rewriter: Rewriter) {
    const { builder, types } = rewriter;
    this.payloads = types.payloads;
    this.tag = builder.addGlobal("i32");
    this.slots = new GlobalSlots(builder);
    this.thrower = builder.addFunction(NO_VALUES, (code) => {
      for (const [tag, payload] of this.payloads.entries()) {
        rewriter.spend(1 + payload.length);
        code.getGlobal(this.tag).i32(tag).op(OP.i32Eq);
        code.when(() => code.emit(this.slots.load(payload)).op(OP.throw, tag));
      }
      code.op(OP.unreachable);
    });
  }

  throw(tag: number): Emit {
    const payload = this.payloads[tag] ?? [];
    const [store, load] = [this.slots.store(payload), this.slots.load(payload)];
    return (code) => code.emit(store).i32(tag).setGlobal(this.tag).emit(load).op(OP.throw, tag);
  }

  keep(body: FunctionBody, key: string): Emit {
    const pairs = this.copiesIn(body, key);
    return (code) => {
      for (const [global, local] of pairs) code.getGlobal(global).set(local);
    };
  }

  rethrow(body: FunctionBody, key: string): Emit {
    const pairs = this.copiesIn(body, key);
    return (code) => {
      for (const [global, local] of pairs) code.get(local).setGlobal(global);
      code.call(this.thrower).op(OP.unreachable);
    };
  }

  private copiesIn(body: FunctionBody, key: string): (readonly [global: number, local: number])[] {
    const globals = [{ global: this.tag, type: "i32" as const }, ...this.slots.all];
    this.rewriter.spend(globals.length);
    return globals.map(({ global, type }) => [global, body.temporary(`${key} ${global}`, type)]);
  }
}
