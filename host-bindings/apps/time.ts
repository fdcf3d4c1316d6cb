import { DOCUMENTED, family } from "../define.ts";
import { u32 } from "../params.ts";
import { sleep } from "../wait.ts";

const env = family("time", { fidelity: "exact" });
const akira = family("time", DOCUMENTED);
const akiraTime = family("time", { module: "akira_time", fidelity: "exact" });

const HOUR_MS = 3_600_000;

export const TIME = [
  env({
    name: "delay",
    doc: "Waits, letting other apps run. The unit is microseconds; 0 only yields.",
    params: { microseconds: u32 },
    run: ({ clock }, { microseconds }) => sleep(clock, microseconds),
  }),
  akira({
    name: "time_ms",
    doc: "Milliseconds since boot.",
    params: {},
    result: "i64",
    run: ({ uptime }) => Math.floor(uptime() / 1000),
  }),
  akira({
    name: "sleep_ms",
    doc: "Waits, letting other apps run.",
    params: { milliseconds: u32 },
    result: "void",
    run: ({ clock }, { milliseconds }) => sleep(clock, milliseconds * 1000),
  }),
  akiraTime({
    name: "get_time_ms",
    doc: "Milliseconds since boot.",
    params: {},
    result: "i64",
    run: ({ uptime }) => Math.floor(uptime() / 1000),
  }),
  akiraTime({
    name: "sleep_ms",
    doc: "Waits for less than an hour. A longer wait returns at once.",
    params: { ms: u32 },
    result: "void",
    run: ({ clock }, { ms }) => sleep(clock, ms < HOUR_MS ? ms * 1000 : 0),
  }),
];
