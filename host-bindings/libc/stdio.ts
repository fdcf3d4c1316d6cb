import { decodeLatin1, encodeLatin1 } from "../../support/bytes.ts";
import { scoped } from "../../support/scoped.ts";
import { MAX_LINES_PER_CALL } from "../apps/log.ts";
import type { CallingApp } from "../context.ts";
import type { HostFunction } from "../define.ts";
import { guestText, Trap, writeCString } from "../memory.ts";
import { address, bytesOut, cBytes, i32 } from "../params.ts";
import type { Wait } from "../wait.ts";
import { libc, stringAddress } from "./family.ts";
import { format, MAX_CONVERSIONS, MAX_OUTPUT_BYTES } from "./format.ts";

/** An unfinished line is logged once it is this long. */
const MAX_PENDING_BYTES = 4096;

function logLine(app: CallingApp, latin1: string): number | Wait {
  return app.log(guestText(encodeLatin1(latin1.replace(/\r$/, ""))));
}

/** The line that an app has begun. It is logged when the app ends, if not before. */
const stdoutOf = scoped((app: CallingApp) => {
  const stdout = { pending: "" };
  app.onExit(() => {
    if (stdout.pending !== "") logLine(app, stdout.pending);
  });
  return stdout;
});

/** Logs each line that `latin1` completes, and returns `result`. */
function print(app: CallingApp, latin1: string, result: number): number | Wait {
  const stdout = stdoutOf(app);
  const lines = (stdout.pending + latin1).split("\n", MAX_LINES_PER_CALL + 2);
  // Dropping the rest would let a test pass that looks for a line's absence.
  if (lines.length > MAX_LINES_PER_CALL + 1) {
    throw new Trap(`one call may print ${MAX_LINES_PER_CALL} lines at most`);
  }
  stdout.pending = (lines.at(-1)?.length ?? 0) < MAX_PENDING_BYTES ? (lines.pop() ?? "") : "";
  for (const line of lines) {
    const logged = logLine(app, line);
    if (logged !== 0) return logged;
  }
  return result;
}

/** In WebAssembly a `va_list` and `...` are the same pointer, so each call has two names. */
function printers(v: "" | "v"): HostFunction[] {
  return [
    libc({
      name: `${v}printf`,
      doc: `Formats as C does, logs each finished line, and returns the bytes formatted. Traps past 1 MiB, ${MAX_CONVERSIONS} conversions or ${MAX_LINES_PER_CALL} lines.`,
      params: { format: cBytes, args: address },
      run({ app }, { format: template, args }) {
        const text = format(app, template, args);
        return print(app, decodeLatin1(text), text.length);
      },
    }),
    libc({
      name: `${v}sprintf`,
      doc: "Formats into buf, and returns the length.",
      params: { buf: { ...stringAddress, cType: "char *" }, format: cBytes, args: address },
      run({ app }, { buf, format: template, args }) {
        const text = format(app, template, args);
        const target = app.memory.from(buf);
        app.memory.touch(buf, Math.min(text.length + 1, target.length));
        writeCString(target, text);
        return text.length;
      },
    }),
    libc({
      name: `${v}snprintf`,
      doc: "Formats as much as fits into buf, and returns the length that all of it would have.",
      params: { buf: { ...bytesOut("size"), cType: "char *" }, format: cBytes, args: address },
      run({ app }, { buf, format: template, args }) {
        const text = format(app, template, args);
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
    doc: `Prints a string and ends the line. Traps past 1 MiB or ${MAX_LINES_PER_CALL} lines.`,
    params: { text: cBytes },
    run({ app }, { text }) {
      if (text.length > MAX_OUTPUT_BYTES) throw new Trap("one call may print 1 MiB at most");
      return print(app, `${decodeLatin1(text)}\n`, text.length + 1);
    },
  }),
  libc({
    name: "putchar",
    doc: "Prints one byte. As in WAMR, it returns 1.",
    params: { char: i32 },
    run: ({ app }, { char }) => print(app, String.fromCharCode(char & 0xff), 1),
  }),
];
