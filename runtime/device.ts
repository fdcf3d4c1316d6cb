import type { Inputs, States } from "../devices/board.ts";
import type { Hardware } from "../devices/hardware.ts";
import { type Level, pinNumbered } from "../devices/sim/console/gpio.ts";
import type { SensorValue } from "../devices/sim/console/sensors.ts";
import { AkiraError } from "../support/errors.ts";
import { counted } from "../support/text.ts";
import { type Duration, formatDuration, toMicros, toMillis } from "../support/units.ts";
import type { WarningCode } from "../support/warnings.ts";
import { inspectPart } from "./board/commands.ts";
import type { BoardLink } from "./board-link.ts";
import { DeviceApps } from "./controls/apps.ts";
import { DeviceClock } from "./controls/clock.ts";
import { DeviceDisplay } from "./controls/display.ts";
import { DeviceInputs } from "./controls/inputs.ts";
import { DeviceLifetime } from "./controls/lifetime.ts";
import { DeviceMonitor } from "./controls/monitor.ts";
import { DeviceOs } from "./controls/os.ts";
import { DevicePower } from "./controls/power.ts";
import { DeviceStorage } from "./controls/storage.ts";
import type { EventOf, EventType } from "./events.ts";
import { describeSituation } from "./explain.ts";
import type { Connection } from "./outside/services.ts";
import type { Report } from "./report.ts";
import { Screen } from "./screen.ts";
import type { BoardSetup, StopReason } from "./setup.ts";

/** The default limit on a wait, in app time. */
export const DEFAULT_WAIT = "5s";

/** How long a press holds a button down, and the pause before the next press. */
export const PRESS_MILLIS = { down: 100, up: 50 } as const;

export interface RunLimits {
  /** The most app time to let pass. */
  readonly for?: Duration;
  /** The most flushes of the display to let happen. */
  readonly frames?: number;
}

export interface WaitOptions {
  /** How long to wait, in app time. Default 5 s. */
  readonly within?: Duration;
}

/**
 * A board with apps on it. Its clock stands still between calls that let time pass, and boards that
 * were launched together share one clock.
 */
export class Device {
  readonly apps: DeviceApps;
  /** @internal */
  readonly clock: DeviceClock;
  /** @internal */
  readonly lifetime: DeviceLifetime;
  /** @internal */
  readonly display: DeviceDisplay;
  /** @internal */
  readonly storage: DeviceStorage;
  /** @internal */
  readonly os: DeviceOs;
  /** @internal */
  readonly monitor: DeviceMonitor;
  /** @internal */
  readonly inputs: DeviceInputs;
  /** @internal */
  readonly power: DevicePower;

  /** @internal */
  constructor(private readonly link: BoardLink) {
    this.apps = new DeviceApps(link);
    this.clock = new DeviceClock(link);
    this.lifetime = new DeviceLifetime(link.kernel);
    this.display = new DeviceDisplay(link);
    this.storage = new DeviceStorage(link);
    this.os = new DeviceOs(link);
    this.monitor = new DeviceMonitor(link);
    this.inputs = new DeviceInputs(link);
    this.power = new DevicePower(link);
  }

  /** @internal What the board was launched with. */
  get setup(): BoardSetup {
    return this.link.setup;
  }

  /** @internal Every warning so far, oldest first. */
  get warnings(): readonly EventOf<"warning">[] {
    return this.link.warnings;
  }

  get hardware(): Hardware {
    return this.link.setup.hardware;
  }

  /** App time since the launch. */
  get timeMs(): number {
    return this.link.micros / 1000;
  }

  /** What the apps have logged, oldest first: the last 50,000 lines at least. */
  get logs(): readonly string[] {
    return [...this.link.logBook.lines];
  }

  /** Lets exactly this much app time pass, whether or not any app still runs. */
  async advance(duration: Duration): Promise<void> {
    await this.link.run({ until: this.link.micros + toMicros(duration) });
  }

  /** Runs until every app has ended, or a limit is reached. */
  run(limits: RunLimits = {}): Promise<StopReason> {
    const { link } = this;
    const until = limits.for === undefined ? undefined : link.micros + toMicros(limits.for);
    const frames = limits.frames === undefined ? undefined : link.frames + limits.frames;
    return link.run({ until, frames, whileBusy: true });
  }

  /** Lets time pass until `check` returns a value. It is called after each event of those types. */
  async waitFor<Value>(
    types: readonly EventType[],
    check: () => Value | undefined | Promise<Value | undefined>,
    { within = DEFAULT_WAIT }: WaitOptions = {},
  ): Promise<Value | undefined> {
    const goal = { until: this.link.micros + toMicros(within), breakOn: types };
    for (let more = true; ; more = (await this.link.run(goal)) === "event") {
      const value = await check();
      if (value !== undefined || !more) return value;
    }
  }

  /** Returns the next line that holds this text or matches this pattern. No line matches twice. */
  async waitForLog(pattern: string | RegExp, options: WaitOptions = {}): Promise<string> {
    const search = this.link.logBook.search(pattern);
    const line = await this.waitFor(["log"], () => search.line, options).finally(search.end);
    const wanted = typeof pattern === "string" ? JSON.stringify(pattern) : pattern;
    const gap =
      search.missed > 0 && `${counted(search.missed, "older line")} could not be searched`;
    const remedy = "Call waitForLog before letting that much time pass, or raise keepLogLines.";
    if (line !== undefined) {
      if (gap)
        this.link.warn(
          "log-incomplete",
          `waitForLog(${wanted}) may have missed an earlier match: ${gap}`,
          remedy,
        );
      return line;
    }
    const waited = formatDuration(toMillis(options.within ?? DEFAULT_WAIT));
    throw new AkiraError(
      `Nothing logged matched ${wanted} within ${waited}${gap ? `, but ${gap}` : ""}\n${this.describeSituation()}`,
      gap ? remedy : undefined,
    );
  }

  /**
   * Sets a sensor to a number in its own unit, text with a unit such as `"70F"`, or a signal. Null
   * unplugs it.
   */
  async setSensor(name: string, value: SensorValue): Promise<void> {
    await this.send("sensors", { name, value });
  }

  /** Presses and releases a button, letting time pass. An app that polls slowly still sees the press. */
  async press(
    button: string,
    { hold = PRESS_MILLIS.down }: { hold?: Duration } = {},
  ): Promise<void> {
    await this.send("buttons", { button, pressed: true });
    await this.advance(hold);
    await this.send("buttons", { button, pressed: false, latch: true });
    await this.advance(PRESS_MILLIS.up);
  }

  /** Drives an input pin, named by its number or by the board's name for it. Null stops driving it. */
  async setPin(pin: number | string, level: Level | null): Promise<void> {
    await this.send("gpio", { pin, level });
  }

  /** Returns the pin's electrical level. */
  async pin(pin: number | string): Promise<Level> {
    return (await this.inspect("gpio"))[pinNumbered(this.hardware, pin)]?.level ?? 0;
  }

  /** Returns what the display shows. It also works after the device is closed. */
  async screen(): Promise<Screen> {
    return new Screen(this.link.panel, this.link.kernel.platform);
  }

  /** Sends an input to any simulated part, at this instant of app time. */
  send<Name extends keyof Inputs>(part: Name, input: Inputs[Name]): Promise<unknown> {
    return this.sendByName(part, input);
  }

  /** @internal As `send`, for a name and an input that a user wrote. */
  sendByName(part: string, input: unknown): Promise<unknown> {
    return this.link.send(part, input);
  }

  inspect<Name extends keyof States>(part: Name): Promise<States[Name]> {
    return this.inspectByName(part) as Promise<States[Name]>;
  }

  /** @internal As `inspect`, for a name that a user wrote. */
  inspectByName(part: string): Promise<unknown> {
    return this.link.ask(inspectPart, part);
  }

  /**
   * Returns the board that was found on `port`, and which devices it supplies. Undefined without a
   * port.
   */
  async connection(): Promise<Connection | undefined> {
    const { setup, services } = this.link;
    return setup.serial && (await services.get("serial")).connection();
  }

  /** Adds a listener, and returns a function that removes it. */
  on<Type extends EventType>(type: Type, listener: (event: EventOf<Type>) => void): () => void {
    return this.link.on(type, listener);
  }

  /** While on, `mem_alloc` and `malloc` return NULL. */
  failAllocations(on: boolean): Promise<void> {
    return this.link.change({ action: "fail-allocations", on });
  }

  /** Makes a host function fail: at every call, at only the Nth from now, or with false no longer. */
  failCall(name: string, fails: boolean | number = true): Promise<void> {
    return this.link.change({ action: "fail-call", name, fails });
  }

  /**
   * Reboots the board. Files and settings are kept, and the apps that it was launched with start
   * again.
   */
  reboot(): Promise<void> {
    return this.link.change({ action: "reboot" });
  }

  /** Cuts the power, and boots again. Each file comes back as of its last close. */
  cutPower(): Promise<void> {
    return this.power.cut();
  }

  /**
   * Cuts the power right after the apps have made this many more changes to files or settings. If they
   * never do, `close` throws. With 0 it calls the cut off, and returns how many changes it still lacked.
   */
  cutPowerAfter(changes: number): Promise<number> {
    this.power.watch();
    return this.power.cutAfter(changes);
  }

  /** Returns the report on the run so far. It also works after the device is closed. */
  async report(): Promise<Report> {
    // An empty request waits for the earlier ones to be served.
    await this.link.kernel.request(() => undefined).catch(() => undefined);
    return this.reportNow();
  }

  /** @internal As `report`, without waiting for earlier requests. */
  reportNow(): Report {
    return this.link.report();
  }

  /** @internal How the apps ended, what was denied and what was last logged, to explain a failure. */
  describeSituation(): string {
    return describeSituation(this.reportNow(), this.link.logBook.lines);
  }

  /** @internal Adds one of akira's own warnings to the device's. */
  warn(code: WarningCode, message: string, remedy?: string): void {
    this.link.warn(code, message, remedy);
  }

  /** Stops every app, here and on the boards launched with this one. */
  async close(): Promise<void> {
    const { lifetime } = this;
    const known = lifetime.failure;
    await lifetime.end();
    // A failure during shutdown, such as a file that could not be saved, has not been reported
    // anywhere else.
    if (lifetime.failure !== known) throw lifetime.failure;
    if (!known) this.power.requireCuts();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
