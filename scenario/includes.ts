import { isRecord } from "../support/json.ts";

/** Whether `actual` has everything that `wanted` has. Lists must be equally long. */
export function includes(actual: unknown, wanted: unknown): boolean {
  if (Array.isArray(wanted)) {
    return (
      Array.isArray(actual) &&
      actual.length === wanted.length &&
      wanted.every((each, index) => includes(actual[index], each))
    );
  }
  if (!isRecord(wanted)) return (actual ?? null) === wanted;
  if (typeof actual !== "object" || actual === null) return false;
  return Object.entries(wanted).every(([key, each]) => includes(Reflect.get(actual, key), each));
}
