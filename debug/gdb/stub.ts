import { decodeUtf8, encodeLatin1, fromHex } from "../../support/bytes.ts";
import type { Debugger } from "../debugger.ts";
import { framed, hexOf, type Incoming, MAX_PACKET_BYTES, PacketReader } from "./packets.ts";
import { answer, OK, REFUSED } from "./requests.ts";

/** A character is at most three bytes of UTF-8, and so six digits. */
const CHARACTERS_PER_PACKET = Math.floor(MAX_PACKET_BYTES / 8);

/** The way to a debugger, such as a socket. */
export interface Channel {
  send(bytes: Uint8Array): void;
  close(): void;
}

/** Speaks the GDB remote protocol to one debugger. */
export class Stub {
  /** A sound packet has come, so the peer is a debugger. */
  hasSpoken = false;
  private readonly reader = new PacketReader();
  private acknowledges = true;
  /** The debugger has resumed the app, and waits to be told that it has stopped or ended. */
  private isAwaited = false;
  private isOver = false;

  constructor(
    private readonly session: Debugger,
    private readonly channel: Channel,
    /** Carries out a `monitor` command, and returns what to print. It must not reject. */
    private readonly monitor: (line: string) => Promise<string>,
  ) {}

  /** Hand it no more bytes until the result has settled. */
  async receive(bytes: Uint8Array): Promise<void> {
    for (const incoming of this.reader.read(bytes)) if (!this.isOver) await this.handle(incoming);
  }

  reportStop(): void {
    if (!this.isAwaited) return;
    this.isAwaited = false;
    this.send(answer(this.session, "?"));
  }

  /** Tells the debugger that the run is over, and hangs up. */
  reportExit(code: number): void {
    if (this.isAwaited) this.send(`W${code.toString(16).padStart(2, "0")}`);
    this.hangUp();
  }

  private async handle(incoming: Incoming): Promise<void> {
    if (incoming.kind === "foreign") return this.hangUp();
    if (incoming.kind === "interrupt") return this.session.interrupt();
    if (this.acknowledges) this.channel.send(encodeLatin1(incoming.kind === "packet" ? "+" : "-"));
    if (incoming.kind !== "packet") return;
    this.hasSpoken = true;
    const { payload } = incoming;
    if (payload.startsWith("qRcmd,")) await this.obey(payload.slice("qRcmd,".length));
    else if (/^([cs]|[CS][\da-f]{2})$/.test(payload)) {
      this.isAwaited = true;
      this.session.resume(/^s/i.test(payload) ? "step" : "continue");
    } else if (payload === "bc") {
      this.isAwaited = true;
      this.session.reverse();
    } else if (/^(k|D(;.*)?)$/.test(payload)) {
      this.send(payload === "k" ? "X09" : OK);
      this.hangUp();
    } else if (payload === "QStartNoAckMode") {
      this.send(OK);
      this.acknowledges = false;
    } else this.send(answer(this.session, payload));
  }

  private async obey(digits: string): Promise<void> {
    if (!/^([\da-f]{2})*$/.test(digits)) return this.send(REFUSED);
    const characters = [...`${await this.monitor(decodeUtf8(fromHex(digits)))}\n`];
    for (let at = 0; at < characters.length; at += CHARACTERS_PER_PACKET) {
      this.send(`O${hexOf(characters.slice(at, at + CHARACTERS_PER_PACKET).join(""))}`);
    }
    this.send(OK);
  }

  private send(payload: string): void {
    if (!this.isOver) this.channel.send(framed(payload));
  }

  private hangUp(): void {
    this.isOver = true;
    this.channel.close();
  }
}
