/** The port that a debugger connects to. */
import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import { type Listening, listenOnLoopback } from "./loopback.ts";

/** More connections than this at once are refused. */
const MAX_CONNECTIONS = 8;

export interface Connection {
  send(bytes: Uint8Array): void;
  /** Closes it once what has been sent is on its way. */
  close(): void;
  /** Ends when the connection does. Nothing is read while the peer leaves replies unread. */
  readonly received: AsyncIterable<Uint8Array>;
}

export function listenForDebugger(
  port: number,
  onConnection: (connection: Connection) => void,
): Promise<Listening> {
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on("error", () => socket.destroy());
    onConnection({
      send: (bytes) => void socket.write(bytes),
      close: () => socket.destroySoon(),
      received: chunksOf(socket),
    });
  });
  server.maxConnections = MAX_CONNECTIONS;
  return listenOnLoopback(server, port);
}

async function* chunksOf(socket: Socket): AsyncGenerator<Uint8Array> {
  const closed = new AbortController();
  socket.on("close", () => closed.abort());
  try {
    for await (const chunk of socket) {
      yield chunk;
      if (socket.writableNeedDrain) await once(socket, "drain", { signal: closed.signal });
    }
  } catch {
    // A connection that breaks has ended, as one that is closed has.
  }
}
