import { duration, fields, flag, refuse } from "../../../support/shape.ts";
import type { Duration } from "../../../support/units.ts";
import type { Alarm } from "../../clock.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { DeviceError } from "../../errno.ts";

export interface WatchdogInput {
  /** False leaves the board without one. */
  readonly enabled?: boolean;
  /** The firmware feeds the watchdog itself. False stops that, so an app must or the board reboots. */
  readonly autoFeed?: boolean;
  /** Default 30 s. */
  readonly timeout?: Duration;
}

export interface WatchdogState {
  readonly enabled: boolean;
  readonly autoFeed: boolean;
  readonly timeoutMs: number;
  readonly pets: number;
  readonly reboots: number;
}

export const readWatchdogInput = fields({ enabled: flag, autoFeed: flag, timeout: duration });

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
    const settings = { ...this.settings, ...readWatchdogInput(input, "watchdog") };
    if (settings.timeout < 1000) refuse("watchdog.timeout", input.timeout, "1ms or more");
    this.settings = settings;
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
