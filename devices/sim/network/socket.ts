import { andThen, type Eventually } from "../../../support/eventually.ts";
import type { PeripheralContext } from "../../context.ts";
import { DeviceError, type Errno } from "../../errno.ts";
import { MAX_MESSAGE_BYTES, type Protocol, type SocketService } from "./sockets.ts";

export type SocketState = "open" | "connecting" | "connected" | "listening" | "closed";

export type NetEvent = {
  readonly type: "net";
  readonly socket: number;
  readonly protocol: Protocol;
} & (
  | { readonly action: "connect"; readonly host: string; readonly port: number }
  | { readonly action: "listen"; readonly port: number }
  | { readonly action: "send"; readonly data: Uint8Array }
  | { readonly action: "close" }
);

/** An event on a socket that has yet to be delivered to its app. */
export type Arrival =
  | { readonly kind: "connected" | "closed" }
  | { readonly kind: "data"; readonly data: Uint8Array }
  | { readonly kind: "accepted"; readonly socket: Socket }
  | { readonly kind: "error"; readonly errno: Errno };

/** Past this, datagrams and connections are dropped. A stream is paused instead. */
const MAX_ARRIVALS = 16;

export class Socket {
  state: SocketState = "open";
  port?: number;
  private readonly arrivals: Arrival[] = [];
  private releaseTime?: () => void;

  constructor(
    readonly id: number,
    readonly protocol: Protocol,
    private readonly context: PeripheralContext<NetEvent>,
    /** Undefined when peers are scripted. */
    private readonly service: SocketService | undefined,
    private readonly onClose: () => void,
  ) {}

  get next(): Arrival | undefined {
    return this.arrivals[0];
  }

  connect(host: string, port: number): void {
    if (this.state === "connecting" || this.state === "connected") {
      throw new DeviceError("EALREADY");
    }
    if (this.state !== "open") throw new DeviceError(this.state === "closed" ? "ENOENT" : "EINVAL");
    this.become("connecting");
    this.context.emit({ ...this.label(), action: "connect", host, port });
    this.service?.connect(this.id, this.protocol, host, port);
  }

  bind(port: number): Eventually<void> {
    if (this.state !== "open" || this.port !== undefined) throw new DeviceError("EINVAL");
    return andThen(this.service?.bind(this.id, this.protocol, port) ?? port, (bound) => {
      // The app may have been stopped meanwhile.
      if (this.state === "closed") {
        this.service?.close(this.id);
        throw new DeviceError("ENOENT");
      }
      this.port = bound;
      this.become("open");
      if (this.protocol === "udp")
        this.context.emit({ ...this.label(), action: "listen", port: bound });
    });
  }

  listen(): Eventually<void> {
    if (this.protocol !== "tcp") throw new DeviceError("EPROTOTYPE");
    if (this.state === "listening") return undefined;
    if (this.state !== "open") throw new DeviceError("EINVAL");
    return andThen(this.port === undefined ? this.bind(0) : undefined, () => {
      this.service?.listen(this.id);
      this.become("listening");
      this.context.emit({ ...this.label(), action: "listen", port: this.port ?? 0 });
    });
  }

  /** Returns false when the peer is too far behind. */
  send(data: Uint8Array): boolean {
    if (this.service && !this.service.send(this.id, data)) return false;
    this.context.emit({ ...this.label(), action: "send", data });
    return true;
  }

  close(): void {
    this.become("closed");
    for (const arrival of this.arrivals.splice(0)) {
      if (arrival.kind === "accepted") arrival.socket.close();
    }
    this.service?.close(this.id);
    this.context.emit({ ...this.label(), action: "close" });
    this.onClose();
  }

  arrive(arrival: Arrival): void {
    const droppable =
      arrival.kind === "accepted" || (arrival.kind === "data" && this.protocol === "udp");
    if (!droppable || this.arrivals.length < MAX_ARRIVALS) this.arrivals.push(arrival);
    else if (arrival.kind === "accepted") arrival.socket.close();
  }

  /** The app's network thread takes the next arrival: of data, one read's worth. */
  take(): Arrival | undefined {
    const arrival = this.arrivals.shift();
    if (arrival?.kind === "connected") this.become("connected");
    if (arrival?.kind === "closed" || arrival?.kind === "error") this.become("closed");
    if (arrival?.kind !== "data") return arrival;
    if (this.protocol !== "udp") {
      const rest = arrival.data.subarray(MAX_MESSAGE_BYTES);
      if (rest.length > 0) this.arrivals.unshift({ kind: "data", data: rest });
      else this.service?.resume(this.id);
    }
    return { kind: "data", data: arrival.data.subarray(0, MAX_MESSAGE_BYTES) };
  }

  /** While a real peer may be waiting, or be waited for, time runs no faster than the wall clock. */
  become(state: SocketState): void {
    this.state = state;
    if (state === "closed") this.releaseTime?.();
    else if (this.service) this.releaseTime ??= this.context.outside.holdRealTime();
  }

  private label(): Pick<NetEvent, "type" | "socket" | "protocol"> {
    return { type: "net", socket: this.id, protocol: this.protocol };
  }
}
