import type { HostFunction } from "../../../host-bindings/define.ts";
import { groupBy } from "../../../support/lists.ts";
import { familiesLeftOut, type LeftOut, leftOutWith } from "../../load/board-imports.ts";
import { hostsUsed, uses } from "../host-calls.ts";
import type { Candidate, FitnessRule, Obstacle } from "../rule.ts";

export const firmwareFamily: FitnessRule = {
  id: "firmware-family",
  severity: "high",
  explanation: "The code reaches a family of imports that the board's build leaves out.",
  remedy: "Do without it, aim at another board, or build the firmware with it.",
  check(candidate) {
    const leftOut = familiesLeftOut(candidate.hardware, candidate.firmware);
    if (leftOut.length === 0) return [];
    const families = groupBy(hostsUsed(candidate), (host) => leftOutWith(host, leftOut));
    return [...families].flatMap(([family, hosts]) =>
      family ? obstacleOf(candidate, family, hosts) : [],
    );
  },
};

function obstacleOf(candidate: Candidate, leftOut: LeftOut, hosts: HostFunction[]): Obstacle {
  const { family, option, requires = [], isStubbed } = leftOut;
  const options = [option, ...requires].map((each) => `CONFIG_${each}=y`).join(" and ");
  const remedy = `Do without it, or build the firmware with ${options} and set hardware.imports.${family}.`;
  const lack = `this board's build leaves out ${family}`;
  const names = hosts.map(({ name }) => name);
  const message = `${uses(candidate, names)}, but ${lack}, so a call ${isStubbed ? "returns ENOTSUP" : "traps"}`;
  // The host's own functions warn of a stub, on every board.
  if (isStubbed) return { message, remedy };
  if (candidate.firmware.version) return { message, remedy, code: "import-unlinked" };
  const warning = `would trap on the device: ${lack}, which works here`;
  return {
    message,
    remedy,
    watch: { hosts, onCall: (app) => app.warn("absent-on-device", warning, remedy) },
  };
}
