/** Runs an app, and its earlier version on the same steps. No socket is opened, and no file lasts. */
import type { Hardware } from "../../devices/hardware.ts";
import type { App } from "../../manifest/types.ts";
import { launch } from "../../project/launch.ts";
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

/** A scenario is read at once, so that a fault in it ends the audit before anything is rewritten. */
export async function observerFor(options: AuditOptions): Promise<Observer> {
  const { observe, explore, firmware, board } = options;
  const scenario =
    typeof observe === "string" ? await loadScenario(observe, { firmware, board }) : undefined;
  return async (profiles, boardHardware) => {
    // The run with no input imports no provider. A scenario or a search does, as under `akira test`.
    const hardware = boardHardware && { ...boardHardware, provider: null };
    const { name } = profiles.now.app.manifest;
    const [now, was] = [new Evidence(profiles.now), profiles.was && new Evidence(profiles.was)];
    const compare = async (run: (app: App) => Promise<Run | undefined>): Promise<void> => {
      const current = await run(profiles.now.app);
      const earlier = current && profiles.was && (await run(profiles.was.app));
      if (earlier) was?.add(earlier);
      if (current) now.add(current, earlier?.testimony);
    };
    if (scenario) await compare((app) => play(scenario, name, app));
    else await compare((app) => runAlone(app, firmware, hardware));
    if (!explore) return { now, was };
    const { searched } = await import("./search.ts");
    for await (const [each, steps] of searched(profiles.now.app, options))
      await compare((app) =>
        play(each, name, app).then((run) => run && { ...run, steps, unmet: undefined }),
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
    { offline: true, instruments: [witness] },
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
    instruments: [witness],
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
