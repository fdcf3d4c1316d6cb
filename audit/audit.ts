import { firmwareNamed } from "../capabilities/firmware.ts";
import { readPublicKey } from "../node/apps/signature.ts";
import { findApps } from "../project/find-apps.ts";
import { AkiraError } from "../support/errors.ts";
import { firstFew } from "../support/lists.ts";
import { listed } from "../support/text.ts";
import { Auditor } from "./auditor.ts";
import { readPolicy } from "./policy/read.ts";
import { SEVERITIES } from "./severity.ts";
import type { AuditOptions, AuditReport } from "./types.ts";
import { judge } from "./verdict.ts";

/**
 * Audits apps. Throws for what spoils the whole audit, such as a bad policy. A bad app goes in the
 * report's `errors`.
 */
export async function audit(paths: readonly string[], options: AuditOptions): Promise<AuditReport> {
  const { failOn, onProgress } = options;
  if (failOn !== undefined && !SEVERITIES.includes(failOn)) {
    throw new AkiraError(`There is no severity '${failOn}'`, "Choose low, medium or high.");
  }
  const firmware = options.firmware === undefined ? undefined : firmwareNamed(options.firmware);
  const policy = options.policy === undefined ? undefined : readPolicy(options.policy);
  const targets = findApps(paths);
  if (options.fix && options.manifest !== undefined && targets.length > 1) {
    throw new AkiraError(
      `${options.manifest} cannot be fitted to several apps`,
      "Fix one at a time.",
    );
  }
  const keys = options.key === undefined ? undefined : [options.key].flat().map(readPublicKey);
  const auditor = new Auditor(options, { firmware, policy, keys });
  await auditor.prepare(targets);
  for (const [done, target] of targets.entries()) {
    await auditor.add(target);
    onProgress?.(done + 1, targets.length);
  }
  const verdict = judge(auditor.apps, auditor.errors, {
    policy,
    failOn,
    markOld: (app, findings) => auditor.markOld(app, findings),
  });
  const notes = [...auditor.notes, ...verdict.notes];
  const unseen = verdict.apps.filter(({ observed }) => !observed).map(({ name }) => name);
  if (typeof options.observe === "string" && unseen.length > 0) {
    notes.push(`${options.observe} does not run ${listed(firstFew(unseen, 5))}.`);
  }
  return {
    version: 1,
    firmware: firmware?.name,
    firmwareUnverified: firmware?.isUnverified,
    policy: options.policy,
    ...verdict,
    notes,
  };
}
