import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  parseAllDocuments,
  parseDocument,
  type Scalar,
  visit,
} from "yaml";
import type { FileWarning } from "../../manifest/types.ts";
import type { JsonPath } from "../../support/json.ts";
import { decodeText } from "../../support/text.ts";
import { ScenarioError } from "./errors.ts";

/** Each token costs the parser some hundreds of bytes. A step has ten or twenty. */
const MAX_TOKENS = 600_000;
const MAX_DEPTH = 64;
const MAX_ALIASES = 1000;

export interface YamlFile {
  readonly value: unknown;
  /** The document with its comments, for rewriting it. */
  readonly document: Document;
  readonly warnings: readonly FileWarning[];
  /** Returns the line of the member at `path`, or else of the nearest one that would hold it. */
  lineOf(path: JsonPath): number;
}

/** Where text stays as written, so that `1.10` and `007` are not taken for numbers. */
export interface TextKeys {
  /** Keys whose value is text. */
  readonly values: ReadonlySet<string>;
  /** Keys that hold the user's own keys, whose values are text. */
  readonly members: ReadonlySet<string>;
}

const REMEDIES: Record<string, string> = {
  TAB_AS_INDENT: "Indent with spaces.",
  BLOCK_AS_IMPLICIT_KEY: 'Put text that holds ": " in quotes.',
  TAG_RESOLVE_FAILED: 'Put text that starts with "!" in quotes.',
};

function remedyFor(code: string, line: string): string {
  if (line.includes("\u00a0")) return "The line has a no-break space. Type a plain one instead.";
  return REMEDIES[code] ?? "Check the indentation and the quotes.";
}

/** A `---` with nothing after it starts a document too. */
function hasContent({ contents, errors }: Document): boolean {
  return errors.length > 0 || !(contents === null || (isScalar(contents) && !contents.source));
}

export function parseYaml(bytes: Uint8Array, file: string, textKeys: TextKeys): YamlFile {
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
  const options = {
    lineCounter: lines,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: "silent",
  } as const;
  const documents = parseAllDocuments(text, options).filter(hasContent);
  const [document = parseDocument("", options), second] = documents;
  // An unknown tag is only a warning to the library, which drops it from the text.
  const tags = document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED");
  const [error] = [...document.errors, ...tags];
  if (error) {
    const line = lineAt(error.pos[0]);
    refuse(error.message, line, remedyFor(error.code, text.split("\n", line).at(-1) ?? ""));
  }
  if (second) {
    refuse(
      "a second document starts here",
      lineAt(second.range[0]),
      "Keep one scenario to a file.",
    );
  }
  tidy(document, textKeys, (message, node) =>
    refuse(message, lineAt(node.range?.[0]), "Write it once, plainly."),
  );
  try {
    return {
      value: document.toJS({ maxAliasCount: MAX_ALIASES }),
      document,
      warnings: cutByComments(document).map((node) => ({
        code: "cut-by-comment",
        file,
        line: lineAt(node.range?.[0]),
        message: `the step looks for "${node.source}" alone, since " #" starts a comment`,
        remedy: "Put the text in quotes, or a space after the #.",
      })),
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

/** Finds a line that nests too deeply. It runs before the parser, which recurses. */
function lineTooDeep(text: string): number | undefined {
  let brackets = 0;
  const index = text.split("\n").findIndex((line) => {
    const bare = line.replace(/"(?:[^"\\]|\\.)*"|'[^']*'/g, "");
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
  textKeys: TextKeys,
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
        if (textKeys.values.has(name)) keepAsWritten(value);
        if (textKeys.members.has(name) && isMap(value)) {
          for (const member of value.items) keepAsWritten(member.value);
        }
      }
    },
  });
}

/** Finds expected texts such as `player #1`, of which YAML keeps only the start. */
function cutByComments(document: Document): Scalar[] {
  const steps = document.get("steps");
  const pairs = (isSeq(steps) ? steps.items : []).flatMap((step) =>
    isMap(step) ? step.items : [],
  );
  return pairs.flatMap(({ key, value }) => {
    const isBare = isScalar(value) && value.type === "PLAIN" && value.source;
    return isBare && /^expect-/.test(String(key)) && /^[^\s#]/.test(value.comment ?? "")
      ? value
      : [];
  });
}

function keepAsWritten(node: unknown): void {
  if (isScalar(node) && node.value !== null && node.source) node.value = node.source;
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
