/** The arguments that say what an app touches: hosts, ports, paths, pins and the like. */
import { namedKindOf, type Params } from "../../host-bindings/define.ts";
import type { Binding } from "../../runtime/load/link.ts";
import { unique } from "../../support/lists.ts";
import type { PlacedData } from "../../wasm/expressions.ts";
import type { ConstantUse } from "../types.ts";
import type { Origin } from "./arguments.ts";

const MAX_VALUES = 256;
const MAX_STRING_BYTES = 256;

/** Returns as much of a string as a report keeps. */
export function textOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.subarray(0, MAX_STRING_BYTES)).toString();
}

/** Returns a parameter's position among the WebAssembly arguments. */
export function positionOf(params: Params, name: string): number {
  const before = Object.values(params).slice(0, Object.keys(params).indexOf(name));
  return before.reduce((sum, { signature }) => sum + signature.length, 0);
}

export function constantsPassed(
  { host, params }: Binding,
  trace: (position: number) => readonly Origin[],
  data: readonly PlacedData[],
): ConstantUse[] {
  return Object.entries(params).flatMap(([name, param]) => {
    const isString = param.kind === "string";
    const kind = namedKindOf(host, name);
    if (kind === undefined) return [];
    const position = positionOf(params, name);
    // A component passes a length too. If no length is a constant, the component measures C strings.
    const isCounted =
      param.signature === "*~" && trace(position + 1).some(({ value }) => value !== undefined);
    const origins = [
      ...new Map(
        trace(position).map((each) => [`${each.value} ${isCounted && each.next}`, each]),
      ).values(),
    ];
    const passed = origins.slice(0, MAX_VALUES).map(({ value, next }) => {
      if (!isString || value === undefined) return value;
      if (!isCounted) return stringAt(data, value >>> 0, MAX_STRING_BYTES);
      return next === undefined
        ? undefined
        : stringAt(data, value >>> 0, Math.min(next >>> 0, MAX_STRING_BYTES));
    });
    const values = unique(passed.filter((value) => value !== undefined));
    values.sort((a, b) => (a < b ? -1 : 1));
    const computed = origins.length > MAX_VALUES || passed.includes(undefined);
    return [{ kind, function: host.name, values, computed }];
  });
}

/**
 * Reads a string from the initial memory. Two NULs or more are no text, but a buffer that the app
 * has yet to fill.
 */
function stringAt(data: readonly PlacedData[], at: number, most: number): string | undefined {
  const segment = data.findLast(
    ({ address, bytes }) => at >= address && at < address + bytes.length,
  );
  if (!segment) return undefined;
  const rest = segment.bytes.subarray(at - segment.address);
  if (rest[0] === 0 && rest[1] === 0) return undefined;
  const bytes = rest.subarray(0, most);
  const end = bytes.indexOf(0);
  return textOf(bytes.subarray(0, end === -1 ? undefined : end));
}
