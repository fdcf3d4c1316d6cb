/** The numbers and the bytes in a step, which can be changed without knowing what the step does. */
import { isPlainText } from "../../devices/sim/payload.ts";
import { decodeLatin1, encodeUtf8, fromHex, toHex } from "../../support/bytes.ts";
import { isRecord } from "../../support/json.ts";
import type { WrittenStep } from "../format/write.ts";

export interface Slot<Value> {
  readonly value: Value;
  /** Returns a copy of the step that has another value here. */
  with(value: Value): WrittenStep;
}

/** Their numbers name or count things, and never reach the app as values. */
const NOT_INPUTS = ["fault", "port", "socket", "wait", "for", "at", "pin"];

function slotsIn<Value>(
  step: WrittenStep,
  read: (key: string, value: unknown) => Value | undefined,
  write: (value: Value) => unknown,
): Slot<Value>[] {
  const within = (node: unknown, rebuild: (node: unknown) => unknown): Slot<Value>[] =>
    Object.entries(isRecord(node) ? node : {}).flatMap(([key, child]) => {
      if (NOT_INPUTS.includes(key)) return [];
      const replace = (other: unknown): unknown => rebuild({ ...(node as object), [key]: other });
      const value = read(key, child);
      if (value === undefined) return within(child, replace);
      return [{ value, with: (other: Value) => replace(write(other)) as WrittenStep }];
    });
  return within(step, (node) => node);
}

export function numbersIn(step: WrittenStep): Slot<number>[] {
  return slotsIn(
    step,
    (_, value) => (typeof value === "number" ? value : undefined),
    (value) => value,
  );
}

/** Each value has one character for each byte. */
export function bytesIn(step: WrittenStep): Slot<string>[] {
  return slotsIn(step, readBytes, (text) => {
    const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
    return isPlainText(bytes) ? text : { hex: toHex(bytes) };
  });
}

function readBytes(key: string, value: unknown): string | undefined {
  if (key === "data" && typeof value === "string") return decodeLatin1(encodeUtf8(value));
  const hex = isRecord(value) ? value.hex : undefined;
  return typeof hex === "string" && /^([\da-f]{2})*$/i.test(hex)
    ? decodeLatin1(fromHex(hex))
    : undefined;
}
