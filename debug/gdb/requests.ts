/** What the stub answers about a stopped app: GDB's packets, and those that LLDB adds for WebAssembly. */
import { fromHex, toHex, viewOf } from "../../support/bytes.ts";
import type { Debuggee } from "../debuggee.ts";
import type { Debugger } from "../debugger.ts";
import type { Stop } from "../stop.ts";
import { MAX_WATCHPOINTS } from "../watchpoints.ts";
import { hexOf, MAX_PACKET_BYTES } from "./packets.ts";

/** The module's file lies at this address. Low addresses are the app's memory. */
const MODULE_BASE = 1n << 62n;
const TARGET = `triple:${hexOf("wasm32-unknown-unknown-wasm")};endian:little;ptrsize:4;`;
const SIGNALS = { interrupt: "02", trap: "05" } as const;

export const OK = "OK";
export const REFUSED = "E01";
const UNSUPPORTED = "";

interface Stopped {
  readonly session: Debugger;
  readonly debuggee: Debuggee;
  readonly stop: Stop;
}

/** It is given what its pattern has captured. Returning undefined refuses the request. */
type Answer = (stopped: Stopped, ...fields: string[]) => string | undefined;

const NUMBER = "([\\da-f]{1,16})";

const ANSWERS: Record<string, string | Answer> = {
  "qSupported.*": `PacketSize=${MAX_PACKET_BYTES.toString(16)};qXfer:libraries:read+;QStartNoAckMode+;ReverseContinue+`,
  qHostInfo: `${TARGET}watchpoint_exceptions_received:after;`,
  qProcessInfo: `pid:1;parent-pid:1;${TARGET}`,
  qRegisterInfo0:
    "name:pc;alt-name:pc;bitsize:64;offset:0;encoding:uint;format:hex;set:General Purpose Registers;gcc:16;dwarf:16;generic:pc;",
  "qRegisterInfo.+": REFUSED,
  "qWatchpointSupportInfo:?": `num:${MAX_WATCHPOINTS};`,
  qfThreadInfo: "m1",
  qsThreadInfo: "l",
  qC: "QC1",
  "H[gc].*": OK,
  "\\?|qThreadStopInfo1": stopReply,
  "g|p0(?:;.*)?": ({ debuggee }) => addressesOf(debuggee.stack.offsets().slice(0, 1)),
  "qWasmCallStack.*": ({ debuggee }) => addressesOf(debuggee.stack.offsets()),
  "qWasmLocal:(\\d+);(\\d+)": ({ debuggee }, level, index) =>
    hexIfAny(debuggee.stack.local(Number(level), Number(index))),
  "qWasmGlobal:\\d+;(\\d+)": ({ debuggee }, index) => hexIfAny(debuggee.global(Number(index))),
  "qWasmStackValue.*": REFUSED,
  [`qXfer:libraries:read::${NUMBER},${NUMBER}`]: listLibraries,
  [`m${NUMBER},${NUMBER}`]: readMemory,
  [`M${NUMBER},${NUMBER}:([\\da-f]*)`]: writeMemory,
  [`Z[01],${NUMBER},.*`]: ({ session }, address) =>
    session.addBreakpoint(offsetOf(address)) ? OK : undefined,
  [`z[01],${NUMBER},.*`]({ session }, address = "") {
    session.removeBreakpoint(offsetOf(address));
    return OK;
  },
  [`Z2,${NUMBER},${NUMBER}`]: ({ session, debuggee }, address, length) =>
    session.watchpoints.add(numberOf(address), numberOf(length), debuggee.memory) ? OK : undefined,
  [`z2,${NUMBER},${NUMBER}`]({ session }, address = "", length = "") {
    session.watchpoints.remove(numberOf(address), numberOf(length));
    return OK;
  },
};

const PATTERNS = Object.entries(ANSWERS).map(
  ([pattern, answer]) => [new RegExp(`^(?:${pattern})$`, "s"), answer] as const,
);

export function answer(session: Debugger, payload: string): string {
  const { debuggee, stop } = session;
  for (const [pattern, reply] of PATTERNS) {
    const match = pattern.exec(payload);
    if (!match) continue;
    if (typeof reply === "string") return reply;
    return (debuggee && stop && reply({ session, debuggee, stop }, ...match.slice(1))) ?? REFUSED;
  }
  return UNSUPPORTED;
}

function stopReply({ debuggee, stop }: Stopped): string {
  const pc = addressesOf(debuggee.stack.offsets().slice(0, 1));
  const thread = `thread:1;threads:1;hexname:${hexOf(debuggee.run.name)};00:${pc};`;
  return `T${SIGNALS[stop.reason === "interrupt" ? "interrupt" : "trap"]}${thread}${reasonOf(stop)}`;
}

function reasonOf(stop: Stop): string {
  if ("description" in stop) return `reason:exception;description:${hexOf(stop.description)};`;
  if ("address" in stop) return `watch:${stop.address.toString(16)};`;
  if (stop.reason === "start") return "replaylog:begin;";
  const reasons = {
    entry: "trace",
    step: "trace",
    breakpoint: "breakpoint",
    interrupt: "signal",
  };
  return `reason:${reasons[stop.reason]};`;
}

/** An app that has ended has no frame, but a thread always has a place. */
function addressesOf(offsets: readonly number[]): string {
  const bytes = new Uint8Array(8 * Math.max(offsets.length, 1));
  for (const [at, offset] of offsets.entries()) {
    viewOf(bytes).setBigUint64(8 * at, MODULE_BASE + BigInt(offset), true);
  }
  return toHex(bytes);
}

/** The name is no file's, so that LLDB reads the module from here, and never a stale one from disk. */
function listLibraries({ debuggee }: Stopped, from: string, length: string): string {
  const name = debuggee.run.name.replace(/[^\w-]/g, "_");
  const section = `<section address="0x${MODULE_BASE.toString(16)}"/>`;
  const list = `<library-list><library name="akira:${name}">${section}</library></library-list>`;
  const end = numberOf(from) + numberOf(length);
  return (end < list.length ? "m" : "l") + list.slice(numberOf(from), end);
}

function readMemory({ debuggee }: Stopped, address: string, length: string): string | undefined {
  const isModule = offsetOf(address) >= 0;
  const start = isModule ? offsetOf(address) : numberOf(address);
  const end = start + Math.min(numberOf(length), MAX_PACKET_BYTES / 2);
  return toHex((isModule ? debuggee.file() : debuggee.memory).subarray(start, end)) || undefined;
}

function writeMemory(
  { session, debuggee: { memory } }: Stopped,
  address: string,
  length: string,
  digits: string,
): string | undefined {
  const [start, count] = [numberOf(address), numberOf(length)];
  if (digits.length !== 2 * count || start + count > memory.length) return undefined;
  memory.set(fromHex(digits), start);
  session.watchpoints.forgetChanges(memory);
  session.hasBeenSteered = true;
  return OK;
}

function hexIfAny(bytes: Uint8Array | undefined): string | undefined {
  return bytes && toHex(bytes);
}

function numberOf(digits: string): number {
  return Number.parseInt(digits, 16);
}

/** Returns the offset in the module. It is negative for an address in memory. */
function offsetOf(address: string): number {
  return Number(BigInt(`0x${address}`) - MODULE_BASE);
}
