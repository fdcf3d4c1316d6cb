/** What a run does with the rules. */
import type { HostFunction } from "../../host-bindings/define.ts";
import { AkiraError } from "../../support/errors.ts";
import type { Warning } from "../../support/warnings.ts";
import type { ResolvedImport } from "../load/link.ts";
import { FITNESS_RULES } from "./index.ts";
import type { Candidate, Obstacle } from "./rule.ts";

/** Returns the obstacles, each with a remedy. Throws for one that keeps the app from loading. */
export function admitCandidate(candidate: Candidate): Obstacle[] {
  return FITNESS_RULES.flatMap((rule) =>
    rule.check(candidate).map((found) => {
      const obstacle = { ...found, remedy: found.remedy ?? rule.remedy };
      if (obstacle.isRefusal) throw refusalOf(candidate.app.file, obstacle);
      return obstacle;
    }),
  );
}

export function refusalOf(file: string, { message, remedy }: Obstacle): AkiraError {
  return new AkiraError(`${file} cannot be loaded: ${message}`, remedy);
}

export function warningsAtLoad(obstacles: readonly Obstacle[]): Warning[] {
  return obstacles.flatMap(({ code, message, remedy }) => (code ? { code, message, remedy } : []));
}

/** Makes an import tell the obstacles that wait for its call. Other imports pay nothing. */
export function watched(resolved: ResolvedImport, obstacles: readonly Obstacle[]): ResolvedImport {
  const { binding } = resolved;
  if (!binding) return resolved;
  const { host } = binding;
  const watches = obstacles.flatMap(({ watch }) => (watch?.hosts.includes(host) ? watch : []));
  if (watches.length === 0) return resolved;
  const run: HostFunction["run"] = (context, args) => {
    for (const { onCall } of watches) onCall(context.app, args);
    return host.run(context, args);
  };
  return { ...resolved, binding: { ...binding, host: { ...host, run } } };
}
