import { concatBytes, viewOf } from "../../support/bytes.ts";
import { clamp } from "../../support/clamp.ts";
import { scoped } from "../../support/scoped.ts";
import { MAX_LINES_PER_CALL } from "../apps/log.ts";
import type { CallingApp } from "../context.ts";
import { family } from "../define.ts";
import { guestText } from "../memory.ts";
import { address, i32, i64, structOut, uintOut } from "../params.ts";
import type { Wait } from "../wait.ts";

/** What the firmware provides for its build of MicroPython. There is no other WASI. */
const env = family("python", { fidelity: "exact", cost: "work" });
const wasi = family("python", { module: "wasi_snapshot_preview1", fidelity: "exact" });

const [STDOUT, STDERR] = [1, 2];
const NEWLINE = 0x0a;
const VECTOR_BYTES = 8;
/** One call takes no more than this, and says so in its count, as POSIX allows. */
const MAX_VECTORS = 1024;
const MAX_WRITE_BYTES = 65_536;
/** An unfinished line is logged when it grows this long. */
const MAX_HELD_BYTES = 255;

/** The unfinished line of each descriptor. C libraries write a line in several pieces. */
const unfinishedOf = scoped((app: CallingApp) => {
  const lines = new Map<number, Uint8Array>();
  app.onExit(() => {
    for (const [fd, rest] of lines) if (rest.length > 0) logLine(app, fd, rest);
  });
  return lines;
});

function logLine(app: CallingApp, fd: number, line: Uint8Array): number | Wait {
  return app.log(guestText(line).replace(/\r$/, ""), fd === STDERR ? "error" : "info");
}

/** Returns a wait if the app has gone over its log rate. */
function print(app: CallingApp, fd: number, data: Uint8Array): Wait | undefined {
  const unfinished = unfinishedOf(app);
  let rest: Uint8Array = concatBytes([unfinished.get(fd) ?? new Uint8Array(), data]);
  let result: number | Wait = 0;
  while (rest.includes(NEWLINE) || rest.length >= MAX_HELD_BYTES) {
    const end = rest.includes(NEWLINE) ? rest.indexOf(NEWLINE) : rest.length;
    result = logLine(app, fd, rest.subarray(0, end));
    rest = rest.subarray(end + 1);
  }
  unfinished.set(fd, rest);
  return typeof result === "number" ? undefined : { ...result, otherwise: 0 };
}

function gather({ memory }: CallingApp, vectors: number, count: number): Uint8Array {
  const table = memory.view(vectors, clamp(count, 0, MAX_VECTORS) * VECTOR_BYTES);
  const pieces: Uint8Array[] = [];
  let room = MAX_WRITE_BYTES;
  for (let at = 0; at < table.byteLength; at += VECTOR_BYTES) {
    const piece = memory.tryBytes(table.getUint32(at, true), table.getUint32(at + 4, true));
    if (!piece) continue;
    pieces.push(piece.subarray(0, room));
    room = Math.max(0, room - piece.length);
  }
  return concatBytes(pieces);
}

/** Returns as much of `data` as one call may log. */
function firstLines(data: Uint8Array): Uint8Array {
  let end = 0;
  for (let lines = 0; lines < MAX_LINES_PER_CALL; lines++) {
    end = data.indexOf(NEWLINE, end) + 1;
    if (end === 0) return data;
  }
  return data.subarray(0, end);
}

export const PYTHON = [
  env({
    name: "setjmp",
    doc: "Returns 0, and saves nothing.",
    params: { jmp_buf: address },
    run: () => 0,
  }),
  env({
    name: "longjmp",
    doc: "Returns to its caller without jumping.",
    params: { jmp_buf: address, value: i32 },
    result: "void",
    run: ({ app }) =>
      app.warn(
        "longjmp-ignored",
        "longjmp returns without jumping, as on a device, so an exception will go astray",
      ),
  }),
  wasi({
    name: "fd_write",
    fidelity: "modelled",
    cost: "work",
    doc: `Logs descriptors 1 and 2 line by line, and discards the rest. Takes up to 64 KiB and ${MAX_LINES_PER_CALL} lines a call.`,
    params: { fd: i32, iovs: address, iovs_len: i32, written_out: uintOut },
    run({ app }, { fd, iovs, iovs_len, written_out }) {
      const data = firstLines(gather(app, iovs, iovs_len));
      viewOf(written_out).setUint32(0, data.length, true);
      return fd === STDOUT || fd === STDERR ? print(app, fd, data) : 0;
    },
  }),
  wasi({
    name: "fd_read",
    doc: "Reads nothing: every descriptor is at its end.",
    params: { fd: i32, iovs: address, iovs_len: i32, read_out: uintOut },
    run: (_, { read_out }) => void read_out.fill(0),
  }),
  wasi({
    name: "fd_seek",
    doc: "Succeeds, at offset 0.",
    params: { fd: i32, offset: i64, whence: i32, offset_out: structOut(8, "uint64_t *") },
    run: (_, { offset_out }) => void offset_out.fill(0),
  }),
  wasi({
    name: "fd_close",
    doc: "Succeeds, and closes nothing.",
    params: { fd: i32 },
    run: () => 0,
  }),
  wasi({ name: "fd_sync", doc: "Succeeds, and syncs nothing.", params: { fd: i32 }, run: () => 0 }),
];
