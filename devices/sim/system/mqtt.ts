import { andThen, type Eventually } from "../../../support/eventually.ts";
import { scoped } from "../../../support/scoped.ts";
import { fields, flag, refuse, text, type ValueOf, whole, words } from "../../../support/shape.ts";
import type { Part, PeripheralContext, World } from "../../context.ts";
import { junk, mostly, pick } from "../../draw.ts";
import { DeviceError } from "../../errno.ts";
import { definePeripheral } from "../../peripheral.ts";
import { excerptOf, payload, type ShownBytes, show } from "../payload.ts";
import { keepRecent } from "../recent.ts";
import type { Publication } from "./mqtt-broker.ts";
import { InProcessBroker, type MqttMessage, type MqttService } from "./mqtt-broker.ts";
import { isTopic, matches } from "./mqtt-topics.ts";

export const MAX_INPUT_BYTES = 65_535;

/** What the firmware keeps of a message that arrives. */
const KEPT = { topic: 79, payload: 160 };
const QUEUE_DEPTH = 16;

export interface MqttState {
  readonly connected: boolean;
  readonly node: string;
  readonly subscriptions: string[];
  /** The in-process broker's retained messages. */
  readonly retained: ({ topic: string } & ShownBytes)[];
}

/** The board published. */
export interface MqttEvent extends ShownBytes, Omit<Publication, "data"> {
  readonly type: "mqtt";
}

/** One app's share of the board's connection. */
export interface MqttSession {
  readonly filters: Set<string>;
  readonly inbox: MqttMessage[];
  close(): void;
}

const readMqttInput = fields({
  /** Another client publishes on this topic. With a real broker, only this board sees it. */
  topic: words(MAX_INPUT_BYTES),
  data: payload(0, MAX_INPUT_BYTES),
  retain: flag,
  /** False cuts the board off from its broker. */
  connected: flag,
  /** The board's name in Home Assistant's topics. By default `akira_` and six digits from the seed. */
  node: words(32),
});

type MqttInput = ValueOf<typeof readMqttInput>;

const brokerOf = scoped((_: World) => new InProcessBroker());

/** The firmware's one connection to a broker. A real broker is dialled when an app first asks. */
export class Mqtt implements Part<MqttInput, MqttState> {
  node: string;
  connected: boolean;
  private remote: MqttService | undefined;
  private dialling: Promise<void> | undefined;
  private readonly sessions = new Set<MqttSession>();
  private readonly broker: InProcessBroker;

  constructor(private readonly context: PeripheralContext<MqttEvent>) {
    const serial = context.random.fork("mqtt").below(2 ** 24);
    this.node = `akira_${serial.toString(16).padStart(6, "0")}`;
    this.connected = !context.mqttUrl;
    this.broker = context.mqttUrl ? new InProcessBroker() : brokerOf(context.world);
    this.broker.clients.add(this.receive);
  }

  /** Wait for this before the first `open`. It dials a real broker, once. */
  prepare(): Eventually<void> {
    if (!this.context.mqttUrl || this.remote) return undefined;
    this.dialling ??= Promise.resolve(this.context.outside.mqtt()).then(async (remote) => {
      this.connected = await remote.connect();
      this.remote = remote;
    });
    return this.dialling;
  }

  open(): MqttSession {
    const { mqttUrl, outside } = this.context;
    const releaseTime = mqttUrl ? outside.holdRealTime() : undefined;
    const session: MqttSession = {
      filters: new Set(),
      inbox: [],
      close: () => {
        this.sessions.delete(session);
        const unwanted = [...session.filters].filter((each) => !this.filters().includes(each));
        for (const filter of unwanted) void this.remote?.unsubscribe(filter);
        releaseTime?.();
      },
    };
    this.sessions.add(session);
    return session;
  }

  publish({ data, ...header }: Publication): Eventually<void> {
    const publication = { ...header, data: Uint8Array.from(data) };
    return andThen(this.connected && (this.remote?.publish(publication) ?? true), (isSent) => {
      if (!isSent) throw new DeviceError("ENOTCONN");
      this.context.emit({ type: "mqtt", ...header, ...show(publication.data) });
      if (!this.remote) this.broker.publish(publication);
    });
  }

  /** The filter is kept even when this fails, and applies once there is a connection. */
  subscribe(session: MqttSession, filter: string): Eventually<void> {
    session.filters.add(filter);
    return andThen(this.remote?.subscribe(filter) ?? true, (isAccepted) => {
      if (!isAccepted || !this.connected) throw new DeviceError("ENOTCONN");
      for (const message of this.broker.retainedFor(filter)) this.enqueue(session, message);
    });
  }

  accept(input: MqttInput): void {
    const { topic, data, retain = false, connected, node } = input;
    if (topic === undefined ? data : !isTopic(topic)) {
      refuse("mqtt.topic", topic, "a topic without wildcards");
    }
    if (node !== undefined && !/^[\w-]+$/.test(node)) {
      refuse("mqtt.node", node, "letters, digits, _ and -");
    }
    this.node = node ?? this.node;
    if (connected !== undefined) this.setConnected(connected);
    if (topic === undefined) return;
    this.broker.publish({ topic, data: data ?? new Uint8Array(), qos: 0, retain });
  }

  state(): MqttState {
    const { connected, node } = this;
    const retained = [...this.broker.retained].map(([topic, data]) => ({ topic, ...show(data) }));
    return { connected, node, subscriptions: this.filters(), retained };
  }

  /** As `state`, but without the retained messages' bytes, of which there can be megabytes. */
  summary(): object {
    const { connected, node, broker } = this;
    return {
      connected,
      node,
      subscriptions: this.filters(),
      retained: [...broker.retained.keys()],
    };
  }

  shutDown(): void {
    this.broker.clients.delete(this.receive);
  }

  /** Subscribing again after a reconnection brings the retained messages again. */
  private setConnected(connected: boolean): void {
    const returning = connected && !this.connected;
    this.connected = connected;
    if (returning) for (const [topic, data] of this.broker.retained) this.receive({ topic, data });
  }

  private filters(): string[] {
    return [...new Set([...this.sessions].flatMap((session) => [...session.filters]))];
  }

  private readonly receive = (message: MqttMessage): void => {
    if (!this.connected) return;
    for (const session of this.sessions) {
      const wanted = [...session.filters].some((filter) => matches(filter, message.topic));
      if (wanted) this.enqueue(session, message);
    }
  };

  private enqueue(session: MqttSession, { topic, data }: MqttMessage): void {
    if (topic.length > KEPT.topic || data.length > KEPT.payload) {
      this.context.warn(
        "data-cut",
        `An MQTT message was cut to ${KEPT.topic} bytes of topic and ${KEPT.payload} of payload, as on a device`,
      );
    }
    const kept = { topic: topic.slice(0, KEPT.topic), data: data.subarray(0, KEPT.payload) };
    keepRecent(session.inbox, kept, QUEUE_DEPTH);
  }
}

export const mqtt = definePeripheral({
  name: "mqtt",
  doc: "Another client publishes, or the broker goes away.",
  usedBy: /^(mqtt|ha)_/,
  input: readMqttInput,
  create: (context: PeripheralContext<MqttEvent>) => new Mqtt(context),
  events: {
    mqtt: {
      expect: { what: "an MQTT message", fields: { topic: text, qos: whole(0, 1), retain: flag } },
      hasOwnStep: true,
      describe: ({ topic, hex }) => ["mqtt", `${topic}  ${excerptOf(hex)}`],
    },
  },
  step: { early: ["connected", "node"] },
  moves: [
    { weight: 1, draw: (random) => ({ mqtt: { connected: !mostly(random) } }) },
    {
      when: /^mqtt_subscribe$/,
      weight: 6,
      draw(random, _, words) {
        const filter =
          pick(
            random,
            words.filter((word) => word.includes("/")),
          ) ?? pick(random, words);
        const topic = filter?.replace(/[+#]/g, "a");
        return topic ? { mqtt: { topic, data: junk(random, KEPT.payload) } } : undefined;
      },
    },
  ],
  panel: { title: "MQTT", summary: (link) => link.summary() },
});
