import { compareMemory } from "../host-bindings/search-bytes.ts";
import { bytesOfView } from "../support/bytes.ts";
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
import type { Timeline, TimelineOrder } from "./rewind/timeline.ts";
import type { ViewerSession } from "./session.ts";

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
  private timeline?: Timeline;
  private frame = -1;
  /** The pixels that the page shows. */
  private pixels?: Uint16Array;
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
  offerFrame(timeline: Timeline): void {
    if (!this.isReadyFor("frame")) return;
    if (timeline.isSeeking) {
      this.offerPreview(timeline.preview);
      return;
    }
    const { display } = this.enter(timeline).device;
    const { revision } = display;
    if (revision === this.frame) return;
    this.frame = revision;
    this.sendFrame(display.copyLive());
  }

  /** There is no snapshot during a seek. */
  offerStatus(timeline: Timeline, snapshot: Snapshot | undefined, problem?: Notice): void {
    if (!this.isReadyFor("status")) return;
    this.unseen.status++;
    if (!snapshot) {
      this.channel.send({ type: "seeking", timeline: timeline.status() });
      return;
    }
    const { feeds, tracedWith } = this.enter(timeline).poller;
    const lines = Object.fromEntries(
      FEEDS.map((name) => [name, feeds[name].since(this.cursors[name])]),
    ) as unknown as Status["lines"];
    for (const name of FEEDS) this.cursors[name] = feeds[name].count;
    this.channel.send({
      type: "status",
      ...snapshot,
      timeline: timeline.status(),
      lines,
      tracedWith,
      problem,
    });
  }

  /** Leaves the page with the last frame and status. */
  part(timeline: Timeline | undefined, message?: string): void {
    Object.assign(this.unseen, { frame: 0, status: 0 });
    if (timeline) {
      this.offerFrame(timeline);
      this.offerStatus(timeline, timeline.snapshot());
    }
    this.channel.send({ type: "farewell", message });
  }

  private offerPreview(pixels: Uint16Array | undefined): void {
    if (!this.session || !pixels || pixels === this.pixels) return;
    this.frame = -1;
    this.sendFrame(pixels);
  }

  /** Most apps flush in every turn of their loop, and the page need not be sent or paint all of those. */
  private sendFrame(pixels: Uint16Array): void {
    const shown = this.pixels;
    const isSame =
      shown?.length === pixels.length &&
      compareMemory(bytesOfView(pixels), bytesOfView(shown)) === 0;
    this.pixels = pixels;
    this.unseen.frame++;
    this.channel.send(isSame ? { type: "same-frame" } : pixels);
  }

  /** Returns the session on show. */
  private enter(timeline: Timeline): ViewerSession {
    const session = timeline.shown;
    this.timeline = timeline;
    if (session === this.session) return session;
    this.session = session;
    this.frame = -1;
    this.pixels = undefined;
    this.cursors = { log: 0, calls: 0, traffic: 0 };
    this.releases.clear();
    this.channel.send(timeline.present.opening);
    return session;
  }

  private obey(order: TimelineOrder): void {
    if (order.type === "input") this.noteHold(order);
    this.timeline?.obey(order).catch((error) => {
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
