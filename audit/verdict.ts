/** From the apps' own findings to the report: fleet rules, waivers, risks and the gate. */
import { waives } from "./policy/read.ts";
import { FLEET_RULES, RULES } from "./rules/index.ts";
import { findingOf } from "./rules/rule.ts";
import { highest, rank } from "./severity.ts";
import type {
  AppAudit,
  AuditError,
  AuditReport,
  Finding,
  Policy,
  Severity,
  Waiver,
} from "./types.ts";

export interface Gate {
  readonly policy?: Policy;
  readonly failOn?: Severity;
  /** Marks the findings that the app's baseline had too. */
  markOld?(app: AppAudit, findings: readonly Finding[]): readonly Finding[];
}

type Verdict = Pick<AuditReport, "passed" | "failOn" | "counts" | "apps" | "errors" | "notes">;

export function isOpen({ waived, inBaseline }: Finding): boolean {
  return waived === undefined && !inBaseline;
}

/** Whether a finding fails the audit whatever the threshold. */
export function isBreach({ rule }: Finding): boolean {
  return RULES.some(({ id, enforcesPolicy }) => enforcesPolicy && id === rule);
}

/** Returns a function that gives an app's findings as one of this fleet. */
export function fleetFindings(audits: readonly AppAudit[]): (app: AppAudit) => Finding[] {
  const checks = FLEET_RULES.map((rule) => ({ rule, check: rule.prepare(audits) }));
  return (app) =>
    checks.flatMap(({ rule, check }) => check(app).map((hit) => findingOf(rule, hit)));
}

export function judge(
  audits: readonly AppAudit[],
  errors: readonly AuditError[],
  gate: Gate,
): Verdict {
  const { policy, failOn = policy?.failOn, markOld = (_, findings) => findings } = gate;
  const waivers = policy?.waivers ?? [];
  const idle = new Set(waivers);
  const sharedOf = fleetFindings(audits);
  const apps = audits.map((app): AppAudit => {
    const findings = markOld(app, [...app.findings, ...sharedOf(app)]).map((finding) => {
      const matching = waivers.filter((each) => waives(each, app.name, finding));
      for (const each of matching) idle.delete(each);
      return matching[0] ? { ...finding, waived: matching[0].reason } : finding;
    });
    findings.sort(
      (a, b) => Number(isOpen(b)) - Number(isOpen(a)) || rank(b.severity) - rank(a.severity),
    );
    const risk = highest([
      ...app.capabilities
        .filter((use) => use.status === "missing" || use.grantedBy)
        .map((use) => use.risk),
      ...findings.filter(({ waived }) => waived === undefined).map(({ severity }) => severity),
    ]);
    return { ...app, risk, findings };
  });

  const open = apps.flatMap(({ findings }) => findings.filter(isOpen));
  const counts = { high: errors.length, medium: 0, low: 0 };
  for (const { severity } of open) counts[severity]++;
  const fails = (finding: Finding): boolean =>
    isBreach(finding) || (failOn !== undefined && rank(finding.severity) >= rank(failOn));
  // A file that cannot be read must not slip through a gate.
  const isGated = failOn !== undefined || policy !== undefined;
  const passed = !open.some(fails) && !(isGated && errors.length > 0);
  return { passed, failOn, counts, apps, errors, notes: [...idle].map(idleNote) };
}

function idleNote({ rule, app, capability }: Waiver): string {
  const scope = [capability, app].filter((each) => each !== undefined).join(" in ");
  return `The waiver of ${rule}${scope && ` for ${scope}`} matches no finding.`;
}
