import { capabilitiesNamed } from "../capabilities/grant.ts";
import { SENSORS } from "../devices/sensor-catalogue.ts";
import type { Delivery } from "../manifest/types.ts";
import type { Device } from "../runtime/device.ts";
import type { RecentCosts } from "../runtime/profiler/recent-costs.ts";
import type { Goal, StopReason, TimeMode } from "../runtime/setup.ts";
import { GifCapture } from "../scenario/capture/gif.ts";
import { Recorder, type RecordingOrigin } from "../scenario/capture/recorder.ts";
import type { PathNamer } from "../scenario/format/origin.ts";
import type { FailurePictures } from "../scenario/step-context.ts";
import { AkiraError } from "../support/errors.ts";
import { stemOf } from "../support/paths.ts";
import { printable, shortened } from "../support/text.ts";
import { AppFiles } from "./app-files.ts";
import { freshName } from "./file-names.ts";
import { type Pace, Playback } from "./playback.ts";
import type {
  Ability,
  FromPage,
  Notice,
  Opening,
  PageInput,
  ScenarioStatus,
  Snapshot,
} from "./protocol.ts";
import { StatusPoller } from "./status/poller.ts";
import { noteReply } from "./status/traffic.ts";

/** Past this many orders that the device has yet to serve, more are refused. */
const MAX_WAITING_ORDERS = 256;
const COSTLIEST_SHOWN = 5;
const MAX_NAME_LENGTH = 100;

export type Order = Exclude<FromPage, { type: "seen" | "trace" | "seek" | "skip" }>;

export interface SavedTest {
  readonly file: string;
  readonly text: string;
}

/** A second device, launched as the run's was, that has yet to run. It is unheard until it is adopted. */
export interface Twin {
  readonly session: ViewerSession;
  /** Ends the run's device, and shows this one in its place. */
  adopt?(): Promise<void>;
}

export interface TwinOptions {
  /** It is only there to be saved as a test. */
  readonly records: boolean;
}

/** A scenario that drives the device, in place of the page. */
export interface Script {
  readonly pace: Pace;
  readonly pictures?: FailurePictures;
  /** As it is now, or was at that time. */
  status(micros?: number): ScenarioStatus;
  obey(order: "hurry" | "continue"): Promise<void>;
}

/** What only the command that owns the device can do. */
export interface SessionHost {
  restart(): Promise<void>;
  /** Restarts with these capabilities taken away. */
  withhold?(deny: readonly string[]): Promise<void>;
  /** Restarts with or without device time. */
  setDeviceTime?(on: boolean): Promise<void>;
  /** Loads an app, and returns what to tell the user. An app that is refused changes nothing. */
  load(delivery: Delivery): Promise<Notice>;
  /** Starts or stops an installed app. */
  control?(action: "start" | "stop", app: string): Promise<void>;
}

/** The folder that a saved test is meant for. */
export interface TestPlace {
  readonly nameOf: PathNamer;
  isTaken(name: string): boolean;
}

export interface SessionOptions {
  readonly host: SessionHost;
  readonly time: TimeMode;
  /** How far to run. Without one the clock is someone else's to move. */
  readonly goal?: Goal;
  /** With an origin the run is recorded, so that it can be saved as a test. */
  readonly origin?: RecordingOrigin;
  /** Recording would slow a twin's replay, so its test is recorded by a further one. */
  readonly recordsLater?: boolean;
  /** Launches a twin to rewind on, or else is the reason why none can be. */
  readonly twin: ((options: TwinOptions) => Promise<Twin>) | string;
  readonly script?: Script;
  /** Of a profiler that the device runs under. */
  readonly recentCosts?: RecentCosts;
  /** Default: the origin's paths are already as the test names them. */
  readonly testPlace?: TestPlace;
}

/** One device on show: what the page is told of it, and what the page can do to it. */
export class ViewerSession {
  /** Time is virtual. */
  readonly isFlatOut: boolean;
  readonly host: SessionHost;
  readonly poller: StatusPoller;
  readonly playback: Pace;
  readonly script?: Script;
  readonly recentCosts?: RecentCosts;
  readonly opening: Opening;
  /** The sensor values that the page has set. */
  readonly sensors: Record<string, number> = {};
  private recorder?: Recorder;
  private readonly files: AppFiles;
  private film?: GifCapture;
  private waitingOrders = 0;

  /** Creates a session for a device that has not run yet. `perform` starts it. */
  static async of(device: Device, options: SessionOptions): Promise<ViewerSession> {
    const session = new ViewerSession(device, options);
    if (options.origin && !options.recordsLater) {
      session.recorder = await Recorder.attach(device, options.origin);
    }
    await session.poller.catchUp();
    return session;
  }

  private constructor(
    readonly device: Device,
    private readonly options: SessionOptions,
  ) {
    const { host, time, goal, origin, script } = options;
    this.isFlatOut = time === "virtual";
    const { hardware } = device;
    const able = {
      pace: goal,
      speed: goal && time !== "virtual",
      deny: host.withhold,
      test: origin,
      "device-time": host.setDeviceTime,
      drive: !script,
    };
    this.host = host;
    this.poller = new StatusPoller(device);
    this.files = new AppFiles(device);
    this.script = script;
    this.recentCosts = options.recentCosts;
    this.playback = script?.pace ?? new Playback(device, goal ?? {});
    device.on("input", (event) => this.noteSensor(event as unknown as PageInput));
    this.opening = {
      type: "opening",
      screen: device.display.size,
      hardware: { buttons: hardware.buttons, pins: hardware.pins, sensors: hardware.sensors },
      sensorKinds: Object.fromEntries(
        Object.entries(SENSORS).map(([name, { unit, min, max }]) => [name, { unit, min, max }]),
      ),
      abilities: (Object.keys(able) as Ability[]).filter((ability) => able[ability]),
      hostsApps: device.setup.apps.length === 0,
    };
  }

  /** What downloads are named after. */
  get stem(): string {
    const [app] = this.device.setup.apps;
    return app ? stemOf(app.file) : "akira";
  }

  get isFilming(): boolean {
    return this.film !== undefined;
  }

  get recordsLater(): boolean {
    return this.options.recordsLater === true;
  }

  /** Why the command cannot rewind this device, if it cannot. */
  get noRewind(): string | undefined {
    const { twin } = this.options;
    return typeof twin === "string" ? twin : undefined;
  }

  twin(options: TwinOptions): Promise<Twin> {
    const { twin } = this.options;
    if (typeof twin === "function") return twin(options);
    throw new AkiraError(`No rewind: ${this.noRewind}`);
  }

  /** Lets go of what the replayed inputs have left held down, since no key of the page holds it. */
  async releaseInputs(): Promise<void> {
    const { device } = this;
    if (!device.lifetime.isOpen) return;
    for (const [button, isHeld] of Object.entries(await device.inspect("buttons"))) {
      if (isHeld) await device.send("buttons", { button, pressed: false, latch: true });
    }
    if (await device.inspect("touch")) await device.send("touch", { pressed: false });
  }

  /** Continues the GIF that the previous session was recording. */
  takeOverFrom(before: ViewerSession): void {
    this.film = before.film;
    before.film = undefined;
    this.film?.continueOn(this.device);
  }

  /** Runs to the goal, and then reads the device's last state, since it is about to be closed. */
  async perform(): Promise<StopReason> {
    // An adopted twin waits at the moment on show.
    if (!this.playback.paused) await this.playback.play();
    const reason = await this.playback.finished;
    await this.keepLastState();
    return reason;
  }

  /** Call it before the device is closed. */
  async keepLastState(): Promise<void> {
    await this.poller.catchUp();
    await this.files.keep(this.poller.findings().files);
  }

  snapshot(): Snapshot {
    const { playback, poller } = this;
    const unpaused = this.device.clock.isFrozen ? "frozen" : "running";
    const live = poller.isStuck ? "stuck" : playback.paused ? "paused" : unpaused;
    const costliest =
      this.recentCosts
        ?.upTo(this.device.clock.micros)
        .slice(0, COSTLIEST_SHOWN)
        .map(({ name, share }) => ({ name: shortened(printable(name), MAX_NAME_LENGTH), share })) ??
      [];
    const phase = playback.outcome ? "ended" : live;
    return {
      ...poller.findings(),
      phase,
      speed: playback.speed,
      filming: this.isFilming,
      costliest,
    };
  }

  async obey(order: Order): Promise<void> {
    if (order.type === "restart") return this.host.restart();
    if (order.type === "device-time") return this.setDeviceTime(order.on);
    if (order.type === "grant") return this.grant(order.capability, order.granted);
    if (order.type === "hurry" || order.type === "continue") return this.script?.obey(order.type);
    if (this.playback.outcome) return;
    if (this.waitingOrders >= MAX_WAITING_ORDERS) throw new AkiraError("The app is not answering");
    this.waitingOrders++;
    try {
      await this.carryOut(order);
    } catch (error) {
      // An order that was sent just as the run ended is no mistake.
      if (!this.playback.outcome) throw error;
    } finally {
      this.waitingOrders--;
    }
  }

  async screenshot(): Promise<Uint8Array> {
    this.requireScreen();
    return (await this.device.screen()).toPng();
  }

  finishFilm(): Promise<Uint8Array> {
    const { film } = this;
    if (!film) throw new AkiraError("No GIF is being recorded");
    this.film = undefined;
    return film.finish();
  }

  /** Returns the run so far as a scenario, to keep beside the app. */
  async scenario(): Promise<SavedTest> {
    const { recorder, options } = this;
    if (!recorder) throw new AkiraError("This run is not being recorded");
    this.requireAnswers();
    const { nameOf = (path: string) => path, isTaken } = options.testPlace ?? {};
    const text = await this.playback.whileStill(() => recorder.format(nameOf));
    return { file: freshName(this.stem, ".akira.yaml", isTaken), text };
  }

  async readFile(app: string, path: string): Promise<Uint8Array> {
    if (this.isFlatOut) this.requireAnswers();
    if (this.poller.findings().files.some((file) => file.app === app && file.path === path)) {
      return this.files.read(app, path);
    }
    throw new AkiraError(`${app} has no file ${path}`);
  }

  private async carryOut(order: Order): Promise<unknown> {
    const { playback } = this;
    if (this.script && !["pause", "resume", "step", "speed", "film"].includes(order.type)) {
      throw new AkiraError("The scenario drives this device, so the page cannot");
    }
    if (order.type === "input") return this.send(order);
    if (order.type === "form") {
      const reply = await this.device.sendByName(order.part, order.input);
      return noteReply(this.device, this.poller.feeds.traffic, order.part, reply);
    }
    if (order.type === "power-cut") return this.device.power.cut();
    if (order.type === "arm-power-cut") return this.device.power.cutAfter(order.after);
    if (order.type === "film") {
      this.requireScreen();
      this.film ??= new GifCapture(this.device);
      return;
    }
    if (order.type === "start" || order.type === "stop") {
      if (!this.host.control) throw new AkiraError("Only the shell starts and stops apps");
      return this.host.control(order.type, order.app);
    }
    if (!this.options.goal) throw new AkiraError("The shell's commands move this device's clock");
    if (order.type === "speed") return playback.setSpeed(order.speed);
    if (order.type === "step") return playback.step();
    return order.type === "pause" ? playback.pause() : playback.play();
  }

  private async send({ part, input }: PageInput): Promise<void> {
    const isRelease = part === "buttons" && !input.pressed;
    await this.device.sendByName(part, isRelease ? { ...input, latch: true } : input);
  }

  private noteSensor({ part, input }: PageInput): void {
    if (part === "sensors" && typeof input.value === "number")
      this.sensors[input.name] = input.value;
  }

  private async grant(name: string, granted: boolean): Promise<void> {
    if (!this.host.withhold) throw new AkiraError("Start the shell with --deny for that");
    const meant = capabilitiesNamed([name]);
    const overlaps = (other: string): boolean =>
      [...capabilitiesNamed([other])].some((capability) => meant.has(capability));
    const { deny } = this.device.setup;
    await this.host.withhold(
      granted ? deny.filter((other) => !overlaps(other)) : [...new Set([...deny, name])],
    );
  }

  private async setDeviceTime(on: boolean): Promise<void> {
    if (!this.host.setDeviceTime)
      throw new AkiraError("Start the shell with --device-time for that");
    await this.host.setDeviceTime(on);
  }

  private requireScreen(): void {
    if (!this.device.hardware.display) throw new AkiraError("This board has no display");
  }

  private requireAnswers(): void {
    if (this.poller.isStuck) throw new AkiraError("The app is not answering", "Restart it.");
  }
}
