import { converted, duration, fields, flag, refuse, type ValueOf } from "../../../support/shape.ts";
import type { Alarm } from "../../clock.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { DeviceError } from "../../errno.ts";
import { definePeripheral } from "../../peripheral.ts";

export interface WatchdogState {
  readonly enabled: boolean;
  readonly autoFeed: boolean;
  readonly timeoutMs: number;
  readonly pets: number;
  readonly reboots: number;
}

const readWatchdogInput = fields({
  /** False leaves the board without one. */
  enabled: flag,
  /** The firmware feeds the watchdog itself. False stops that, so an app must or the board reboots. */
  autoFeed: flag,
  /** Default 30 s. */
  timeout: converted(duration, (micros, where) =>
    micros >= 1000 ? micros : refuse(where, `${micros}us`, "1ms or more"),
  ),
});

type WatchdogInput = ValueOf<typeof readWatchdogInput>;

export class Watchdog implements Part<WatchdogInput, WatchdogState> {
  private settings = { enabled: true, autoFeed: true, timeout: 30_000_000 };
  private pets = 0;
  private reboots = 0;
  private expiry: Alarm | undefined;

  constructor(private readonly context: PeripheralContext) {}

  pet(): void {
    if (!this.settings.enabled) throw new DeviceError("ENODEV");
    this.pets++;
    this.reset();
  }

  accept(input: WatchdogInput): void {
    this.settings = { ...this.settings, ...input };
    this.reset();
  }

  state(): WatchdogState {
    const { enabled, autoFeed, timeout } = this.settings;
    return { enabled, autoFeed, timeoutMs: timeout / 1000, pets: this.pets, reboots: this.reboots };
  }

  /** Starts the countdown again. */
  reset(): void {
    const { clock } = this.context;
    const { enabled, autoFeed, timeout } = this.settings;
    this.expiry?.cancel();
    if (!enabled || autoFeed) return;
    this.expiry = clock.at(clock.micros + timeout, () => {
      this.reboots++;
      this.context.reboot("watchdog");
    });
  }
}

export const watchdog = definePeripheral({
  name: "watchdog",
  doc: "Sets the watchdog.",
  usedBy: /^wdt_/,
  input: readWatchdogInput,
  create: (context: PeripheralContext) => new Watchdog(context),
});
