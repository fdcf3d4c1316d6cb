import { connect, type MqttClient } from "mqtt";
import { MAX_INPUT_BYTES } from "../../devices/sim/system/mqtt.ts";
import type { MqttService, Publication } from "../../devices/sim/system/mqtt-broker.ts";
import { isTopic } from "../../devices/sim/system/mqtt-topics.ts";
import type { Service, ServiceContext } from "../../runtime/outside/services.ts";
import { AkiraError, codeOf, messageOf } from "../../support/errors.ts";

const SCHEMES = ["mqtt:", "mqtts:", "ws:", "wss:"];
/** An app waits for each answer, so a silent broker must not keep it long. */
const PATIENCE_MS = 5000;
const RETRY_MS = 500;
/** The most messages that may wait for the board. Further ones are dropped, as QoS 0 allows. */
const MAX_UNDELIVERED = 256;

/** Parses the broker's URL. Error messages never repeat it, since it may hold a password. */
function parseUrl(written = ""): URL {
  const text = written.includes("://") ? written : `mqtt://${written}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.hostname && SCHEMES.includes(url.protocol)) return url;
  throw new AkiraError(
    "The MQTT broker's address is not a URL that can be used",
    "Write mqtt://HOST:PORT, or use mqtts, ws or wss.",
  );
}

/** Resolves to true if `work` succeeds in time. */
function inTime(work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS, false);
    const settle = (succeeded: boolean) => () => {
      clearTimeout(timer);
      resolve(succeeded);
    };
    work.then(settle(true), settle(false));
  });
}

/** A board's connection to the broker of `--mqtt URL`. */
export class MqttClientService implements MqttService, Service {
  private client: MqttClient | undefined;
  private readonly filters = new Set<string>();
  private undelivered = 0;

  constructor(private readonly context: ServiceContext) {}

  async connect(): Promise<boolean> {
    try {
      const client = this.dial(parseUrl(this.context.setup.mqttUrl));
      return await new Promise((resolve) => {
        client.once("connect", () => resolve(true)).once("close", () => resolve(false));
      });
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      this.context.fail(error);
      return false;
    }
  }

  publish({ topic, data, qos, retain }: Publication): Promise<boolean> {
    return this.ask((client) => client.publishAsync(topic, Buffer.from(data), { qos, retain }));
  }

  subscribe(filter: string): Promise<boolean> {
    this.filters.add(filter);
    return this.ask((client) => client.subscribeAsync(filter));
  }

  unsubscribe(filter: string): Promise<boolean> {
    this.filters.delete(filter);
    return this.ask((client) => client.unsubscribeAsync(filter));
  }

  async shutDown(): Promise<void> {
    this.client?.removeAllListeners("message");
    const closedPolitely = await this.ask((client) => client.endAsync());
    if (!closedPolitely) this.client?.end(true).stream.destroy();
  }

  private async ask(request: (client: MqttClient) => Promise<unknown>): Promise<boolean> {
    return this.client?.connected ? inTime(request(this.client)) : false;
  }

  private dial(url: URL): MqttClient {
    const client = connect(url.href, {
      connectTimeout: PATIENCE_MS,
      reconnectPeriod: RETRY_MS,
      // `filters` also has those that were asked for while there was no connection.
      resubscribe: false,
    });
    const tell = (connected: boolean) => void this.context.send("mqtt", { connected });
    client.on("connect", () => {
      tell(true);
      if (this.filters.size > 0) client.subscribe([...this.filters]);
    });
    client.on("offline", () => tell(false));
    client.on("message", (topic, data) => this.deliver(topic, data));
    client.on("error", (error) => {
      this.context.warn(
        "broker-unreachable",
        `Cannot reach the MQTT broker at ${url.host}: ${codeOf(error) ?? messageOf(error)}`,
        "Check that it is running, and its address and password. Apps see it as disconnected.",
      );
    });
    this.client = client;
    return client;
  }

  private deliver(topic: string, data: Buffer): void {
    if (this.undelivered >= MAX_UNDELIVERED || !isTopic(topic)) return;
    this.undelivered++;
    const message = { topic, data: Uint8Array.from(data.subarray(0, MAX_INPUT_BYTES)) };
    void this.context.send("mqtt", message).finally(() => this.undelivered--);
  }
}
