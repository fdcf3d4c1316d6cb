import { type ArmedCut, progressOf } from "../../devices/power-supply.ts";
import { AkiraError } from "../../support/errors.ts";
import { scoped } from "../../support/scoped.ts";
import type { BoardLink } from "../board-link.ts";
import type { Kernel } from "../schedule/kernel.ts";

/** The boards of a run on which a program has armed a cut, and so counts on it. */
const watchedIn = scoped((_: Kernel) => new Set<DevicePower>());

/** Cuts the board's power, now or after a number of changes to flash. */
export class DevicePower {
  constructor(private readonly link: BoardLink) {}

  /** The cut that has yet to come. */
  get armed(): ArmedCut | undefined {
    return this.link.supply.armed;
  }

  /** How many times the power has been cut. */
  get cuts(): number {
    return this.link.supply.cuts;
  }

  cut(): Promise<void> {
    return this.link.change({ action: "power-cut" });
  }

  /** Arms a cut. With 0 it calls one off instead. Returns how many changes that one still lacked. */
  cutAfter(changes: number): Promise<number> {
    return this.link.change({ action: "arm-power-cut", after: changes });
  }

  /** Has `requireCuts` look at this board. */
  watch(): void {
    watchedIn(this.link.kernel).add(this);
  }

  /** Throws, once, if a cut has yet to come on a watched board of this run. */
  requireCuts(): void {
    const watched = watchedIn(this.link.kernel);
    const missed = [...watched].find(({ armed }) => armed)?.armed;
    watched.clear();
    if (!missed) return;
    throw new AkiraError(
      `The power cut never came: it saw ${progressOf(missed)}`,
      "Let more time pass, or call it off with cutPowerAfter(0) before closing.",
    );
  }
}
