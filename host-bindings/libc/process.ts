import { viewOf } from "../../support/bytes.ts";
import type { HostFunction } from "../define.ts";
import { Exit, Trap } from "../memory.ts";
import { address, i32, structOut, u32 } from "../params.ts";
import { libc } from "./family.ts";
import { malloc } from "./heap.ts";

/** In microseconds. WAMR reads Zephyr's uptime, which counts milliseconds. */
function wholeMilliseconds(micros: number): number {
  return micros - (micros % 1000);
}

function aborter(name: string, cause: string): HostFunction {
  return libc({
    name,
    doc: `Traps: ${cause}.`,
    params: { code: i32 },
    result: "void",
    run(_, { code }) {
      throw new Trap(`env.${name}(${code}): ${cause}`);
    },
  });
}

export const PROCESS = [
  libc({
    name: "exit",
    doc: "Ends the app as if its entry function had returned status. A device counts it as a crash.",
    params: { status: i32 },
    result: "void",
    run({ app }, { status }) {
      app.warn(
        "exit-called",
        "A device counts a call of exit as a crash",
        "Return from main instead.",
      );
      throw new Exit(status);
    },
  }),
  aborter("abort", "the app gave up"),
  aborter("abortStackOverflow", "the app's stack overflowed"),
  aborter("nullFunc_X", "the app called a null function pointer"),
  libc({
    name: "__cxa_allocate_exception",
    doc: "Room on the heap for a C++ exception.",
    params: { size: u32 },
    run: ({ app }, { size }) => malloc(app, size),
  }),
  libc({
    name: "__cxa_begin_catch",
    doc: "Has no effect, as in WAMR: a throw traps, so nothing is ever caught.",
    params: { exception: address },
    result: "void",
    fidelity: "exact",
    run: () => 0,
  }),
  libc({
    name: "__cxa_throw",
    doc: "Traps: C++ exceptions cannot be caught.",
    params: { exception: address, type: address, destructor: i32 },
    result: "void",
    run() {
      throw new Trap("a C++ exception was thrown, and AkiraOS cannot catch one");
    },
  }),
  libc({
    name: "clock_gettime",
    doc: "Writes the time since boot, whichever clock is named: i64 seconds, then i32 nanoseconds. It moves in whole milliseconds.",
    params: { clock_id: i32, time_out: structOut(12) },
    cost: "poll",
    run({ uptime }, { time_out }) {
      const micros = wholeMilliseconds(uptime());
      viewOf(time_out).setBigInt64(0, BigInt(Math.floor(micros / 1e6)), true);
      viewOf(time_out).setInt32(8, (micros % 1e6) * 1000, true);
    },
  }),
  libc({
    name: "clock",
    doc: "Nanoseconds since boot. It moves in whole milliseconds.",
    params: {},
    result: "i64",
    cost: "poll",
    run: ({ uptime }) => wholeMilliseconds(uptime()) * 1000,
  }),
];
