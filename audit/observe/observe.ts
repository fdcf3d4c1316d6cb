/** Runs an app, and its earlier version on the same steps. No socket is opened, and no file lasts. */
import type { Hardware } from "../../devices/hardware.ts";
import type { App } from "../../manifest/types.ts";
import { launch } from "../../project/launch.ts";
import { willRelaunch } from "../../runtime/load/admission.ts";
import { loadScenario } from "../../scenario/format/load.ts";
import type { Scenario } from "../../scenario/format/scenario.ts";
import { perform } from "../../scenario/perform.ts";
import type { Profile } from "../profile.ts";
import type { AuditOptions } from "../types.ts";
import { Evidence, type Run } from "./evidence.ts";
import { Witness } from "./witness.ts";

/** Long enough for start-up and many turns of a main loop, and short for a fleet. */
const LIMITS = { for: "30s", frames: 300 } as const;
const HANG_AFTER = "3s";

export interface Versions<Each> {
  readonly now: Each;
  readonly was?: Each;
}

export type Observer = (
  profiles: Versions<Profile>,
  hardware?: Hardware,
) => Promise<Versions<Evidence>>;

type Runner = (app: App) => Promise<Run | undefined>;

/** A scenario is read at once, so that a fault in it ends the audit before anything is rewritten. */
export async function observerFor(options: AuditOptions): Promise<Observer> {
  const { observe, explore, firmware, board } = options;
  const scenario =
    typeof observe === "string" ? await loadScenario(observe, { firmware, board }) : undefined;
  return async (profiles, boardHardware) => {
    // Only a scenario imports a provider, as it does under `akira test`.
    const hardware = boardHardware && { ...boardHardware, provider: null };
    const { name } = profiles.now.app.manifest;
    const [now, was] = [new Evidence(profiles.now), profiles.was && new Evidence(profiles.was)];
    const compare = async (current: Run | undefined, again: Runner): Promise<void> => {
      if (!current) return;
      const earlier = profiles.was && (await again(profiles.was.app));
      if (earlier) was?.add(earlier);
      now.add(current, earlier?.testimony);
    };
    const first: Runner = (app) =>
      scenario ? play(scenario, name, app) : runAlone(app, firmware, hardware);
    await compare(await first(profiles.now.app), first);
    if (!explore) return { now, was };
    const { search } = await import("./search.ts");
    if (profiles.was) willRelaunch(profiles.was.app);
    await search(profiles.now.app, options, (current, prepare) =>
      compare(current, async (app) => {
        const run = await play(await prepare(), name, app);
        return run && { ...run, steps: current.steps, unmet: undefined };
      }),
    );
    return { now, was };
  };
}

/** Plays a scenario with this very module in the place of its app of that name, if it has one. */
async function play(scenario: Scenario, name: string, app: App): Promise<Run | undefined> {
  const isIt = (each: App): boolean => each.manifest.name === name;
  if (!scenario.boards.some(({ apps, installed = [] }) => [...apps, ...installed].some(isIt)))
    return undefined;
  const swapped = (apps: readonly App[] = []): App[] =>
    apps.map((each) => (isIt(each) ? app : each));
  const boards = scenario.boards.map((plan) => ({
    ...plan,
    apps: swapped(plan.apps),
    installed: swapped(plan.installed),
  }));
  const witness = new Witness(app.manifest.name);
  const { reports, failure } = await perform(
    { ...scenario, boards },
    { offline: true, instruments: [witness.counters, witness] },
  );
  const unmet = failure && `expected ${failure.expected}, but saw ${failure.seen}`;
  return { reports, unmet, testimony: witness.take() };
}

/** Runs an app with no input. */
async function runAlone(app: App, firmware?: string, hardware?: Hardware): Promise<Run> {
  const witness = new Witness(app.manifest.name);
  const options = {
    firmware,
    hardware,
    offline: true,
    hangAfter: HANG_AFTER,
    instruments: [witness.counters, witness],
  };
  const device = await launch(app, options);
  try {
    await device.run(LIMITS).catch(async (error) => {
      if ((await device.report()).outcome !== "hung") throw error;
    });
    return { reports: [await device.report()], testimony: witness.take() };
  } finally {
    await device.close();
  }
}
