import { DEFECTS, type DefectInfo } from "../../../capabilities/defects.ts";
import { hostsUsed, uses } from "../host-calls.ts";
import type { FitnessRule, Obstacle } from "../rule.ts";

export const firmwareDefect: FitnessRule = {
  id: "firmware-defect",
  severity: "high",
  explanation:
    "The code reaches an import that the named firmware has, but that never works there, such as messages and `fs_*` on 1.5.8.",
  remedy: "Do without it, or aim at a newer firmware.",
  check(candidate) {
    const { name, defects } = candidate.firmware;
    return defects.flatMap((defect): Obstacle[] => {
      const { breaks, effect, remedy }: DefectInfo = DEFECTS[defect];
      if (!breaks) return [];
      const hosts = hostsUsed(candidate).filter((host) =>
        breaks.test(`${host.module}.${host.name}`),
      );
      if (hosts.length === 0) return [];
      const names = hosts.map((host) => host.name);
      const message = `${uses(candidate, names)}, and on firmware ${name} ${effect}`;
      return [{ message, remedy, watch: { hosts, onCall: (app) => app.hitsDefect(defect) } }];
    });
  },
};
