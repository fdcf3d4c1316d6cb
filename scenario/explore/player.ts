import type { BoardPlan } from "../../runtime/boot.ts";
import type { Instrument } from "../../runtime/instrument.ts";
import { willRelaunch } from "../../runtime/load/admission.ts";
import type { Report } from "../../runtime/report.ts";
import { sanitizer } from "../../runtime/sanitizer/index.ts";
import { MemoryPool } from "../../runtime/sanitizer/memory-pool.ts";
import { AkiraError } from "../../support/errors.ts";
import { prepareScenario } from "../format/prepare.ts";
import { prepareStep } from "../format/prepare-step.ts";
import type { Scenario } from "../format/scenario.ts";
import type { BoardCache, Source } from "../format/source.ts";
import type { WrittenStep } from "../format/write.ts";
import { perform } from "../perform.ts";
import { FlashLog } from "./flash-log.ts";
import { AppIds, type Layout, Observer } from "./observer.ts";
import { hasHung } from "./oracles.ts";
import type { Steps } from "./results.ts";
import type { Played } from "./trial.ts";

const PATIENCE_GROWTH = 4;

/** One run, as plain data that can go to another thread. */
export interface Order {
  /** The scenario's keys, with paths from the current folder. */
  readonly keys: Readonly<Record<string, unknown>>;
  readonly steps: Steps;
  /** Given for a run that the search is to learn from. */
  readonly layout?: Layout;
  readonly isTraced?: boolean;
}

/** The boards that a player has read, by what names them. */
export type ReadBoards = readonly (readonly [key: string, plan: BoardPlan])[];

/** What another analysis changes about each run. It reaches no other thread. */
export interface Rig {
  /** Returns what replaces parts of the board. It is called once. */
  refit(board: BoardPlan): Partial<BoardPlan>;
  /** They can read the coverage map, and must add no counters of their own. */
  readonly instruments: readonly Instrument[];
}

const NO_RIG: Rig = { refit: () => ({}), instruments: [] };

/** Plays steps on the apps, one run at a time, and observes their code. */
export class Player {
  private readonly pool = new MemoryPool();
  /** What the limit on a hang is multiplied by. */
  private patience = 1;
  private hasSeenHang = false;

  private constructor(
    private readonly source: Source,
    readonly board: BoardPlan,
    readonly ids: AppIds,
    private readonly refitted: Partial<BoardPlan>,
    private readonly instruments: Rig["instruments"],
  ) {}

  /** Reads or builds the apps, unless `boards` has them. */
  static async open(keys: Order["keys"], boards: ReadBoards = [], rig = NO_RIG): Promise<Player> {
    const source = sourceOf(new Map(boards.map(([key, plan]) => [key, Promise.resolve(plan)])));
    const empty = await prepareScenario({ ...keys, steps: [] }, source);
    const read = empty.boards[0] as BoardPlan;
    const refitted = rig.refit(read);
    const board = { ...read, ...refitted };
    const apps = [...board.apps, ...(board.installed ?? [])];
    apps.forEach(willRelaunch);
    return new Player(
      source,
      board,
      new AppIds(apps.map(({ file }) => file)),
      refitted,
      rig.instruments,
    );
  }

  readBoards(): Promise<ReadBoards> {
    const entries = [...this.source.boardCache];
    return Promise.all(entries.map(async ([key, plan]) => [key, await plan] as const));
  }

  /** Whether a scenario may hold the step. */
  async accepts(step: WrittenStep): Promise<boolean> {
    try {
      await prepareStep(step, new Map([["", this.board]]), { ...this.source, warnings: [] }, 0);
      return true;
    } catch (error) {
      if (error instanceof AkiraError) return false;
      throw error;
    }
  }

  async prepare({ keys, steps }: Order): Promise<Scenario> {
    const scenario = await prepareScenario({ ...keys, steps }, { ...this.source, warnings: [] });
    return { ...scenario, boards: scenario.boards.map((plan) => ({ ...plan, ...this.refitted })) };
  }

  /** Observed code is several times slower, so work that only looks like a hang is given longer. */
  async play(order: Order): Promise<Played> {
    const scenario = await this.prepare(order);
    for (; ; this.patience *= PATIENCE_GROWTH) {
      const played = await this.observe(scenario, order);
      if (!hasHung(played.report) || this.hasSeenHang) return played;
      const { reports } = await perform(scenario, { isolate: false });
      this.hasSeenHang = reports.some(hasHung);
      if (this.hasSeenHang) return played;
    }
  }

  private async observe(scenario: Scenario, { layout, isTraced = false }: Order): Promise<Played> {
    const { pool } = this;
    // The sanitizer joins as an instrument, so that it can have the pool.
    const boards = scenario.boards.map((plan) => ({ ...plan, sanitize: false }));
    const hangAfter = scenario.hangAfter && scenario.hangAfter * this.patience;
    const [flash, observer] = [new FlashLog(), new Observer(this.ids, layout)];
    const { passed, reports } = await perform(
      { ...scenario, boards, hangAfter },
      {
        instruments: [
          ...observer.instruments,
          ...this.instruments,
          ...(this.board.sanitize ? [sanitizer(pool)] : []),
        ],
        isolate: false,
        trace: isTraced,
        onBoot(device) {
          flash.watch(device);
          if (isTraced) observer.watchCalls(device);
        },
        onStep(index) {
          observer.step = index;
        },
      },
    );
    pool.takeBack();
    return { passed, report: reports[0] as Report, flash, observation: observer.observation };
  }
}

function sourceOf(boardCache: BoardCache): Source {
  return {
    file: "explore",
    name: "explore",
    folder: ".",
    boardCache,
    overrides: {},
    lineOf: () => 0,
    refuse([fault]) {
      throw new AkiraError(fault?.message ?? "", fault?.remedy);
    },
    warnings: [],
  };
}
