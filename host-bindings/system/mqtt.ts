import { DeviceError, ERRNO } from "../../devices/errno.ts";
import type { MqttSession } from "../../devices/sim/system/mqtt.ts";
import type { Publication } from "../../devices/sim/system/mqtt-broker.ts";
import { isFilter, isTopic } from "../../devices/sim/system/mqtt-topics.ts";
import { utf8Length } from "../../support/bytes.ts";
import { andThen, type Eventually } from "../../support/eventually.ts";
import { scoped } from "../../support/scoped.ts";
import { copyInto, usable, within } from "../arguments.ts";
import type { CallingApp, Context } from "../context.ts";
import { family } from "../define.ts";
import { writeCString } from "../memory.ts";
import { bytesIn, bytesOut, cString, i32 } from "../params.ts";
import { waitFor } from "../wait.ts";

export const mqtt = family("mqtt", { needs: "mqtt", since: "1.6.5" });

const MAX_BYTES = { topic: 128, payload: 1024, filter: 79 };
const MAX_FILTERS = 4;
const [BURST, MICROS_PER_PUBLICATION] = [20, 100_000];

export const PUBLISHING_ERRORS = {
  ENOTCONN: "the board is not connected to its broker",
  EBUSY: "over 20 messages at once, then 10 a second",
};

/** `paidUntil` is when the app's quota of messages will be full again. */
const clientOf = scoped((_: CallingApp): { session?: MqttSession; paidUntil: number } => ({
  paidUntil: 0,
}));

export function sessionOf({ app, board }: Context): Eventually<MqttSession> {
  const client = clientOf(app);
  if (client.session) return client.session;
  return andThen(board.mqtt.prepare(), () => {
    client.session = board.mqtt.open();
    app.onExit(client.session.close);
    return client.session;
  });
}

export function publish(context: Context, publication: Publication): Eventually<void> {
  within(utf8Length(publication.topic), 0, MAX_BYTES.topic, "EMSGSIZE");
  within(publication.data.length, 0, MAX_BYTES.payload, "EMSGSIZE");
  if (!isTopic(publication.topic)) throw new DeviceError("EINVAL");
  const client = clientOf(context.app);
  const now = context.clock.micros;
  const paidUntil = Math.max(client.paidUntil, now) + MICROS_PER_PUBLICATION;
  if (paidUntil - now > BURST * MICROS_PER_PUBLICATION) throw new DeviceError("EBUSY");
  const published = andThen(sessionOf(context), () => context.board.mqtt.publish(publication));
  return andThen(published, () => {
    client.paidUntil = paidUntil;
  });
}

export function subscribe(context: Context, filter: string): Eventually<void> {
  within(utf8Length(filter), 0, MAX_BYTES.filter, "EMSGSIZE");
  if (!isFilter(filter)) throw new DeviceError("EINVAL");
  return andThen(sessionOf(context), (session) => {
    if (!session.filters.has(filter)) within(session.filters.size, 0, MAX_FILTERS - 1, "ENOSPC");
    return context.board.mqtt.subscribe(session, filter);
  });
}

export const MQTT = [
  mqtt({
    name: "mqtt_connected",
    doc: "1 while the board is connected to its broker, else 0.",
    params: {},
    run: (context) => andThen(sessionOf(context), () => Number(context.board.mqtt.connected)),
  }),
  mqtt({
    name: "mqtt_publish",
    doc: "Publishes with QoS 0, or 1 for any other value.",
    params: { topic: cString, payload: bytesIn("len"), qos: i32, retain: i32 },
    roles: { topic: "topic", payload: "sink" },
    errors: {
      EINVAL: "the topic is empty, or has a wildcard or a control character",
      EMSGSIZE: "the topic is over 128 bytes, or the payload over 1024",
      ...PUBLISHING_ERRORS,
    },
    run: (context, { topic, payload, qos, retain }) =>
      publish(context, { topic, data: payload, qos: qos ? 1 : 0, retain: retain !== 0 }),
  }),
  mqtt({
    name: "mqtt_subscribe",
    doc: "Subscribes to a filter, with + and # as wildcards, for as long as the app runs.",
    params: { topic: cString },
    roles: { topic: "topic" },
    errors: {
      EINVAL: "a malformed filter",
      EMSGSIZE: "it is over 79 bytes",
      ENOSPC: "the app has 4 already",
      ENOTCONN: "the board is not connected; the filter applies once it is",
    },
    run: (context, { topic }) => subscribe(context, topic),
  }),
  mqtt({
    name: "mqtt_poll",
    doc:
      "Takes the oldest of the 16 newest messages, and returns the payload bytes copied. The topic " +
      "ends in a NUL. A negative timeout waits for ever.",
    params: { topic: bytesOut("topic_cap"), payload: bytesOut("payload_cap"), timeout_ms: i32 },
    errors: { EAGAIN: "none came in time", EINVAL: "a buffer has no room" },
    run(context, { topic, payload, timeout_ms }) {
      for (const buffer of [topic, payload]) usable(buffer);
      return andThen(sessionOf(context), ({ inbox }) =>
        waitFor(context.clock, timeout_ms, -ERRNO.EAGAIN, () => {
          const message = inbox.shift();
          if (!message) return undefined;
          writeCString(topic, message.topic);
          return copyInto(payload, message.data);
        }),
      );
    },
  }),
];
