/** What each function adds to the count of the stack that it would have under WAMR. */
import { type DeviceFrame, MAX_FRAME_CELLS } from "../guest/protocol.ts";
import { importsOf, type Module } from "../module.ts";
import { OP } from "../opcodes.ts";
import type { FunctionBody } from "../rewrite/body.ts";
import { type FunctionType, spellType } from "../types.ts";
import { CELL_BYTES, type CodeSurvey } from "../wamr/survey.ts";

/** A function that calls nothing and is within both is not worth a site on entry. */
const SHORT_LEAF = { codeBytes: 256, frameBytes: 256 } as const;

/**
 * Imports and short leaves do not look at the meter, so a function answers on entry for the largest of
 * them that it may call. That overstates the depth by at most twice their frame, and costs no time.
 */
export class DeviceFrames {
  private readonly isUnchecked: readonly boolean[];
  /** For each type, the largest frame of an unchecked function that an indirect call could reach. */
  private readonly largestByType = new Map<string, number>();
  private readonly spellings = new Map<FunctionType, string>();

  constructor(
    private readonly module: Module,
    private readonly survey: CodeSurvey,
  ) {
    const imports = importsOf(module, "function");
    const exported = new Set(module.exports.map(({ kind, index }) => kind === "function" && index));
    this.isUnchecked = [...imports, ...module.functions].map((each, index) => {
      const bytes = survey.frameBytes[index] as number;
      const isShortLeaf =
        "body" in each &&
        survey.isLeaf[index] &&
        each.body.length <= SHORT_LEAF.codeBytes &&
        bytes <= SHORT_LEAF.frameBytes;
      if (index >= imports.length && (!isShortLeaf || exported.has(index))) return false;
      const type = this.spell(each.type);
      this.largestByType.set(type, Math.max(bytes, this.largestByType.get(type) ?? 0));
      return true;
    });
  }

  /** Undefined for a function that its callers answer for. */
  of({ index, steps }: FunctionBody): DeviceFrame | undefined {
    if (this.isUnchecked[index]) return undefined;
    const own = this.survey.frameBytes[index] as number;
    let callee = 0;
    for (const step of steps) {
      if (step.kind !== "instruction") continue;
      callee = Math.max(callee, this.uncheckedBytes(step.op, step.immediate));
    }
    return { cells: toCells(own), headroom: toCells(Math.max(own, 2 * callee)) };
  }

  private uncheckedBytes(op: number, immediate: number): number {
    if (op === OP.callIndirect) {
      return this.largestByType.get(this.spell(this.module.types[immediate] as FunctionType)) ?? 0;
    }
    return op === OP.call && this.isUnchecked[immediate]
      ? (this.survey.frameBytes[immediate] as number)
      : 0;
  }

  /** A type can have a thousand parameters, so each is spelled once. */
  private spell(type: FunctionType): string {
    const spelling = this.spellings.get(type) ?? spellType(type);
    this.spellings.set(type, spelling);
    return spelling;
  }
}

function toCells(bytes: number): number {
  return Math.min(bytes / CELL_BYTES, MAX_FRAME_CELLS);
}
