import { describe, findingsOf, subjectOf } from "../../audit/examine.ts";
import { profileOf } from "../../audit/profile.ts";
import { detailsOf, STATUSES, shownCapabilities } from "../../audit/reports/view.ts";
import type { Circumstances } from "../../audit/rules/rule.ts";
import { judge } from "../../audit/verdict.ts";
import { firmwareNamed } from "../../capabilities/firmware.ts";
import type { App } from "../../manifest/types.ts";
import type { AuditSummary } from "./contents.ts";

/** Summarises the audit of these very modules, for someone who is about to play them. */
export function summariseAudit(
  apps: readonly App[],
  firmwareName?: string,
  board?: Circumstances["board"],
): AuditSummary[] {
  const firmware = firmwareName === undefined ? undefined : firmwareNamed(firmwareName);
  const audits = apps.map((app) => {
    const subject = subjectOf(profileOf(app), { firmware, board: firmware && board });
    return describe(subject, findingsOf(subject));
  });
  return judge(audits, [], {}).apps.map((app) => ({
    name: app.name,
    version: app.version,
    risk: app.risk,
    capabilities: shownCapabilities(app).map(({ name, risk, reason, status }) => ({
      name,
      risk,
      reason,
      status: STATUSES[status].label,
    })),
    details: detailsOf(app, { firmware: firmware?.name }),
    findings: app.findings.map(({ severity, message }) => ({ severity, message })),
  }));
}
