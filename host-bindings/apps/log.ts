import type { LogLevel } from "../context.ts";
import { DOCUMENTED, family, type HostFunction } from "../define.ts";
import { beforeNul, guestText } from "../memory.ts";
import { bytesIn, cString } from "../params.ts";

const env = family("log", { cost: "work" });
const akira = family("log", { ...DOCUMENTED, cost: "work" });
const akiraLog = family("log", { module: "akira_log", cost: "work" });

/** How many lines one call that prints text may log. */
export const MAX_LINES_PER_CALL = 4096;

const DOCUMENTED_MAX_BYTES = 256;

function documentedLog(name: string, level: LogLevel): HostFunction {
  return akira({
    name,
    doc: `Logs one ${level} line of up to ${DOCUMENTED_MAX_BYTES} bytes. A NUL ends it early.`,
    params: { message: { ...bytesIn("length"), kind: "string", cType: "const char *" } },
    result: "void",
    run({ app }, { message }) {
      // The tutorial's own example includes the NUL in its length.
      return app.log(guestText(beforeNul(message.subarray(0, DOCUMENTED_MAX_BYTES))), level);
    },
  });
}

function moduleLog(level: LogLevel): HostFunction {
  return akiraLog({
    name: `log_${level}`,
    doc: `Logs one ${level} line.`,
    params: { message: cString },
    result: "void",
    run: ({ app }, { message }) => app.log(message, level),
  });
}

export const LOG = [
  env({
    name: "printf_native",
    doc: "Logs one line, taken literally.",
    params: { message: cString },
    errors: { EAGAIN: "the app is over its log rate" },
    run: ({ app }, { message }) => app.log(message),
  }),
  documentedLog("log", "info"),
  documentedLog("log_debug", "debug"),
  documentedLog("log_error", "error"),
  moduleLog("debug"),
  moduleLog("info"),
  moduleLog("error"),
];
