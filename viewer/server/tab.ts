import type { WebSocket } from "ws";
import { messageOf } from "../../support/errors.ts";
import {
  FEEDS,
  type FromPage,
  type Notice,
  type PageInput,
  type Snapshot,
  type Status,
  type ToPage,
} from "../protocol.ts";
import type { Order, ViewerSession } from "../session.ts";
import { readMessage } from "./messages.ts";

/** Two let the next frame travel while the last is painted. */
const MOST_UNSEEN = { frame: 2, status: 1 } as const;
/** Past this, a tab that answers without reading is treated as stalled too. */
const MAX_BUFFERED_BYTES = 2 ** 20;
const INVALID_DATA = 1007;

/** One open page. It is only ever sent the latest of anything, and only once it has caught up. */
export class Tab {
  /** Of its trace, while that is open. */
  filter: string | null = null;
  private readonly unseen = { frame: 0, status: 0 };
  private scene?: ViewerSession;
  private frame = -1;
  private cursors = { log: 0, calls: 0, traffic: 0 };
  /** How to let go of each thing that it holds down. */
  private readonly releases = new Map<string, PageInput>();

  constructor(
    private readonly socket: WebSocket,
    onClose: () => void,
  ) {
    socket.on("message", (data) => this.receive(String(data)));
    // The socket closes itself, as after a message that is too large.
    socket.on("error", () => undefined);
    socket.on("close", () => {
      for (const release of this.releases.values()) this.obey(release);
      onClose();
    });
  }

  isReadyFor(what: keyof typeof MOST_UNSEEN): boolean {
    return this.unseen[what] < MOST_UNSEEN[what] && !this.isClogged;
  }

  /** Takes up the scene if it is new, and sends its screen if that has changed. */
  offerFrame(scene: ViewerSession): void {
    if (!this.isReadyFor("frame")) return;
    this.enter(scene);
    const { display } = scene.device;
    const { frames } = display;
    if (frames === this.frame) return;
    this.frame = frames;
    this.unseen.frame++;
    this.socket.send(display.copyPixels());
  }

  offerStatus(scene: ViewerSession, snapshot: Snapshot, problem?: Notice): void {
    if (!this.isReadyFor("status")) return;
    this.enter(scene);
    const { feeds } = scene.probe;
    const lines = Object.fromEntries(
      FEEDS.map((name) => [name, feeds[name].since(this.cursors[name])]),
    ) as unknown as Status["lines"];
    for (const name of FEEDS) this.cursors[name] = feeds[name].count;
    this.unseen.status++;
    this.send({ type: "status", ...snapshot, lines, problem });
  }

  /** Leaves the page with the last frame and status. Settles once it has them. */
  part(scene: ViewerSession | undefined, message?: string): Promise<unknown> {
    Object.assign(this.unseen, { frame: 0, status: 0 });
    if (scene) {
      this.offerFrame(scene);
      this.offerStatus(scene, scene.snapshot());
    }
    this.send({ type: "farewell", message });
    this.socket.close();
    return new Promise((resolve) => this.socket.once("close", resolve));
  }

  private get isClogged(): boolean {
    return this.socket.bufferedAmount > MAX_BUFFERED_BYTES;
  }

  private enter(scene: ViewerSession): void {
    if (scene === this.scene) return;
    this.scene = scene;
    this.frame = -1;
    this.cursors = { log: 0, calls: 0, traffic: 0 };
    this.releases.clear();
    this.send(scene.opening);
  }

  private send(message: ToPage): void {
    this.socket.send(JSON.stringify(message));
  }

  private receive(json: string): void {
    let message: FromPage;
    try {
      message = readMessage(json);
    } catch {
      this.socket.close(INVALID_DATA, "Not a message of the viewer");
      return;
    }
    if (message.type === "seen") this.unseen[message.what] = 0;
    else if (message.type === "trace") this.filter = message.filter;
    else this.obey(message);
  }

  private obey(order: Order): void {
    if (order.type === "input") this.noteHold(order);
    this.scene?.obey(order).catch((error) => {
      if (!this.isClogged) this.send({ type: "refusal", message: messageOf(error) });
    });
  }

  private noteHold(order: PageInput): void {
    if (order.part !== "buttons" && order.part !== "touch") return;
    const key = order.part === "buttons" ? order.input.button : "";
    const release = { ...order, input: { ...order.input, pressed: false } } as PageInput;
    const exists = key === "" || Object.hasOwn(this.scene?.device.hardware.buttons ?? {}, key);
    if (order.input.pressed && exists) this.releases.set(key, release);
    else this.releases.delete(key);
  }
}
