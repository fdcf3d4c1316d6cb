import type { App } from "../../manifest/types.ts";
import type { LoggedChange } from "../../runtime/changes.ts";
import type { BoardSetup } from "../../runtime/setup.ts";
import { AkiraError } from "../../support/errors.ts";
import { appOf, readChange, type WrittenApp } from "../format/change.ts";
import { identityOf, type Step } from "../recording/outputs.ts";
import { plain, stepFor } from "./input-steps.ts";

/** Turns the entries of one board's input log into the steps that repeat them. */
export class ChangeSteps {
  /** The apps that came from the data folder, which a replay does not have. */
  private readonly storedApps = new Set<string>();
  private readonly launchedApps: readonly string[];

  constructor(private readonly setup: BoardSetup) {
    this.launchedApps = [...setup.apps, ...setup.installed].map(({ manifest }) => manifest.name);
  }

  noteInstalled(names: readonly string[]): void {
    for (const name of names) if (!this.launchedApps.includes(name)) this.storedApps.add(name);
  }

  /** Returns null for an input that changes nothing. Throws an `AkiraError` if no step can repeat it. */
  stepFor(entry: LoggedChange): Step | null {
    const { change, result } = entry;
    if (result === "handed-on" && change.action !== "send") {
      throw new AkiraError("a real board carried it out");
    }
    if ("name" in change && this.storedApps.has(change.name ?? "")) {
      throw new AkiraError(`'${change.name}' is installed only in the data folder`);
    }
    const short = result === "refused" ? undefined : this.shortStepFor(entry);
    if (short !== undefined) return short;
    const { action, ...args } = change;
    const app = "app" in change ? { app: this.written(change.app) } : {};
    const value = { [action]: plain({ ...args, ...app }) };
    // The library takes arguments that the format would not.
    readChange(value, "change");
    return { change: value, refused: result === "refused" || undefined };
  }

  /** A step of its own reads better, but may name only the apps that the scenario launches. */
  private shortStepFor({ change, position }: LoggedChange): Step | null | undefined {
    switch (change.action) {
      case "send": {
        const step = stepFor(change.part, change.input);
        return typeof step?.app === "string" && !this.launchedApps.includes(step.app)
          ? undefined
          : step;
      }
      case "fail-allocations":
        return { fault: { allocation: Boolean(change.on) } };
      case "fail-call":
        return { fault: { call: { [change.name]: change.fails } } };
      case "reboot":
      case "power-cut":
        // These steps first let the apps that are due run.
        return position.kind === "immediate" ? undefined : { [change.action]: true };
      case "arm-power-cut":
        return { fault: { "power-cut": change.after } };
      case "start":
      case "stop":
        return this.launchedApps.includes(change.name)
          ? { [change.action]: change.name }
          : undefined;
      default:
        return undefined;
    }
  }

  private written(app: App): WrittenApp {
    const hasSidecar = app.source === "sidecar" || app.source === "file";
    const manifest = hasSidecar ? JSON.stringify(app.manifest) : undefined;
    const written = { file: app.file, module: app.wasm, manifest };
    const meaningOf = ({ manifest, dialect }: App): string => identityOf({ manifest, dialect });
    if (meaningOf(appOf(written, this.setup.firmware)) !== meaningOf(app)) {
      throw new AkiraError(`a replay would not read the same manifest from ${app.file}`);
    }
    return written;
  }
}
