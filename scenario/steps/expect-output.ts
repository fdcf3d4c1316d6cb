/** Expectations on what the board sends. Each claims one event, as `expect-log` claims one line. */
import { between, type Check, fields, flag, whole } from "../../devices/sim/checks.ts";
import { payload, type ShownBytes, show } from "../../devices/sim/payload.ts";
import type { DeviceEvent, EventType } from "../../runtime/events.ts";
import { matches, pattern } from "../format/pattern.ts";
import { either, text } from "../format/values.ts";
import { showBytes, showValue } from "../wording.ts";
import { type StepKind, step, WAITS } from "./define.ts";

const bytes = payload(1, 65_536);

type Message = ShownBytes & Record<string, unknown>;

function messageOf(event: DeviceEvent): Message | undefined {
  if (event.type === "net") return event.action === "send" ? { ...show(event.data) } : undefined;
  return "hex" in event && "text" in event ? { ...event } : undefined;
}

const MAX_JOINED_CHARACTERS = 8192;

/** A serial line keeps no trace of where a write ended, so a message may take several. */
class Line {
  private readonly writes: Message[] = [];
  private size = 0;

  /** Gives the latest writes as one: all of their text, and as many as make up `hex`. */
  join(write: Message, hex = ""): Message {
    this.writes.push(write);
    this.size += write.hex.length;
    while (this.size > MAX_JOINED_CHARACTERS + hex.length && this.writes.length > 1) {
      this.size -= this.writes.shift()?.hex.length ?? 0;
    }
    const last = this.writes.reduceRight(
      (joined, each) => (joined.length < hex.length ? each.hex + joined : joined),
      "",
    );
    return { ...write, hex: last, text: this.writes.map((each) => each.text).join("") };
  }
}

/** Text or a pattern to find, exact bytes in `hex`, and any of the event's own fields. */
function outputStep(
  name: string,
  type: EventType,
  what: string,
  details: Record<string, Check<unknown>> = {},
): StepKind {
  return step({
    name,
    doc: `Waits for ${what} that holds this text or matches this /pattern/, or has these fields.`,
    value: either(text, fields({ ...details, text, hex: text })),
    options: WAITS,
    hears: [type],
    prepare(written, { within }) {
      const {
        text: content,
        hex,
        ...wanted
      } = typeof written === "string" ? { text: written } : written;
      const wantedText = content === undefined ? undefined : pattern(content, name);
      const wantedHex = hex === undefined ? undefined : bytes({ hex }, name).toString("hex");
      const exact = Object.entries({ ...wanted, ...(wantedHex && { hex: wantedHex }) });
      const fits = (message?: Message): boolean =>
        message !== undefined &&
        exact.every(([key, value]) => message[key] === value) &&
        (!wantedText || matches(wantedText, message.text));
      return (stage) => {
        const lines: Line[] = [];
        const completes = (event: DeviceEvent): boolean => {
          if (event.type !== "uart") return false;
          const line = lines[event.port] ?? new Line();
          lines[event.port] = line;
          return fits(line.join({ ...event }, wantedHex));
        };
        return stage.expectEvent(type, {
          within,
          expected: `${what} with ${showValue(written)}`,
          find: (events) => events.findIndex((event) => fits(messageOf(event)) || completes(event)),
          show(event) {
            const message = messageOf(event);
            if (!message) return "no data";
            return [
              showBytes(message),
              ...Object.keys(details).map((key) => `${key} ${message[key]}`),
            ].join(" ");
          },
        });
      };
    },
  });
}

export const EXPECT_OUTPUT = [
  outputStep("expect-packet", "packet", "a radio packet", { frequency: between(1, 2 ** 32) }),
  outputStep("expect-uart", "uart", "a write to a serial port", { port: whole(0, 1) }),
  outputStep("expect-mesh", "mesh", "a mesh message"),
  outputStep("expect-ble", "ble", "a BLE notification", { uuid: text }),
  outputStep("expect-mqtt", "mqtt", "an MQTT message", { topic: text, retain: flag }),
  outputStep("expect-net", "net", "a network message"),
];
