import { fields, type ValueOf, whole } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { definePeripheral } from "../../peripheral.ts";

const readTime = fields(
  {
    /** Seconds since 1970. It reads 0 until it is set. */
    unixTime: whole(0, 2 ** 31 - 1),
  },
  "unixTime",
);

type RtcTime = ValueOf<typeof readTime>;

/** The firmware's software clock: an offset from uptime and one alarm, both lost on a reboot. */
export class Rtc implements Part<RtcTime, RtcTime> {
  private bootTime: number | undefined;
  private alarmMillis = Number.POSITIVE_INFINITY;

  constructor(private readonly context: PeripheralContext) {}

  get unixTime(): number {
    return this.bootTime === undefined ? 0 : this.bootTime + this.uptimeSeconds();
  }

  set unixTime(seconds: number) {
    this.bootTime = seconds - this.uptimeSeconds();
  }

  setAlarm(uptimeMillis: number): void {
    this.alarmMillis = uptimeMillis;
  }

  /** Returns true once for each alarm. */
  takeAlarm(): boolean {
    if (this.context.uptime() < this.alarmMillis * 1000) return false;
    this.alarmMillis = Number.POSITIVE_INFINITY;
    return true;
  }

  accept({ unixTime }: RtcTime): void {
    this.unixTime = unixTime;
  }

  state(): RtcTime {
    return { unixTime: this.unixTime };
  }

  reset(): void {
    this.bootTime = undefined;
    this.alarmMillis = Number.POSITIVE_INFINITY;
  }

  private uptimeSeconds(): number {
    return Math.floor(this.context.uptime() / 1_000_000);
  }
}

export const rtc = definePeripheral({
  name: "rtc",
  doc: "Sets the clock, in seconds since 1970.",
  usedBy: /^rtc_(?!get_uptime)/,
  input: readTime,
  create: (context: PeripheralContext) => new Rtc(context),
  step: { bare: "unixTime" },
  panel: { title: "Clock" },
});
