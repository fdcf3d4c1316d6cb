import { formatOf } from "../../manifest/module-file.ts";
import { sidecarPath } from "../../manifest/parse-app.ts";
import type { App, Delivery, FileWarning } from "../../manifest/types.ts";
import type { EventOf } from "../../runtime/events.ts";
import { describeTrap, formatTime } from "../../runtime/explain.ts";
import { withRemedy } from "../../support/errors.ts";
import { printable, printableLines } from "../../support/text.ts";
import type { Warning } from "../../support/warnings.ts";
import type { Notice } from "../protocol.ts";

/** Returns undefined for an app that starts, or is stopped from outside. */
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
  // A compiler's excerpt is the remedy, and its caret needs the detail's fixed pitch.
  const detail = printableLines(withRemedy(error));
  return { tone: "error", title, detail };
}

/** Describes how a load went, with the manifest's warnings and the device's. */
export function noticeOfLoad(
  title: string,
  delivery: Delivery,
  app: App,
  others: readonly Warning[],
): Notice {
  const own = [...app.warnings, ...ignoredSidecar(delivery, app)];
  const warnings = [
    ...own.map((each) => ({ ...each, message: `${each.file}: ${each.message}` })),
    ...others,
  ];
  const lines = warnings.map(({ message, remedy }) =>
    `${printable(message)}\n${remedy ?? ""}`.trim(),
  );
  const message = printableLines(lines.join("\n"));
  return { tone: message ? "warning" : "plain", title: printable(title), message };
}

/** The loader warns only of a sidecar that disagrees, but one that was handed over was meant to count. */
function ignoredSidecar({ file, bytes, sidecar }: Delivery, app: App): FileWarning[] {
  const beside = sidecarPath(file);
  const isUsed = app.source === "sidecar" && formatOf(bytes) !== "package";
  if (!sidecar || isUsed || app.warnings.some((each) => each.file === beside)) return [];
  return [
    {
      code: "sidecar-ignored",
      file: beside,
      message: `it is ignored, as ${file} has a manifest of its own`,
    },
  ];
}
