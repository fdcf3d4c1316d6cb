import type { Inputs } from "../../devices/board.ts";
import { decodeLatin1, toHex } from "../../support/bytes.ts";
import { isRecord } from "../../support/json.ts";
import { isPlainText } from "../wording.ts";

type Step = Record<string, unknown>;

/** Where a step of its own reads better than `send`. Null is an input that changes nothing. */
const FRIENDLY: {
  readonly [Name in keyof Inputs]?: (input: Inputs[Name]) => Step | null | undefined;
} = {
  buttons: ({ button, pressed, latch }) =>
    pressed ? { hold: button } : { release: button, latch },
  sensors: ({ name, value }) => (isRecord(value) ? undefined : { sensor: { [name]: value } }),
  gpio: ({ pin, level }) => ({ pin: { [pin]: level } }),
  dial: ({ value }) => ({ dial: value }),
  files(input) {
    if (input.action === "fault") return { fault: { "storage-full": input.full } };
    if (input.action === "read") return null;
    return {
      file: { [input.path]: input.action === "put" ? plain(input.data) : null },
      app: input.app,
    };
  },
};

/** The step that gives a part this input again. */
export function stepFor(part: string, input: unknown): Step | null {
  const friendly = FRIENDLY[part as keyof Inputs]?.(input as never);
  return friendly === undefined ? { send: { [part]: plain(input) } } : friendly;
}

/** Bytes become text where they are text, and hex elsewhere. */
export function plain(value: unknown): unknown {
  if (value instanceof Uint8Array) {
    return isPlainText(value) ? decodeLatin1(value) : { hex: toHex(value) };
  }
  if (Array.isArray(value)) return value.map(plain);
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, plain(each)]))
    : value;
}
