import type { Capability } from "../../capabilities/catalogue.ts";
import { namesAmong } from "../profile.ts";
import { fittedGrant } from "../remedies.ts";
import { FILE_WRITING } from "./groups.ts";
import type { Rule } from "./rule.ts";

/** What an app that only draws may use besides: buttons, clocks and memory. */
const DRAWING: readonly Capability[] = [
  "display.write",
  "input.read",
  "gpio.read",
  "timer",
  "rtc.read",
  "memory",
];

export const displayAppWrites: Rule = {
  id: "display-app-writes",
  severity: "high",
  explanation: "One of AkiraOS's red flags: the right to write files, in an app that only draws.",
  remedy: "Remove it: nothing in the code writes a file.",
  weighsRights: true,
  check(subject) {
    const { needed, granted } = subject;
    if (!needed.has("display.write") || [...needed].some((each) => !DRAWING.includes(each))) {
      return [];
    }
    return namesAmong(subject, granted, FILE_WRITING).map((capability) => ({
      capability,
      message: `only draws, yet declares ${capability}`,
      remedy: fittedGrant(subject),
    }));
  },
};
