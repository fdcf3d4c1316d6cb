import { ERRNO } from "../../devices/errno.ts";
import { scoped } from "../../support/scoped.ts";
import { MAX_LINES_PER_CALL } from "../apps/log.ts";
import type { CallingApp } from "../context.ts";
import type { HostFunction } from "../define.ts";
import { decodeUtf8, writeCString } from "../memory.ts";
import { address, bytesOut, cBytes, i32 } from "../params.ts";
import type { Wait } from "../wait.ts";
import { asLatin1, libc, stringAddress } from "./family.ts";
import { format, MAX_CONVERSIONS, MAX_OUTPUT_BYTES } from "./format.ts";

/** A line is logged once it is this long, though it has not ended. */
const MAX_PENDING_BYTES = 4096;

function logLine(app: CallingApp, latin1: string): number | Wait {
  return app.log(decodeUtf8(Buffer.from(latin1.replace(/\r$/, ""), "latin1")));
}

/** The line that an app has begun. It is logged when the app ends, if not before. */
const stdoutOf = scoped((app: CallingApp) => {
  const stdout = { pending: "" };
  app.onExit(() => {
    if (stdout.pending !== "") logLine(app, stdout.pending);
  });
  return stdout;
});

/** Logs each line that `latin1` completes, and answers `result`. */
function print(app: CallingApp, latin1: string, result: number): number | Wait {
  const stdout = stdoutOf(app);
  const lines = (stdout.pending + latin1).split("\n", MAX_LINES_PER_CALL + 2);
  const tooMany = lines.length > MAX_LINES_PER_CALL + 1;
  const unfinished = !tooMany && (lines.at(-1)?.length ?? 0) < MAX_PENDING_BYTES;
  stdout.pending = unfinished ? (lines.pop() ?? "") : "";
  for (const line of tooMany ? lines.slice(0, MAX_LINES_PER_CALL) : lines) {
    const logged = logLine(app, line);
    if (logged !== 0) return logged;
  }
  return tooMany ? dropRest(app) : result;
}

function dropRest(app: CallingApp): number {
  app.warn(
    `printed over 1 MiB or ${MAX_LINES_PER_CALL} lines in one call, and the rest was dropped`,
    "Print it in smaller parts.",
  );
  return -ERRNO.EAGAIN;
}

/** In WebAssembly a `va_list` and `...` are the same pointer, so each call has two names. */
function printers(v: "" | "v"): HostFunction[] {
  return [
    libc({
      name: `${v}printf`,
      doc: `Formats as C does, logs each finished line, and returns the bytes formatted. Traps past 1 MiB or ${MAX_CONVERSIONS} conversions.`,
      errors: { EAGAIN: `it is over ${MAX_LINES_PER_CALL} lines, or the app's log rate` },
      params: { format: cBytes, args: address },
      run({ app }, { format: template, args }) {
        const text = format(app.memory, template, args);
        return print(app, asLatin1(text), text.length);
      },
    }),
    libc({
      name: `${v}sprintf`,
      doc: "Formats into buf, and returns the length.",
      params: { buf: { ...stringAddress, cType: "char *" }, format: cBytes, args: address },
      run({ app }, { buf, format: template, args }) {
        const text = format(app.memory, template, args);
        writeCString(app.memory.from(buf), text);
        return text.length;
      },
    }),
    libc({
      name: `${v}snprintf`,
      doc: "Formats as much as fits into buf, and returns the length that all of it would have.",
      params: { buf: { ...bytesOut("size"), cType: "char *" }, format: cBytes, args: address },
      run({ app }, { buf, format: template, args }) {
        const text = format(app.memory, template, args);
        writeCString(buf, text);
        return text.length;
      },
    }),
  ];
}

export const STDIO = [
  ...printers(""),
  ...printers("v"),
  libc({
    name: "puts",
    doc: "Prints a string and ends the line.",
    params: { text: cBytes },
    errors: { EAGAIN: `it is over 1 MiB, ${MAX_LINES_PER_CALL} lines or the app's log rate` },
    run({ app }, { text }) {
      const result = text.length > MAX_OUTPUT_BYTES ? dropRest(app) : text.length + 1;
      return print(app, `${asLatin1(text.subarray(0, MAX_OUTPUT_BYTES))}\n`, result);
    },
  }),
  libc({
    name: "putchar",
    doc: "Prints one byte. As in WAMR, it returns 1.",
    params: { char: i32 },
    run: ({ app }, { char }) => print(app, String.fromCharCode(char & 0xff), 1),
  }),
];
