import { printable } from "../../support/text.ts";
import type { AppAudit, AuditReport } from "../types.ts";
import { byRisk, matrixOf } from "./matrix.ts";
import {
  detailsOf,
  evidenceOf,
  excuseOf,
  factsOf,
  gateOf,
  LEGEND,
  STATUSES,
  shownCapabilities,
  summaryOf,
} from "./view.ts";

/** Formats a report in GitHub's Markdown, for a pull request's comment or a job's summary. */
export function markdownReport(report: AuditReport): string {
  const { apps, errors, notes } = report;
  const gate = gateOf(report);
  const blocks = [
    "## Capability audit",
    `${gate ? `**${escaped(gate)}.** ` : ""}${summaryOf(report)}.`,
    ...notes.map(escaped),
    table(
      ["File", "Error"],
      errors.map(({ file, message }) => [escaped(file), escaped(message)]),
    ),
    ...(apps.length > 1 ? [matrixTable(apps), LEGEND] : []),
    ...byRisk(apps).flatMap((app) => appBlocks(app, report)),
  ];
  return `${blocks.filter((block) => block !== "").join("\n\n")}\n`;
}

const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };

/**
 * Escapes text so that it is no markup. GitHub links addresses, mentions and issue numbers after it
 * has undone escapes, so those get an invisible word joiner instead.
 */
function escaped(text: string): string {
  return printable(text)
    .replace(/[\\`*[\]|~$!]|(?<![a-z\d])_|_(?![a-z\d])/gi, "\\$&")
    .replace(/[<>&]/g, (character) => ENTITIES[character] ?? "")
    .replace(/[@#]|:(?=\S)|www(?=\.)/gi, "$&&#8288;");
}

/**
 * Escapes a remedy, but keeps the backticks around its commands. Around anything but plain words
 * they stay text.
 */
function withCommands(text: string): string {
  const parts = text.split(/`([\w .=-]+)`/);
  return parts.map((part, at) => (at % 2 === 1 ? `\`${part}\`` : escaped(part))).join("");
}

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return "";
  return [heads, heads.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

function matrixTable(apps: readonly AppAudit[]): string {
  const { columns, rows } = matrixOf(apps);
  return table(
    ["App", "Risk", ...columns.map(({ name }) => `\`${name}\``)],
    rows.map(({ app, label, cells }) => [
      escaped(label),
      app.risk,
      ...cells.map((status) => (status ? STATUSES[status].mark : "")),
    ]),
  );
}

function appBlocks(app: AppAudit, report: AuditReport): string[] {
  return [
    `### ${escaped(`${app.name} ${app.version}`)}: ${app.risk} risk`,
    `From ${escaped(`${app.file}: ${factsOf(app)}`)}.`,
    table(
      ["Severity", "Finding", "What to do", "Rule"],
      app.findings.map((finding) => {
        const excuse = excuseOf(finding);
        return [
          excuse ? `~~${finding.severity}~~` : `**${finding.severity}**`,
          escaped(finding.message),
          withCommands(excuse ?? finding.remedy),
          `\`${finding.rule}\``,
        ];
      }),
    ),
    table(
      ["Capability", "Risk", "Status", "Evidence"],
      shownCapabilities(app).map((use) => [
        `\`${use.name}\``,
        use.risk,
        STATUSES[use.status].label,
        escaped(evidenceOf(use)),
      ]),
    ),
    detailsOf(app, report)
      .map(([label, text]) => `- **${label}:** ${escaped(text)}`)
      .join("\n"),
  ];
}
