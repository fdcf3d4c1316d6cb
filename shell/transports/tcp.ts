import { createServer } from "node:net";
import { pipeline, Transform } from "node:stream";
import { type Listening, listenOnLoopback } from "../../node/net/loopback.ts";
import { Shell } from "../shell.ts";
import type { System } from "../system.ts";
import { Terminal } from "./terminal.ts";

const MAX_CLIENTS = 16;

/** A web page can post to any port, and the lines of its body would pass for commands. */
const HTTP_REQUEST = /^[A-Z]+ [/*]/;
const START_BYTES = 16;

/** Serves the shell on a loopback port. Each connection is a terminal of its own. */
export function offerTcp(system: System, port: number): Promise<Listening> {
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    socket.on("error", () => socket.destroy());
    const typed = withoutHttp();
    const hangUp = (): void => void socket.end();
    pipeline(socket, typed, (error) => error && socket.destroy());
    new Terminal(new Shell(system), typed, socket).finished.then(hangUp, hangUp);
  });
  server.maxConnections = MAX_CLIENTS;
  return listenOnLoopback(server, port);
}

function withoutHttp(): Transform {
  let start = "";
  return new Transform({
    transform(chunk: Buffer, _, done) {
      if (start.length < START_BYTES) start += chunk.toString("latin1", 0, START_BYTES);
      if (HTTP_REQUEST.test(start)) done(new Error("This is no HTTP server"));
      else done(null, chunk);
    },
  });
}
