import { readFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { packagePath } from "../../node/package.ts";
import { jsonText, printable } from "../../support/text.ts";
import { RULES } from "../rules/index.ts";
import { findingOf, type RuleInfo } from "../rules/rule.ts";
import { unreadable } from "../rules/unreadable.ts";
import type { AppAudit, AuditReport, Finding } from "../types.ts";

const LEVELS = { low: "note", medium: "warning", high: "error" } as const;

/** SARIF 2.1.0. Locations are relative to the working folder, which should be the repository's root. */
export function sarifReport({ apps, errors }: AuditReport): string {
  const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  const results = [
    ...apps.flatMap((app) =>
      // GitHub ignores `suppressions`, and would open an alert for each waived finding.
      app.findings
        .filter(({ waived }) => waived === undefined)
        .map((finding) => resultOf(finding, app.manifestFile, app)),
    ),
    ...errors.map((error) => resultOf(findingOf(unreadable, error), error.file)),
  ];
  return jsonText({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "akira", version, rules: RULES.map(descriptorOf) } },
        artifacts: [...new Map(apps.map((app) => [uriOf(app.file), app]))].map(
          ([uri, { signature }]) => ({ location: { uri }, properties: { signature } }),
        ),
        results,
      },
    ],
  });
}

function descriptorOf({ id, severity, explanation, remedy }: RuleInfo): object {
  return {
    id,
    shortDescription: { text: id.replaceAll("-", " ") },
    fullDescription: { text: explanation },
    help: { text: remedy },
    defaultConfiguration: { level: LEVELS[severity] },
    properties: { tags: ["security"] },
  };
}

function resultOf(finding: Finding, file: string, app?: AppAudit): object {
  const { rule, severity, message, remedy, capability, source, inBaseline } = finding;
  const text = `${app ? `${app.name}: ` : ""}${message}. ${remedy}`;
  return {
    ruleId: rule,
    ruleIndex: RULES.findIndex(({ id }) => id === rule),
    level: LEVELS[severity],
    // In a SARIF message, square brackets make a link and braces a placeholder.
    message: {
      text: printable(text)
        .replace(/[\\[\]]/g, "\\$&")
        .replace(/[{}]/g, "$&$&"),
    },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: uriOf(source?.file ?? file) },
          region: { startLine: source?.line ?? 1 },
        },
      },
    ],
    baselineState: app?.baseline && (inBaseline ? "unchanged" : "new"),
    properties: { severity, capability },
  };
}

function uriOf(file: string): string {
  return relative(".", file).toWellFormed().split(sep).map(encodeURIComponent).join("/") || ".";
}
