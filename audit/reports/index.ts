import { jsonText } from "../../support/text.ts";
import type { AuditReport } from "../types.ts";
import { htmlReport } from "./html.ts";
import { markdownReport } from "./markdown.ts";
import { sarifReport } from "./sarif.ts";
import { type Paint, textReport } from "./text.ts";

export type ReportFormat = "text" | "json" | "sarif" | "html" | "markdown";

export const REPORTS: Record<ReportFormat, (report: AuditReport, paint?: Paint) => string> = {
  text: textReport,
  json: (report) => jsonText(report),
  sarif: sarifReport,
  html: htmlReport,
  markdown: markdownReport,
};
