import { CAPABILITIES, type Capability, type Risk, spell } from "../../capabilities/catalogue.ts";
import { expand } from "../../capabilities/names.ts";
import { groupBy } from "../../support/lists.ts";
import { rank, SEVERITIES } from "../severity.ts";
import type { AppAudit } from "../types.ts";
import type { Status } from "./view.ts";

export interface Matrix {
  readonly columns: readonly { readonly name: string; readonly risk: Risk }[];
  readonly rows: readonly {
    readonly app: AppAudit;
    /** The app's name, with its file where apps share a name. */
    readonly label: string;
    readonly cells: readonly (Status | undefined)[];
  }[];
}

/** Sorts apps, the riskiest first. Within one risk, that is the app that holds the most, and then has the most findings. */
export function byRisk(apps: readonly AppAudit[]): AppAudit[] {
  const weighed = apps.map((app) => {
    const held = app.capabilities.filter(
      ({ status, grantedBy }) => grantedBy || status === "missing",
    );
    const open = app.findings.filter(({ waived }) => waived === undefined);
    const weights = SEVERITIES.toReversed().flatMap((level) => [
      held.filter(({ risk }) => risk === level).length,
      open.filter(({ severity }) => severity === level).length,
    ]);
    return { app, weights: [rank(app.risk), ...weights] };
  });
  const firstDifference = (a: number[], b: number[]): number =>
    a.reduce((found, weight, at) => found || weight - (b[at] ?? 0), 0);
  return weighed.sort((a, b) => firstDifference(b.weights, a.weights)).map(({ app }) => app);
}

/**
 * Builds the table of apps by capabilities. A fleet of both dialects shares the documented names'
 * columns.
 */
export function matrixOf(apps: readonly AppAudit[]): Matrix {
  const dialect = apps.every((app) => app.dialect === "shipped") ? "shipped" : "documented";
  const spelled = (capability: Capability): string => spell(capability, dialect);
  const statuses = byRisk(apps).map((app) => {
    const uses = app.capabilities.toSorted((a, b) => WEIGHTS[a.status] - WEIGHTS[b.status]);
    const cells = uses.flatMap(({ name, status }) =>
      (expand(name) ?? []).map((each) => [spelled(each), status] as const),
    );
    return { app, byColumn: new Map(cells) };
  });
  const catalogue = Object.entries(CAPABILITIES).map(
    ([key, { risk }]) => [spelled(key as Capability), risk] as const,
  );
  const columns = [...new Map(catalogue)]
    .filter(([name]) => statuses.some(({ byColumn }) => byColumn.has(name)))
    .map(([name, risk]) => ({ name, risk }))
    .sort((a, b) => rank(b.risk) - rank(a.risk));
  const byName = groupBy(apps, ({ name }) => name);
  const rows = statuses.map(({ app, byColumn }) => ({
    app,
    label: byName.get(app.name)?.length === 1 ? app.name : `${app.name} (${app.file})`,
    cells: columns.map(({ name }) => byColumn.get(name)),
  }));
  return { columns, rows };
}

/** Where two of an app's names share a column, the heavier status is shown. */
const WEIGHTS: Record<Status, number> = { unused: 0, "may-need": 1, required: 2, missing: 3 };
