import { AkiraError } from "../../../support/errors.ts";
import type { Port } from "../port.ts";
import { COMMAND, Decoder, type Message, SYSEX } from "./codec.ts";

const MAX_UNCLAIMED = 256;

export interface Reply extends Message {
  /** The messages that came between the request and this reply. */
  readonly before: readonly Message[];
}

/** Requests and their replies. Firmata has no flow control, so there is only ever one in flight. */
export class FirmataLink {
  /** Once set, a board that announces itself has restarted and forgotten its pins. */
  isIntroduced = false;
  /** Each pin's mode, as last set from here. */
  readonly modes = new Map<number, number>();
  private messages: Message[] = [];

  constructor(private readonly port: Port) {
    const decoder = new Decoder();
    port.onData = (chunk) => {
      const arrived = decoder.push(chunk);
      this.messages = [...this.messages.slice(-MAX_UNCLAIMED), ...arrived];
      if (!this.isIntroduced || !arrived.some(({ type }) => type === SYSEX.firmware)) return;
      const remedy = "Check its power: a motor or a short circuit can cause a reset.";
      port.lose(new AkiraError(`The board on ${port.path} restarted`, remedy, "device"));
    };
  }

  ask(request: readonly number[], type: number, millis?: number): Promise<Reply> {
    this.messages = [];
    const find = (): Reply | undefined => {
      const at = this.messages.findIndex((message) => message.type === type);
      const message = this.messages[at];
      return message && { ...message, before: this.messages.slice(0, at) };
    };
    return this.port.request(Uint8Array.from(request), find, millis);
  }

  /** Commands get no reply, so a version query follows them, and its answer shows them done. */
  tell(commands: readonly number[] = []): Promise<Reply> {
    return this.ask([...commands, COMMAND.version], COMMAND.version);
  }

  /** Returns the command that puts a pin in this mode, or nothing if it is in that mode already. */
  entering(pin: number, mode: number): number[] {
    if (this.modes.get(pin) === mode) return [];
    this.modes.set(pin, mode);
    return [COMMAND.pinMode, pin, mode];
  }
}
