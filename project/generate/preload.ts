/** Runs `preload_NAME` functions now, and keeps the memory that they leave as the module's data. */
import { runInNewContext } from "node:vm";
import { AkiraError, codeOf, messageOf } from "../../support/errors.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { encodeModule } from "../../wasm/encode.ts";
import { constantOf, dataSegmentOf, type PlacedData } from "../../wasm/expressions.ts";
import type { Export } from "../../wasm/module.ts";
import { shownPath } from "../paths.ts";
import type { Project } from "../types.ts";

export const CONSTRUCTORS = "__wasm_call_ctors";
export const STACK_POINTER = "__stack_pointer";

const LIMIT_MILLIS = 5000;
const MEMORY = "preload memory";

/** A segment costs about this many bytes, so fewer zeros than that are not worth leaving out. */
const SEGMENT_OVERHEAD = 8;

export function preloadFunctions({ preload }: Project): string[] {
  return preload.map((name) => `preload_${name.replace(/\W/g, "_")}`);
}

export function preload(wasm: Uint8Array, project: Project): Uint8Array {
  const module = decodeModule(wasm);
  const { exports, memories } = module;
  const exported = (name: string): boolean => exports.some((each) => each.name === name);
  const functions = preloadFunctions(project).filter(exported);
  if (functions.length === 0 || memories.length === 0) return wasm;
  // Constructors run first, and must not run a second time on the device.
  const calls = [CONSTRUCTORS].filter(exported).concat(functions);
  const door: Export = { name: MEMORY, kind: "memory", index: 0 };
  const memory = runAll(encodeModule({ ...module, exports: [...exports, door] }), calls, project);
  const stack = exported(STACK_POINTER) ? module.globals[0] : undefined;
  const stackTop = (stack && constantOf(stack.initial)) ?? 0;
  const kept = exports.filter(({ name }) => !calls.includes(name));
  const data = segmentsOf(memory, stackTop).map(dataSegmentOf);
  return encodeModule({ ...module, exports: kept, data });
}

function runAll(wasm: Uint8Array, calls: readonly string[], project: Project): Uint8Array {
  const module = new WebAssembly.Module(wasm as BufferSource);
  let memory: WebAssembly.Memory;
  let running = "the start function";
  const bytes = (): Uint8Array => new Uint8Array(memory.buffer);
  const imports: Record<string, WebAssembly.ModuleImports> = Object.create(null);
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    imports[from] = { ...imports[from], [name]: standIn(name, bytes) };
  }
  const run = (): Uint8Array => {
    const { exports } = new WebAssembly.Instance(module, imports);
    memory = exports[MEMORY] as WebAssembly.Memory;
    const { length } = bytes();
    for (running of calls) (exports[running] as () => void)();
    if (bytes().length > length) throw new Error("it grows the memory");
    return bytes();
  };
  try {
    return runInNewContext("run()", { run }, { timeout: LIMIT_MILLIS });
  } catch (error) {
    const isLate = codeOf(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    const cause = isLate ? `it ran for ${LIMIT_MILLIS / 1000} s` : messageOf(error);
    throw new AkiraError(
      `${shownPath(project.file)}: preload: ${running} failed: ${cause}`,
      "It runs at build time, with no device: it may only compute. Move the rest to main.",
    );
  }
}

/** The compiler itself calls `memset`, `memcpy` and `memmove`, so those do not count as host calls. */
function standIn(name: string, memory: () => Uint8Array): (...args: number[]) => number {
  const span = (at: number, size: number): Uint8Array => {
    const bytes = memory().subarray(at >>> 0, (at >>> 0) + (size >>> 0));
    if (bytes.length !== size) throw new Error(`${name} reaches outside the memory`);
    return bytes;
  };
  return (to, from, size) => {
    if (name === "memset") span(to, size).fill(from);
    else if (name === "memcpy" || name === "memmove") span(to, size).set(span(from, size));
    else throw new Error(`it calls the host function ${name}`);
    return to;
  };
}

function segmentsOf(memory: Uint8Array, from: number): PlacedData[] {
  const spans: { start: number; end: number }[] = [];
  for (let at = from; at < memory.length; at++) {
    if (memory[at] === 0) continue;
    const last = spans.at(-1);
    if (last && at - last.end <= SEGMENT_OVERHEAD) last.end = at + 1;
    else spans.push({ start: at, end: at + 1 });
  }
  return spans.map(({ start, end }) => ({ address: start, bytes: memory.subarray(start, end) }));
}
