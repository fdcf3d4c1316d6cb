import { clamp } from "../../support/clamp.ts";
import { type Call, type Command, entryOf, Failure, orFail } from "../command.ts";

/** The firmware keeps the time of its last boot under this key. */
const BASE_KEY = "system/time_base";
const LAST_RTC_SECOND = 2 ** 31 - 1;
const LAST_SECOND = Date.UTC(9999, 11, 31, 23, 59, 59) / 1000;

function format(seconds: number): string {
  const within = clamp(seconds, 0, LAST_SECOND);
  return new Date(within * 1000).toISOString().slice(0, 19).replace("T", " ");
}

function parse(text: string): number | undefined {
  const parts = /^(\d{4})-(\d+)-(\d+) (\d+):(\d+):(\d+)/.exec(text)?.slice(1).map(Number) ?? [];
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = parts;
  const isDate = year >= 1970 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
  if (!isDate || hour > 23 || minute > 59 || second > 59) return undefined;
  return Date.UTC(year, month - 1, day, hour, minute, second) / 1000;
}

async function uptimeSeconds({ device }: Call): Promise<number> {
  return Math.floor((await device.os.uptimeMillis()) / 1000);
}

async function get(call: Call): Promise<void> {
  const base = Number(entryOf(await call.device.inspect("settings"), BASE_KEY));
  if (Number.isNaN(base)) call.print("Clock not set (showing uptime)");
  call.print(format((base || 0) + (await uptimeSeconds(call))));
}

async function set(call: Call, day: string, time: string): Promise<void> {
  const unixTime = parse(`${day} ${time}`);
  if (unixTime === undefined) {
    throw new Failure("Invalid format. Use: date set YYYY-MM-DD HH:MM:SS");
  }
  const base = String(unixTime - (await uptimeSeconds(call)));
  await orFail(call.device.os.setSetting(BASE_KEY, base), (code) => `Failed: ${code}`);
  const reachesApps = call.system.firmware.features.includes("shared-clock");
  if (reachesApps && unixTime <= LAST_RTC_SECOND) await call.device.send("rtc", { unixTime });
  call.print(`Clock set: ${format(unixTime)}`);
}

export const date: Command = {
  help: "Date/time commands",
  subcommands: {
    get: { help: "Print current date/time", takes: [0, 0], run: get },
    set: { help: "[YYYY-MM-DD] [HH:MM:SS] - Set date and time", takes: [2, 2], run: set },
  },
};
