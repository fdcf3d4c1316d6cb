import { either, text, whole } from "../../support/shape.ts";
import { matches, type Pattern, pattern } from "../format/pattern.ts";
import { nothing } from "../format/values.ts";
import { type Ended, EndWatcher } from "../watch/ends.ts";
import { step, WAITS, type Watch } from "./define.ts";

function showEnd({ app, end, state }: Ended): string {
  if (end?.trap) return `${app} trapped: ${end.trap.cause}`;
  return end?.ending === "returned"
    ? `${app} returned ${end.value ?? "nothing"}`
    : `${app} ${state.toLowerCase()}`;
}

function expectEnd(
  within: number | undefined,
  expected: string,
  fits: (event: Ended) => boolean,
  cause?: Pattern,
): Watch {
  return {
    watch(context) {
      const watcher = EndWatcher.of(context);
      const holds = watcher.want(fits, cause);
      const seen = (): string =>
        watcher.unclaimed.map(showEnd).join(", ") || "that it is still running";
      return () => context.expect({ after: ["app"], within, holds, expected, seen });
    },
  };
}

const OPTIONS = { ...WAITS, app: text };

export const expectExit = step({
  name: "expect-exit",
  doc: "Waits for an app to return: with this value, if one is given.",
  value: either(whole(-(2 ** 31), 2 ** 31 - 1), nothing),
  options: OPTIONS,
  prepare(value, { within, app }, setting) {
    const name = app && setting.appNamed(app);
    const fits = ({ app: ended, end }: Ended): boolean =>
      (name ?? ended) === ended &&
      end?.ending === "returned" &&
      (value === undefined || value === (end.value ?? 0));
    return expectEnd(
      within,
      `${name ?? "the app"} to return${value === undefined ? "" : ` ${value}`}`,
      fits,
    );
  },
});

export const expectTrap = step({
  name: "expect-trap",
  doc: "Waits for an app to trap: with this in the cause, if it is given. Any other trap fails the scenario.",
  value: either(nothing, pattern),
  options: OPTIONS,
  prepare(cause, { within, app }, setting) {
    const name = app && setting.appNamed(app);
    const fits = ({ app: ended, end }: Ended): boolean =>
      (name ?? ended) === ended &&
      end?.trap !== undefined &&
      (!cause || matches(cause, end.trap.cause));
    return expectEnd(within, `a trap${cause ? ` with ${cause.shown}` : ""}`, fits, cause);
  },
});
