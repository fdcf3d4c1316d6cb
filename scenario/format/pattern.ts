import { createContext, Script } from "node:vm";
import { type Check, fields, refuse } from "../../devices/sim/checks.ts";
import { AkiraError, codeOf, messageOf } from "../../support/errors.ts";
import { converted, either, text } from "./values.ts";

/** A pattern that backtracks can take years over one line. */
const MATCH_MILLIS = 2000;

export interface Pattern {
  /** For messages. */
  readonly shown: string;
  /** The position of the first text that matches, or -1. */
  findIn(texts: readonly string[]): number;
}

let search: { script: Script; context: Record<string, unknown> } | undefined;

function findWithLimit(expression: RegExp, texts: readonly string[]): number {
  search ??= {
    script: new Script("texts.findIndex((text) => expression.test(text))"),
    context: createContext({}),
  };
  try {
    return search.script.runInContext(Object.assign(search.context, { expression, texts }), {
      timeout: MATCH_MILLIS,
    });
  } catch (error) {
    if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new AkiraError(
      `The pattern ${expression} takes too long to match`,
      "Avoid a repeat inside a repeat, as in (a+)+.",
    );
  }
}

function literal(wanted: string): Pattern {
  return {
    shown: JSON.stringify(wanted),
    findIn: (texts) => texts.findIndex((each) => each.includes(wanted)),
  };
}

function regular(source: string, flags = ""): Pattern {
  try {
    const expression = new RegExp(source, flags);
    return {
      shown: String(expression),
      findIn: (texts) => (texts.length > 0 ? findWithLimit(expression, texts) : -1),
    };
  } catch (error) {
    throw new AkiraError(messageOf(error), "Mend it, or write { text: ... } to take it literally.");
  }
}

/** Text to find, `/a pattern/` between slashes, or either by name. */
export const pattern: Check<Pattern> = converted(
  either(text, fields({ text, pattern: text })),
  (value, where) => {
    if (typeof value === "string") {
      const [, source, flags] = /^\/(.+)\/([imsu]*)$/s.exec(value) ?? [];
      return source === undefined ? literal(value) : regular(source, flags);
    }
    if (value.text !== undefined && value.pattern === undefined) return literal(value.text);
    if (value.pattern !== undefined && value.text === undefined) return regular(value.pattern);
    return refuse(where, value, "either text or pattern");
  },
);

export function matches(wanted: Pattern, text: string): boolean {
  return wanted.findIn([text]) === 0;
}
