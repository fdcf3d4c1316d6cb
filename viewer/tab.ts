import { messageOf } from "../support/errors.ts";
import {
  FEEDS,
  type FromPage,
  type Notice,
  type PageInput,
  type Snapshot,
  type Status,
  type ToPage,
} from "./protocol.ts";
import type { Order, ViewerSession } from "./session.ts";

/** With two frames unacknowledged, the next can travel while the last is painted. */
const MOST_UNSEEN = { frame: 2, status: 1 } as const;

/** The connection to one page: a WebSocket, or calls within the page that runs the device. */
export interface Channel {
  /** The page answers without reading, so it is treated as stalled. */
  readonly isClogged: boolean;
  send(message: ToPage | Uint16Array): void;
}

/** One open page. It is only ever sent the latest of anything, and only once it has caught up. */
export class Tab {
  /** The filter of the page's trace, while that is open. */
  filter: string | null = null;
  private readonly unseen = { frame: 0, status: 0 };
  private session?: ViewerSession;
  private frame = -1;
  private cursors = { log: 0, calls: 0, traffic: 0 };
  /** For each thing that the page holds down, the input that releases it. */
  private readonly releases = new Map<string, PageInput>();

  constructor(private readonly channel: Channel) {}

  receive(message: FromPage): void {
    if (message.type === "seen") this.unseen[message.what] = 0;
    else if (message.type === "trace") this.filter = message.filter;
    else this.obey(message);
  }

  /** Releases whatever the page was holding down when it closed. */
  releaseInputs(): void {
    for (const release of this.releases.values()) this.obey(release);
  }

  isReadyFor(what: keyof typeof MOST_UNSEEN): boolean {
    return this.unseen[what] < MOST_UNSEEN[what] && !this.channel.isClogged;
  }

  /** Switches to the session if it is new, and sends its screen if that has changed. */
  offerFrame(session: ViewerSession): void {
    if (!this.isReadyFor("frame")) return;
    this.enter(session);
    const { display } = session.device;
    const { revision } = display;
    if (revision === this.frame) return;
    this.frame = revision;
    this.unseen.frame++;
    this.channel.send(display.copyLive());
  }

  offerStatus(session: ViewerSession, snapshot: Snapshot, problem?: Notice): void {
    if (!this.isReadyFor("status")) return;
    this.enter(session);
    const { feeds } = session.poller;
    const lines = Object.fromEntries(
      FEEDS.map((name) => [name, feeds[name].since(this.cursors[name])]),
    ) as unknown as Status["lines"];
    for (const name of FEEDS) this.cursors[name] = feeds[name].count;
    this.unseen.status++;
    this.channel.send({ type: "status", ...snapshot, lines, problem });
  }

  /** Leaves the page with the last frame and status. */
  part(session: ViewerSession | undefined, message?: string): void {
    Object.assign(this.unseen, { frame: 0, status: 0 });
    if (session) {
      this.offerFrame(session);
      this.offerStatus(session, session.snapshot());
    }
    this.channel.send({ type: "farewell", message });
  }

  private enter(session: ViewerSession): void {
    if (session === this.session) return;
    this.session = session;
    this.frame = -1;
    this.cursors = { log: 0, calls: 0, traffic: 0 };
    this.releases.clear();
    this.channel.send(session.opening);
  }

  private obey(order: Order): void {
    if (order.type === "input") this.noteHold(order);
    this.session?.obey(order).catch((error) => {
      if (!this.channel.isClogged)
        this.channel.send({ type: "refusal", message: messageOf(error) });
    });
  }

  private noteHold(order: PageInput): void {
    if (order.part !== "buttons" && order.part !== "touch") return;
    const key = order.part === "buttons" ? order.input.button : "";
    const release = { ...order, input: { ...order.input, pressed: false } } as PageInput;
    const exists = key === "" || Object.hasOwn(this.session?.device.hardware.buttons ?? {}, key);
    if (order.input.pressed && exists) this.releases.set(key, release);
    else this.releases.delete(key);
  }
}
