/**
 * Makes the steps of a function's resumable copy jump to the site that it was suspended at.
 *
 * Sites are numbered in code order, so each construct covers a range of numbers. A branch can only
 * leave a block, so each sequence of steps opens one block for each child that has sites. That block
 * ends at the site, or just before the nested construct, which then dispatches in its turn.
 */
import type { Emit } from "../code-writer.ts";
import { OP } from "../opcodes.ts";
import type { FunctionBody } from "../rewrite/body.ts";
import {
  added,
  branch,
  end,
  type Label,
  NO_VALUES,
  newLabel,
  type OpenStep,
  type Operands,
  open,
  type SiteStep,
  type Step,
} from "../rewrite/steps.ts";

/** A site, or a construct that holds sites. */
interface Landing {
  readonly block: Label;
  /** The highest number among the landing's sites. Sites count from 1. */
  readonly lastSite: number;
  /** For an `if`, the highest in its first arm or before it. */
  readonly lastOfThen: number;
  /** For a loop whose only site is its head. Entering the loop resumes it. */
  readonly isComplete: boolean;
}

/** The code of a site, on either side of the place where a resumed function lands. */
export interface SiteCode {
  /** It leaves the operand stack empty. */
  readonly before: readonly Step[];
  readonly after: readonly Step[];
}

export interface DispatchContext {
  readonly body: FunctionBody;
  /** The local that holds the site's number while the function is on its way there, and else 0. */
  readonly target: number;
  /**
   * Returns a site's code, whose `after` must clear `target`. Without a landing, it is the code of
   * an ordinary run.
   */
  codeOf(site: SiteStep, hasLanding: boolean): SiteCode;
}

interface Plan {
  /** The landings, keyed by the index of the step that each belongs to. */
  readonly landings: Map<number, Landing>;
  /** The landings of each sequence, by the index of the step before it. */
  readonly sequences: Map<number, Landing[]>;
}

/**
 * Whether this step opens a block at the very start of a sequence, as those of a `switch` do. The
 * sequence then dispatches inside that block, so that a run passes one test and not one for each case.
 */
function isLeadingBlock(steps: readonly Step[], index: number): boolean {
  const [previous, step] = [steps[index - 1], steps[index]];
  const startsSequence = previous?.kind === "open" || previous?.kind === "else";
  if (!startsSequence || step?.kind !== "open") return false;
  return (
    step.label.op === OP.block && step.label.params.length + previous.label.params.length === 0
  );
}

function plan(steps: readonly Step[]): Plan {
  const landings = new Map<number, Landing>();
  const sequences = new Map<number, Landing[]>([[-1, []]]);
  const enclosing = [{ index: -1, sequence: -1, sitesBefore: 0, lastOfThen: -1 }];
  let sites = 0;
  const land = (index: number, lastOfThen = sites, isComplete = false): void => {
    const landing = {
      block: newLabel(OP.block, NO_VALUES),
      lastSite: sites,
      lastOfThen,
      isComplete,
    };
    landings.set(index, landing);
    sequences.get(enclosing.at(-1)?.sequence ?? -1)?.push(landing);
  };
  for (const [index, step] of steps.entries()) {
    const innermost = enclosing.at(-1) as (typeof enclosing)[number];
    if (step.kind === "site") {
      sites++;
      land(index);
    } else if (step.kind === "open") {
      sequences.set(index, []);
      enclosing.push({ index, sequence: index, sitesBefore: sites, lastOfThen: -1 });
    } else if (step.kind === "else") {
      sequences.set(index, []);
      Object.assign(innermost, { sequence: index, lastOfThen: sites });
    } else if (step.kind === "end") {
      enclosing.pop();
      const { index: start, sitesBefore, lastOfThen } = innermost;
      if (sites === sitesBefore || isLeadingBlock(steps, start)) continue;
      // Entering the loop tests its head again, and a checkpoint must not stop twice.
      const head = steps[start + 1];
      const hasHead = step.label.op === OP.loop && head?.kind === "site" && !head.isCheckpoint;
      const isComplete = hasHead && sites === sitesBefore + 1;
      if (isComplete) {
        landings.delete(start + 1);
        sequences.delete(start);
      }
      land(start, lastOfThen < 0 ? sites : lastOfThen, isComplete);
    }
  }
  return { landings, sequences };
}

export function withDispatch(steps: readonly Step[], context: DispatchContext): Step[] {
  const { body, target } = context;
  const { landings, sequences } = plan(steps);
  const out: Step[] = [];
  const isAtMost =
    (site: number): Emit =>
    (code) =>
      code.get(target).i32(site).op(OP.i32LeU);
  /** Landings whose blocks are open, and that no dispatch leads to yet. The innermost is last. */
  let waiting: Landing[] = [];

  function dispatch(): void {
    const [last, ...earlier] = waiting;
    if (!last) return;
    const resuming = newLabel(OP.if, NO_VALUES);
    out.push(
      added((code) => code.get(target)),
      open(resuming),
    );
    for (const { block, lastSite } of earlier.reverse()) {
      out.push(added(isAtMost(lastSite)), branch(block, OP.brIf));
    }
    out.push(branch(last.block), end(resuming));
    waiting = [];
  }

  function beginSequence(index: number, params: Operands): void {
    const own = sequences.get(index) ?? [];
    const hasParams = own.length > 0 && params.types.length > 0;
    if (hasParams) out.push(added(body.store(params)));
    for (const landing of own.toReversed()) {
      out.push(open(landing.block));
      waiting.push(landing);
    }
    if (!isLeadingBlock(steps, index + 1)) dispatch();
    if (hasParams) out.push(added(body.load(params)));
  }

  function landBefore({ label }: OpenStep, { block, lastOfThen, isComplete }: Landing): void {
    const { op, height, params } = label;
    const inputs: Operands = { height, types: op === OP.if ? [...params, "i32"] : params };
    out.push(added(body.store(inputs)), end(block), added(body.load(inputs)));
    if (isComplete) out.push(added((code) => code.i32(0).set(target)));
    if (op !== OP.if) return;
    // A resumed function takes the arm that its site is in.
    const chooseArm: Emit = (code) =>
      code.emit(isAtMost(lastOfThen)).get(target).op(OP.i32Eqz).op(OP.select);
    out.push(added(chooseArm));
  }

  beginSequence(-1, { height: 0, types: [] });
  for (const [index, step] of steps.entries()) {
    const landing = landings.get(index);
    if (step.kind === "site") {
      const { before, after } = context.codeOf(step, landing !== undefined);
      out.push(...before, ...(landing ? [end(landing.block)] : []), ...after);
      continue;
    }
    if (step.kind === "open" && landing) landBefore(step, landing);
    out.push(step);
    if (step.kind === "open" || step.kind === "else") {
      beginSequence(index, { height: step.label.height, types: step.label.params });
    }
  }
  return out;
}
