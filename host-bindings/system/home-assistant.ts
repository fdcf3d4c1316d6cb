import { DeviceError } from "../../devices/errno.ts";
import { encodeUtf8, utf8Length, viewOf } from "../../support/bytes.ts";
import { andThen, type Eventually } from "../../support/eventually.ts";
import { isRecord } from "../../support/json.ts";
import { within } from "../arguments.ts";
import type { Context } from "../context.ts";
import { guestText } from "../memory.ts";
import { cString, i32, intOut } from "../params.ts";
import { waitFor } from "../wait.ts";
import { mqtt, PUBLISHING_ERRORS, publish, sessionOf, subscribe } from "./mqtt.ts";

const [STATE, BRIGHTNESS, COLOUR] = [1, 2, 4];
const MAX_NAME_BYTES = 48;

const BAD_ID = "the id is not 1 to 32 letters, digits, _ and -";

function topicOf({ board }: Context, id: string, leaf: "set" | "state"): string {
  if (!/^[\w-]{1,32}$/.test(id)) throw new DeviceError("EINVAL");
  return `${board.mqtt.node}/light/${id}/${leaf}`;
}

function retain(context: Context, topic: string, qos: 0 | 1, json: object): Eventually<void> {
  return publish(context, { topic, data: encodeUtf8(JSON.stringify(json)), qos, retain: true });
}

/** Parses the fields of a command in Home Assistant's JSON schema that a light understands. */
function parseCommand(data: Uint8Array): { on?: number; brightness?: number; colour?: number[] } {
  let command: unknown;
  try {
    command = JSON.parse(guestText(data));
  } catch {
    return {};
  }
  if (!isRecord(command)) return {};
  const { state, brightness, color } = command;
  const isLevel = (value: unknown): value is number => typeof value === "number" && value >= 0;
  const colour = isRecord(color) ? [color.r, color.g, color.b] : undefined;
  return {
    on: state === "ON" || state === "OFF" ? Number(state === "ON") : undefined,
    brightness: isLevel(brightness) ? brightness : undefined,
    colour: colour?.every(isLevel) ? colour : undefined,
  };
}

/** Returns `bit` if there were values to write. */
function store(bit: number, targets: Uint8Array[], values: (number | undefined)[] = []): number {
  if (values[0] === undefined) return 0;
  for (const [index, target] of targets.entries()) {
    viewOf(target).setInt32(0, values[index] ?? 0, true);
  }
  return bit;
}

export const HOME_ASSISTANT = [
  mqtt({
    name: "ha_light_register",
    doc: "Announces an RGB light to Home Assistant, and subscribes to NODE/light/ID/set.",
    params: { object_id: cString, name: cString },
    roles: { object_id: "topic", name: "sink" },
    errors: {
      EINVAL: `${BAD_ID}, or the name is not 1 to 48 bytes`,
      ENOSPC: "the app has 4 subscriptions already",
      ...PUBLISHING_ERRORS,
    },
    run(context, { object_id, name }) {
      const { node } = context.board.mqtt;
      within(utf8Length(name), 1, MAX_NAME_BYTES);
      const announced = retain(context, `homeassistant/light/${node}_${object_id}/config`, 1, {
        name,
        unique_id: `${node}_${object_id}`,
        schema: "json",
        command_topic: topicOf(context, object_id, "set"),
        state_topic: topicOf(context, object_id, "state"),
        brightness: true,
        supported_color_modes: ["rgb"],
        device: { identifiers: [node], name: `AkiraOS ${node}`, model: "AkiraOS" },
      });
      return andThen(announced, () => subscribe(context, topicOf(context, object_id, "set")));
    },
  }),
  mqtt({
    name: "ha_light_report",
    doc: "Publishes the light's state, retained, on NODE/light/ID/state. Levels are 0 to 255.",
    params: { object_id: cString, on: i32, brightness: i32, r: i32, g: i32, b: i32 },
    roles: { object_id: "topic", brightness: "sink", r: "sink", g: "sink", b: "sink" },
    errors: { EINVAL: BAD_ID, ...PUBLISHING_ERRORS },
    run(context, { object_id, on, brightness, r, g, b }) {
      const color = { r: r & 0xff, g: g & 0xff, b: b & 0xff };
      const lit = { state: "ON", brightness: brightness & 0xff, color_mode: "rgb", color };
      return retain(context, topicOf(context, object_id, "state"), 0, on ? lit : { state: "OFF" });
    },
  }),
  mqtt({
    name: "ha_light_poll",
    doc:
      "Waits for a command, discarding other messages. Returns 0, or the fields it wrote: 1 state, " +
      "2 brightness, 4 colour. A negative timeout does not wait.",
    params: {
      object_id: cString,
      on: intOut,
      brightness: intOut,
      r: intOut,
      g: intOut,
      b: intOut,
      timeout_ms: i32,
    },
    roles: { object_id: "topic" },
    errors: { EINVAL: BAD_ID },
    run(context, { object_id, on, brightness, r, g, b, timeout_ms }) {
      const wanted = topicOf(context, object_id, "set");
      return andThen(sessionOf(context), ({ inbox }) =>
        waitFor(context.clock, Math.max(timeout_ms, 0), 0, () => {
          let message = inbox.shift();
          while (message && message.topic !== wanted) message = inbox.shift();
          if (!message) return undefined;
          const command = parseCommand(message.data);
          return (
            store(STATE, [on], [command.on]) |
            store(BRIGHTNESS, [brightness], [command.brightness]) |
            store(COLOUR, [r, g, b], command.colour)
          );
        }),
      );
    },
  }),
];
