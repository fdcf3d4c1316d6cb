/** Whether a device's firmware could run an app. The audit's rules decide. */
import { findingsOf } from "../audit/examine.ts";
import { profileOf } from "../audit/profile.ts";
import { APP_RULES } from "../audit/rules/index.ts";
import { missingCapability } from "../audit/rules/missing-capability.ts";
import { FIRMWARES, type Firmware, firmwareNamed, LATEST } from "../capabilities/firmware.ts";
import { checkVersionGates } from "../manifest/rules/version-gates.ts";
import type { App } from "../manifest/types.ts";
import { AkiraError } from "../support/errors.ts";
import { isComponent } from "../wasm/sections.ts";
import type { DeployOptions, Target } from "./types.ts";

interface Obstacle {
  readonly message: string;
  readonly remedy?: string;
  /** The app still runs, and only the call in question is denied. */
  readonly isMinor?: boolean;
}

/**
 * Returns the oldest profile that is not older than the device. A device newer than them all gets
 * every shipped import.
 */
export function firmwareOf({
  version = "0",
  emulates,
}: Pick<Target, "version" | "emulates">): Firmware {
  const emulated = FIRMWARES.find(({ name }) => name === emulates);
  const covers = (known: Firmware): boolean =>
    (known.version?.localeCompare(version, "en", { numeric: true }) ?? -1) >= 0;
  const generations = LATEST.generations.filter((each) => each !== "docs");
  return emulated ?? FIRMWARES.find(covers) ?? { ...LATEST, name: version, version, generations };
}

function obstaclesTo(app: App, firmware: Firmware): Obstacle[] {
  if (isComponent(app.wasm)) {
    return [{ message: "it is a component, and devices run only core modules" }];
  }
  const gates = checkVersionGates(app.manifest, firmware).filter(
    ({ severity }) => severity === "fault",
  );
  const breaking = APP_RULES.filter(({ breaksApp }) => breaksApp).map(({ id }) => id);
  const findings = findingsOf({ ...profileOf(app), firmware })
    .filter(({ rule, severity }) => severity !== "low" && breaking.includes(rule))
    .map((finding) => ({ ...finding, isMinor: finding.rule === missingCapability.id }));
  return [...gates.map(({ message }) => ({ message })), ...findings];
}

export function checkFitness(app: App, target: Target, options: DeployOptions): void {
  const firmware =
    options.firmware === undefined ? firmwareOf(target) : firmwareNamed(options.firmware);
  const obstacles = obstaclesTo(app, firmware);
  const fatal = obstacles.filter(({ isMinor }) => !isMinor);
  if (fatal.length > 0 && !options.force) {
    const reasons = fatal.map(({ message }) => `\n  ${message}`).join("");
    const remedies = new Set(fatal.flatMap(({ remedy }) => remedy ?? []));
    throw new AkiraError(
      `${app.file} would not work on ${target.label}:${reasons}`,
      [...remedies, "--force installs it anyway."].join(" "),
    );
  }
  for (const { message, remedy } of obstacles) {
    options.onWarning?.({ code: "unfit-for-device", file: app.file, message, remedy });
  }
}
