/** One page with no script and nothing to fetch, so that it can be mailed or attached to a review. */
import { RULES } from "../rules/index.ts";
import { SEVERITIES } from "../severity.ts";
import type { AppAudit, AuditReport, CapabilityUse, Finding, Severity } from "../types.ts";
import { STYLE } from "./html-style.ts";
import { html, type Markup } from "./markup.ts";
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

export function htmlReport(report: AuditReport): string {
  const { apps, counts, notes, passed } = report;
  const gate = gateOf(report);
  const title = apps.length === 1 ? `Capability audit of ${apps[0]?.name}` : "Capability audit";
  const tiles = SEVERITIES.toReversed().map(
    (severity) =>
      html`<div class="tile"><b class="${counts[severity] > 0 && severity}">${counts[severity]}</b><span>${severity}</span></div>`,
  );
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>${title}</h1>
<p class="soft">${summaryOf(report)}</p>
${gate && html`<p><span class="badge ${passed ? "low" : "high"}">${gate}</span></p>`}
${notes.map((note) => html`<p class="soft">${note}</p>`)}
<div class="tiles">${tiles}</div>
</header>
<main>
${errorSection(report)}
${apps.length > 1 && matrixSection(apps)}
${byRisk(apps).map((app, at) => appSection(app, at, report))}
${ruleSection(apps)}
</main>
</body>
</html>
`.source;
}

function badge(severity: Severity, text: string = severity): Markup {
  return html`<span class="badge ${severity}">${text}</span>`;
}

function withCommands(text: string): Markup[] {
  return text
    .split("`")
    .map((part, at) => (at % 2 === 1 ? html`<code>${part}</code>` : html`${part}`));
}

function table(heading: string, rows: readonly Markup[]): Markup | false {
  return rows.length > 0 && html`<h3>${heading}</h3><table><tbody>${rows}</tbody></table>`;
}

function errorSection({ errors }: AuditReport): Markup | false {
  const rows = errors.map(
    ({ file, message, remedy }) =>
      html`<tr><td class="name"><code>${file}</code></td><td>${message}<small>${remedy}</small></td></tr>`,
  );
  return (
    rows.length > 0 && html`<section><h2 class="high">Errors</h2>${table("Files", rows)}</section>`
  );
}

function matrixSection(apps: readonly AppAudit[]): Markup {
  const { columns, rows } = matrixOf(apps);
  const heads = columns.map(
    ({ name, risk }) => html`<th class="cell ${risk}" scope="col"><code>${name}</code></th>`,
  );
  const lines = rows.map(({ app, label, cells }, at) => {
    const marks = cells.map((status) =>
      status
        ? html`<td class="cell ${status}" title="${STATUSES[status].label}">${STATUSES[status].mark}</td>`
        : html`<td></td>`,
    );
    return html`<tr><th scope="row"><a href="#app-${at}">${label}</a></th><td>${badge(app.risk)}</td>${marks}</tr>\n`;
  });
  return html`<section><h2>Apps and capabilities</h2><p class="soft legend">${LEGEND}</p>
<div class="scroll"><table class="matrix">
<thead><tr><th class="soft">App</th><th class="soft">Risk</th>${heads}</tr></thead>
<tbody>${lines}</tbody></table></div></section>`;
}

function appSection(app: AppAudit, at: number, report: AuditReport): Markup {
  const details = detailsOf(app, report).map(
    ([label, text]) => html`<dt>${label}</dt><dd><code>${text}</code></dd>`,
  );
  return html`<section class="app" id="app-${at}">
<header><div><h2>${app.name} <span class="soft">${app.version}</span></h2>
<small><code>${app.file}</code>: ${factsOf(app)}</small></div>${badge(app.risk, `${app.risk} risk`)}</header>
${table("Findings", app.findings.map(findingRow)) || html`<h3>No findings</h3>`}
${table("Capabilities", shownCapabilities(app).map(capabilityRow))}
${details.length > 0 && html`<h3>Details</h3><dl>${details}</dl>`}
</section>\n`;
}

function findingRow(finding: Finding): Markup {
  const { severity, message, remedy, rule } = finding;
  const excuse = excuseOf(finding);
  return html`<tr class="${excuse && "excused"}"><td class="narrow">${badge(severity)}</td>
<td class="wide">${message}<small>${withCommands(excuse ?? remedy)}</small></td>
<td class="rule soft"><a href="#rule-${rule}"><code>${rule}</code></a></td></tr>`;
}

function capabilityRow(use: CapabilityUse): Markup {
  const { mark, label } = STATUSES[use.status];
  const calls = use.functions.length > 1 && html`<small>Calls ${use.functions.join(", ")}</small>`;
  return html`<tr><td class="narrow">${badge(use.risk)}</td>
<td class="name"><code>${use.name}</code><small>${use.reason}</small></td>
<td class="narrow ${use.status}">${mark} ${label}</td>
<td class="wide"><code>${evidenceOf(use)}</code>${calls}</td></tr>`;
}

function ruleSection(apps: readonly AppAudit[]): Markup | false {
  const met = new Set(apps.flatMap(({ findings }) => findings.map(({ rule }) => rule)));
  const entries = RULES.filter(({ id }) => met.has(id)).map(
    ({ id, explanation }) =>
      html`<dt id="rule-${id}"><code>${id}</code></dt><dd>${withCommands(explanation)}</dd>`,
  );
  return (
    entries.length > 0 && html`<section><h2>What the rules mean</h2><dl>${entries}</dl></section>`
  );
}
