import { libraries } from "#libraries";
import { concatBytes, decodeUtf8, encodeUtf8 } from "../../support/bytes.ts";
import { AkiraError, messageOf } from "../../support/errors.ts";
import type { WatFeatures } from "../../support/libraries.ts";
import { type Position, positionAt } from "../../support/position.ts";
import { decodeText } from "../../support/text.ts";
import { encodeCustomSection } from "../sections.ts";
import { bytesOf, type CustomForm, findCustomForms } from "./custom-forms.ts";
import { assertWithinLimits, WatFault } from "./tokens.ts";

const FEATURES = { annotations: true, threads: true, exceptions: true, tail_call: true };

export interface CompiledWat {
  readonly wasm: Uint8Array;
  readonly source: string;
  readonly customs: readonly CustomForm[];
}

/** Custom sections are cut out for wabt, which knows one spelling of them, and appended after. */
export async function compileWat(
  bytes: Uint8Array,
  file: string,
  features: WatFeatures = {},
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
  features: WatFeatures,
): Promise<Uint8Array> {
  try {
    return await libraries.assembleWat(text, features);
  } catch (error) {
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
