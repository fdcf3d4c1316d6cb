import { DeviceError } from "../../devices/errno.ts";
import { DEFAULT_IPC, type IpcSpec } from "../../devices/hardware.ts";
import { viewOf } from "../../support/bytes.ts";
import { scoped } from "../../support/scoped.ts";
import { APP_STATES, type AppState, type CallingApp, type Context } from "../context.ts";
import { writeCString } from "../memory.ts";

export const MAX_TOPICS = 8;
export const MAX_SUBSCRIBERS = 4;
export const MAX_TOPIC_BYTES = 31;

const LIFECYCLE = { topic: "akira.lifecycle", nameBytes: 32, bytes: 36 } as const;

interface Subscription {
  readonly queue: Uint8Array[];
  readonly release: () => void;
}

/** A device's message bus. A topic exists while it has a subscriber. */
class Topics {
  private readonly topics = new Map<string, Map<CallingApp, Subscription>>();

  constructor(private readonly limits: IpcSpec) {}

  subscribe(topic: string, app: CallingApp): void {
    const subscribers = this.topics.get(topic) ?? new Map<CallingApp, Subscription>();
    if (subscribers.has(app)) return;
    const noRoom =
      subscribers.size === 0 ? this.topics.size >= MAX_TOPICS : subscribers.size >= MAX_SUBSCRIBERS;
    if (noRoom) throw new DeviceError("ENOMEM");
    const release = app.hold("subscription", () => this.unsubscribe(topic, app));
    this.topics.set(topic, subscribers.set(app, { queue: [], release }));
  }

  unsubscribe(topic: string, app: CallingApp): void {
    this.subscription(topic, app).release();
    const subscribers = this.topics.get(topic);
    subscribers?.delete(app);
    if (subscribers?.size === 0) this.topics.delete(topic);
  }

  /** Returns how many subscribers received the message. One whose queue is full misses it. */
  publish(topic: string, message: Uint8Array): number {
    if (message.length === 0 || message.length > this.limits.messageBytes) {
      throw new DeviceError("EMSGSIZE");
    }
    const subscriptions = [...(this.topics.get(topic)?.values() ?? [])];
    const open = subscriptions.filter(({ queue }) => queue.length < this.limits.queueDepth);
    for (const { queue } of open) queue.push(message.slice());
    return open.length;
  }

  queue(topic: string, app: CallingApp): Uint8Array[] {
    return this.subscription(topic, app).queue;
  }

  private subscription(topic: string, app: CallingApp): Subscription {
    const subscription = this.topics.get(topic)?.get(app);
    if (subscription) return subscription;
    throw new DeviceError("ENOENT");
  }
}

function lifecycleMessage(name: string, state: AppState): Uint8Array {
  const message = new Uint8Array(LIFECYCLE.bytes);
  writeCString(message.subarray(0, LIFECYCLE.nameBytes), name);
  viewOf(message).setInt32(LIFECYCLE.nameBytes, APP_STATES.indexOf(state), true);
  return message;
}

const topicsByBoard = scoped<Context["board"], { topics?: Topics }>(() => ({}));

export function topicsOf({ board, apps }: Context): Topics {
  const slot = topicsByBoard(board);
  if (slot.topics) return slot.topics;
  const topics = new Topics({ ...DEFAULT_IPC, ...board.hardware.ipc });
  apps.onChange((name, state) => topics.publish(LIFECYCLE.topic, lifecycleMessage(name, state)));
  slot.topics = topics;
  return topics;
}
