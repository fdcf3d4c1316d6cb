import type { BoardStatus } from "../../runtime/board/operations/status.ts";
import type { Device } from "../../runtime/device.ts";
import type { EventOf } from "../../runtime/events.ts";
import { describeCall } from "../../runtime/explain.ts";
import type { Report } from "../../runtime/report.ts";
import { delay } from "../../support/delay.ts";
import { counted } from "../../support/text.ts";
import type { AppStatus, Notice, Snapshot, StoredFile } from "../protocol.ts";
import { capabilitiesOf, type Denials } from "./capabilities.ts";
import { Feed } from "./feed.ts";
import { noticeOfEnd, noticeOfError } from "./notices.ts";
import { followTraffic } from "./traffic.ts";

/** How long a status waits for the device, before it goes out with what was last known. */
const PATIENCE_MILLIS = 50;
const STUCK_MILLIS = 2000;
const MAX_FILES = 200;
/** Listing files may read the disk, so it is done this seldom. */
const FILES_MILLIS = 500;

const NOTHING: BoardStatus = {
  apps: [],
  sensors: {},
  adc: {},
  gpio: {},
  pwm: [],
  panels: [],
};

export type Findings = Omit<Snapshot, "phase" | "speed" | "filming" | "costliest">;

/** Keeps what is known of a device, so that it can be shown while the device is busy, or closed. */
export class StatusPoller {
  readonly feeds = { log: new Feed(), calls: new Feed(), traffic: new Feed() };
  private readonly denials = new Map<string, Denials>();
  private board = NOTHING;
  private acceleration: Findings["acceleration"] = [0, 0, 0];
  private stored: { files: readonly StoredFile[]; count: number } = { files: [], count: 0 };
  private listedAt = Number.NEGATIVE_INFINITY;
  private ending?: Notice;
  /** The filter that the calls in the feed have passed. */
  tracedWith?: string;
  private filter: string | null = null;
  private asking?: Promise<void>;

  constructor(private readonly device: Device) {
    const { log, traffic } = this.feeds;
    const warn = ({ micros, message, remedy }: EventOf<"warning">): void =>
      log.add({ micros, source: "", text: `${message}\n${remedy ?? ""}`.trim(), tone: "warning" });
    for (const { code, file, message, remedy } of device.setup.apps.flatMap(
      (app) => app.warnings,
    )) {
      warn({ type: "warning", micros: 0, code, message: `${file}: ${message}`, remedy });
    }
    device.warnings.forEach(warn);
    device.on("warning", warn);
    device.on("log", ({ micros, app, text, level }) => {
      const tone = ({ error: "error", debug: "quiet", info: undefined } as const)[level];
      log.add({ micros, source: app, text: text.replace(/\r?\n$/, ""), tone });
    });
    device.on("app", (event) => {
      const notice = noticeOfEnd(event);
      if (notice || event.state === "RUNNING") this.ending = notice;
    });
    device.on("denied", (event) => this.countDenial(event));
    followTraffic(device, traffic);
  }

  get isStuck(): boolean {
    return this.device.clock.turnMillis > STUCK_MILLIS;
  }

  /** Asks the device for its status, and waits a little for the answer. `filter` is the trace's. */
  async look(filter: string | null): Promise<void> {
    this.asking ??= this.ask(filter).finally(() => {
      this.asking = undefined;
    });
    await Promise.race([this.asking, delay(PATIENCE_MILLIS)]);
  }

  /** Asks for everything, and waits for it. Use it only on a device whose clock stands still. */
  async catchUp(): Promise<void> {
    await this.asking;
    this.listedAt = Number.NEGATIVE_INFINITY;
    await this.ask(this.filter);
  }

  findings(): Findings {
    const { device } = this;
    const { failure } = device.lifetime;
    const { apps, ...parts } = this.board;
    const imports = apps.flatMap((app) => app.imports);
    return {
      ...parts,
      micros: device.clock.micros,
      frames: device.display.frames,
      deviceTime: device.setup.deviceTime === true,
      apps: this.describeApps(device.reportNow()),
      installed: apps.map(({ name, version, state }) => ({ name, version, state })),
      acceleration: this.acceleration,
      uses: [...new Set(imports.flatMap(({ family, name }) => [family, name]))],
      files: this.stored.files,
      fileCount: this.stored.count,
      armedCut: device.power.armed && { ...device.power.armed },
      powerCuts: device.power.cuts,
      ending: failure ? noticeOfError("The device has stopped", failure) : this.ending,
    };
  }

  private async ask(filter: string | null): Promise<void> {
    const { monitor } = this.device;
    try {
      const [board, { accel_x: x, accel_y: y, accel_z: z }] = await Promise.all([
        monitor.status(),
        this.device.inspect("sensors"),
        this.trace(filter),
      ]);
      this.board = board;
      this.acceleration = [x ?? 0, y ?? 0, z ?? 0];
      if (performance.now() - this.listedAt < FILES_MILLIS) return;
      this.listedAt = performance.now();
      this.stored = await monitor.appFiles(MAX_FILES);
    } catch {
      // The device is closed, and what was last known stays on show.
    }
  }

  private async trace(filter: string | null): Promise<void> {
    const previous = this.filter;
    this.filter = filter;
    if (filter === null) return previous === null ? undefined : this.device.monitor.stopTracing();
    const { calls, skipped } = await this.device.monitor.traceCalls(filter);
    if (filter !== this.tracedWith) this.feeds.calls.clear();
    this.tracedWith = filter;
    const feed = this.feeds.calls;
    for (const call of calls) {
      const tone = call.verdict === "denied" ? "error" : undefined;
      feed.add({ micros: call.micros, source: call.app, text: describeCall(call), tone });
    }
    if (skipped === 0) return;
    const text = `… and ${counted(skipped, "more call")}`;
    feed.add({ micros: calls.at(-1)?.micros ?? 0, source: "", text, tone: "quiet" });
  }

  private countDenial({ app, name, capability }: EventOf<"denied">): void {
    const denials: Denials = this.denials.get(app) ?? new Map();
    const counts = denials.get(capability) ?? new Map<string, number>();
    this.denials.set(app, denials.set(capability, counts.set(name, (counts.get(name) ?? 0) + 1)));
  }

  private describeApps({ apps: reports }: Report): AppStatus[] {
    const { setup } = this.device;
    return this.board.apps.flatMap((app) => {
      const { name, version } = app;
      const report = reports.find((each) => each.app === name);
      if (!report) return [];
      const capabilities = capabilitiesOf(app, this.denials.get(name) ?? new Map(), setup);
      const running = report.outcome === "running";
      return { name, version, running, capabilities, memory: report.memory, usage: report.usage };
    });
  }
}
