/** Each kind of input at a large size and at ten times that, both within its limit. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import wabt from "wabt";
import { packagePath } from "../node/package.ts";
import { AKIRA, compare, type Row, type Suite, usageOf } from "./measure.ts";

const THERMOSTAT = packagePath("examples/thermostat/thermostat.wat");

interface Input {
  readonly name: string;
  readonly file: string;
  readonly count: number;
  /** What comes before the file's name. */
  readonly command: readonly string[];
  content(count: number): string | Promise<Uint8Array>;
}

function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");
}

function moduleText(functions: number): string {
  const adder = (index: number): string =>
    `(func $f${index} (param i32) (result i32) (i32.add (local.get 0) (i32.const ${index})))`;
  return `(module (func (export "main"))\n${lines(functions, adder)})`;
}

const INPUTS: readonly Input[] = [
  {
    name: "functions in a module",
    file: "app.wasm",
    count: 15_000,
    command: ["run", "--fast"],
    content: async (count) =>
      (await wabt()).parseWat("app.wat", moduleText(count)).toBinary({}).buffer,
  },
  {
    name: "functions in WebAssembly text",
    file: "app.wat",
    count: 5000,
    command: ["run", "--fast"],
    content: moduleText,
  },
  {
    name: "rows of a sensor recording",
    file: "day.csv",
    count: 50_000,
    command: ["run", THERMOSTAT, "--fast", "--for", "1s", "--sensors"],
    content: (count) => `time,temperature\n${lines(count, (row) => `${row},${row % 30}.5`)}`,
  },
  {
    name: "steps of a scenario",
    file: "long.akira.yaml",
    count: 3000,
    command: ["test"],
    content: (count) =>
      `app: ${JSON.stringify(THERMOSTAT)}\nsteps:\n${lines(count, () => "  - wait: 1s")}`,
  },
];

async function growthOf(input: Input, folder: string): Promise<Row> {
  const commandFor = async (count: number): Promise<string[]> => {
    const file = join(folder, `${count}-${input.file}`);
    writeFileSync(file, await input.content(count));
    return [AKIRA, ...input.command, file];
  };
  const baseline = await commandFor(input.count);
  const small = usageOf(baseline);
  const large = compare(await commandFor(input.count * 10), { runs: 3, baseline });
  return {
    name: `Ten times ${input.count.toLocaleString("en")} ${input.name}`,
    measured: `${large.ratio.toFixed(1)}× the time (${large.millis.toFixed(0)} / ${large.baselineMillis.toFixed(0)} ms)`,
    target: "10×",
    peakMemory: `${small.peakMegabytes.toFixed(0)} → ${large.peakMegabytes.toFixed(0)} MB`,
  };
}

export const suite: Suite = async (folder) => {
  const rows: Row[] = [];
  for (const input of INPUTS) rows.push(await growthOf(input, folder));
  return rows;
};
