import { othersOf } from "../wording.ts";
import type { FleetRule } from "./rule.ts";

export const doubleAutostart: FleetRule = {
  id: "double-autostart",
  severity: "medium",
  explanation:
    "Several apps ask to start at boot, and will compete for the screen and the few places for running apps.",
  remedy: "Leave `autostart` on in one app, and let it start the others.",
  prepare(apps) {
    const starters = apps.filter(({ autostart }) => autostart);
    return (app) =>
      app.autostart && starters.length > 1
        ? [
            {
              about: `${starters.length} apps`,
              message: `autostarts, as well as ${othersOf(app, starters)}`,
            },
          ]
        : [];
  },
};
