import { printable, printableLines } from "../../support/text.ts";
import type { AppAudit, AuditReport, Finding, Severity } from "../types.ts";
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

type Style = "bold" | "dim" | "red" | "yellow" | "green";

export type Paint = (style: Style, text: string) => string;

const COLOURS: Record<Severity, Style> = { low: "green", medium: "yellow", high: "red" };
const SEVERITY_WIDTH = "medium".length;
const STATUS_WIDTH = "required".length;

export function textReport(report: AuditReport, paint: Paint = (_, text) => text): string {
  const { apps, errors, notes, passed } = report;
  const gate = gateOf(report);
  const blocks = [
    ...byRisk(apps).map((app) => appLines(app, report, paint)),
    apps.length > 1 ? matrixLines(apps, paint) : [],
    ...errors.map(({ file, message, remedy = "" }) => [
      `${paint("red", "error")}  ${printable(file)}`,
      printableLines(`${message}\n${remedy}`.trim()).replace(/^/gm, "  "),
    ]),
    notes.map(printable),
    [
      paint("bold", summaryOf(report)),
      ...(gate ? [paint(passed ? "green" : "red", printable(gate))] : []),
    ],
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, text.length), 0);
}

function severityText(severity: Severity, paint: Paint): string {
  return paint(COLOURS[severity], severity.padEnd(SEVERITY_WIDTH));
}

function appLines(app: AppAudit, report: AuditReport, paint: Paint): string[] {
  const uses = shownCapabilities(app);
  const nameWidth = widest(uses.map(({ name }) => name));
  const details = detailsOf(app, report);
  const labelWidth = widest(details.map(([label]) => label));
  const sections = [
    uses.map((use) => {
      const { mark, label } = STATUSES[use.status];
      const cells = [
        use.name.padEnd(nameWidth),
        severityText(use.risk, paint),
        label.padEnd(STATUS_WIDTH),
      ];
      return `${mark} ${cells.join("  ")}  ${printable(evidenceOf(use))}`.trimEnd();
    }),
    details.map(([label, text]) => `${paint("dim", label.padEnd(labelWidth))}  ${printable(text)}`),
    app.findings.flatMap((finding) => findingLines(finding, paint)),
  ];
  return [
    `${paint("bold", printable(`${app.name} ${app.version}`))}  ${paint(COLOURS[app.risk], `${app.risk} risk`)}`,
    paint("dim", printable(`${app.file}: ${factsOf(app)}`)),
    ...sections.flatMap((lines) =>
      lines.length === 0 ? [] : ["", ...lines.map((line) => `  ${line}`)],
    ),
  ];
}

function findingLines(finding: Finding, paint: Paint): string[] {
  const { severity, message, rule, remedy } = finding;
  const excuse = excuseOf(finding);
  const label = excuse
    ? paint("dim", severity.padEnd(SEVERITY_WIDTH))
    : severityText(severity, paint);
  return [
    `${label}  ${printable(message)}  ${paint("dim", `[${rule}]`)}`,
    `${" ".repeat(SEVERITY_WIDTH)}  ${paint("dim", printable(excuse ?? remedy))}`,
  ];
}

/** Each column's name hangs above it on a line of its own, so that forty fit a terminal. */
function matrixLines(apps: readonly AppAudit[], paint: Paint): string[] {
  const { columns, rows } = matrixOf(apps);
  const nameWidth = widest(rows.map(({ label }) => printable(label)));
  const margin = " ".repeat(nameWidth + SEVERITY_WIDTH + 4);
  return [
    ...columns.map(
      ({ name, risk }, at) =>
        `${margin}${paint("dim", `${"│ ".repeat(at)}┌`)} ${paint(COLOURS[risk], name)}`,
    ),
    ...rows.map(({ app, label, cells }) => {
      const marks = cells.map((status) => (status ? STATUSES[status].mark : paint("dim", "·")));
      return `${printable(label).padEnd(nameWidth)}  ${severityText(app.risk, paint)}  ${marks.join(" ")}`;
    }),
    paint("dim", `${margin}${LEGEND}`),
  ];
}
