import { readFileLimited } from "../../node/files.ts";
import { AkiraError } from "../../support/errors.ts";
import { nearest } from "../../support/nearest.ts";
import { positionAt } from "../../support/position.ts";
import { decodeText } from "../../support/text.ts";
import { formatBytes } from "../../support/units.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { encodeModule } from "../../wasm/encode.ts";
import { dataSegmentOf, placedDataOf } from "../../wasm/expressions.ts";
import { compileWat } from "../../wasm/wat/compile.ts";
import { isSource } from "../match/modules.ts";
import { STRIP_UNUSED } from "../match/strip.ts";
import { shownPath } from "../paths.ts";
import type { MacroValue, Module } from "../types.ts";
import { MAX_INPUT_BYTES } from "./assets.ts";
import { withEntry } from "./entry.ts";
import { initialMemoryOf, tooLarge } from "./fit.ts";
import type { Compiled, Job, Portion } from "./job.ts";

/** These are the features that the firmware's engine is built without. */
const DEVICE_FEATURES = { simd: false, threads: false, exceptions: false, tail_call: false };

const MACRO = /\$\((\w+)\)/g;
const COMMENT_STRING_OR_MACRO = /;;.*|\(;[\s\S]*?(?:;\)|$)|"(?:[^"\\\n]|\\.)*"?|\$\(\w+\)/g;

export async function buildWat({ project, record, resources }: Job): Promise<Compiled> {
  const { path } = project.modules.find(isSource) as Module;
  const file = shownPath(path);
  record.use(path);
  const source = decodeText(readFileLimited(file, MAX_INPUT_BYTES)).text;
  const values = new Map<string, MacroValue>([
    ...project.macros.map(({ name, value }) => [name, value] as const),
    ...resources.flatMap(({ macro, measures }) => [[macro, 0] as const, ...measures]),
  ]);
  const used = new Set<string>();
  const assemble = async (): Promise<Uint8Array> => {
    const text = substitute(source, file, values, used);
    return (await compileWat(Buffer.from(text), file, DEVICE_FEATURES)).wasm;
  };

  // Addresses depend on the size of the memory, which a first pass finds.
  const draft = await assemble();
  const dropsUnused = project.strip.includes(STRIP_UNUSED);
  const linked = resources.filter(({ macro }) => !dropsUnused || used.has(macro));
  const portions: Portion[] = linked.map(({ name, bytes }) => [name, bytes.length]);
  if (linked.length === 0) {
    return { wasm: withEntry(draft, project), portions: async () => portions };
  }

  const memory = initialMemoryOf(draft);
  let address = memory;
  const segments = linked.map(({ macro, bytes }) => {
    address = (address - bytes.length) & ~3;
    values.set(macro, address);
    return dataSegmentOf({ address, bytes });
  });
  const endOfData = placedDataOf(decodeModule(draft)).reduce(
    (end, { address, bytes }) => Math.max(end, address + bytes.length),
    0,
  );
  if (address < endOfData) {
    const message = `${file}: its data and resources do not fit its memory of ${formatBytes(memory)}`;
    throw tooLarge(message, [...portions, ["its own data", endOfData]]);
  }
  const module = decodeModule(await assemble());
  const wasm = encodeModule({ ...module, data: [...module.data, ...segments] });
  return { wasm: withEntry(wasm, project), portions: async () => portions };
}

function substitute(
  source: string,
  file: string,
  values: ReadonlyMap<string, MacroValue>,
  used: Set<string>,
): string {
  return source.replace(COMMENT_STRING_OR_MACRO, (token, offset: number) => {
    if (token.startsWith(";;") || token.startsWith("(;")) return token;
    return token.replace(MACRO, (_, name: string) => {
      const value = values.get(name);
      used.add(name);
      if (value !== undefined) return bare(value);
      const { line, column } = positionAt(source, offset);
      const match = nearest(name, values.keys());
      throw new AkiraError(
        `${file}:${line}:${column}: there is no macro ${name}`,
        match ? `Did you mean $(${match})?` : "`akira build --print-config` lists them.",
      );
    });
  });
}

/** Formats a macro's value. Text is escaped to go between quotes, which are not added. */
function bare(value: MacroValue): string {
  if (value === null || typeof value === "number") return String(value ?? 0);
  if (typeof value !== "string") return "code" in value ? value.code : value.map(bare).join(" ");
  return value.replace(
    /["\\]|[^ -~\x80-\uffff]/g,
    (character) => `\\${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}
