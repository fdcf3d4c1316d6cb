import { matches } from "./mqtt-topics.ts";

const MAX_RETAINED = { topics: 1024, bytes: 4 * 2 ** 20 };

export interface MqttMessage {
  readonly topic: string;
  readonly data: Uint8Array;
}

export interface Publication extends MqttMessage {
  readonly qos: 0 | 1;
  readonly retain: boolean;
}

/** The service behind `--mqtt URL`. It brings messages, and news of the connection, as inputs. */
export interface MqttService {
  /** Each method returns false if the broker was not reached. After a failure the client keeps trying. */
  connect(): Promise<boolean>;
  publish(publication: Publication): Promise<boolean>;
  subscribe(filter: string): Promise<boolean>;
  unsubscribe(filter: string): Promise<boolean>;
}

/** The broker that the boards of one run share when there is no real one. */
export class InProcessBroker {
  readonly clients = new Set<(message: MqttMessage) => void>();
  readonly retained = new Map<string, Uint8Array>();
  private retainedBytes = 0;

  publish({ topic, data, retain }: Publication): void {
    if (retain) {
      // An empty message clears the topic. Past a limit, the oldest topics are forgotten.
      this.forget(topic);
      if (data.length > 0) {
        this.retained.set(topic, data);
        this.retainedBytes += topic.length + data.length;
      }
      for (const oldest of this.retained.keys()) {
        const { topics, bytes } = MAX_RETAINED;
        if (this.retained.size <= topics && this.retainedBytes <= bytes) break;
        this.forget(oldest);
      }
    }
    for (const deliver of this.clients) deliver({ topic, data });
  }

  retainedFor(filter: string): MqttMessage[] {
    return [...this.retained]
      .filter(([topic]) => matches(filter, topic))
      .map(([topic, data]) => ({ topic, data }));
  }

  private forget(topic: string): void {
    const data = this.retained.get(topic);
    if (data) this.retainedBytes -= topic.length + data.length;
    this.retained.delete(topic);
  }
}
