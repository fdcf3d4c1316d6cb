import { dirname } from "node:path";
import { NODE } from "../node/platform.ts";
import { boot } from "../runtime/boot.ts";
import type { Device } from "../runtime/device.ts";
import type { Instrument } from "../runtime/instrument.ts";
import { Attempt, type Overseer } from "./attempt.ts";
import { loadScenario } from "./format/load.ts";
import type { Overrides, Scenario } from "./format/scenario.ts";
import { Retake } from "./recording/retake.ts";
import { updateRecording } from "./recording/update.ts";
import type { ScenarioResult } from "./result.ts";
import { ImageUpdated } from "./steps/expect-screen.ts";

export interface ScenarioOptions extends Overrides {
  /** Write each expected image that is missing or differs, and a recording's new outputs, in place of failing. */
  readonly update?: boolean;
  /** Open no socket at all. */
  readonly offline?: boolean;
  /** @internal */
  readonly instruments?: readonly Instrument[];
  /** @internal False takes an endless loop for a hang, even where other apps could run meanwhile. */
  readonly isolate?: boolean;
  /** @internal Called with each board before it runs. */
  readonly onBoot?: (device: Device) => unknown;
  /** @internal Called with each step's index, as it begins. */
  readonly onStep?: (index: number) => void;
  /** @internal */
  readonly overseer?: Overseer;
  /** @internal Emit a `call` event for each host call. */
  readonly trace?: boolean;
  /** @internal Hold app time to the wall clock, for someone who watches. */
  readonly isPaced?: boolean;
}

/** Runs a scenario in virtual time. A failure is a result; it throws only if the boards cannot run. */
export async function perform(
  given: Scenario,
  options: ScenarioOptions = {},
): Promise<ScenarioResult> {
  const { file, name } = given;
  const updated = new Set<string>();
  const mayUpdate = (image: string): boolean =>
    options.update === true && !updated.has(image) && updated.add(image).size > 0;
  let [scenario, retake] = [given, options.update === true];
  for (;;) {
    const devices = await bootBoards(scenario, options);
    for (const device of devices) await options.onBoot?.(device);
    const { onStep, overseer } = options;
    const attempt = new Attempt(scenario, devices, { mayUpdate, retake, onStep, overseer });
    const outcome = await attempt.play().catch((error) => {
      if (!(error instanceof ImageUpdated)) throw error;
    });
    if (!outcome) continue;
    const outputs = attempt.replay instanceof Retake ? attempt.replay.result : undefined;
    if (outcome.failure || !outputs || !scenario.recording) {
      return { file, name, passed: !outcome.failure, ...outcome, updated: [...updated] };
    }
    const written = await updateRecording(file, dirname(file), scenario.recording, outputs);
    for (const path of written) updated.add(path);
    // The verdict is that of an ordinary run of what the file now holds.
    [scenario, retake] = [
      written.includes(file) ? await loadScenario(file, options) : scenario,
      false,
    ];
  }
}

/** Launches the boards of a scenario, which have yet to run. */
export function bootBoards(
  { boards, steps, seed, hangAfter }: Scenario,
  options: ScenarioOptions,
): Promise<Device[]> {
  const uses = (name: string): boolean => steps.some(({ kind }) => kind.name === name);
  const plans = boards.map((plan) => ({
    ...plan,
    offline: options.offline || (plan.offline ?? uses("net")),
    keepLogLines: 100,
    instruments: [plan.instruments ?? [], options.instruments ?? []].flat(),
    trace: options.trace,
  }));
  // A lone app is not pre-empted, whatever its rights, so that an endless loop is a failure.
  const apps = plans.flatMap(({ apps, installed = [] }) => [...apps, ...installed]);
  const { isolate = apps.length > 1 || uses("shell") } = options;
  const time = options.isPaced ? "paced" : "virtual";
  return boot(NODE, plans, { time, seed, hangAfter, isolate });
}
