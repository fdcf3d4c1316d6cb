import { DEFAULT_WAIT } from "../../runtime/device.ts";
import type { EventOf } from "../../runtime/events.ts";
import { formatDuration, toMicros } from "../../support/units.ts";
import { type Pattern, pattern } from "../format/pattern.ts";
import { span, text } from "../format/values.ts";
import { Unmet } from "../stage.ts";
import { excerpt } from "../wording.ts";
import { step, WAITS } from "./define.ts";

function findLine(lines: readonly EventOf<"log">[], wanted: Pattern, app?: string): number {
  const candidates = lines.filter((line) => app === undefined || line.app === app);
  const found = candidates[wanted.findIn(candidates.map((line) => line.text))];
  return found ? lines.indexOf(found) : -1;
}

export const EXPECT_LOG = [
  step({
    name: "expect-log",
    doc: "Waits for a line that holds this text, or matches this /pattern/, after the last line matched.",
    value: pattern,
    options: { ...WAITS, app: text },
    hears: ["log"],
    prepare(wanted, { within, app }, setting) {
      const from = app && setting.appNamed(app);
      return (stage) =>
        stage.expectEvent("log", {
          within,
          expected: `a log line with ${wanted.shown}`,
          find: (lines) => findLine(lines, wanted, from),
          show: (line) => excerpt(line.text),
        });
    },
  }),
  step({
    name: "expect-no-log",
    doc: "Lets 5s pass, unless told, and fails if any line since the last one matched has this.",
    value: pattern,
    options: { for: span, app: text },
    hears: ["log"],
    prepare(unwanted, { for: micros = toMicros(DEFAULT_WAIT), app }, setting) {
      const from = app && setting.appNamed(app);
      return async (stage) => {
        const lines = stage.unclaimed("log");
        let last: EventOf<"log"> | undefined;
        let found: EventOf<"log"> | undefined;
        const appears = (): boolean => {
          const fresh = lines.slice(last ? lines.lastIndexOf(last) + 1 : 0);
          last = lines.at(-1);
          found = fresh[findLine(fresh, unwanted, from)];
          return found !== undefined;
        };
        await stage.eventually(["log"], appears, micros);
        if (!found) return;
        throw new Unmet(
          `no log line with ${unwanted.shown} for ${formatDuration(micros / 1000)}`,
          excerpt(found.text),
        );
      };
    },
  }),
];
