import { AkiraError } from "../../../support/errors.ts";
import { andThen, type Eventually } from "../../../support/eventually.ts";
import { fields, oneOf, whole } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { ERRNO, type Errno } from "../../errno.ts";
import { payload } from "../payload.ts";
import { type Arrival, type NetEvent, Socket, type SocketState } from "./socket.ts";
import type { NetworkInput, Protocol, SocketService } from "./sockets.ts";

export interface SocketSummary {
  readonly socket: number;
  readonly protocol: Protocol;
  readonly state: SocketState;
  /** The local one, once it is bound. */
  readonly port?: number;
}

/** Which sockets each input can be meant for. */
const FITS: Record<NetworkInput["event"], (socket: Socket) => boolean> = {
  connected: ({ state }) => state === "connecting",
  accepted: ({ state }) => state === "listening",
  data: ({ state, protocol }) =>
    state.startsWith("connect") || (state === "open" && protocol === "udp"),
  closed: ({ state }) => state.startsWith("connect"),
  error: ({ state }) => state !== "closed",
};

const socketId = whole(-(2 ** 31), 2 ** 31);

export const readNetworkInput = fields(
  {
    event: oneOf(Object.keys(FITS) as NetworkInput["event"][]),
    socket: socketId,
    data: payload(1, 2 ** 20),
    accepted: socketId,
    errno: oneOf(Object.keys(ERRNO) as Errno[]),
  },
  "event",
);

/** The board's sockets. Their peers are real, or on an offline board scripted through `accept`. */
export class Network implements Part<NetworkInput, SocketSummary[]> {
  private readonly sockets = new Map<number, Socket>();
  private lastId = 0;
  private service: SocketService | undefined;

  constructor(private readonly context: PeripheralContext<NetEvent>) {}

  /** Wait for this before the first `open`. It loads real sockets, unless the board is offline. */
  prepare(): Eventually<void> {
    if (this.context.offline) return undefined;
    return andThen(this.context.outside.sockets(), (service) => {
      this.service = service;
    });
  }

  /** Sockets that apps open count from 1. The real ones that peers bring count down from -1. */
  open(protocol: Protocol, id = ++this.lastId): Socket {
    const socket = new Socket(id, protocol, this.context, this.service, () =>
      this.sockets.delete(id),
    );
    this.sockets.set(id, socket);
    return socket;
  }

  accept(written: NetworkInput): void {
    const input = readNetworkInput(written, "network");
    const socket =
      input.socket === undefined ? this.newestFor(input.event) : this.sockets.get(input.socket);
    if (socket) socket.arrive(this.arrivalOf(input));
    // The app closed the socket while this was on its way.
    else if (input.event === "accepted" && input.accepted) this.service?.close(input.accepted);
  }

  state(): SocketSummary[] {
    return [...this.sockets.values()].map(({ id, protocol, state, port }) => ({
      socket: id,
      protocol,
      state,
      port,
    }));
  }

  private newestFor(event: NetworkInput["event"]): Socket {
    const socket = [...this.sockets.values()].findLast(FITS[event]);
    if (socket) return socket;
    throw new AkiraError(
      `No socket is ready for '${event}'`,
      "Let time pass until the app has connected or is listening.",
    );
  }

  private arrivalOf(input: ReturnType<typeof readNetworkInput>): Arrival {
    switch (input.event) {
      case "data":
        return { kind: "data", data: input.data ?? new Uint8Array() };
      case "error":
        return { kind: "error", errno: input.errno ?? "ECONNREFUSED" };
      case "accepted": {
        const socket = this.open("tcp", input.accepted);
        socket.become("connected");
        return { kind: "accepted", socket };
      }
      default:
        return { kind: input.event };
    }
  }
}
