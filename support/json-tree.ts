/** The slow half of `json.ts`, for text that is not clean JSON and for finding places in it. */

import type { Node, ParseError } from "jsonc-parser";
import { libraries } from "#libraries";
import { type Position, positionAt } from "./position.ts";

export type JsonPath = readonly (string | number)[];

export interface JsonFault extends Position {
  /** After a `slip`, such as a missing comma or final brace, the value is still all there. */
  readonly kind: "syntax" | "slip" | "repeated-key";
  readonly message: string;
  readonly remedy: string;
}

interface LooseReading {
  readonly value: unknown;
  readonly faults: JsonFault[];
  readonly firstComment?: Position;
}

type Wording = [kind: JsonFault["kind"], message: string, remedy: string];

const MAX_FAULTS = 20;
const QUOTE = "Put keys and text in straight double quotes.";
const ESCAPE = "Write a backslash as \\\\ and a line break as \\n.";
const EXTRA_COMMA: Wording = ["slip", "there is an extra comma", "Remove it."];
const TRAILING_TEXT: Wording = ["slip", "text follows the end of the JSON", "Remove it."];
const WORDING: Record<string, Wording> = {
  InvalidSymbol: ["syntax", "this is not JSON", QUOTE],
  PropertyNameExpected: ["syntax", "a key is missing", QUOTE],
  ValueExpected: ["syntax", "a value is missing", "Add one."],
  ColonExpected: ["syntax", "a colon is missing", "Put one after the key."],
  CommaExpected: ["slip", "a comma is missing", "Put one after the value before."],
  CloseBraceExpected: ["slip", "a closing brace is missing", "Add the }."],
  CloseBracketExpected: ["syntax", "a closing bracket is missing", "Add the ]."],
  EndOfFileExpected: TRAILING_TEXT,
  UnexpectedEndOfComment: ["syntax", "a comment is never closed", "End it with */."],
  UnexpectedEndOfString: ["syntax", "a string is not closed on its line", 'End it with ".'],
  InvalidUnicode: ["syntax", "\\u is not followed by four hex digits", ESCAPE],
  InvalidEscapeCharacter: ["syntax", "a backslash starts no known escape", ESCAPE],
  InvalidCharacter: ["syntax", "a string holds a control character", "Write a tab as \\t."],
};
const BAD_NUMBER: Wording = ["syntax", "a number is malformed", "Write it in decimal."];

export function parseLoosely(text: string, maxDepth: number): LooseReading {
  const faults: JsonFault[] = [];
  const report = (offset: number, [kind, message, remedy]: Wording): void => {
    const isNews = !faults.some((fault) => fault.kind === kind);
    if (faults.length < MAX_FAULTS || isNews) {
      faults.push({ kind, message, remedy, ...positionAt(text, offset) });
    }
  };
  const { tooDeepAt, commentAt } = survey(text, maxDepth);
  if (tooDeepAt !== undefined) {
    report(tooDeepAt, ["syntax", `it nests more than ${maxDepth} levels deep`, "Flatten it."]);
    return { value: undefined, faults };
  }
  const errors: ParseError[] = [];
  const tree = libraries.jsonc().parseTree(text, errors, { allowTrailingComma: true });
  let lastOffset = -1;
  for (const { error, offset } of errors) {
    if (offset === lastOffset) continue;
    lastOffset = offset;
    if (tree && offset >= tree.offset + tree.length && offset < text.length) {
      report(offset, TRAILING_TEXT);
      break;
    }
    const code = libraries.jsonc().printParseErrorCode(error);
    const isExtraComma =
      text[offset] === "," && /[,[{]\s*$/.test(text.slice(0, offset).slice(-200));
    report(offset, isExtraComma ? EXTRA_COMMA : (WORDING[code] ?? BAD_NUMBER));
  }
  const value = valueOfNode(tree, ({ offset, value: key }) =>
    report(offset, ["repeated-key", `the key '${key}' is repeated`, "Keep one of them."]),
  );
  const firstComment = commentAt === undefined ? undefined : positionAt(text, commentAt);
  return { value, faults, firstComment };
}

/** The parser recurses, so depth is measured before it runs. */
function survey(text: string, maxDepth: number): { tooDeepAt?: number; commentAt?: number } {
  const scanner = libraries.jsonc().createScanner(text, false);
  const open: string[] = [];
  let commentAt: number | undefined;
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const offset = scanner.getTokenOffset();
    const first = text[offset];
    if (first === "{" || first === "[") open.push(first === "{" ? "}" : "]");
    else if (first === open.at(-1)) open.pop();
    else if (first === "/") commentAt ??= offset;
    if (open.length > maxDepth) return { tooDeepAt: offset };
  }
  return { commentAt };
}

function valueOfNode(node: Node | undefined, onRepeat: (key: Node) => void): unknown {
  const children = node?.children ?? [];
  if (node?.type === "array") return children.map((child) => valueOfNode(child, onRepeat));
  if (node?.type !== "object") return node?.value;
  const members = new Map<string, unknown>();
  for (const { children: [key, value] = [] } of children) {
    if (key === undefined) continue;
    if (members.has(key.value)) onRepeat(key);
    members.set(key.value, valueOfNode(value, onRepeat));
  }
  return Object.fromEntries(members);
}

/** One manifest asks for many places in the same text. */
let lastParsed: { text: string; tree: Node | undefined } | undefined;

/** Returns the syntax tree of text whose depth has been checked. */
export function treeOf(text: string): Node | undefined {
  if (lastParsed?.text !== text) {
    lastParsed = {
      text,
      tree: libraries.jsonc().parseTree(text, [], { allowTrailingComma: true }),
    };
  }
  return lastParsed.tree;
}

/** Returns the values written for a key of the outermost object: more than one if it is repeated. */
export function nodesOf(text: string, key: string): Node[] {
  return (treeOf(text)?.children ?? []).flatMap(({ children: [name, value] = [] }) =>
    name?.value === key && value ? [value] : [],
  );
}

export function offsetOf(text: string, path: JsonPath): number {
  let node = treeOf(text);
  let offset = node?.offset ?? 0;
  for (const step of path) {
    const member =
      node?.type === "array"
        ? node.children?.[Number(step)]
        : node?.children?.findLast(({ children }) => children?.[0]?.value === step);
    if (member === undefined) break;
    offset = member.offset;
    node = member.type === "property" ? member.children?.[1] : member;
  }
  return offset;
}
