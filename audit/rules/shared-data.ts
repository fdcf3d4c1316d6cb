/** The rules about data that one app leaves for another, in a message or a setting. */
import { append, firstFew, unique } from "../../support/lists.ts";
import { listed } from "../../support/text.ts";
import { familyOf } from "../flows.ts";
import type { AppAudit, ConstantUse } from "../types.ts";
import { valuesText } from "../wording.ts";
import type { FleetRule } from "./rule.ts";

const MAX_NAMED = 3;
/** No topic or key holds a NUL. */
const [COMPUTED, ANY] = ["\0computed", "\0any"];

type Addresses = Pick<ConstantUse, "function" | "values" | "computed">;
type End = "handovers" | "sources";

/** The topics and keys that an app writes, or reads. In code that was not followed they are computed. */
function addresses(app: AppAudit, end: End): Addresses[] {
  return app.flows[end].flatMap((name): Addresses | Addresses[] => {
    const known = app.constants.filter((use) => use.function === name);
    return app.analysis === "imports" ? { function: name, values: [], computed: true } : known;
  });
}

/** Who is at one end of each topic and key. Only the first few are kept, so that a fleet's audit stays linear. */
class Directory {
  private readonly apps = new Map<string, AppAudit[]>();

  constructor(apps: readonly AppAudit[], end: End) {
    for (const app of apps) {
      const keys = addresses(app, end).flatMap(({ function: name, values, computed }) =>
        [ANY, ...values, ...(computed ? [COMPUTED] : [])].map((value) => keyOf(name, value)),
      );
      for (const key of unique(keys))
        if ((this.apps.get(key)?.length ?? 0) <= MAX_NAMED + 1) append(this.apps, key, app);
    }
  }

  at(name: string, value: string | number): readonly AppAudit[] {
    return this.apps.get(keyOf(name, value)) ?? [];
  }
}

function keyOf(name: string, value: string | number): string {
  return `${familyOf(name)} ${value}`;
}

function namesOf(apps: readonly AppAudit[]): string {
  const names = unique(apps.map(({ name }) => name));
  return names.length > MAX_NAMED
    ? `${names.slice(0, MAX_NAMED).join(", ")} and others`
    : listed(names);
}

export const colludingApps: FleetRule = {
  id: "colluding-apps",
  severity: "medium",
  explanation:
    "One app reads data and passes it on, by messages or shared settings, to another that transmits. Neither shows the whole flow.",
  remedy: "Review the apps together.",
  prepare(apps) {
    const transmitters = new Directory(
      apps.filter(({ flows }) => flows.sinks.length > 0),
      "sources",
    );
    return (app) => {
      if (app.flows.sources.length === 0) return [];
      return addresses(app, "handovers").flatMap(({ function: name, values, computed }) => {
        const partners = [computed ? ANY : COMPUTED, ...values]
          .flatMap((value) => transmitters.at(name, value))
          .filter((other) => other !== app);
        if (partners.length === 0) return [];
        const sinks = unique(partners.flatMap(({ flows }) => flows.sinks));
        const [reads, transmits] = [app.flows.sources, sinks].map((all) =>
          listed(firstFew(all, MAX_NAMED)),
        );
        return {
          message: `reads with ${reads}, and can pass that with ${name} to ${namesOf(partners)}, to transmit with ${transmits}`,
        };
      });
    };
  },
};

export const foreignSetting: FleetRule = {
  id: "foreign-setting",
  severity: "low",
  explanation: "The app reads a setting that only another app writes. All apps share one store.",
  remedy: "Check that the other app means to share it.",
  prepare(apps) {
    const writers = new Directory(apps, "handovers");
    return (app) => {
      const settings = app.constants.filter(({ kind }) => kind === "setting");
      const keysOf = (end: End): (string | number)[] =>
        settings.flatMap((use) => (app.flows[end].includes(use.function) ? use.values : []));
      const own = new Set(keysOf("handovers"));
      const ownersOf = (key: string | number): readonly AppAudit[] =>
        writers.at(settings[0]?.function ?? "", key);
      const keys = keysOf("sources").filter((key) => !own.has(key) && ownersOf(key).length > 0);
      return keys.length === 0
        ? []
        : [
            {
              message: `reads the setting ${valuesText("setting", keys)}, written only by ${namesOf(keys.flatMap(ownersOf))}`,
            },
          ];
    };
  },
};
