import { createContext, Script } from "node:vm";
import { AkiraError, codeOf, messageOf } from "../../support/errors.ts";
import { type Check, converted, either, fields, refuse, text } from "../../support/shape.ts";

/** A pattern that backtracks can take years over one line. */
const MATCH_MILLIS = 2000;

/** `g` changes nothing here, but people write it. Few flags go with it, so that `/data/img` stays text. */
const BETWEEN_SLASHES = /^\/(.+)\/([imsu]*|g[im]?|[im]g)$/s;

export interface Pattern {
  /** The pattern as messages show it. */
  readonly shown: string;
  /** Text to find, or an expression. */
  readonly source: string | RegExp;
}

let timer: { script: Script; context: Record<string, unknown> } | undefined;
let isTimed = false;
let lastSearched: Pattern | undefined;

/** Runs work that searches, and throws if it takes too long. Work inside it shares the one timer. */
export function withSearchLimit<Result>(work: () => Result): Result {
  if (isTimed) return work();
  timer ??= { script: new Script("work()"), context: createContext({}) };
  isTimed = true;
  try {
    return timer.script.runInContext(Object.assign(timer.context, { work }), {
      timeout: MATCH_MILLIS,
    });
  } catch (error) {
    if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new AkiraError(
      `The pattern ${lastSearched?.shown} takes too long to match`,
      "Avoid a repeat inside a repeat, as in (a+)+.",
    );
  } finally {
    isTimed = false;
    timer.context.work = undefined;
  }
}

function literal(source: string): Pattern {
  return { shown: JSON.stringify(source), source };
}

function regular(written: string, flags = ""): Pattern {
  try {
    const shown = String(new RegExp(written, flags));
    return { shown, source: new RegExp(written, `${flags.replace("g", "")}g`) };
  } catch (error) {
    throw new AkiraError(messageOf(error), "Mend it, or write { text: ... } to take it literally.");
  }
}

/** Text to find, `/a pattern/` between slashes, or either by name. */
export const pattern: Check<Pattern> = converted(
  either(text, fields({ text, pattern: text })),
  (value, where) => {
    if (typeof value === "string") {
      const [, source, flags] = BETWEEN_SLASHES.exec(value) ?? [];
      return source === undefined ? literal(value) : regular(source, flags);
    }
    if (value.text !== undefined && value.pattern === undefined) return literal(value.text);
    if (value.pattern !== undefined && value.text === undefined) return regular(value.pattern);
    return refuse(where, value, "either text or pattern");
  },
);

/** Returns the pattern with `^` and `$` matching at the ends of each line. */
export function byLine(wanted: Pattern): Pattern {
  const { source } = wanted;
  if (typeof source === "string" || source.multiline) return wanted;
  return { ...wanted, source: new RegExp(source, `${source.flags}m`) };
}

export interface Match {
  readonly start: number;
  readonly end: number;
}

/** Returns the first match that starts at `from` or later. */
export function search(wanted: Pattern, text: string, from = 0): Match | undefined {
  const { source } = wanted;
  if (typeof source === "string") {
    const start = text.indexOf(source, from);
    return start < 0 ? undefined : { start, end: start + source.length };
  }
  lastSearched = wanted;
  source.lastIndex = from;
  const found = withSearchLimit(() => source.exec(text));
  return found ? { start: found.index, end: found.index + found[0].length } : undefined;
}

export function matches(wanted: Pattern, text: string): boolean {
  return search(wanted, text) !== undefined;
}

export function firstMatching(wanted: Pattern, texts: readonly string[]): string | undefined {
  const find = (): string | undefined => texts.find((each) => matches(wanted, each));
  return typeof wanted.source === "string" ? find() : withSearchLimit(find);
}
