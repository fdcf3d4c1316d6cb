/** Reads a manifest as it is written, before any rule is applied. */

import { inspectJson, isRecord } from "../support/json.ts";
import { nodesOf } from "../support/json-tree.ts";
import { positionAt } from "../support/position.ts";
import { decodeText } from "../support/text.ts";
import { formatBytes } from "../support/units.ts";
import { parseLines } from "./lines.ts";
import type { App } from "./types.ts";
import type { Flaw, WrittenManifest } from "./written.ts";

/** Real manifests are under 1 KiB. */
const MAX_MANIFEST_BYTES = 64 * 1024;

const AS_UTF8 = "Save it as UTF-8 without a byte-order mark.";

export function parseWritten(bytes: Uint8Array): WrittenManifest {
  if (bytes.length > MAX_MANIFEST_BYTES) {
    const message = `the manifest is over the limit of ${formatBytes(MAX_MANIFEST_BYTES)}`;
    return unreadable({ kind: "syntax", message, remedy: "Check that it is a manifest." });
  }
  const { text, encoding, hasBom } = decodeManifest(bytes);
  if (text.trim() === "") {
    const remedy = "Give it a name, a version and capabilities.";
    return unreadable({ kind: "syntax", message: "the manifest is empty", remedy });
  }
  const written = syntaxOf(text) === "json" ? parseJsonManifest(text) : parseLines(text);
  const flaws = [...written.flaws];
  if (encoding.startsWith("utf-16")) {
    flaws.push({ kind: "unportable", message: "it is saved as UTF-16", remedy: AS_UTF8 });
  } else if (hasBom) {
    flaws.push({ kind: "unportable", message: "it has a byte-order mark", remedy: AS_UTF8 });
  }
  return { ...written, flaws };
}

/** A section that comes from a C string ends in NUL, and one made by DOS tools in Ctrl-Z. */
export function decodeManifest(bytes: Uint8Array): ReturnType<typeof decodeText> {
  const decoded = decodeText(bytes);
  let end = decoded.text.length;
  while (end > 0 && "\0\x1a".includes(decoded.text.charAt(end - 1))) end--;
  return { ...decoded, text: decoded.text.slice(0, end) };
}

export function syntaxOf(text: string): App["syntax"] {
  return /^\s*[{[/]/.test(text) ? "json" : "lines";
}

function unreadable(flaw: Flaw): WrittenManifest {
  return { syntax: "json", flaws: [flaw], positionOf: () => undefined };
}

function parseJsonManifest(text: string): WrittenManifest {
  const { value, faults, firstComment, positionOf } = inspectJson(text);
  // Faults after a syntax fault are mostly caused by it.
  const broken = faults.find(({ kind }) => kind === "syntax");
  if (broken) return unreadable(broken);
  if (!isRecord(value)) {
    const remedy = 'Write { "name": ..., "version": ..., "capabilities": [...] }.';
    return unreadable({ kind: "syntax", message: "the manifest is not a JSON object", remedy });
  }
  const flaws: Flaw[] = [...faults];
  if (firstComment) {
    const remedy = "Remove the comments, or let `akira embed` write the manifest.";
    flaws.push({ kind: "unportable", message: "it has a comment", remedy, ...firstComment });
  }
  flaws.push(...misreadByDevice(text));
  const repeats = faults.some(({ kind }) => kind === "repeated-key");
  const fields = repeats ? withEveryCapability(value, text) : value;
  const numeralOf = (key: string): string => sourceOf(text, nodesOf(text, key).at(-1));
  return { syntax: "json", fields, flaws, positionOf, numeralOf };
}

/** Finds valid JSON that the firmware's own parser gets wrong. */
function misreadByDevice(text: string): Flaw[] {
  // Most manifests have neither, and then need no syntax tree.
  if (!/\\u|"memory_quota"\s*:\s*\d+[.eE]/.test(text)) return [];
  const find = (keys: string[], pattern: RegExp, flaw: Flaw): Flaw[] =>
    keys
      .flatMap((key) => nodesOf(text, key))
      .filter((node) => pattern.test(sourceOf(text, node)))
      .map(({ offset }) => ({ ...flaw, ...positionAt(text, offset) }));
  return [
    ...find(["memory_quota"], /^\d+[.eE]/, {
      kind: "unportable",
      message: "memory_quota has a decimal point or an exponent",
      remedy: "Write it in plain digits.",
    }),
    ...find(["name", "version", "capabilities", "network_policy"], /(?<!\\)\\u/, {
      kind: "misread",
      message: "a device reads \\uXXXX as the letters uXXXX",
      remedy: "Write the character itself.",
    }),
  ];
}

function sourceOf(text: string, node?: { offset: number; length: number }): string {
  return node ? text.slice(node.offset, node.offset + node.length) : "";
}

/** On a device the last of a repeated key wins, except that capabilities accumulate. */
function withEveryCapability(
  fields: Record<string, unknown>,
  text: string,
): Record<string, unknown> {
  if (!Array.isArray(fields.capabilities)) return fields;
  const items = nodesOf(text, "capabilities").flatMap((list) => list.children ?? [list]);
  return { ...fields, capabilities: items.map(({ value }) => value ?? null) };
}
