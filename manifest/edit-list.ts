/** Changes the capability list in a manifest's text, in the style it is written in. */
import { nodesOf, treeOf } from "../support/json-tree.ts";
import { capabilitiesLine } from "./advice.ts";
import { type ListItem, listItems, splitEntries } from "./lines.ts";
import { syntaxOf } from "./parse-written.ts";

interface Span {
  readonly start: number;
  readonly end: number;
}

/** The span is the whole value. An item's span includes its quotes. */
interface List extends Span {
  readonly items: readonly ListItem[];
}

/** Each edit reads the text again, so a list longer than any real one is replaced whole. */
const MAX_EDITS = 200;
/** What separates an item from the next, with any comment that comes before the comma. */
const SEPARATOR = /^[ \t]*(\/\*((?!\*\/).)*\*\/[ \t]*)*[,;][ \t]*/;
const COMMENT_OR_NOTHING = /^[ \t]*((#|\/\/).*|\/\*.*\*\/[ \t]*)?$/;

/** Names that stay keep their place and their comments; new ones go last. */
export function withCapabilities(original: string, names: readonly string[]): string {
  const lists = listsOf(original);
  if (lists.length === 0) return withNewKey(original, names);
  const held = lists.flatMap(({ items }) => items.map(({ name }) => name));
  if (held.length === 0 || names.length === 0 || held.length > MAX_EDITS) {
    return lists.reduceRight((text, list) => replaceWhole(text, list, names), original);
  }
  let text = original;
  for (const name of new Set(names)) if (!held.includes(name)) text = append(text, name);
  for (const name of held) if (!names.includes(name)) text = remove(text, name);
  return text;
}

function listsOf(text: string): List[] {
  if (syntaxOf(text) === "json") {
    return nodesOf(text, "capabilities").map(({ offset, length, children = [] }) => ({
      start: offset,
      end: offset + length,
      items: children.map(({ value, offset, length }) => {
        return { name: value, start: offset, end: offset + length };
      }),
    }));
  }
  const entries = splitEntries(text).entries.filter(({ key }) => key === "capabilities");
  return entries.map((entry) => ({
    start: entry.valueStart,
    end: entry.end,
    items: listItems(text, entry).map(({ name, start, end }) => {
      const quotes = Number(quoteAt(text, start - 1) !== "");
      return { name, start: start - quotes, end: end + quotes };
    }),
  }));
}

function replaceWhole(text: string, list: List, names: readonly string[]): string {
  const syntax = syntaxOf(text);
  const value = capabilitiesLine(names, syntax).replace(/^[^:]*:/, "");
  if (syntax === "json") return splice(text, list, value.trimStart());
  const [comment = ""] = /[ \t]+#.*/.exec(lineAround(text, list.start, list.start).after) ?? [];
  return splice(text, list, value + comment);
}

function withNewKey(text: string, names: readonly string[]): string {
  const syntax = syntaxOf(text);
  const line = capabilitiesLine(names, syntax);
  if (syntax === "lines") return `${text.trimEnd()}${newlineOf(text)}${line}${newlineOf(text)}`;
  const root = treeOf(text);
  const last = root?.children?.at(-1);
  if (last === undefined) return insert(text, (root?.offset ?? 0) + 1, line);
  const { before } = lineAround(text, last.offset, last.offset);
  const gap = before.trim() === "" ? newlineOf(text) + before : " ";
  return insert(text, last.offset + last.length, `,${gap}${line}`);
}

function append(text: string, name: string): string {
  const [last, previous] =
    listsOf(text)
      .findLast(({ items }) => items.length > 0)
      ?.items.toReversed() ?? [];
  if (last === undefined) return text;
  const quote = quoteAt(text, last.start);
  const item = quote + name + quote;
  const { before, after } = lineAround(text, last.start, last.end);
  const [comma = ""] = SEPARATOR.exec(after) ?? [];
  if (/^[ \t]*(- +)?$/.test(before) && COMMENT_OR_NOTHING.test(after.slice(comma.length))) {
    const added = insert(
      text,
      last.end + after.length,
      newlineOf(text) + before + item + (comma && ","),
    );
    return comma || before.includes("-") ? added : insert(added, last.end, ",");
  }
  const gap = previous && text.slice(previous.end, last.start);
  const usual = syntaxOf(text) === "json" || before.includes("[") ? ", " : ",";
  return insert(text, last.end, (gap && /^[ ,;]+$/.test(gap) ? gap : usual) + item);
}

function remove(text: string, name: string): string {
  const items =
    listsOf(text).find((list) => list.items.some((item) => item.name === name))?.items ?? [];
  const index = items.findIndex((item) => item.name === name);
  const [previous, item] = [items[index - 1], items[index]];
  if (item === undefined) return text;
  const { before, after } = lineAround(text, item.start, item.end);
  const [comma = ""] = SEPARATOR.exec(after) ?? [];
  const hasOwnLine =
    /^[ \t]*(- +)?$/.test(before) && COMMENT_OR_NOTHING.test(after.slice(comma.length));
  const span = hasOwnLine
    ? {
        start: text.slice(0, item.start - before.length).replace(/\r?\n$|\r$/, "").length,
        end: item.end + after.length,
      }
    : { start: item.start, end: item.end + comma.length };
  const shorter = splice(text, span, "");
  if (comma !== "" || previous === undefined) return shorter;
  // The item was the last, so the comma before it is removed.
  const between = shorter.slice(previous.end, span.start);
  const rest = /^[ ,;]*$/.test(between) ? "" : between.replace(/^(\s*(\/\*.*?\*\/\s*)?),/, "$1");
  return splice(shorter, { start: previous.end, end: span.start }, rest);
}

function lineAround(text: string, start: number, end: number): { before: string; after: string } {
  const before =
    text
      .slice(0, start)
      .split(/[\r\n]/)
      .at(-1) ?? "";
  return { before, after: text.slice(end).split(/[\r\n]/, 1)[0] ?? "" };
}

function quoteAt(text: string, offset: number): string {
  return /["']/.exec(text.charAt(offset))?.[0] ?? "";
}

function newlineOf(text: string): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
}

function insert(text: string, offset: number, addition: string): string {
  return splice(text, { start: offset, end: offset }, addition);
}

function splice(text: string, { start, end }: Span, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}
