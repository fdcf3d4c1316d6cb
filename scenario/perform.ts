import { DeviceError } from "../devices/errno.ts";
import { boot } from "../runtime/boot.ts";
import type { Device } from "../runtime/device.ts";
import type { EventOf } from "../runtime/events.ts";
import { describeSituation } from "../runtime/explain.ts";
import type { Report } from "../runtime/report.ts";
import { HangError } from "../runtime/threads/kernel-client.ts";
import { AkiraError } from "../support/errors.ts";
import { formatDuration } from "../support/units.ts";
import { ScenarioError } from "./format/errors.ts";
import type { Overrides, PreparedStep, Scenario } from "./format/scenario.ts";
import { type Referee, Stage, Unmet } from "./stage.ts";
import { expectTrap } from "./steps/expect-end.ts";
import { ImageUpdated } from "./steps/expect-screen.ts";

const DEFAULT_TIMEOUT_MILLIS = 120_000;
const LONGEST_TIMER_MILLIS = 2 ** 31 - 1;

export interface ScenarioOptions extends Overrides {
  /** Write each expected image that is missing or differs, in place of failing. */
  readonly update?: boolean;
  /** Open no socket at all. */
  readonly offline?: boolean;
}

export interface ScenarioFailure {
  /** Of the step that was running, or else the last. */
  readonly line?: number;
  readonly step?: string;
  readonly timeMs: number;
  readonly expected: string;
  readonly seen: string;
  readonly remedy?: string;
  /** Traps, denials and the last log lines. */
  readonly situation: string;
}

export interface ScenarioResult {
  readonly file: string;
  readonly name: string;
  readonly passed: boolean;
  readonly failure?: ScenarioFailure;
  /** One for each board. */
  readonly reports: readonly Report[];
  /** The images that were written. */
  readonly updated: readonly string[];
}

/** Runs a scenario in virtual time. A failure is a result; only a fault in the file is thrown. */
export async function perform(
  scenario: Scenario,
  options: ScenarioOptions = {},
): Promise<ScenarioResult> {
  const updated = new Set<string>();
  const mayUpdate = (image: string): boolean =>
    options.update === true && !updated.has(image) && updated.add(image).size > 0;
  for (;;) {
    try {
      const attempt = await new Attempt(
        scenario,
        await bootBoards(scenario, options),
        mayUpdate,
      ).play();
      return {
        file: scenario.file,
        name: scenario.name,
        passed: !attempt.failure,
        ...attempt,
        updated: [...updated],
      };
    } catch (error) {
      if (!(error instanceof ImageUpdated)) throw error;
    }
  }
}

function bootBoards(
  { boards, steps, seed, hangAfter }: Scenario,
  options: ScenarioOptions,
): Promise<Device[]> {
  const uses = (name: string): boolean => steps.some(({ kind }) => kind.name === name);
  const plans = boards.map((plan) => ({
    ...plan,
    offline: options.offline || (plan.offline ?? uses("net")),
    keepLogLines: 100,
  }));
  // A lone app shares the kernel's thread whatever its rights, so that an endless loop is a failure.
  const apps = plans.flatMap(({ apps, installed = [] }) => [...apps, ...installed]);
  return boot(plans, { seed, hangAfter, isolate: apps.length > 1 || uses("shell") });
}

/** One pass through the steps. */
class Attempt implements Referee {
  private readonly stages: Stage[];
  private position = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly devices: readonly Device[],
    readonly mayUpdate: Referee["mayUpdate"],
  ) {
    const heard = new Set([
      "app" as const,
      ...scenario.steps.flatMap(({ kind }) => kind.hears ?? []),
    ]);
    this.stages = devices.map((device) => new Stage(device, this, heard));
  }

  checkTraps(): void {
    const traps = this.stages.flatMap((stage) =>
      stage.unclaimed("app").filter(({ end }) => end?.trap),
    );
    if (traps.length === 0) return;
    const awaited = this.scenario.steps
      .slice(this.position)
      .filter(({ kind }) => kind === expectTrap);
    const unexpected: EventOf<"app"> | undefined = traps[awaited.length];
    if (unexpected) {
      throw new Unmet(
        "no trap",
        `${unexpected.app} trapped: ${unexpected.end?.trap?.cause}`,
        unexpected.end?.trap?.remedy,
      );
    }
  }

  async play(): Promise<Pick<ScenarioResult, "failure" | "reports">> {
    const { client } = (this.devices[0] as Device).link;
    const { timeout = DEFAULT_TIMEOUT_MILLIS } = this.scenario;
    const late = new Unmet(
      `the scenario to end within ${formatDuration(timeout)} of wall-clock time`,
      "that it is still running",
      "If it needs longer, give it a timeout.",
    );
    const timer = setTimeout(
      () => void client.close(late),
      Math.min(timeout, LONGEST_TIMER_MILLIS),
    );
    try {
      const failure = await this.playSteps().then(
        () => undefined,
        (error) => this.failureOf(error),
      );
      return { failure, reports: await Promise.all(this.devices.map((device) => device.report())) };
    } finally {
      clearTimeout(timer);
      await client.close();
    }
  }

  private async playSteps(): Promise<void> {
    for (const { board, at, action } of this.scenario.steps) {
      const stage = this.stages[board] as Stage;
      if (at !== undefined) await stage.wait(Math.max(0, at - stage.device.link.micros));
      await action(stage);
      this.position++;
    }
    // What the last step set off gets its instant, so that a trap there is not missed.
    await this.stages[0]?.wait(0);
  }

  private failureOf(error: unknown): ScenarioFailure {
    const { steps, file } = this.scenario;
    const step: PreparedStep | undefined = steps[this.position] ?? steps.at(-1);
    const unmet = asUnmet(error);
    if (!unmet) {
      if (!(error instanceof AkiraError) || error.kind !== "input") throw error;
      throw new ScenarioError([
        { file, line: step?.line, message: error.message, remedy: error.remedy },
      ]);
    }
    const trapped = this.devices.find(({ link }) => link.report().trap);
    const { link, timeMs } = trapped ?? (this.devices[step?.board ?? 0] as Device);
    const { expected, seen, remedy } = unmet;
    return {
      line: step?.line,
      step: step?.shown,
      timeMs,
      expected,
      seen,
      remedy,
      situation: describeSituation(link),
    };
  }
}

function asUnmet(error: unknown): Unmet | undefined {
  if (error instanceof HangError) {
    return new Unmet(
      "the app to keep making host calls",
      "that it is stuck in a loop",
      error.remedy,
    );
  }
  if (error instanceof DeviceError) {
    return new Unmet("the device to do it", `a refusal: ${error.message}`);
  }
  return error instanceof Unmet ? error : undefined;
}
