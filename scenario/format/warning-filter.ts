import { AkiraError } from "../../support/errors.ts";
import { suggest } from "../../support/nearest.ts";
import { type Check, converted, either, fields, text } from "../../support/shape.ts";
import { type Warning, warningCodes } from "../../support/warnings.ts";
import { firstMatching, pattern } from "./pattern.ts";

export interface WarningFilter {
  /** The filter as messages show it. */
  readonly shown: string;
  /** Returns the message of the first warning that matches. */
  firstIn(warnings: readonly Warning[]): string | undefined;
}

/** Picks warnings by `{ code }`, or by the text or pattern that the scenario's writer gives. */
export const warningFilter: Check<WarningFilter> = converted(
  either(text, fields({ code: text, text, pattern: text })),
  (value, where) => {
    if (typeof value === "string" || value.code === undefined) return byMessage(value, where);
    if (Object.keys(value).length > 1) {
      throw new AkiraError(`${where} has both a code and text`, "Give each a step of its own.");
    }
    return byCode(value.code);
  },
);

function byCode(wanted: string): WarningFilter {
  const codes: string[] = warningCodes();
  if (!codes.includes(wanted)) {
    throw new AkiraError(`no warning has the code '${wanted}'`, suggest(wanted, codes));
  }
  return {
    shown: `the code ${wanted}`,
    firstIn: (warnings) => warnings.find(({ code }) => code === wanted)?.message,
  };
}

function byMessage(value: unknown, where: string): WarningFilter {
  const wanted = pattern(value, where);
  return {
    shown: wanted.shown,
    firstIn: (warnings) =>
      firstMatching(
        wanted,
        warnings.map(({ message }) => message),
      ),
  };
}
