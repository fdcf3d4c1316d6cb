import type { EventOf } from "../../runtime/events.ts";
import { describeTrap, formatTime } from "../../runtime/explain.ts";
import { AkiraError, messageOf } from "../../support/errors.ts";
import { printable, printableLines } from "../../support/text.ts";
import type { Notice } from "../protocol.ts";

/** Nothing for an app that starts, or is stopped from outside. */
export function noticeOfEnd({ app, end, micros }: EventOf<"app">): Notice | undefined {
  if (end?.trap) {
    const { cause, remedy } = end.trap;
    return {
      tone: "error",
      title: `${printable(app)} trapped at ${formatTime(micros)}`,
      message: printable(cause),
      remedy,
      detail: describeTrap(app, end.trap)
        .replace(/^.*\n?/, "")
        .replace(/^ {2}/gm, ""),
    };
  }
  if (end?.ending !== "returned") return undefined;
  const value = end.value === undefined ? "" : ` ${end.value}`;
  return { tone: "plain", title: `${printable(app)} returned${value} at ${formatTime(micros)}` };
}

export function noticeOfError(title: string, error: unknown): Notice {
  const remedy = error instanceof AkiraError ? error.remedy : undefined;
  return { tone: "error", title, detail: printableLines(messageOf(error)), remedy };
}
