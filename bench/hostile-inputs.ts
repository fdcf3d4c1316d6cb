/** Inputs that are past a limit, or small and built to be costly. The tests use them too. */
import { gzipSync } from "node:zlib";
import { EMPTY_MODULE } from "../wasm/builder.ts";
import { CodeWriter } from "../wasm/code-writer.ts";
import { encodeModule } from "../wasm/encode.ts";
import { OP } from "../wasm/opcodes.ts";

export interface HostileInput {
  readonly file: string;
  /** What comes before the file's name. */
  readonly command: readonly string[];
  readonly refusal: RegExp;
  content(): string | Uint8Array;
}

const MIB = 2 ** 20;

function repeated(count: number, ...bytes: number[]): Buffer {
  return Buffer.alloc(count * bytes.length, Uint8Array.from(bytes));
}

/** Returns a module of that many functions with this body, the first of them `main`. */
function moduleOf(count: number, ...parts: Uint8Array[]): Uint8Array {
  const type = { params: [], results: [] };
  return encodeModule({
    ...EMPTY_MODULE,
    types: [type],
    functions: Array(count).fill({ typeIndex: 0, type, body: Buffer.concat(parts), offset: 0 }),
    exports: [{ name: "main", kind: "function", index: 0 }],
  });
}

const [BLOCK, VOID, END, CONST, BR_IF] = [0x02, 0x40, 0x0b, 0x41, 0x0d];

function readAll(locals: number): Uint8Array {
  const code = new CodeWriter();
  for (let local = 0; local < locals; local++) code.get(local).op(OP.drop);
  return code.finish();
}

function input(
  file: string,
  command: string,
  refusal: RegExp,
  content: HostileInput["content"],
): HostileInput {
  return { file, command: command.split(" "), refusal, content };
}

const SENSORS = "run examples/hello/hello.wat --sensors";

export const HOSTILE_INPUTS: readonly HostileInput[] = [
  input("huge.wasm", "run", /over the limit of 32 MiB/, () => Buffer.alloc(40 * MIB)),
  input("many-functions.wasm", "audit", /more than 200000 functions/, () =>
    moduleOf(900_000, Uint8Array.of(0, END)),
  ),
  input("locals-times-blocks.wasm", "run", /compiling it takes over/, () =>
    moduleOf(
      1,
      new CodeWriter().locals([{ count: 49_000, type: "i64" }]).finish(),
      // Each local is read, or it would be dropped.
      readAll(49_000),
      repeated(20_000, BLOCK, VOID, CONST, 0, BR_IF, 0),
      repeated(20_001, END),
    ),
  ),
  input("deep-blocks.wasm", "run", /too large to be counted/, () =>
    moduleOf(1, Uint8Array.of(0), repeated(1_000_000, BLOCK, VOID), repeated(1_000_001, END)),
  ),
  input("huge.wat", "run", /over 2000000 tokens/, () => `(module ${"(func)".repeat(MIB)})`),
  input("deep.wat", "run", /deep/, () => `(module (func ${"(block ".repeat(100_000)}`),
  input("bomb.akpkg", "run", /unpacks to more than/, () =>
    Buffer.concat(Array(50).fill(gzipSync(Buffer.alloc(20 * MIB)))),
  ),
  input("deep.json", "check", /deep/, () => `{"a":${"[".repeat(50_000)}`),
  input("huge.json", "check", /limit/, () => `{"a":"${"x".repeat(3 * MIB)}"}`),
  input("dense.yaml", "test", /more than 600000 words/, () => `steps: [${"1,".repeat(2_000_000)}]`),
  input("aliases.yaml", "test", /alias/, () =>
    [..."bcdefghijk"].reduce(
      (text, name, index) => `${text}${name}: &${name} [${`*${"abcdefghij"[index]},`.repeat(9)}]\n`,
      "a: &a [1]\n",
    ),
  ),
  input(
    "long.csv",
    SENSORS,
    /over 1000000 rows/,
    () => `time,temperature\n${"1,1\n".repeat(5_000_000)}`,
  ),
  input("wide.csv", SENSORS, /cells/, () => `time,temperature\n1,1${",".repeat(20 * MIB)}`),
];
