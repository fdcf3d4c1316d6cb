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

/** A device's app manager. What the device would refuse fails with a `DeviceError`. */
export class DeviceApps {
  /** @internal */
  constructor(private readonly link: BoardLink) {}

  list(): Promise<AppSummary[]> {
    return this.link.ask(({ apps }) => apps.list());
  }

  /** Returns the app's id. */
  install(app: App, options?: InstallOptions): Promise<number> {
    return this.link.ask(({ apps }, copy) => apps.install(copy, options), app);
  }

  uninstall(name: string): Promise<void> {
    return this.link.ask(({ apps }) => apps.uninstall(name));
  }

  /** It first runs when time next passes. */
  start(name: string): Promise<void> {
    return this.link.ask(({ apps }) => {
      apps.forgetStarts();
      apps.start(name);
    });
  }

  stop(name: string): Promise<void> {
    return this.link.ask(({ apps }) => apps.stop(name));
  }

  /** Also clears its count of crashes. */
  restart(name: string): Promise<void> {
    return this.link.ask(({ apps }) => {
      apps.forgetStarts();
      apps.restart(name);
    });
  }

  /** Turns on the device's policy: a restart 1 s after a trap, until the third trap. */
  setAutoRestart(name: string, enabled: boolean): Promise<void> {
    return this.link.ask(({ apps }) => apps.setAutoRestart(name, enabled));
  }

  /** @internal Starts an app that is never stored, and is forgotten when it ends. */
  runOnce(app: App, name: string): Promise<void> {
    return this.link.ask(({ apps }, copy) => apps.runOnce(copy, name), app);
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
  writeMemory(name: string, address: number, bytes: Uint8Array): Promise<void> {
    return this.link.ask((machine) => appMemory(machine, name, address, bytes.length).set(bytes));
  }
}
