/** The library's audit. It loads on first use, so that running an app does not pay for it. */
import type { ReportFormat } from "./reports/index.ts";
import type { AuditOptions, AuditReport } from "./types.ts";

export type { AppAudit, AuditOptions, AuditReport, Finding as AuditFinding } from "./types.ts";

/** Audits apps, project folders and folders of them. */
export async function audit(
  paths: string | readonly string[],
  options: AuditOptions = {},
): Promise<AuditReport> {
  return (await import("./audit.ts")).audit([paths].flat(), options);
}

/** Formats a report as `akira audit --format` prints it. */
export async function formatAudit(report: AuditReport, format: ReportFormat): Promise<string> {
  return (await import("./reports/index.ts")).REPORTS[format](report);
}
