import { AkiraError } from "../../../support/errors.ts";
import { andThen, type Eventually } from "../../../support/eventually.ts";
import { fields, oneOf, refuse, type ValueOf, whole } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { junk, pick } from "../../draw.ts";
import { ERRNO, type Errno } from "../../errno.ts";
import { definePeripheral, type Step } from "../../peripheral.ts";
import { excerptOf, expectedBytes, payload } from "../payload.ts";
import { type Arrival, type NetEvent, Socket, type SocketState } from "./socket.ts";
import type { NetworkInput, Protocol, SocketService } from "./sockets.ts";

export interface SocketSummary {
  readonly socket: number;
  readonly protocol: Protocol;
  readonly state: SocketState;
  /** The local port, once the socket is bound. */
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

const readNetworkInput = fields(
  {
    event: oneOf(Object.keys(FITS) as NetworkInput["event"][]),
    socket: socketId,
    data: payload(1, 2 ** 20),
    accepted: socketId,
    errno: oneOf(Object.keys(ERRNO) as Errno[]),
  },
  "event",
);

type PeerInput = ValueOf<typeof readNetworkInput>;

/** The board's sockets. Their peers are real, or on an offline board scripted through `accept`. */
export class Network implements Part<PeerInput, SocketSummary[]> {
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

  accept(input: PeerInput): void {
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

  private arrivalOf(input: PeerInput): Arrival {
    switch (input.event) {
      case "data":
        return {
          kind: "data",
          data: input.data ?? refuse("network.data", undefined, "the bytes that arrive"),
        };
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

function recordedStep(event: NetEvent): Step | undefined {
  const { type, action, protocol, socket } = event;
  // Its port is left out, since the system chooses that of a real socket that is bound to 0.
  if (action === "listen") return { "expect-event": { type, socket, protocol, action } };
  if (action !== "send") return undefined;
  return {
    "expect-net": { protocol, socket, ...(protocol === "udp" && expectedBytes(event.data)) },
  };
}

function describeAction(event: NetEvent): string {
  if (event.action === "send") return `send  ${excerptOf(event.data)}`;
  if (event.action === "connect") return `connect to ${event.host}:${event.port}`;
  return event.action === "listen" ? `listen on ${event.port}` : "close";
}

export const network = definePeripheral({
  name: "network",
  doc: "A scripted network peer acts. With this step no real socket is opened.",
  usedBy: /^net_/,
  input: readNetworkInput,
  create: (context: PeripheralContext<NetEvent>) => new Network(context),
  events: {
    net: {
      expect: {
        what: "a network message",
        fields: { protocol: oneOf(["tcp", "udp"]), socket: socketId },
      },
      stream: { key: "socket", when: { protocol: "tcp" } },
      recordAs: recordedStep,
      describe: (event) => [`${event.protocol} ${event.socket}`, describeAction(event)],
    },
  },
  step: {
    name: "net",
    early: [],
    // The board drops an input for a socket that is not open, as it would a late packet.
    warningFor: ({ socket }, open) =>
      socket === undefined || open.some((each) => each.socket === socket)
        ? undefined
        : {
            code: "input-unheard",
            message: `socket ${socket} is not open, so the app gets nothing`,
            remedy: "Sockets count from 1.",
          },
  },
  moves: [
    {
      weight: 8,
      draw(random) {
        const event = pick(random, ["connected", "accepted", "data", "data", "closed", "error"]);
        return { net: event === "data" ? { event, data: junk(random, 1024) } : { event } };
      },
    },
  ],
});
