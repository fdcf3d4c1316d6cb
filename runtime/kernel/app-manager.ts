import type { Alarm } from "../../devices/clock.ts";
import { DeviceError } from "../../devices/errno.ts";
import type { MemorySpec } from "../../devices/hardware.ts";
import type { AppControl, AppState, AppSummary } from "../../host-bindings/context.ts";
import { parseAppSync } from "../../manifest/read-app.ts";
import type { App } from "../../manifest/types.ts";
import { AkiraError } from "../../support/errors.ts";
import { formatBytes } from "../../support/units.ts";
import type { AppEnd } from "../events.ts";
import { Program } from "../load/program.ts";
import { type AppOwner, InstalledApp } from "./installed-app.ts";
import type { Machine } from "./machine.ts";
import type { Task } from "./task.ts";

const SWITCH_DELAY_MICROS = 200_000;

export interface InstallOptions {
  /** In place of the manifest's. */
  readonly name?: string;
  /** Stop and replace an app of that name, rather than refuse. */
  readonly replace?: boolean;
}

/** A board's apps, within its limits. `akira run`, the shell and the `app_*` imports all use it. */
export class AppManager implements AppControl, AppOwner {
  private readonly apps = new Map<string, InstalledApp>();
  private readonly listeners: ((name: string, state: AppState) => void)[] = [];
  private bootNames: readonly string[] = [];
  private pendingSwitch?: Alarm;

  constructor(private readonly machine: Machine) {}

  get busy(): boolean {
    return this.pendingSwitch !== undefined || [...this.apps.values()].some((app) => app.busy);
  }

  private get limits(): MemorySpec {
    return this.machine.setup.hardware.memory;
  }

  /** Installs the apps that the run was given, and boots. */
  provision(started: readonly App[], others: readonly App[]): void {
    if (started.length > this.limits.running) {
      throw new AkiraError(
        `This board runs ${this.limits.running} apps at once, not ${started.length}`,
        "Give the others with --install, or use a board whose hardware.memory.running is larger.",
      );
    }
    for (const app of [...started, ...others]) {
      try {
        this.place(app, {});
      } catch (error) {
        if (!(error instanceof DeviceError)) throw error;
        throw new AkiraError(`${app.file}: ${error.message}`, REMEDIES[error.errno]);
      }
      const oversize = this.oversize(app);
      if (oversize)
        this.machine.warn(`${app.file}: ${oversize}`, "A device would refuse to install it.");
    }
    this.bootNames = started.map((app) => app.manifest.name);
    this.boot();
  }

  boot(): void {
    const automatic = this.list().filter(
      ({ name }) => this.named(name).program.app.manifest.autostart,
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
    const oversize = this.oversize(app);
    if (oversize) throw new DeviceError("EFBIG", oversize);
    return this.place(app, options);
  }

  installBytes(name: string, bytes: Uint8Array, sidecar?: Uint8Array): number {
    try {
      const options = { sidecar, firmware: this.machine.setup.firmware };
      return this.install(parseAppSync(bytes, `${name}.wasm`, options), { name, replace: true });
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      this.machine.warn(error.message, error.remedy);
      throw new DeviceError("EINVAL", error.message);
    }
  }

  uninstall(name: string): void {
    this.named(name).stop();
    this.apps.delete(name);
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
      this.machine.warn(`Could not start '${name}': ${error.message}`, REMEDIES[error.errno]);
    }
  }

  stop(name: string): void {
    this.named(name).stop();
  }

  restart(name: string): void {
    this.stop(name);
    this.named(name).crashes = 0;
    this.start(name);
  }

  stopAll(state: AppState): void {
    this.pendingSwitch?.cancel();
    this.pendingSwitch = undefined;
    for (const app of this.apps.values()) app.stop(state);
  }

  switchTo(name: string): void {
    const { clock } = this.machine;
    this.pendingSwitch?.cancel();
    this.pendingSwitch = clock.at(clock.micros + SWITCH_DELAY_MICROS, () => {
      this.pendingSwitch = undefined;
      this.tryStart(name);
    });
  }

  onChange(listener: (name: string, state: AppState) => void): void {
    this.listeners.push(listener);
  }

  announce({ name, state }: InstalledApp, end?: AppEnd): void {
    this.machine.emit({ type: "app", app: name, state, end });
    for (const listener of this.listeners) listener(name, state);
  }

  private oversize({ wasm }: App): string | undefined {
    if (wasm.length <= this.limits.appSize) return undefined;
    return `it is ${formatBytes(wasm.length)}, and this board takes ${formatBytes(this.limits.appSize)}`;
  }

  private place(app: App, { name = app.manifest.name, replace = false }: InstallOptions): number {
    const old = this.apps.get(name);
    const others = [...this.apps.values()].filter((each) => each !== old);
    const rival =
      app.manifest.autostart && others.find((each) => each.program.app.manifest.autostart);
    if (old && !replace)
      throw new DeviceError("EEXIST", `an app named '${name}' is already installed`);
    if (rival) {
      throw new DeviceError(
        "EALREADY",
        `'${name}' and '${rival.name}' both have autostart, and only one may`,
      );
    }
    if (others.length >= this.limits.installed) {
      throw new DeviceError("ENOMEM", `this board holds only ${this.limits.installed} apps`);
    }
    const program = new Program(app, this.machine.firmware, this.machine.kernel.isolates);
    for (const { message, remedy } of program.warningsOn(this.limits)) {
      this.machine.warn(`${app.file}: ${message}`, remedy);
    }
    old?.stop();
    let id = old?.id ?? 1;
    while (others.some((each) => each.id === id)) id++;
    this.apps.set(name, new InstalledApp(id, name, program, this.machine, this));
    return id;
  }
}

const REMEDIES: Partial<Record<DeviceError["errno"], string>> = {
  ENOENT: "Give it to the run with --install.",
  EEXIST: "Give each app its own name in its manifest.",
  EALREADY: "Take autostart out of one of the manifests.",
  ENOMEM: "Use a board whose hardware.memory.installed is larger.",
};
