/** Expectations on what the board sends. They match in order, as lines of the log do. */

import { EVENT_KINDS, PERIPHERAL_EVENTS } from "../../devices/board.ts";
import { payload } from "../../devices/sim/payload.ts";
import type { EventType } from "../../runtime/events.ts";
import { isRecord } from "../../support/json.ts";
import {
  described,
  either,
  fields,
  oneOf,
  refuse,
  type Shapes,
  text,
} from "../../support/shape.ts";
import { formatBytes } from "../../support/units.ts";
import { pattern } from "../format/pattern.ts";
import { includes } from "../includes.ts";
import { streamOf } from "../watch/event-bytes.ts";
import { MessageWatcher, type PassedOver, type WantedMessage } from "../watch/messages.ts";
import { LOOK_BACK_BYTES } from "../watch/stream.ts";
import { showBytes, showValue } from "../wording.ts";
import { type StepKind, step, WAITS, type Watch } from "./define.ts";

const readBytes = payload(1, 65_536);

/** Events that have no step of their own, or of which that step sees only the data. */
const OTHER_EVENTS = [
  ...PERIPHERAL_EVENTS.filter((type) => !EVENT_KINDS.get(type)?.hasOwnStep),
  "reboot",
  "app",
] as const;

interface EventExpectation extends WantedMessage {
  readonly type: EventType;
  /** Steps with the same key match in order. Default: the type. */
  readonly key?: string;
  readonly within?: number;
  readonly expected: string;
  show(passedOver: PassedOver): string;
}

/** Expects an event that comes after the one that the previous such step matched. */
export function expectInOrder(expectation: EventExpectation): Watch {
  const { type, key = type, within, expected, show, text: wanted } = expectation;
  return {
    watch(context) {
      const watcher = context.shared(key, () => new MessageWatcher(context.device, type));
      const sought = watcher.want(expectation);
      const holds = (): boolean => watcher.hasFound(sought);
      const seen = (): string => watcher.passedOver.map(show).join(", ") || "none";
      const remedy = (): string | undefined =>
        watcher.isTrimmed && wanted?.source instanceof RegExp
          ? `A pattern looks back over no more than ${formatBytes(LOOK_BACK_BYTES)} of a stream.`
          : undefined;
      return async () => {
        await context.expect({ after: [type], within, holds, expected, seen, remedy });
        if (sought.found !== "at a pause") return;
        context.run.warn(
          "weak-expectation",
          `${wanted?.shown} matches only because the app paused in the middle of a line`,
          "Take off the ^, $ or \\b, or have the app end each message with a line break.",
        );
      };
    },
  };
}

/** Text or a pattern to find, bytes in `hex`, and any of the event's own fields. */
function outputStep(type: EventType, what: string, details: Shapes): StepKind {
  const name = `expect-${type}`;
  return step({
    name,
    doc: `Waits for ${what} that holds this text or matches this /pattern/, or has these fields.`,
    value: either(text, fields({ ...details, text, hex: text })),
    options: WAITS,
    prepare(written, { within }) {
      const {
        text: content,
        hex,
        ...wanted
      } = typeof written === "string" ? { text: written } : written;
      return expectInOrder({
        type,
        within,
        text: content === undefined ? undefined : pattern(content, name),
        bytes: hex === undefined ? undefined : Buffer.from(readBytes({ hex }, name)),
        fits: (event) => ("hex" in event || "data" in event) && includes(event, wanted),
        expected: `${what} with ${showValue(written)}`,
        show({ event, bytes }) {
          if (!bytes) return "no data";
          const shown = Object.entries(event).filter(([key]) => key in details);
          const data = showBytes(bytes, streamOf(event) === undefined ? "start" : "end");
          return [data, ...shown.flat().map(String)].join(" ");
        },
      });
    },
  });
}

const eventType = oneOf(OTHER_EVENTS);

const eventFields = described<{ type: EventType }>(
  { type: "object", properties: { type: { ...eventType.schema } }, required: ["type"] },
  (value, where) =>
    isRecord(value)
      ? { ...value, type: eventType(value.type, `${where}.type`) }
      : refuse(where, value, "a type and fields, such as { type: i2c, address: 0x40 }"),
);

export const EXPECT_OUTPUT = [
  ...PERIPHERAL_EVENTS.flatMap((type) => {
    const message = EVENT_KINDS.get(type)?.expect;
    return message ? [outputStep(type, message.what, message.fields)] : [];
  }),
  step({
    name: "expect-event",
    doc: "Waits for an event of this type, as the library's on gives it, that includes these fields.",
    value: eventFields,
    options: WAITS,
    prepare: (wanted, { within }) =>
      expectInOrder({
        type: wanted.type,
        key: `any ${wanted.type}`,
        within,
        fits: (event) => includes(event, wanted),
        expected: `the event ${showValue(wanted)}`,
        show: ({ event }) => showValue({ ...event, micros: undefined, data: undefined }),
      }),
  }),
];
