import { concatBytes, decodeUtf8, encodeUtf8 } from "../../support/bytes.ts";
import { AkiraError, messageOf } from "../../support/errors.ts";
import { type Position, positionAt } from "../../support/position.ts";
import { decodeText } from "../../support/text.ts";
import { encodeCustomSection } from "../sections.ts";
import { bytesOf, type CustomForm, findCustomForms } from "./custom-forms.ts";
import { assertWithinLimits, WatFault } from "./tokens.ts";

const FEATURES = { annotations: true, threads: true, exceptions: true, tail_call: true };

/** Additions to WebAssembly to turn on or off, by the names that wabt gives them. */
type Features = Readonly<Record<string, boolean>>;

export interface CompiledWat {
  readonly wasm: Uint8Array;
  readonly source: string;
  readonly customs: readonly CustomForm[];
}

type Wabt = Awaited<ReturnType<typeof import("wabt")>>;

let wabt: Promise<Wabt> | undefined;

/** Custom sections are cut out for wabt, which knows one spelling of them, and appended after. */
export async function compileWat(
  bytes: Uint8Array,
  file: string,
  features: Features = {},
): Promise<CompiledWat> {
  const source = decodeText(bytes).text.replace(/\r(?!\n)/g, "\n");
  try {
    assertWithinLimits(source);
    const customs = findCustomForms(source);
    const sections = customs.map(({ name, literals }) =>
      encodeCustomSection(name, bytesOf(literals)),
    );
    const module = await assemble(blankOut(source, customs), source, file, {
      ...FEATURES,
      ...features,
    });
    return { wasm: concatBytes([module, ...sections]), source, customs };
  } catch (error) {
    if (!(error instanceof WatFault)) throw error;
    throw watError(file, source, positionAt(source, error.offset), error.message);
  }
}

/** Spaces keep every later line and column where it was. */
function blankOut(source: string, forms: readonly CustomForm[]): string {
  const parts: string[] = [];
  let done = 0;
  for (const { start, end } of forms) {
    parts.push(source.slice(done, start), source.slice(start, end).replace(/[^\r\n]/g, " "));
    done = end;
  }
  return parts.join("") + source.slice(done);
}

async function assemble(
  text: string,
  source: string,
  file: string,
  features: Features,
): Promise<Uint8Array> {
  wabt ??= import("wabt").then(({ default: start }) => start());
  const { parseWat } = await wabt;
  let module: ReturnType<Wabt["parseWat"]> | undefined;
  try {
    // Given a string, wabt corrupts non-ASCII text. Given a view, it reads the whole buffer.
    module = parseWat("wat", encodeUtf8(text), features);
    module.resolveNames();
    // wabt's typings leave out the parameter, without which the features count as off.
    (module.validate as (features: Features) => void)(features);
    const { buffer } = module.toBinary({ write_debug_names: true });
    module.destroy();
    return buffer;
  } catch (error) {
    // The failure may have been wabt's own, which leaves its memory unusable.
    wabt = undefined;
    const [, line, byte, message] = /^wat:(\d+):(\d+): error: (.*)/m.exec(messageOf(error)) ?? [];
    if (message === undefined) {
      const reason = messageOf(error).split("\n").slice(0, 2).join(" ");
      throw new AkiraError(`${file} cannot be assembled: ${reason}`, "Try wat2wasm on it.");
    }
    const before = decodeUtf8(encodeUtf8(lineOf(text, Number(line))).subarray(0, Number(byte) - 1));
    throw watError(file, source, { line: Number(line), column: before.length + 1 }, message);
  }
}

function lineOf(source: string, line: number): string {
  return source.split(/\r?\n/, line)[line - 1] ?? "";
}

/** Returns an error whose remedy is the source line, with a caret under the fault. */
function watError(file: string, source: string, at: Position, message: string): AkiraError {
  const from = Math.max(0, at.column - 60);
  const excerpt = lineOf(source, at.line)
    .slice(from, from + 100)
    .replaceAll("\t", " ");
  return new AkiraError(
    `${file}:${at.line}:${at.column}: ${message.slice(0, 300).replace(/\.$/, "")}`,
    `${excerpt}\n${" ".repeat(at.column - 1 - from)}^`,
  );
}
