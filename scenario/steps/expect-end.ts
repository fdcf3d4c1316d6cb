import { whole } from "../../devices/sim/checks.ts";
import type { EventOf } from "../../runtime/events.ts";
import { matches, pattern } from "../format/pattern.ts";
import { either, nothing, text } from "../format/values.ts";
import type { Stage } from "../stage.ts";
import { step, WAITS } from "./define.ts";

type Ended = EventOf<"app">;

function showEnd({ app, end, state }: Ended): string {
  if (end?.trap) return `${app} trapped: ${end.trap.cause}`;
  return end?.ending === "returned"
    ? `${app} returned ${end.value ?? "nothing"}`
    : `${app} ${state.toLowerCase()}`;
}

/** Apps end in no fixed order, so only the matching event is claimed. */
function expectEnd(
  stage: Stage,
  within: number | undefined,
  expected: string,
  fits: (event: Ended) => boolean,
): Promise<void> {
  const events = stage.unclaimed("app");
  const holds = (): boolean => {
    const index = events.findIndex(fits);
    return index >= 0 && events.splice(index, 1).length > 0;
  };
  const seen = (): string =>
    events
      .filter(({ end }) => end)
      .slice(-3)
      .map(showEnd)
      .join(", ") || "that it is still running";
  return stage.expect({ after: ["app"], within, holds, expected, seen });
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
    return (stage) =>
      expectEnd(
        stage,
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
    return (stage) =>
      expectEnd(stage, within, `a trap${cause ? ` with ${cause.shown}` : ""}`, fits);
  },
});
