/**
 * The `key: value` syntax. It looks like YAML but is not: indentation means nothing between keys,
 * and a bare value is text to the end of its line. Quoted and nested values are left to YAML.
 */

import { libraries } from "#libraries";
import { messageOf } from "../support/errors.ts";
import { positionAt } from "../support/position.ts";
import { FIELD_NAMES } from "./fields.ts";
import type { Flaw, WrittenManifest } from "./written.ts";

/** A key and everything that belongs to it. The numbers are offsets in the text. */
export interface Entry {
  readonly key: string;
  readonly indent: number;
  readonly start: number;
  /** The offset just after the colon. */
  readonly valueStart: number;
  end: number;
}

export interface ListItem {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

const KEY = /^(["']?)([A-Za-z_$][\w.-]*)\1[ \t]*:/;
const IGNORED = /^(#|---$|\.\.\.$|$)/;
const PROSE_FIELDS = ["description", "author"];
const NUMBER_FIELDS = ["memory_quota", "priority"];
const TRUTHS: Record<string, boolean> = { true: true, yes: true, false: false, no: false };
const MAX_FLAWS = 20;
/** This bounds nesting too, on which YAML's parser recurses. */
const MAX_YAML_NODES = 256;

export function parseLines(text: string): WrittenManifest {
  const flaws: Flaw[] = [];
  const report = (kind: Flaw["kind"], offset: number, message: string, remedy: string): void => {
    if (flaws.length < MAX_FLAWS) {
      flaws.push({ kind, message, remedy, ...positionAt(text, offset) });
    }
  };
  const { entries, strays } = splitEntries(text);
  for (const offset of strays.slice(0, entries.length === 0 ? 1 : undefined)) {
    report("syntax", offset, "a line is not 'key: value'", "Write a key, a colon and its value.");
  }
  const fields = new Map<string, unknown>();
  for (const entry of entries) {
    const { key, start } = entry;
    if (fields.has(key)) {
      report("repeated-key", start, `the key '${key}' is repeated`, "Keep one of them.");
    }
    try {
      fields.set(key, readValue(text, entry));
    } catch (error) {
      const remedy = `Put the whole value in double quotes (${messageOf(error).split("\n")[0]}).`;
      report("syntax", start, `the value of '${key}' cannot be read`, remedy);
    }
  }
  return {
    syntax: "lines",
    fields: entries.length === 0 && flaws.length > 0 ? undefined : Object.fromEntries(fields),
    flaws,
    positionOf([key, index]) {
      const entry = entries.findLast((each) => each.key === key);
      if (entry === undefined) return undefined;
      const item = key === "capabilities" ? listItems(text, entry)[Number(index)] : undefined;
      return positionAt(text, (item ?? entry).start);
    },
  };
}

export function splitEntries(text: string): { entries: Entry[]; strays: number[] } {
  const entries: Entry[] = [];
  const strays: number[] = [];
  let head = "";
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    const content = line.trim();
    if (IGNORED.test(content)) continue;
    const indent = line.length - line.trimStart().length;
    const [start, end] = [index + indent, index + indent + content.length];
    const match = KEY.exec(content);
    const key = match?.[2]?.toLowerCase();
    const last = entries.at(-1);
    if (last && continues(head, indent > last.indent, content, key)) {
      last.end = end;
    } else if (match && key !== undefined) {
      entries.push({ key, indent, start, valueStart: start + match[0].length, end });
      head = content.slice(match[0].length).trim();
    } else {
      strays.push(start);
    }
  }
  return { entries, strays };
}

/** Whether a line belongs to the entry above it, whose first line has the value `head`. */
function continues(head: string, isDeeper: boolean, line: string, key?: string): boolean {
  if (isDeeper && /^[|>][+-]?$/.test(head)) return true;
  const opensBlock = head === "" || head.startsWith("#");
  if (key !== undefined) return opensBlock && isDeeper && !FIELD_NAMES.includes(key);
  return isDeeper || (opensBlock && line.startsWith("-")) || /^\[|,$/.test(head);
}

/** Returns the names in `a, b`, `[a, "b"]` or a list of `- a` lines. */
export function listItems(text: string, { valueStart, end }: Entry): ListItem[] {
  return [...text.slice(valueStart, end).matchAll(/#.*|[^\s,;"'[\]]+/g)]
    .filter(([name]) => name !== "-" && !name.startsWith("#"))
    .map(({ 0: name, index }) => {
      const start = valueStart + index;
      return { name, start, end: start + name.length };
    });
}

function readValue(text: string, entry: Entry): unknown {
  const { key } = entry;
  if (key === "capabilities") return listItems(text, entry).map(({ name }) => name);
  const written = text.slice(entry.valueStart, entry.end).trimEnd();
  const value = PROSE_FIELDS.includes(key) ? readProse(written) : readData(written, key);
  if (typeof value !== "string") return value;
  if (NUMBER_FIELDS.includes(key) && /^-?\d+(\.\d+)?$/.test(value)) return Number(value);
  const word = value.toLowerCase();
  return key === "autostart" && Object.hasOwn(TRUTHS, word) ? TRUTHS[word] : value;
}

/** Reads values such as `"Fast" clock` and `[beta] clock` as text, though YAML would refuse them. */
function readProse(written: string): unknown {
  const whole = written
    .trim()
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .join(" ");
  if (!/^\s*(["']|[|>][+-]?[ \t]*[\r\n])/.test(written)) return whole;
  try {
    return readYaml(written, "failsafe");
  } catch {
    return whole;
  }
}

function readData(written: string, key: string): unknown {
  const bare = written.replace(/\s#.*/g, "").trim();
  if (/^("[^"\\\r\n]*"|'[^'\r\n]*')$/.test(bare)) return bare.slice(1, -1);
  if (!/^["'[{]|[\r\n]/.test(bare) && !/^[ \t]*[\r\n]/.test(written)) return bare;
  // The failsafe schema reads every scalar as text, so `1.10` keeps its zero.
  return readYaml(written, key === "version" || key === "name" ? "failsafe" : "core");
}

function readYaml(written: string, schema: "core" | "failsafe"): unknown {
  if ((written.match(/[[{]|[-:?]\s/g) ?? []).length > MAX_YAML_NODES) {
    throw new Error(`it has more than ${MAX_YAML_NODES} parts`);
  }
  const source = `value: ${written.replace(/\r\n?/g, "\n").replace(/\n\t*/g, "\n ")}`;
  const options = { schema, maxAliasCount: 0, prettyErrors: false, logLevel: "error" } as const;
  return libraries.yaml().parse(source, options).value;
}
