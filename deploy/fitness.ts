/** Whether a device could run an app. */
import { candidateOf } from "../audit/candidate.ts";
import { breaksApp, obstaclesTo } from "../audit/fitness.ts";
import { profileOf } from "../audit/profile.ts";
import {
  compareVersions,
  FIRMWARES,
  type Firmware,
  firmwareLabel,
  firmwareNamed,
  LATEST,
} from "../capabilities/firmware.ts";
import type { App } from "../manifest/types.ts";
import type { ResolvedBoard } from "../project/resolve.ts";
import { AkiraError } from "../support/errors.ts";
import type { DeployOptions, Target } from "./types.ts";

/**
 * Returns the oldest profile that is not older than the device, where 1.7 covers 1.7.1. A device newer
 * than them all gets the newest, with every shipped import.
 */
export function firmwareOf({
  version = "0",
  emulates,
}: Pick<Target, "version" | "emulates">): Firmware {
  const emulated = FIRMWARES.find(({ name }) => name === emulates);
  if (emulated) return emulated;
  const covering = FIRMWARES.find(
    (known) =>
      known.version &&
      (compareVersions(known.version, version) >= 0 || version.startsWith(`${known.version}.`)),
  );
  // A manifest's `min_akiraos_version` is held against the device's own number.
  if (covering)
    return covering.features.includes("version-gates") ? { ...covering, version } : covering;
  const generations = LATEST.generations.filter((each) => each !== "docs");
  return { ...(FIRMWARES.at(-1) as Firmware), name: version, version, generations };
}

export function checkFitness(
  app: App,
  target: Target,
  board: ResolvedBoard,
  options: DeployOptions,
): void {
  const firmware =
    options.firmware === undefined ? firmwareOf(target) : firmwareNamed(options.firmware);
  const obstacles = obstaclesTo(candidateOf(profileOf(app), { firmware, board })).filter(breaksApp);
  const fatal = obstacles.filter(({ rule }) => !rule.isSurvivable);
  if (fatal.length > 0 && !options.force) {
    const reasons = fatal.map(({ message }) => `\n  ${message}`).join("");
    const remedies = new Set(fatal.map(({ remedy }) => remedy));
    throw new AkiraError(
      `${app.file} would not work on ${target.label}, taken as ${board.id} with firmware ${firmwareLabel(firmware)}:${reasons}`,
      [...remedies, "--force installs it anyway."].join(" "),
    );
  }
  const source = firmware.isUnverified ? `; judged for firmware ${firmwareLabel(firmware)}` : "";
  for (const { message, remedy } of obstacles) {
    options.onWarning?.({
      code: "unfit-for-device",
      file: app.file,
      message: message + source,
      remedy,
    });
  }
}
