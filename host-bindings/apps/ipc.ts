import { DeviceError, ERRNO } from "../../devices/errno.ts";
import { decodeName } from "../../support/byte-names.ts";
import type { Context } from "../context.ts";
import { family } from "../define.ts";
import { bytesIn, bytesOut, cBytes, i32 } from "../params.ts";
import { type Wait, waitFor } from "../wait.ts";
import { MAX_SUBSCRIBERS, MAX_TOPIC_BYTES, MAX_TOPICS, topicsOf } from "./topics.ts";

const env = family("ipc", { needs: "ipc" });

const NO_TOPIC = { EINVAL: "the topic is empty" };
const NOT_SUBSCRIBED = { ...NO_TOPIC, ENOENT: "the app has not subscribed" };
const RECEIVE_ERRORS = {
  ...NOT_SUBSCRIBED,
  EINVAL: "the topic or the buffer is empty",
  EAGAIN: "nothing came",
};

function nameOf({ app }: Context, topic: Uint8Array): string {
  if (topic.length === 0) throw new DeviceError("EINVAL");
  if (topic.length > MAX_TOPIC_BYTES) {
    app.warn(
      "topic-too-long",
      `a topic's name is over ${MAX_TOPIC_BYTES} bytes, so a device would never deliver on it`,
      "Shorten it.",
    );
  }
  return decodeName(topic.subarray(0, MAX_TOPIC_BYTES));
}

function receive(
  context: Context,
  topic: Uint8Array,
  buf: Uint8Array,
  timeoutMs: number,
): number | Wait {
  if (buf.length === 0) return -ERRNO.EINVAL;
  const name = nameOf(context, topic);
  const queue = topicsOf(context).queue(name, context.app);
  return waitFor(context.clock, timeoutMs, -ERRNO.EAGAIN, () => {
    const message = queue.shift()?.subarray(0, buf.length);
    if (message) buf.set(message);
    return message?.length;
  });
}

export const IPC = [
  env({
    name: "msg_subscribe",
    doc: "Subscribes to a topic; twice is fine. `akira.lifecycle` carries a 32-byte name and an i32 state on each start, stop and crash.",
    params: { topic: cBytes },
    roles: { topic: "topic" },
    errors: {
      ...NO_TOPIC,
      ENOMEM: `there are ${MAX_TOPICS} topics, or this one has ${MAX_SUBSCRIBERS} subscribers`,
    },
    run: (context, { topic }) => topicsOf(context).subscribe(nameOf(context, topic), context.app),
  }),
  env({
    name: "msg_unsubscribe",
    doc: "Leaves a topic, and drops its unread messages.",
    params: { topic: cBytes },
    roles: { topic: "topic" },
    errors: NOT_SUBSCRIBED,
    run: (context, { topic }) => topicsOf(context).unsubscribe(nameOf(context, topic), context.app),
  }),
  env({
    name: "msg_publish",
    doc: "Sends to every subscriber, the sender included, and returns how many had room. A queue holds 2 messages (4 on the AkiraConsole).",
    params: { topic: cBytes, data: bytesIn("len") },
    roles: { topic: "topic", data: "handover" },
    errors: { ...NO_TOPIC, EMSGSIZE: "it is not 1 to 64 bytes (256 on the AkiraConsole)" },
    run: (context, { topic, data }) => topicsOf(context).publish(nameOf(context, topic), data),
  }),
  env({
    name: "msg_recv",
    doc: "Waits for a message and returns the bytes copied; what does not fit is lost. A negative timeout waits for ever.",
    params: { topic: cBytes, buf: bytesOut("buf_len"), timeout_ms: i32 },
    roles: { topic: "topic", buf: "source" },
    errors: RECEIVE_ERRORS,
    run: (context, { topic, buf, timeout_ms }) => receive(context, topic, buf, timeout_ms),
  }),
  env({
    name: "msg_try_recv",
    doc: "As `msg_recv`, without waiting.",
    params: { topic: cBytes, buf: bytesOut("buf_len") },
    roles: { topic: "topic", buf: "source" },
    errors: RECEIVE_ERRORS,
    run: (context, { topic, buf }) => receive(context, topic, buf, 0),
  }),
  env({
    name: "msg_pending",
    doc: "How many messages wait on a topic.",
    params: { topic: cBytes },
    roles: { topic: "topic" },
    errors: NOT_SUBSCRIBED,
    run: (context, { topic }) =>
      topicsOf(context).queue(nameOf(context, topic), context.app).length,
  }),
];
