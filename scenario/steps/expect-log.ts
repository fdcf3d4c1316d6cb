import { DEFAULT_WAIT } from "../../runtime/device.ts";
import type { EventOf } from "../../runtime/events.ts";
import { formatTime } from "../../runtime/explain.ts";
import { oneOf, text } from "../../support/shape.ts";
import { formatDuration, toMicros } from "../../support/units.ts";
import { pattern } from "../format/pattern.ts";
import { span } from "../format/values.ts";
import { ExpectationFailed, type StepContext } from "../step-context.ts";
import { fitsLine, type LineFilter, LogWatcher } from "../watch/log.ts";
import { excerpt } from "../wording.ts";
import { step, WAITS } from "./define.ts";

const NARROWED = { app: text, level: oneOf(["debug", "info", "error"]) };
const LOG_LESS = "Have the app log less at once, and in shorter lines.";

function watcherOf(context: StepContext): LogWatcher {
  return context.shared(LogWatcher, () => new LogWatcher(context.device));
}

function describeLoss({ app, cause, micros }: EventOf<"log-lost">): string {
  const what = cause === "rate" ? "was dropped for the log rate" : "was cut for its length";
  return `a line of ${app} ${what} at ${formatTime(micros)}`;
}

/** A line that an app began with `printf` and never ended is only logged when the app is stopped. */
function checkUnfinishedLines(
  { device, run }: StepContext,
  filter: LineFilter,
  expected: string,
): void {
  const { micros } = device.clock;
  run.atEnd(() => {
    if (device.clock.micros > micros) return undefined;
    const lines: EventOf<"log">[] = [];
    device.on("log", (line) => lines.push(line));
    return () => {
      const found = lines.find((line) => fitsLine(filter, line));
      if (found)
        throw new ExpectationFailed(expected, `the unfinished line ${excerpt(found.text)}`);
    };
  });
}

export const EXPECT_LOG = [
  step({
    name: "expect-log",
    doc: "Waits for a line that holds this text, or matches this /pattern/, after the last line matched.",
    value: pattern,
    options: { ...WAITS, ...NARROWED },
    prepare(wanted, { within, app, level }, setting) {
      const filter = { pattern: wanted, app: app && setting.appNamed(app), level };
      return {
        watch(context) {
          const watcher = watcherOf(context);
          const search = watcher.want(filter);
          const gap = (): string | undefined =>
            search.loss && `Not all of the log could be searched: ${describeLoss(search.loss)}`;
          return async () => {
            await context.expect({
              after: ["log"],
              within,
              expected: `a log line with ${wanted.shown}`,
              holds: () => watcher.hasFound(search),
              seen: () => watcher.passedOver.map((line) => excerpt(line)).join(", ") || "none",
              remedy: gap,
            });
            if (search.loss) context.run.warn("log-incomplete", gap() ?? "", LOG_LESS);
          };
        },
      };
    },
  }),
  step({
    name: "expect-no-log",
    doc: "Lets 5s pass, unless told, and fails if any line since the last one matched has this.",
    value: pattern,
    options: { for: span, ...NARROWED },
    prepare(unwanted, { for: micros = toMicros(DEFAULT_WAIT), app, level }, setting) {
      const filter = { pattern: unwanted, app: app && setting.appNamed(app), level };
      const expected = `no log line with ${unwanted.shown} for ${formatDuration(micros / 1000)}`;
      return {
        watch(context) {
          const watcher = watcherOf(context);
          const search = watcher.forbid(filter);
          return async () => {
            const fails = (): boolean => watcher.hasFound(search) || search.loss !== undefined;
            await context.eventually(["log", "log-lost"], fails, micros);
            watcher.allow(search);
            const { found, loss } = search;
            if (found) {
              throw new ExpectationFailed(
                expected,
                `${excerpt(found.text)}, logged at ${formatTime(found.micros)}`,
              );
            }
            if (loss) {
              const seen = `that ${describeLoss(loss)}, so there is no telling`;
              throw new ExpectationFailed(expected, seen, LOG_LESS);
            }
            checkUnfinishedLines(context, filter, expected);
          };
        },
      };
    },
  }),
];
