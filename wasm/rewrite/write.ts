/** Encodes a function's steps as bytes. */
import type { ModuleBuilder } from "../builder.ts";
import type { CodeWriter } from "../code-writer.ts";
import { EMPTY_BLOCK, type LocalGroup } from "../instructions.ts";
import { OP } from "../opcodes.ts";
import { writeValueType } from "../types.ts";
import type { WordStack } from "../word-stack.ts";
import type { FunctionBody } from "./body.ts";
import type { Label, Step } from "./steps.ts";

export interface WriteContext {
  readonly builder: ModuleBuilder;
  /** Collects pairs of an offset in the body, and the offset in the original that it was copied from. */
  readonly origins: WordStack;
  /** The writer that the body is written to. It starts out empty. */
  readonly code: CodeWriter;
}

/** Returns how many blocks the body has. */
export function writeBody(
  steps: readonly Step[],
  locals: readonly LocalGroup[],
  { original, bytes }: FunctionBody,
  { builder, origins, code }: WriteContext,
): number {
  code.locals(locals);
  let depth = 0;
  let blocks = 0;
  const distanceTo = (target: Label): number => depth - 1 - target.depth;

  function comesFrom(offset: number): void {
    origins.push(code.length);
    origins.push(offset);
  }

  function writeOpen(label: Label): void {
    const { op, params, results, handlers = [] } = label;
    code.op(op);
    if (params.length > 0 || results.length > 1) code.signed(builder.use(label).typeIndex);
    else if (results[0]) writeValueType(code, results[0]);
    else code.signed(EMPTY_BLOCK);
    if (op === OP.tryTable) {
      code.vector(handlers, ({ kind, tag, target }) => {
        code.op(kind, tag).unsigned(distanceTo(target));
      });
    }
    label.depth = depth++;
    blocks++;
  }

  function writeEnd({ op, handlers = [], delegate }: Label): void {
    for (const { tag, target } of op === OP.try ? handlers : []) {
      code.op(tag === undefined ? OP.catchAll : OP.catch, tag).op(OP.br, distanceTo(target));
    }
    depth--;
    if (delegate) code.op(OP.delegate, distanceTo(delegate));
    else code.op(OP.end);
  }

  for (const step of steps) {
    switch (step.kind) {
      case "plain":
        comesFrom(original.offset + step.start);
        code.range(bytes, step.start, step.end);
        break;
      case "instruction":
        comesFrom(step.offset);
        step.emit(code);
        break;
      case "added":
        if (step.offset !== undefined) comesFrom(step.offset);
        step.emit(code);
        break;
      case "branch":
        code.op(step.op, step.op === OP.brTable ? step.targets.length - 1 : undefined);
        for (const target of step.targets) code.unsigned(distanceTo(target));
        break;
      case "open":
        writeOpen(step.label);
        break;
      case "else":
        code.op(OP.else);
        break;
      case "end":
        writeEnd(step.label);
        break;
      default:
        throw new Error(`No pass has replaced a step of the kind '${step.kind}'`);
    }
  }
  code.op(OP.end);
  return blocks;
}
