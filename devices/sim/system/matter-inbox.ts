import type { Warn } from "../../../support/warnings.ts";

const DEPTH = 4;
const KEPT_BYTES = 64;

export interface AttributeReport {
  readonly kind: "report";
  readonly eui64: Uint8Array;
  readonly attribute: number;
  readonly data: Uint8Array;
}

export interface Command {
  readonly kind: "command";
  readonly endpoint: number;
  readonly cluster: number;
  readonly command: number;
  readonly data: Uint8Array;
}

export type MatterMessage = AttributeReport | Command;

/** The firmware's one queue of what the co-processor sends, for both kinds of message and for all apps. */
export class MatterInbox {
  private readonly messages: MatterMessage[] = [];

  constructor(private readonly warn: Warn) {}

  get length(): number {
    return this.messages.length;
  }

  add(message: MatterMessage): void {
    if (this.messages.length === DEPTH) {
      this.warn(
        "data-dropped",
        `A Matter ${message.kind} was dropped because ${DEPTH} messages were waiting, as on a device`,
        "Poll more often.",
      );
      return;
    }
    if (message.data.length > KEPT_BYTES) {
      this.warn(
        "data-cut",
        `A Matter ${message.kind} was cut to ${KEPT_BYTES} bytes, as on a device`,
      );
    }
    this.messages.push({ ...message, data: message.data.subarray(0, KEPT_BYTES) });
  }

  take(): MatterMessage | undefined {
    return this.messages.shift();
  }

  clear(): void {
    this.messages.length = 0;
  }
}
