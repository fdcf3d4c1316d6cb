import type { AppSummary } from "../host-bindings/context.ts";
import type { App } from "../manifest/types.ts";
import type { BoardLink } from "./board-link.ts";
import type { InstallOptions } from "./setup.ts";

/** A device's app manager. What the device would refuse fails with a `DeviceError`. */
export class DeviceApps {
  /** @internal */
  constructor(private readonly link: BoardLink) {}

  list(): Promise<AppSummary[]> {
    return this.link.command("listApps");
  }

  /** Gives the app's id. */
  install(app: App, options?: InstallOptions): Promise<number> {
    return this.link.command("install", app, options);
  }

  uninstall(name: string): Promise<void> {
    return this.link.command("uninstall", name);
  }

  /** It first runs when time next passes. */
  start(name: string): Promise<void> {
    return this.link.command("start", name);
  }

  stop(name: string): Promise<void> {
    return this.link.command("stop", name);
  }

  /** Also clears its count of crashes. */
  restart(name: string): Promise<void> {
    return this.link.command("restart", name);
  }

  /** Turns on the device's policy: a restart 1 s after a trap, until the third trap. */
  setAutoRestart(name: string, enabled: boolean): Promise<void> {
    return this.link.command("setAutoRestart", name, enabled);
  }
}
