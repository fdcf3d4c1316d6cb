import type { States } from "../../devices/board.ts";
import { anything, between, either, fields, mapOf, whole } from "../../support/shape.ts";
import { firstMatching, pattern } from "../format/pattern.ts";
import { includes } from "../includes.ts";
import type { Expectation } from "../step-context.ts";
import { TypedWatcher } from "../watch/typed.ts";
import { excerpt, showValue } from "../wording.ts";
import type { Action } from "./define.ts";
import { step, WAITS } from "./define.ts";

/** The polling interval for states whose changes emit no event. */
const OFTEN = { stride: 10_000 };

interface StateExpectation<Name extends keyof States>
  extends Pick<Expectation, "after" | "within" | "since" | "expected"> {
  holds(state: States[Name]): boolean;
  seen(state: States[Name]): string;
}

function expectState<Name extends keyof States>(
  part: Name,
  { holds, seen, ...rest }: StateExpectation<Name>,
): Action {
  return (context) =>
    context.expect({
      ...rest,
      holds: async () => holds(await context.device.inspect(part)),
      seen: async () => seen(await context.device.inspect(part)),
    });
}

const percent = between(0, 100);

export const EXPECT_STATE = [
  step({
    name: "expect-text",
    doc: "Waits until the screen shows this text, or a line that matches this /pattern/.",
    value: pattern,
    options: WAITS,
    prepare: (wanted, { within }) =>
      expectState("display", {
        after: ["frame"],
        within,
        expected: `${wanted.shown} on the screen`,
        holds: ({ lines, texts }) =>
          firstMatching(wanted, [...lines, ...texts.map(({ text }) => text)]) !== undefined,
        seen: ({ lines }) =>
          lines
            .slice(0, 20)
            .map((line) => excerpt(line))
            .join(", ") || "no text",
      }),
  }),
  step({
    name: "expect-typed",
    doc: "Waits until what the app has typed as a keyboard holds this text, or matches this /pattern/.",
    value: pattern,
    options: WAITS,
    prepare: (wanted, { within }) => ({
      watch(context) {
        const watcher = context.shared(TypedWatcher, () => new TypedWatcher(context.device));
        const holds = watcher.want(wanted);
        const seen = (): string => excerpt(watcher.text.slice(-200));
        const expected = `${wanted.shown} to be typed`;
        return () => context.expect({ after: ["hid"], within, holds, expected, seen });
      },
    }),
  }),
  step({
    name: "expect-pwm",
    doc: "Waits until PWM channels have this duty in percent, or these { hertz, duty }.",
    value: mapOf(either(percent, fields({ hertz: whole(0, 10_000_000), duty: percent }))),
    options: WAITS,
    prepare(entries, { within }) {
      const wanted = entries.map(([key, value]) => ({
        channel: whole(0, 3)(/^\d+$/.test(key) ? Number(key) : key, "A PWM channel"),
        ...(typeof value === "number" ? { duty: value } : value),
      }));
      const outputs = (state: States["pwm"]): unknown[] =>
        wanted.map(
          ({ channel }) =>
            state.find((each) => each.channel === channel) ?? { channel, hertz: 0, duty: 0 },
        );
      return expectState("pwm", {
        after: ["pwm"],
        within,
        expected: `PWM ${showValue(wanted)}`,
        holds: (state) => includes(outputs(state), wanted),
        seen: (state) => showValue(outputs(state)),
      });
    },
  }),
  step({
    name: "expect-state",
    doc: "Waits until parts' states, as the library's inspect gives them, include these fields.",
    value: mapOf(anything),
    options: WAITS,
    prepare:
      (entries, { within }) =>
      async (context) => {
        const since = context.device.clock.micros;
        for (const [part, wanted] of entries) {
          const expected = `${part} to be ${showValue(wanted)}`;
          const holds = (state: unknown): boolean => includes(state, wanted);
          await expectState(part as keyof States, {
            after: OFTEN,
            within,
            since,
            expected,
            holds,
            seen: showValue,
          })(context);
        }
      },
  }),
];
