import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  parseDocument,
  visit,
} from "yaml";
import type { JsonPath } from "../../support/json.ts";
import { decodeText } from "../../support/text.ts";
import { ScenarioError } from "./errors.ts";

/** An hour's recording of a busy app is about a tenth of this. */
export const MAX_SCENARIO_BYTES = 4 * 2 ** 20;
/** Each costs the parser some hundreds of bytes. A step has ten or twenty. */
const MAX_TOKENS = 600_000;
const MAX_DEPTH = 64;
const MAX_ALIASES = 1000;

export interface YamlFile {
  readonly value: unknown;
  /** The line of the member at `path`, or else of the nearest one that would hold it. */
  lineOf(path: JsonPath): number;
}

const REMEDIES: Record<string, string> = {
  TAB_AS_INDENT: "Indent with spaces.",
  BLOCK_AS_IMPLICIT_KEY: 'Put text that holds ": " in quotes.',
  MULTIPLE_DOCS: "Keep one scenario to a file.",
};

/** The values of `textKeys` stay as written, so that `1.10` and `007` are not taken for numbers. */
export function parseYaml(
  bytes: Uint8Array,
  file: string,
  textKeys: ReadonlySet<string>,
): YamlFile {
  // YAML takes a lone CR as a line break, and the library does not.
  const text = decodeText(bytes).text.replace(/\r(?!\n)/g, "\n");
  const refuse = (message: string, line: number, remedy?: string): never => {
    throw new ScenarioError([{ file, line, message, remedy }]);
  };
  if (hasTooManyTokens(text)) {
    refuse(
      `it has more than ${MAX_TOKENS} words and marks`,
      1,
      "Split it, or put sensor values in a CSV file.",
    );
  }
  const deepLine = lineTooDeep(text);
  if (deepLine !== undefined) {
    refuse(`it is nested more than ${MAX_DEPTH} deep`, deepLine, "Flatten it.");
  }
  const lines = new LineCounter();
  const lineAt = (offset = 0): number => Math.max(1, lines.linePos(offset).line);
  // The library's own check of keys is quadratic.
  const document = parseDocument(text, {
    lineCounter: lines,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: "silent",
  });
  const [error] = document.errors;
  if (error) {
    refuse(
      error.message,
      lineAt(error.pos[0]),
      REMEDIES[error.code] ?? "Check the indentation and the quotes.",
    );
  }
  tidy(document, textKeys, (message, node) =>
    refuse(message, lineAt(node.range?.[0]), "Write it once, plainly."),
  );
  try {
    return {
      value: document.toJS({ maxAliasCount: MAX_ALIASES }),
      lineOf: (path) => lineAt(offsetOf(document, path)),
    };
  } catch (thrown) {
    return refuse((thrown as Error).message, 1, "Write the steps out.");
  }
}

function hasTooManyTokens(text: string): boolean {
  if (text.length < MAX_TOKENS / 2) return false;
  let tokens = 0;
  for (const _ of new Lexer().lex(text)) if (++tokens > MAX_TOKENS) return true;
  return false;
}

/** Found before parsing, since the parser recurses. */
function lineTooDeep(text: string): number | undefined {
  let brackets = 0;
  const index = text.split("\n").findIndex((line) => {
    const bare = line.replace(/"[^"]*"|'[^']*'/g, "");
    for (const [bracket] of bare.matchAll(/[[\]{}]/g)) {
      brackets = Math.max(0, brackets + ("[{".includes(bracket) ? 1 : -1));
      if (brackets > MAX_DEPTH) return true;
    }
    return /\S/.test(bare) && (/^[ ?-]*/.exec(bare)?.[0].length ?? 0) > 4 * MAX_DEPTH;
  });
  return index < 0 ? undefined : index + 1;
}

function tidy(
  document: Document,
  textKeys: ReadonlySet<string>,
  refuse: (message: string, node: Node) => never,
): void {
  let aliases = 0;
  visit(document, {
    Alias(_, alias, ancestors) {
      if (++aliases > MAX_ALIASES) refuse(`it has more than ${MAX_ALIASES} aliases`, alias);
      if (
        ancestors.some((each) => isNode(each) && "anchor" in each && each.anchor === alias.source)
      ) {
        refuse(`*${alias.source} contains itself`, alias);
      }
    },
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key, value } of map.items) {
        const name = isScalar(key)
          ? String(key.value)
          : refuse("a key must be a word or a number", map);
        if (seen.has(name)) refuse(`'${name}' is given twice`, key as Node);
        seen.add(name);
        if (textKeys.has(name) && isScalar(value) && value.value !== null && value.source) {
          value.value = value.source;
        }
      }
    },
  });
}

function offsetOf(document: Document, path: JsonPath): number | undefined {
  let node: unknown = document.contents;
  let place = node;
  for (const step of path) {
    const pair = isMap(node)
      ? node.items.find(({ key }) => String(key) === String(step))
      : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    place = pair?.key ?? node ?? place;
  }
  return isNode(place) ? place.range?.[0] : undefined;
}
