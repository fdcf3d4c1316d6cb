import { shownNamesOf } from "../../wasm/names.ts";
import { sourceLineAt } from "../../wasm/source-lines.ts";
import type { StackFrame } from "../events.ts";
import type { Core } from "./core.ts";

/** Finds the function and the source line at an offset in an app's module. */
export class SourceFrames {
  private names?: ReadonlyMap<number, string>;
  private readonly frames = new Map<number, StackFrame>();

  constructor(private readonly core: Core) {}

  at(offset: number): StackFrame {
    const known = this.frames.get(offset);
    if (known) return known;
    const { module, wasm, imports } = this.core;
    const index = imports.length + module.functions.findLastIndex((each) => each.offset <= offset);
    this.names ??= shownNamesOf(module);
    const source = sourceLineAt(wasm, offset);
    const name = this.names.get(index) ?? `func[${index}]`;
    const frame = { name, offset, ...(source && { source }) };
    this.frames.set(offset, frame);
    return frame;
  }
}
