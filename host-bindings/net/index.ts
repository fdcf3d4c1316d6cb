import { DeviceError, ERRNO } from "../../devices/errno.ts";
import type { Protocol } from "../../devices/sim/network/sockets.ts";
import { viewOf } from "../../support/bytes.ts";
import { andThen } from "../../support/eventually.ts";
import { scoped } from "../../support/scoped.ts";
import { inMemory, usable } from "../arguments.ts";
import { CALL_COSTS } from "../call-costs.ts";
import type { Context } from "../context.ts";
import { family, type HostFunction } from "../define.ts";
import { guestText, writeCString } from "../memory.ts";
import { cBytes, i32, looseAddress, looseBytesOut } from "../params.ts";
import { type Wait, waitFor } from "../wait.ts";
import { checkConnect, checkListen } from "./policy.ts";
import { RING_HEADER_BYTES, Ring } from "./ring.ts";
import { eventsOf, MAX_EVENTS, MAX_STREAMS, Stream, streamsOf } from "./stream.ts";

const env = family("net", {
  needs: ["network.client", "network.server"],
  deniedIn: { "1.5.8": -13 },
});

const PROTOCOLS: readonly Protocol[] = ["tcp", "udp", "tls"];
const MAX_HOST_BYTES = 63;
const MAX_PORT = 65_535;
const EVENT_BYTES = 4;
const ADDRESS_BYTES = 16;

/** Empty polls less than this apart are a busy loop. */
const SPIN_MICROS = 1000;

const BAD_HANDLE = { EINVAL: "an argument is out of range", ENOENT: "the app has no such stream" };
const BAD_BUFFER = { EINVAL: "the buffer is too small" };
const POLICY = { EACCES: "the manifest's `network_policy` forbids it" };

function inRange(value: number, least: number, most: number): number {
  if (value < least || value > most) throw new DeviceError("EINVAL");
  return value;
}

function streamOf({ app, board }: Context, handle: number): Stream {
  return streamsOf(board).get(app, inRange(handle, 0, MAX_STREAMS - 1));
}

function ringBinder(direction: "tx" | "rx", purpose: string): HostFunction {
  return env({
    name: `net_${direction}_bind`,
    doc: `Empties a ring and makes it the one that ${purpose}. It has a 16-byte header, and each message a u16 length.`,
    params: { handle: i32, ring: looseAddress, total_size: i32 },
    roles: direction === "tx" ? { ring: "sink" } : {},
    errors: BAD_HANDLE,
    run(context, { handle, ring, total_size }) {
      const { memory } = context.app;
      if (total_size <= RING_HEADER_BYTES) return -ERRNO.EINVAL;
      memory.bytes(ring, total_size);
      const stream = streamOf(context, handle);
      stream[direction] = new Ring(memory, ring, total_size);
      return 0;
    },
  });
}

const emptyPollsOf = scoped(() => ({ count: 0, micros: 0 }));

/** Some apps count loop turns for their time-outs, which pass a thousand times sooner here. */
function popEvent({ app, clock }: Context, buf: Uint8Array): number | Wait {
  const { free, micros } = CALL_COSTS.emptyNetPoll;
  const polls = emptyPollsOf(app);
  const spinning = polls.count >= free && clock.micros - polls.micros < SPIN_MICROS;
  if (clock.micros - polls.micros >= SPIN_MICROS) polls.count = 0;
  return waitFor(clock, spinning ? micros / 1000 : 0, 0, () => {
    const event = eventsOf(app).shift();
    polls.count = event ? 0 : polls.count + 1;
    polls.micros = clock.micros;
    if (!event) return undefined;
    buf.set([event.type, event.handle]);
    viewOf(buf).setUint16(2, event.extra, true);
    return event.type;
  });
}

export const NET: readonly HostFunction[] = [
  env({
    name: "net_open",
    doc: "Opens an IPv4 stream and returns its handle. Types: 0 TCP, 1 UDP, and after firmware 1.5.8, 2 TLS. The app's dead streams are closed first.",
    params: { type: i32 },
    errors: {
      EINVAL: "there is no such type",
      ENOSPC: `all ${MAX_STREAMS}, which apps share, are taken`,
    },
    run(context, { type }) {
      const { app, board, firmware } = context;
      const protocol = PROTOCOLS[type];
      if (!protocol || (protocol === "tls" && !firmware.features.includes("tls")))
        return -ERRNO.EINVAL;
      const streams = streamsOf(board);
      for (const { handle, socket } of streams.ownedBy(app)) {
        if (socket.state === "closed") streams.close(app, handle);
      }
      const open = (handle: number): Stream =>
        new Stream(context, handle, board.network.open(protocol));
      return andThen(board.network.prepare(), () => streams.open(app, open));
    },
  }),
  env({
    name: "net_connect",
    doc: "Starts to connect, and reports by event. A host beyond loopback that `--allow-net` does not name reports EACCES.",
    needs: "network.client",
    params: { handle: i32, host: cBytes, port: i32 },
    roles: { host: "host", port: "port" },
    errors: { ...BAD_HANDLE, ...POLICY, EALREADY: "it is connected, or connecting" },
    run(context, { handle, host, port }) {
      const name = guestText(host.subarray(0, MAX_HOST_BYTES));
      checkConnect(context.app, name, inRange(port, 1, MAX_PORT));
      streamOf(context, handle).socket.connect(name, port);
    },
  }),
  env({
    name: "net_bind",
    doc: "Takes a port on loopback, where a device would on every interface. Port 0 is any free one.",
    needs: "network.server",
    params: { handle: i32, port: i32 },
    roles: { port: "port" },
    errors: { ...BAD_HANDLE, ...POLICY, EADDRINUSE: "the port is taken" },
    run(context, { handle, port }) {
      checkListen(context.app);
      return streamOf(context, handle).socket.bind(inRange(port, 0, MAX_PORT));
    },
  }),
  env({
    name: "net_listen",
    doc: "Accepts connections while there are free handles, and reports each by event.",
    needs: "network.server",
    params: { handle: i32, backlog: i32 },
    errors: { ...BAD_HANDLE, ...POLICY, EPROTOTYPE: "it is not TCP" },
    run(context, { handle }) {
      checkListen(context.app);
      return streamOf(context, handle).socket.listen();
    },
  }),
  env({
    name: "net_close",
    doc: "Closes a stream. What is still in its TX ring is not sent.",
    params: { handle: i32 },
    errors: BAD_HANDLE,
    run: (context, { handle }) =>
      streamsOf(context.board).close(context.app, streamOf(context, handle).handle),
  }),
  ringBinder("tx", "is sent from every 10 ms"),
  ringBinder("rx", "each read of up to 1500 bytes is put in, or dropped from for lack of room"),
  env({
    name: "net_tx_flush",
    doc: "Sends what the TX ring holds now, and returns the bytes sent.",
    params: { handle: i32 },
    errors: { EINVAL: BAD_HANDLE.EINVAL, ENOTCONN: "it is not connected" },
    run({ app, board }, { handle }) {
      inRange(handle, 0, MAX_STREAMS - 1);
      const stream = streamsOf(board)
        .ownedBy(app)
        .find((each) => each.handle === handle);
      return stream?.socket.state === "connected" ? stream.flush() : -ERRNO.ENOTCONN;
    },
  }),
  env({
    name: "net_event_pop",
    doc: `Returns the next event's type, or 0, and writes u8 type, u8 handle and u16 extra. Types: 1 connected, 2 disconnected, 3 data, 4 accepted (extra is the new handle), 5 error (extra is the errno). The queue holds ${MAX_EVENTS}. Called in a busy loop, it waits up to 10 ms.`,
    params: { buf: looseBytesOut("len") },
    errors: BAD_BUFFER,
    run: (context, { buf }) => popEvent(context, usable(inMemory(buf), EVENT_BYTES)),
  }),
  env({
    name: "net_get_ip",
    doc: "Writes the address at which the app's listeners can be reached: 127.0.0.1.",
    params: { buf: looseBytesOut("len") },
    errors: BAD_BUFFER,
    run(_, { buf }) {
      writeCString(usable(inMemory(buf), ADDRESS_BYTES), "127.0.0.1");
      return 0;
    },
  }),
];
