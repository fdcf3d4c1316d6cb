import { groupBy } from "../../support/lists.ts";
import { othersOf } from "../wording.ts";
import type { FleetRule } from "./rule.ts";

export const nameClash: FleetRule = {
  id: "name-clash",
  severity: "medium",
  explanation:
    "A device knows an app by its name, so installing one replaces the other and takes over its files.",
  remedy: "Give each app a name of its own.",
  prepare(apps) {
    const byName = groupBy(apps, ({ name }) => name);
    return (app) => {
      const namesakes = byName.get(app.name) ?? [];
      return namesakes.length < 2
        ? []
        : [
            {
              about: `${namesakes.length} apps`,
              message: `shares the name ${app.name} with ${othersOf(app, namesakes)}`,
            },
          ];
    };
  },
};
