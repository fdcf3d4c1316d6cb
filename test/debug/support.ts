import { once } from "node:events";
import { connect } from "node:net";
import { onTestFinished } from "vitest";
import { startAkira } from "../support/cli.ts";

export const WAITING = /Waiting for a debugger on 127\.0\.0\.1:(\d+)/;

export const TALLY = `#include <akira.h>
#include <string.h>

struct point { int x, y; };
static int total = 7;
static char name[4];

static int square(int n) {
  int result = n * n;
  return result;
}

static int share(struct point *at, int parts) {
  double scale = 1.5;
  return at->x * scale + 100 / parts;
}

int main(void) {
  struct point at = {3, 4};
  for (int i = 0; i < 5; i++) {
    total += square(i);
    delay(1000);
  }
  memcpy(name, "abc", 4);
  printf_native(total > 100 ? "changed" : "as built");
  return share(&at, 0);
}
`;

/** The number of the line of `TALLY` that holds this text. */
export const lineOf = (text) => TALLY.split("\n").findIndex((line) => line.includes(text)) + 1;

export function packet(payload) {
  const sum = Buffer.from(payload, "latin1").reduce((total, byte) => total + byte, 0);
  return `$${payload}#${(sum % 256).toString(16).padStart(2, "0")}`;
}

export async function open(port) {
  const socket = connect({ port: Number(port), host: "127.0.0.1", noDelay: true });
  socket.on("error", () => {});
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  return socket;
}

/** The least of a debugger. A reply is undefined once the stub has hung up. */
export async function clientOn(port) {
  const socket = await open(port);
  const chunks = socket.setEncoding("latin1")[Symbol.asyncIterator]();
  let unread = "";
  async function reply() {
    for (;;) {
      const [whole, payload] = /^\+*\$([^#]*)#../.exec(unread) ?? [];
      if (whole) {
        unread = unread.slice(whole.length);
        return payload;
      }
      const { value, done } = await chunks.next();
      if (done) return undefined;
      unread += value;
    }
  }
  const send = (payload) => socket.write(packet(payload));
  const ask = (payload) => {
    send(payload);
    return reply();
  };
  async function monitor(line) {
    let digits = "";
    send(`qRcmd,${Buffer.from(line).toString("hex")}`);
    for (let next = await reply(); next !== "OK"; next = await reply()) digits += next.slice(1);
    return Buffer.from(digits, "hex").toString().trimEnd();
  }
  /** Steps until the last host call is this one. */
  async function stepPast(call) {
    while (!(await monitor("calls 1")).includes(call)) await ask("s");
  }
  return { socket, send, reply, ask, monitor, stepPast };
}

/** `akira debug --gdb`, with a client that has connected. */
export async function debugged(cwd, args) {
  const run = startAkira(["debug", ...args, "--gdb", "0"], { cwd });
  const [, port] = await run.printed(WAITING);
  return { ...run, port, ...(await clientOn(port)) };
}

/** What a stop reply says of a trap, a denial or a failure. */
export const descriptionIn = (reply) =>
  Buffer.from(/description:(\w*)/.exec(reply)?.[1] ?? "", "hex").toString();
