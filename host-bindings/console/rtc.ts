import { DeviceError } from "../../devices/errno.ts";
import { family } from "../define.ts";
import { i32 } from "../params.ts";

const env = family("rtc", { needs: "rtc.read", deniedIn: { "1.5.8": -13 }, fidelity: "exact" });

export const RTC = [
  env({
    name: "rtc_get_unix_time",
    doc: "Seconds since 1970, or 0 until the clock has been set.",
    params: {},
    run: ({ board }) => board.rtc.unixTime | 0,
  }),
  env({
    name: "rtc_get_uptime_ms",
    doc: "Milliseconds since boot, cut to 31 bits.",
    params: {},
    run: ({ uptime }) => Math.floor(uptime() / 1000) & 0x7fffffff,
  }),
  env({
    name: "rtc_set_unix_time",
    doc: "Sets the clock, in seconds since 1970, until the next boot.",
    params: { unix_time: i32 },
    needs: "rtc.write",
    run({ board }, { unix_time }) {
      board.rtc.unixTime = unix_time;
    },
  }),
  env({
    name: "rtc_set_alarm",
    doc: "Sets the device's one alarm to an uptime in milliseconds.",
    params: { deadline_ms: i32 },
    needs: "rtc.write",
    errors: { EINVAL: "the deadline is not positive" },
    run({ board }, { deadline_ms }) {
      if (deadline_ms <= 0) throw new DeviceError("EINVAL");
      board.rtc.setAlarm(deadline_ms);
    },
  }),
  env({
    name: "rtc_alarm_fired",
    doc: "1 the first time it is asked after the alarm's deadline, and otherwise 0.",
    params: {},
    run: ({ board }) => Number(board.rtc.takeAlarm()),
  }),
];
