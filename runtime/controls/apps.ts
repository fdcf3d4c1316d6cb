import type { AppSummary } from "../../host-bindings/context.ts";
import type { App } from "../../manifest/types.ts";
import {
  type AppDetails,
  appDetails,
  appMemory,
  appModule,
  appsAtRest,
} from "../board/operations/apps.ts";
import type { BoardLink } from "../board-link.ts";
import type { InstallOptions } from "../setup.ts";

/** @internal */
export type { AppDetails } from "../board/operations/apps.ts";

/** A device's app manager. A request that the device would refuse throws a `DeviceError`. */
export class DeviceApps {
  /** @internal */
  constructor(private readonly link: BoardLink) {}

  list(): Promise<AppSummary[]> {
    return this.link.ask(({ apps }) => apps.list());
  }

  /** Returns the app's id. */
  install(app: App, options?: InstallOptions): Promise<number> {
    return this.link.change({
      action: "install",
      app,
      name: options?.name,
      replace: options?.replace,
    });
  }

  uninstall(name: string): Promise<void> {
    return this.link.change({ action: "uninstall", name });
  }

  /** Starts an app. It first runs when time next passes. */
  start(name: string): Promise<void> {
    return this.link.change({ action: "start", name });
  }

  stop(name: string): Promise<void> {
    return this.link.change({ action: "stop", name });
  }

  /** Stops and starts an app, and clears its count of crashes. */
  restart(name: string): Promise<void> {
    return this.link.change({ action: "restart", name });
  }

  /** Turns on the device's policy: a restart 1 s after a trap, until the third trap. */
  setAutoRestart(name: string, enabled: boolean): Promise<void> {
    return this.link.change({ action: "auto-restart", name, enabled });
  }

  /** @internal Starts an app that is never stored, and is forgotten when it ends. */
  runOnce(app: App, name: string): Promise<void> {
    return this.link.change({ action: "run-once", app, name });
  }

  /** @internal As `list`, with each app's manifest. */
  details(): Promise<AppDetails[]> {
    return this.link.ask(appDetails);
  }

  /** @internal */
  moduleOf(name: string): Promise<Uint8Array> {
    return this.link.ask(appModule, name);
  }

  /** @internal Whether every running app is blocked in a wait. */
  areAtRest(): Promise<boolean> {
    return this.link.ask(appsAtRest);
  }

  /** @internal */
  readMemory(name: string, address: number, length: number): Promise<Uint8Array> {
    return this.link.ask((machine) => appMemory(machine, name, address, length).slice());
  }

  /** @internal */
  writeMemory(name: string, address: number, data: Uint8Array): Promise<void> {
    return this.link.change({ action: "write-memory", name, address, data });
  }
}
