import { pagePlatform } from "../../browser/platform.ts";
import { PageStorage, storageKey, wipeStorage } from "../../browser/storage.ts";
import { formatOf } from "../../manifest/module-file.ts";
import { parseAppSync } from "../../manifest/parse-app.ts";
import type { App, Delivery } from "../../manifest/types.ts";
import { type BoardOptions, boot } from "../../runtime/boot.ts";
import type { Device } from "../../runtime/device.ts";
import { withCore } from "../../runtime/load/core.ts";
import { Profiler } from "../../runtime/profiler/profiler.ts";
import type { Origin } from "../../scenario/format/origin.ts";
import { fromBase64 } from "../../support/bytes.ts";
import { AkiraError } from "../../support/errors.ts";
import type { Warning } from "../../support/warnings.ts";
import { Audience } from "../audience.ts";
import type { Contents } from "../export/contents.ts";
import type { Notice } from "../protocol.ts";
import { type SessionHost, type Twin, type TwinOptions, ViewerSession } from "../session.ts";
import { noticeOfLoad } from "../status/notices.ts";
import { loadCarriedProvider } from "./provider.ts";
import { watchForSerialPorts } from "./serial-ports.ts";

/** The page keeps its own log, which is bounded. */
const KEPT_LOG_LINES = 100;

interface Run {
  readonly apps: readonly App[];
  readonly origin: Origin;
}

interface StartedRun {
  readonly run: Run;
  readonly session: ViewerSession;
  readonly storage: PageStorage;
}

/** Runs apps inside the page. Each restart is a fresh device, on the files that the last one left. */
export class Player implements SessionHost {
  readonly audience = new Audience();
  private current?: StartedRun;
  private last: Promise<unknown> = Promise.resolve();
  private readonly platform = pagePlatform(loadCarriedProvider);

  /** `tell` shows a warning that is about the page, and so must not be left to the log. */
  constructor(
    private readonly contents: Contents,
    private readonly tell: (warning: Warning) => void,
  ) {}

  /** Starts the apps that the page came with. */
  async start(): Promise<void> {
    const { apps, origin } = this.contents;
    const ready = await Promise.all(
      apps.map((app) => withCore({ ...app, wasm: fromBase64(app.wasm) })),
    );
    await this.inTurn(() => this.begin({ apps: ready, origin }));
  }

  restart(): Promise<void> {
    return this.inTurn(() => this.replace(this.sameRun()));
  }

  withhold(deny: readonly string[]): Promise<void> {
    return this.inTurn(() =>
      this.replace(this.sameRun({ deny: deny.length > 0 ? deny : undefined })),
    );
  }

  setDeviceTime(deviceTime: boolean): Promise<void> {
    return this.inTurn(() => this.replace(this.sameRun({ deviceTime })));
  }

  /** Restarts with no files and no settings. */
  wipe(): Promise<void> {
    return this.inTurn(async () => {
      const run = this.sameRun();
      await this.stop();
      try {
        wipeStorage(keyOf(run));
      } finally {
        await this.begin(run);
      }
    });
  }

  async load(delivery: Delivery): Promise<Notice> {
    const { file, bytes, sidecar } = delivery;
    if (formatOf(bytes) === "wat") {
      throw new AkiraError(
        `${file} is WebAssembly text, and this page has no assembler`,
        "Drop the .wasm, or give the text to akira export.",
      );
    }
    const { board, firmware, lenient, sensors, uptime } = this.contents.origin;
    const app = await withCore(parseAppSync(bytes, file, { firmware, lenient, sidecar }));
    await this.inTurn(() => {
      const { deviceTime } = this.current?.run.origin ?? this.contents.origin;
      const moved = { ...sensors, ...this.current?.session.sensors };
      return this.replace({
        apps: [app],
        origin: {
          apps: [file],
          board,
          firmware,
          lenient,
          deviceTime,
          uptime,
          sensors: orNone(moved),
        },
      });
    });
    return noticeOfLoad(
      `Loaded ${file}`,
      delivery,
      app,
      this.audience.current().present.device.warnings,
    );
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.last.then(work);
    this.last = turn.catch(() => undefined);
    return turn;
  }

  /** Sensors stay where the page has put them. */
  private sameRun(changes: Partial<Origin> = {}): Run {
    if (!this.current) throw new AkiraError("No app is running yet");
    const { run, session } = this.current;
    const sensors = orNone({ ...run.origin.sensors, ...session.sensors });
    return { ...run, origin: { ...run.origin, sensors, ...changes } };
  }

  /** The new run is tried on a device without storage first, so that one that is refused changes nothing. */
  private async replace(run: Run): Promise<void> {
    await (await this.boot(run)).lifetime.end();
    await this.stop();
    await this.begin(run);
  }

  private async stop(): Promise<void> {
    this.audience.hold();
    await this.current?.session.device.lifetime.end();
  }

  private async begin(run: Run): Promise<void> {
    const started = await this.prepare(run, this.storageFor(run));
    await started.session.playback.setSpeed(this.current?.session.playback.speed ?? 1);
    this.show(started);
  }

  private show(started: StartedRun): void {
    const { device } = started.session;
    device.on("warning", (warning) => warning.code === "absent-in-page" && this.tell(warning));
    watchForSerialPorts(device);
    this.current = started;
    this.audience.show(started.session);
    void started.session.perform();
  }

  /** A twin works on a copy of the files that the run began with. */
  private async twinOf(run: Run, original: PageStorage, options: TwinOptions): Promise<Twin> {
    const started = await this.prepare(run, this.storageFor(run, original), options);
    const { session, storage } = started;
    const adopt = async (): Promise<void> => {
      // A restart that came first has closed it.
      if (!session.device.lifetime.isOpen) return;
      await this.stop();
      storage.replace(original);
      this.show(started);
    };
    return { session, adopt: () => this.inTurn(adopt) };
  }

  private storageFor(run: Run, original?: PageStorage): PageStorage {
    const onFailure = (message: string, remedy: string): void =>
      this.tell({ code: "storage-failed", message, remedy });
    return new PageStorage(keyOf(run), onFailure, original);
  }

  private async prepare(run: Run, storage: PageStorage, twin?: TwinOptions): Promise<StartedRun> {
    const data = keyOf(run);
    const profiler = new Profiler({ keepsAll: false });
    const device = await this.boot(run, { data, instruments: [profiler] }, storage);
    const session = await ViewerSession.of(device, {
      host: this,
      recentCosts: profiler.recent,
      time: "paced",
      goal: { whileBusy: true },
      origin: { ...run.origin, data },
      recordsLater: twin && !twin.records,
      twin: (options) => this.twinOf(run, storage, options),
    });
    return { run, session, storage };
  }

  private async boot(
    { apps, origin }: Run,
    more: BoardOptions = {},
    storage?: PageStorage,
  ): Promise<Device> {
    const { firmware, deny, sensors, deviceTime, uptime } = origin;
    const { hardware } = this.contents;
    const plan = {
      apps,
      hardware,
      firmware,
      deny,
      sensors,
      deviceTime,
      uptime,
      ...more,
      keepLogLines: KEPT_LOG_LINES,
    };
    const platform = storage ? { ...this.platform, openStorage: () => storage } : this.platform;
    const [device] = await boot(platform, [plan], { time: "paced", hangAfter: null });
    return device as Device;
  }
}

function keyOf({ apps }: Run): string {
  return storageKey(apps.map(({ manifest }) => manifest.name));
}

/** Returns undefined for an empty object, so that a saved test has no empty key. */
function orNone<Values extends object>(values: Values): Values | undefined {
  return Object.keys(values).length > 0 ? values : undefined;
}
