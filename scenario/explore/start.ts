/** Where every run of a search begins: the launch, and the steps of a scenario if one was given. */

import { dirname } from "node:path";
import type { Device } from "../../runtime/device.ts";
import { AkiraError } from "../../support/errors.ts";
import { readScenario } from "../format/load.ts";
import { launchKeys, type Origin } from "../format/origin.ts";
import { seenFrom } from "../format/paths.ts";
import { isExpectation, type Scenario } from "../format/scenario.ts";
import { pathIn } from "../format/source.ts";
import type { WrittenScenario, WrittenStep } from "../format/write.ts";
import { perform } from "../perform.ts";
import type { Steps } from "./results.ts";

const SCENARIO_FILE = /\.ya?ml$/i;

export class Start {
  private constructor(
    readonly origin: Origin,
    /** With paths from the current folder. */
    readonly steps: Steps = [],
    private readonly answers?: unknown,
  ) {}

  /** `paths` are apps, or one scenario. What `given` says takes the place of the scenario's own. */
  static async read(paths: readonly string[], given: Omit<Origin, "apps">): Promise<Start> {
    const file = paths.find((path) => SCENARIO_FILE.test(path));
    const sanitize = given.sanitize ?? true;
    if (file === undefined) return new Start({ ...given, sanitize, apps: paths });
    if (paths.length > 1) {
      throw new AkiraError(
        `${file} is a scenario, so it must be the only thing to explore`,
        "Name the other apps in it.",
      );
    }
    const { written, prepare } = readScenario(file);
    if (written.boards) {
      throw new AkiraError(`${file} has 'boards', and explore takes one board`, "Give it 'app'.");
    }
    const { firmware, board } = given;
    const scenario = await prepare({ firmware, board, sanitize }, new Map());
    const pathOf = (path: string): string => pathIn({ folder: dirname(file) }, path);
    const own = originOf(written, pathOf);
    const stated = Object.entries(given).filter(([, value]) => value !== undefined);
    const deny = [own.deny ?? [], given.deny ?? []].flat();
    const origin = {
      ...own,
      ...Object.fromEntries(stated),
      sanitize,
      // The scenario's steps may depend on its own seed.
      seed: scenario.seed,
      deny: deny.length > 0 ? deny : undefined,
    };
    const steps = await inputsOf(written, scenario);
    return new Start(origin, withPaths(steps, pathOf), written.answers);
  }

  /** Returns the keys of a scenario in that folder. */
  keys(folder: string, uptime = this.origin.uptime): Record<string, unknown> {
    const keys = launchKeys({ ...this.origin, uptime }, seenFrom(folder));
    return JSON.parse(JSON.stringify({ ...keys, answers: this.answers }));
  }

  /** Returns the whole of a scenario in that folder. */
  scenario(folder: string, steps: Steps, uptime?: string): WrittenScenario {
    return {
      ...this.keys(folder, uptime),
      offline: true,
      steps: withPaths(steps, seenFrom(folder)),
    };
  }
}

function withPaths(steps: Steps, nameOf: (path: string) => string): Steps {
  return steps.map((step) =>
    typeof step === "object" && typeof step.sensors === "string"
      ? { ...step, sensors: nameOf(step.sensors) }
      : step,
  );
}

/** The keys have been checked, by preparing the scenario. */
function originOf(written: WrittenScenario, pathOf: (path: string) => string): Origin {
  const listed = (...keys: string[]): string[] =>
    keys.flatMap((key) => (written[key] ?? []) as string | string[]);
  const { manifest, board, firmware, mode, config, lenient, sensors, uptime } =
    written as Partial<Origin>;
  return {
    ...{ firmware, mode, config, lenient, sensors, uptime },
    apps: listed("app", "apps").map(pathOf),
    install: written.install ? listed("install").map(pathOf) : undefined,
    manifest: manifest && pathOf(manifest),
    board: board?.replace(/^([^:]+:|)(\..*)$/, (_, platform, path) => platform + pathOf(path)),
    deny: listed("deny"),
    deviceTime: written["device-time"] === true,
  };
}

/**
 * Plays the scenario, and returns its steps with each expectation made a wait of the time that it took. They
 * would not hold across a power cut or a wrap.
 */
async function inputsOf(written: WrittenScenario, scenario: Scenario): Promise<Steps> {
  const begins: number[] = [];
  let board: Device | undefined;
  const { failure, reports } = await perform(scenario, {
    offline: true,
    onBoot: (device) => {
      board = device;
    },
    onStep: () => begins.push(board?.clock.micros ?? 0),
  });
  if (failure) {
    throw new AkiraError(
      `${scenario.file}:${failure.line} fails before any search: it expected ${failure.expected}, but saw ${failure.seen}`,
      "explore starts from a scenario that passes offline and, unless --no-sanitize is given, under the sanitizer.",
    );
  }
  const end = Math.round((reports[0]?.timeMs ?? 0) * 1000);
  const steps = written.steps.filter((step) => !Object.hasOwn(Object(step), "recorded"));
  const inputs = scenario.steps.map((step, index): WrittenStep => {
    if (!isExpectation(step)) return steps[index] as WrittenStep;
    return { wait: `${((begins[index + 1] ?? end) - (begins[index] ?? 0)) / 1000}ms` };
  });
  // A recording goes on after its last step.
  return scenario.recording ? [...inputs, { wait: "0ms", at: `${end / 1000}ms` }] : inputs;
}
