import type { HostFunction } from "../../host-bindings/define.ts";
import { firstFew, unique } from "../../support/lists.ts";
import { listed } from "../../support/text.ts";
import { link } from "../load/link.ts";
import type { Candidate } from "./rule.ts";

const MAX_NAMES = 12;

/** Returns the host functions that the app uses and that the firmware has, on any board. */
export function hostsUsed({ imports, firmware }: Candidate): HostFunction[] {
  return unique(imports.flatMap((each) => link(each, firmware).binding?.host ?? []));
}

/** Says "calls a and b" only where the call graph shows that. */
export function uses({ usage }: Candidate, names: readonly string[]): string {
  return `${usage ? "calls" : "it imports"} ${listed(firstFew(unique(names), MAX_NAMES))}`;
}
