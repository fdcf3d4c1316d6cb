import type { App } from "../../manifest/types.ts";
import type { Core } from "../../runtime/load/core.ts";
import { SourceFrames } from "../../runtime/load/source-frames.ts";
import { sourcePathOf } from "../../runtime/load/source-path.ts";
import { openBody } from "../../wasm/instructions.ts";
import type { SourceLine } from "../types.ts";
import { isDirectCall, isIndirectCall } from "./body.ts";

const MAX_NAME_LENGTH = 96;

/** A call that one function makes. Without a callee it is an indirect one. */
export interface Call {
  readonly caller: number;
  readonly callee?: number;
  /** Which of the caller's direct calls it is. Default: the first to that callee. */
  readonly ordinal?: number;
}

/** Names and source lines. They may come from another build of the same code, which has kept them. */
export class Symbols {
  private readonly frames: SourceFrames;

  constructor(
    private readonly core: Core,
    private readonly app: Pick<App, "project"> = {},
  ) {
    this.frames = new SourceFrames(core);
  }

  /** An import has the host's name for it, whatever the name section claims. */
  nameOf(index: number): string {
    return (this.core.imports[index]?.name ?? this.frames.nameOf(index)).slice(0, MAX_NAME_LENGTH);
  }

  lineOf({ caller, callee, ordinal = 0 }: Call): SourceLine | undefined {
    const { lines } = this.frames;
    const defined = this.core.module.functions[caller - this.core.imports.length];
    if (!defined || lines.isEmpty) return undefined;
    const { code } = openBody(defined.body);
    for (let passed = 0; code.next(); ) {
      const isIt = isDirectCall(code.op)
        ? passed++ >= ordinal && code.immediate === callee
        : callee === undefined && isIndirectCall(code.op);
      if (!isIt) continue;
      const [range] = lines.within(defined.offset + code.start, defined.offset + code.start + 1);
      return range?.line
        ? { file: sourcePathOf(this.app, range.file), line: range.line }
        : undefined;
    }
    return undefined;
  }
}

/** Whether a function's index means the same in both modules. */
export function areTwins(a: Core, b: Core): boolean {
  const shapeOf = ({ imports, module }: Core): string =>
    JSON.stringify([imports, module.functions.map(({ type }) => type)]);
  return shapeOf(a) === shapeOf(b);
}
