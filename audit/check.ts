import { basename, dirname } from "node:path";
import { firmwareNamed } from "../capabilities/firmware.ts";
import { type CheckResult, isApp, readManifest, resultOf } from "../node/apps/check.ts";
import { appsIn } from "../project/find-apps.ts";
import { isFolder, PROJECT_FILE } from "../project/paths.ts";
import { type ResolveOptions, resolveApp, resolveBoard } from "../project/resolve.ts";
import { refusalOf } from "../runtime/fitness/at-load.ts";
import { candidateOf } from "./candidate.ts";
import { breaksApp, obstaclesTo, type Verdict } from "./fitness.ts";
import { profileOf } from "./profile.ts";
import { findingOf } from "./rules/rule.ts";
import type { Finding } from "./types.ts";

/** Returns the paths, with each folder that is no project replaced by the apps in it, if it has any. */
export function filesToCheck(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const found = isFolder(path) ? appsIn([path]) : [];
    return found.length > 0 ? found.map((target) => target.path) : [path];
  });
}

/** What a named firmware or board adds to a result. */
interface Fitness extends Partial<Verdict> {
  readonly firmwareUnverified?: boolean;
  /** As the audit's findings of the same rules. */
  readonly obstacles?: readonly Finding[];
}

export type FitnessResult = CheckResult & Fitness;

/**
 * As `checkFile`, and a project is checked by building it. With a firmware or a board, what a run
 * would refuse is refused. Bad input is a result, not an exception.
 */
export async function check(path: string, options: ResolveOptions = {}): Promise<FitnessResult> {
  const folder = basename(path) === PROJECT_FILE ? dirname(path) : path;
  let fitness: Fitness = {};
  const result = await resultOf(path, async () => {
    if (!isFolder(folder) && !isApp(path)) return readManifest(path, options);
    const source = isFolder(folder) ? folder : path;
    const app = await resolveApp(source, options);
    if (options.firmware === undefined && options.board === undefined) return app;
    const board = await resolveBoard(options, [source]);
    const firmware = firmwareNamed(options.firmware);
    const candidate = candidateOf(profileOf(app), { firmware, board });
    const obstacles = obstaclesTo(candidate);
    const refusal = obstacles.find(({ isRefusal }) => isRefusal);
    const compatible = options.firmware === undefined ? undefined : !obstacles.some(breaksApp);
    const findings = obstacles.map((each) => findingOf(each.rule, each));
    fitness = {
      compatible,
      firmwareUnverified: firmware.isUnverified,
      board: board.id,
      stack: candidate.usage?.stack(),
      obstacles: findings,
    };
    if (refusal) throw refusalOf(app.file, refusal);
    return app;
  });
  return { ...result, ...fitness };
}
