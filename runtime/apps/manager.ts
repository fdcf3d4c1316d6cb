import type { Alarm } from "../../devices/clock.ts";
import { DeviceError } from "../../devices/errno.ts";
import type { MemorySpec } from "../../devices/hardware.ts";
import type { AppControl, AppState, AppSummary } from "../../host-bindings/context.ts";
import type { App } from "../../manifest/types.ts";
import type { AppExit } from "../events.ts";
import { refuseComponent } from "../load/core.ts";
import { Program } from "../load/program.ts";
import type { InstallOptions } from "../setup.ts";
import type { Task } from "../task/task.ts";
import { type AppHost, type AppOwner, InstalledApp, type Persistence } from "./installed-app.ts";
import {
  checkRoom,
  copyModel,
  lowestFreeId,
  parseOnDevice,
  provide,
  REMEDIES,
  withinSize,
} from "./rules.ts";
import { AppStore, STORE_FOLDER } from "./store.ts";

const SWITCH_DELAY_MICROS = 200_000;

/** A board's apps, within its limits. `akira run`, the shell and the `app_*` imports all use it. */
export class AppManager implements AppControl, AppOwner {
  private readonly apps = new Map<string, InstalledApp>();
  private readonly listeners: ((name: string, state: AppState) => void)[] = [];
  private bootNames: readonly string[] = [];
  private pendingSwitch?: Alarm;
  private store?: AppStore;

  constructor(private readonly host: AppHost) {}

  get busy(): boolean {
    return this.pendingSwitch !== undefined || [...this.apps.values()].some((app) => app.busy);
  }

  private get limits(): MemorySpec {
    return this.host.setup.hardware.memory;
  }

  /** Installs the apps that the run was given, beside those that the data folder holds. */
  provision(started: readonly App[], others: readonly App[]): void {
    const { storage, parts, platform } = this.host;
    if (storage) {
      this.store = new AppStore(parts.files.area(STORE_FOLDER), storage, platform.cryptography);
    }
    const stored = this.store?.load() ?? [];
    provide(this.host, started, others, (app) => this.place(app, "given", {}));
    // An app that was given to the run hides the stored app of the same name.
    for (const { id, name, app, state, crashes, autoRestart } of stored) {
      if (!this.apps.has(name)) {
        const installed = this.add(id, name, this.compile(app), "kept");
        Object.assign(installed, { state, crashes, autoRestart });
      }
    }
    this.bootNames = started.map((app) => app.manifest.name);
    this.boot();
  }

  /** Starts the boot apps. If the run named apps to start, stored apps with autostart stay stopped. */
  boot(): void {
    const automatic = [...this.apps.values()].filter(
      ({ program, persistence }) =>
        program.app.manifest.autostart && (persistence === "given" || this.bootNames.length === 0),
    );
    for (const name of [...this.bootNames, ...automatic.map((app) => app.name)]) {
      if (this.apps.has(name)) this.tryStart(name);
    }
  }

  list(): AppSummary[] {
    return [...this.apps.values()].map((app) => app.summary()).sort((a, b) => a.id - b.id);
  }

  tasks(): Task[] {
    return [...this.apps.values()].flatMap((app) => app.task ?? []);
  }

  named(name: string): InstalledApp {
    const app = this.apps.get(name);
    if (app) return app;
    throw new DeviceError("ENOENT", `no app named '${name}' is installed`);
  }

  install(app: App, options: InstallOptions = {}): number {
    refuseComponent(app);
    return this.place(withinSize(app, this.limits), "kept", options);
  }

  installBytes(name: string, bytes: Uint8Array, sidecar?: Uint8Array): number {
    return this.install(parseOnDevice(this.host, name, bytes, sidecar), { name, replace: true });
  }

  /** Starts an app that is never stored, and is forgotten when it ends. */
  runOnce(app: App, name: string): void {
    if (this.apps.get(name)?.persistence === "once")
      throw new DeviceError("EBUSY", "it is running");
    this.place(withinSize(app, this.limits), "once", { name });
    try {
      this.start(name);
    } catch (error) {
      this.apps.delete(name);
      throw error;
    }
  }

  runBytes(name: string, bytes: Uint8Array, sidecar?: Uint8Array): void {
    this.runOnce(parseOnDevice(this.host, name, bytes, sidecar), name);
  }

  uninstall(name: string): void {
    const app = this.named(name);
    if (app.persistence === "kept") this.store?.remove(name);
    app.stop();
    this.apps.delete(name);
  }

  setAutoRestart(name: string, autoRestart: boolean): void {
    const app = this.named(name);
    if (app.persistence === "kept") this.store?.update(name, { autoRestart });
    app.autoRestart = autoRestart;
  }

  /**
   * Lets any app start again at once. For a request from outside, which cannot be part of a loop of
   * apps that start each other.
   */
  forgetStarts(): void {
    for (const app of this.apps.values()) app.forgetStart();
  }

  start(name: string): void {
    const app = this.named(name);
    if (app.task) return;
    if (this.tasks().length >= this.limits.running) {
      throw new DeviceError("EBUSY", `this board runs only ${this.limits.running} apps at once`);
    }
    app.start();
  }

  tryStart(name: string): void {
    try {
      this.start(name);
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      this.host.warn(
        "start-failed",
        `Could not start '${name}': ${error.message}`,
        REMEDIES[error.errno],
      );
    }
  }

  stop(name: string): void {
    const app = this.named(name);
    app.stop();
    this.remember(app);
  }

  restart(name: string): void {
    const app = this.named(name);
    app.stop();
    app.crashes = 0;
    this.start(name);
  }

  stopAll(state: AppState): void {
    this.pendingSwitch?.cancel();
    this.pendingSwitch = undefined;
    for (const app of this.apps.values()) app.stop(state);
  }

  switchTo(name: string): void {
    const { clock } = this.host;
    this.pendingSwitch?.cancel();
    this.pendingSwitch = clock.at(clock.micros + SWITCH_DELAY_MICROS, () => {
      this.pendingSwitch = undefined;
      this.tryStart(name);
    });
  }

  onChange(listener: (name: string, state: AppState) => void): void {
    this.listeners.push(listener);
  }

  announce(app: InstalledApp, end?: AppExit): void {
    const { name, state, persistence } = app;
    // Of the ways to be stopped, only `stop` is stored: a shutdown is like losing power.
    if (end?.ending !== "stopped") this.remember(app);
    if (end && persistence === "once") this.apps.delete(name);
    this.host.emit({ type: "app", app: name, state, end });
    for (const listener of this.listeners) listener(name, state);
  }

  /** Stores the app's state. As in the firmware's registry, a running app is stored as installed. */
  private remember({ name, state, crashes, persistence }: InstalledApp): void {
    if (persistence !== "kept") return;
    try {
      this.store?.update(name, { state: state === "RUNNING" ? "INSTALLED" : state, crashes });
    } catch (error) {
      // A full disk must not keep an app from starting or stopping.
      if (!(error instanceof DeviceError)) throw error;
    }
  }

  private place(app: App, persistence: Persistence, options: InstallOptions): number {
    const { name = app.manifest.name, replace = false } = options;
    const old = this.apps.get(name);
    if (old && !replace) {
      throw new DeviceError("EEXIST", `an app named '${name}' is already installed`);
    }
    const others = [...this.apps.values()].filter((each) => each !== old);
    if (persistence !== "once") checkRoom(app, name, others, this.limits);
    const program = this.compile(app);
    for (const { code, message, remedy } of program.warnings) {
      this.host.warn(code, `${app.file}: ${message}`, remedy);
    }
    const taken = [...others.map(({ id }) => id), ...(this.store?.ids ?? [])];
    const id = old?.id ?? this.store?.idOf(name) ?? lowestFreeId(taken);
    // The store is written first, so that a full disk leaves the old app as it was.
    if (persistence === "kept") this.store?.save(id, name, app);
    old?.stop();
    copyModel(this.host, name, app);
    return this.add(id, name, program, persistence).id;
  }

  private compile(app: App): Program {
    const { firmware, platform, setup, instruments } = this.host;
    return new Program(app, firmware, platform.compiler, setup.hardware, instruments);
  }

  private add(id: number, name: string, program: Program, persistence: Persistence): InstalledApp {
    const app = new InstalledApp(id, name, program, persistence, this.host, this);
    this.apps.set(name, app);
    return app;
  }
}
