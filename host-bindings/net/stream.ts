import type { Alarm } from "../../devices/clock.ts";
import { DeviceError, ERRNO } from "../../devices/errno.ts";
import type { Arrival, Socket } from "../../devices/sim/network/socket.ts";
import { MAX_MESSAGE_BYTES } from "../../devices/sim/network/sockets.ts";
import { scoped } from "../../support/scoped.ts";
import type { Context } from "../context.ts";
import { Handles } from "../handles.ts";
import type { Ring } from "./ring.ts";

export const MAX_STREAMS = 4;
export const MAX_EVENTS = 8;

/** The period of the device's network thread. */
const TICK_MICROS = 10_000;

/**
 * Loopback has no latency, so a peer's first bytes come with its connection and its close with its last
 * bytes. The app gets this long to bind its rings, and to answer, as a real network would give it.
 */
const LATENCY_MICROS = 50_000;

/** Bounds one call's work, however large the ring. */
const MESSAGES_PER_FLUSH = 256;

const EVENT = { connected: 1, closed: 2, data: 3, accepted: 4, error: 5 } as const;

export interface StreamEvent {
  readonly type: number;
  readonly handle: number;
  readonly extra: number;
}

export const eventsOf = scoped<Context["app"], StreamEvent[]>(() => []);

export const streamsOf = scoped<Context["board"], Handles<Stream>>(
  () =>
    new Handles({
      kind: "socket",
      capacity: MAX_STREAMS,
      full: "ENOSPC",
      unknown: "ENOENT",
      foreign: "ENOENT",
      release: (stream) => stream.close(),
    }),
);

/** Moves bytes between one socket and the rings of its app, as the device's network thread does. */
export class Stream {
  tx?: Ring;
  rx?: Ring;
  private alarm?: Alarm;
  private lastActivity: number;

  constructor(
    private readonly context: Context,
    readonly handle: number,
    readonly socket: Socket,
  ) {
    this.lastActivity = context.clock.micros;
    this.scheduleTick();
  }

  /** Returns how many bytes were sent. */
  flush(): number {
    let sent = 0;
    for (let left = MESSAGES_PER_FLUSH; left > 0; left--) {
      const message = this.tx?.peek();
      if (!message) break;
      if (message.length > MAX_MESSAGE_BYTES) {
        this.context.app.warn(
          "data-dropped",
          `a message of over ${MAX_MESSAGE_BYTES} bytes was dropped from a TX ring`,
          "Split it.",
        );
      } else if (message.length > 0) {
        if (!this.socket.send(message)) break;
        sent += message.length;
      }
      this.tx?.drop(message);
    }
    return sent;
  }

  close(): void {
    this.alarm?.cancel();
    this.socket.close();
  }

  private scheduleTick(): void {
    const { clock } = this.context;
    this.alarm = clock.at(clock.micros + TICK_MICROS, () => {
      this.tick();
      if (this.socket.state !== "closed") this.scheduleTick();
    });
  }

  private tick(): void {
    const { socket } = this;
    if (socket.state === "connected") this.flush();
    const early = this.context.clock.micros < this.lastActivity + LATENCY_MICROS;
    while (socket.next && !(early && this.canWait(socket.next))) {
      const arrival = socket.take() as Arrival;
      this.deliver(arrival);
      if (socket.protocol !== "udp") break;
    }
  }

  private canWait({ kind }: Arrival): boolean {
    return kind === "closed" || (kind === "data" && !this.rx);
  }

  private deliver(arrival: Arrival): void {
    const { app, clock } = this.context;
    if (arrival.kind === "data" && !this.rx?.put(arrival.data)) {
      app.warn(
        "data-dropped",
        "received data was dropped, for lack of room in an RX ring",
        "Bind a larger ring, or read it sooner.",
      );
      return;
    }
    this.lastActivity = clock.micros;
    const extra =
      arrival.kind === "accepted"
        ? this.adopt(arrival.socket)
        : "errno" in arrival
          ? ERRNO[arrival.errno]
          : 0;
    const events = eventsOf(app);
    if (extra === undefined || events.length >= MAX_EVENTS) return;
    events.push({ type: EVENT[arrival.kind], handle: this.handle, extra });
  }

  /** Gives an accepted connection a handle. If none is free, the connection is closed. */
  private adopt(socket: Socket): number | undefined {
    const { context } = this;
    try {
      return streamsOf(context.board).open(
        context.app,
        (handle) => new Stream(context, handle, socket),
      );
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      socket.close();
      return undefined;
    }
  }
}
