/** Plays the board's side of a wire log, so that a user's bug report can become a test. */
import { readFileSync } from "node:fs";
import { WIRE_LOG_FORMAT, WIRE_LOG_VERSION } from "../../node/serial/wire-log.ts";
import { port } from "./support.ts";

/** What akira sends by the clock, while it looks for a board. A replay may get more of these than the log has. */
const PROBES = ['"\x03\r', "\xf7\xf9"];

/** Returns each opening of a port: its first line, and its `events`. */
export function readWireLog(file) {
  const openings = [];
  for (const line of readFileSync(file, "utf8").split("\n").slice(0, -1)) {
    const entry = JSON.parse(line);
    if (entry.format === undefined) {
      openings.findLast((each) => each.port === entry.port).events.push(entry);
    } else if (entry.format === WIRE_LOG_FORMAT && entry.version === WIRE_LOG_VERSION) {
      openings.push({ ...entry, events: [] });
    } else throw new Error(`${file} is ${entry.format} ${entry.version}, which cannot be replayed`);
  }
  return openings;
}

/** Returns all the bytes of one direction, each as one character. */
export function bytesOf({ events }, direction) {
  return events.map((event) => event[direction] ?? "").join("");
}

/**
 * A port that gives each answer once all that was sent before it has been sent again. At the first other
 * byte it is unplugged, and `difference` says what was wrong. `isFinished` tells whether all was played.
 */
export async function replaying(opening) {
  const left = opening.events.filter((event) => event.sent ?? event.received);
  const replay = { difference: undefined, isFinished: () => left.length === 0 };
  let heard = "";
  function play() {
    while (left.length > 0) {
      const { sent = "", received = "" } = left[0];
      if (sent.startsWith(heard) && sent !== heard) return;
      if (!heard.startsWith(sent)) break;
      heard = heard.slice(sent.length);
      pty.send(Buffer.from(received, "latin1"));
      left.shift();
    }
    const probe = PROBES.find((each) => heard.startsWith(each));
    if (probe) {
      heard = heard.slice(probe.length);
      play();
    } else if (heard !== "") {
      replay.difference ??= { expected: left[0]?.sent, sent: heard };
      void pty.unplug();
    }
  }
  const pty = await port((chunk) => {
    heard += chunk.toString("latin1");
    play();
  });
  return Object.assign(replay, { path: pty.path });
}
