import type { NamedKind } from "../../host-bindings/define.ts";
import type { Limits } from "../types.ts";

/** The kinds of argument that a policy can have a list for. */
export const LIMITED_KINDS: readonly NamedKind[] = [
  "host",
  "port",
  "topic",
  "path",
  "pin",
  "setting",
];

export function listNameOf(kind: NamedKind): string {
  return `${kind}s`;
}

/** A URL is held to the list of hosts. */
export function limitedKindOf(kind: NamedKind): NamedKind {
  return kind === "url" ? "host" : kind;
}

export interface Named {
  readonly kind: NamedKind;
  readonly value: string | number;
}

export function asLimited({ kind, value }: Named): Named {
  const text = String(value);
  const host = kind === "url" && URL.canParse(text) && new URL(text).hostname;
  return { kind: limitedKindOf(kind), value: host || value };
}

export function admits({ values }: Limits, kind: NamedKind, value: string | number): boolean {
  const plain = (each: string | number): string =>
    kind === "host" ? String(each).toLowerCase() : String(each);
  // A device would follow these out of the folder that a pattern names.
  const climbs = kind === "path" && plain(value).split("/").includes("..");
  const covers = (pattern: string | number): boolean =>
    plain(pattern) === plain(value) || (!climbs && matches(plain(pattern), plain(value)));
  return values[kind]?.some(covers) ?? true;
}

/** `*` stands for any text. A regular expression could take exponential time here. */
function matches(pattern: string, text: string): boolean {
  const [first = "", ...rest] = pattern.split("*");
  const last = rest.pop();
  if (last === undefined || !text.startsWith(first)) return false;
  let from = first.length;
  for (const part of rest) {
    const at = text.indexOf(part, from);
    if (at < 0) return false;
    from = at + part.length;
  }
  return text.slice(from).endsWith(last);
}
