import type { App } from "../../manifest/types.ts";
import { LineTable } from "../../wasm/dwarf/line-table.ts";
import { functionPositionAt } from "../../wasm/module.ts";
import { demangled, shownNamesOf } from "../../wasm/names.ts";
import type { StackFrame } from "../events.ts";
import type { Core } from "./core.ts";

/**
 * Returns how many calls at the start of a chain, outermost first, are to functions that LLVM wraps
 * the author's `main` in. `functionOf` tells a wrapper from a `main` that calls itself.
 */
export function countWrappers<Call>(
  chain: readonly Call[],
  nameOf: (call: Call) => string,
  functionOf: (call: Call) => unknown = (call) => call,
): number {
  const [first, second] = chain;
  if (first === undefined || second === undefined) return 0;
  // The linker adds this one, to run constructors first.
  const linkers = nameOf(first).endsWith(".command_export") ? 1 : 0;
  const mains = chain.slice(linkers, linkers + 2).filter((call) => nameOf(call) === "main");
  return linkers + (new Set(mains.map(functionOf)).size === 2 ? 1 : 0);
}

/** Finds the function and the source line at an offset in an app's module. */
export class SourceFrames {
  private names?: ReadonlyMap<number, string>;
  private lineTable?: LineTable;
  private readonly frames = new Map<number, StackFrame>();
  private readonly spelled: Map<string, string>;

  constructor(
    private readonly core: Core,
    alreadyDemangled?: App["demangled"],
  ) {
    this.spelled = new Map(alreadyDemangled);
  }

  get lines(): LineTable {
    this.lineTable ??= new LineTable(this.core.wasm);
    return this.lineTable;
  }

  at(offset: number): StackFrame {
    const known = this.frames.get(offset);
    if (known) return known;
    const { module, imports } = this.core;
    const name = this.nameOf(imports.length + functionPositionAt(module, offset));
    const source = this.lines.placeOf(offset);
    const frame = { name, offset, ...(source && { source }) };
    this.frames.set(offset, frame);
    return frame;
  }

  /** Returns the frames of a stack, innermost first, without the `main` that LLVM wraps the author's in. */
  stackAt(offsets: readonly number[]): StackFrame[] {
    const frames = offsets.map((offset) => this.at(offset));
    const wrappers = countWrappers(
      frames.toReversed(),
      ({ name }) => name,
      ({ offset }) => functionPositionAt(this.core.module, offset),
    );
    return frames.slice(0, frames.length - wrappers);
  }

  /** Returns a function's name as people read it, or else `func[index]`. */
  nameOf(index: number): string {
    this.names ??= shownNamesOf(this.core.module);
    const symbol = this.names.get(index);
    if (symbol === undefined) return `func[${index}]`;
    const name = this.spelled.get(symbol) ?? demangled(symbol);
    this.spelled.set(symbol, name);
    return name;
  }
}
