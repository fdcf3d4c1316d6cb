import { DEFECTS } from "../../../capabilities/defects.ts";
import { listed } from "../../../support/text.ts";
import { hostsUsed } from "../host-calls.ts";
import type { FitnessRule, Obstacle } from "../rule.ts";

export const firmwarePin: FitnessRule = {
  id: "firmware-pin",
  severity: "high",
  explanation:
    "The code sets up a button's pin, which the named firmware keeps from apps. Low if the pin is computed.",
  remedy: DEFECTS["system-pins"].remedy,
  check(candidate) {
    const { firmware, hardware, usage } = candidate;
    if (!firmware.defects.includes("system-pins")) return [];
    const buttons = Object.values(hardware.buttons).map(({ pin }) => pin);
    const hosts = hostsUsed(candidate).filter(({ name }) => name === "gpio_configure");
    if (hosts.length === 0 || buttons.length === 0) return [];
    const refused = usage?.pins.known.filter((pin) => buttons.includes(pin)) ?? [];
    const effect = `on firmware ${firmware.name} ${DEFECTS["system-pins"].effect}`;
    const watch: Obstacle["watch"] = {
      hosts,
      onCall: (app, { pin }) => buttons.includes(Number(pin)) && app.hitsDefect("system-pins"),
    };
    if (refused.length > 0) {
      return [{ message: `sets up pin ${listed(refused.map(String))}, and ${effect}`, watch }];
    }
    if (usage && !usage.pins.areComputed) return [];
    return [{ message: `computes which pins to set up, and ${effect}`, severity: "low", watch }];
  },
};
