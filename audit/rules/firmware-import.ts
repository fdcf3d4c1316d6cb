import { LATEST } from "../../capabilities/firmware.ts";
import { link } from "../../runtime/load/link.ts";
import { listed } from "../../support/text.ts";
import { unique } from "../lists.ts";
import type { Rule } from "./rule.ts";

export const firmwareImport: Rule = {
  id: "firmware-import",
  severity: "high",
  explanation:
    "The code reaches an import that the named firmware lacks, and traps when it calls that.",
  remedy: "Do without it, or aim at a newer firmware.",
  breaksApp: true,
  check({ analysis, firmware }) {
    if (!firmware) return [];
    const lacking = analysis.reached.filter(
      (each) => link(each, LATEST).binding && !link(each, firmware).binding,
    );
    const names = unique(lacking.map(({ module, name }) => `${module}.${name}`));
    return names.length === 0
      ? []
      : [{ message: `calls ${listed(names)}, which firmware ${firmware.name} lacks` }];
  },
};
