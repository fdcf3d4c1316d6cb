import { ONE_PASS_ORACLES } from "./oracles.ts";
import type { Steps } from "./results.ts";
import type { LongRun, Search } from "./search.ts";
import { LEAD_SECONDS } from "./sequence.ts";
import { type Conditions, type Oracle, seconds } from "./trial.ts";

/** A time that apps can read. All its figures are in seconds. */
interface Counter {
  readonly readBy: RegExp;
  /** Keyed by what wraps there. */
  readonly wraps: Readonly<Record<string, number>>;
  /** The last time that it can be started at. */
  readonly latest: number;
  startingAt(time: number): Conditions;
}

const COUNTERS: readonly Counter[] = [
  {
    readBy: /^(rtc_get_uptime_ms|time_ms|get_time_ms|clock|clock_gettime)$/,
    // In the order that a device meets them, since microseconds wrap again when milliseconds do.
    wraps: {
      "the uptime passes 2^31 µs": 2 ** 31 / 1e6,
      "the uptime passes 2^32 µs": 2 ** 32 / 1e6,
      // `rtc_get_uptime_ms` has 31 bits, so it goes back to 0 here.
      "the uptime passes 2^31 ms": 2 ** 31 / 1e3,
      "the uptime passes 2^32 ms": 2 ** 32 / 1e3,
    },
    latest: Number.POSITIVE_INFINITY,
    startingAt: (time) => ({ uptime: seconds(time) }),
  },
  {
    readBy: /^rtc_get_unix_time$/,
    wraps: { "the Unix time passes 2^31 s, in 2038": 2 ** 31 },
    latest: 2 ** 31 - 1,
    startingAt: (time) => ({ opening: [{ rtc: time }] }),
  },
];

/** The run that shows the app's usual habits must end well before the first wrap, at 36 minutes. */
const LONGEST_SECONDS = 1000;
/** A call is a habit if a long run has this many. */
const HABIT_CALLS = 3;

interface Wrap {
  readonly counter: Counter;
  /** The whole second to start at, so that the wrap comes after one second and by two. */
  readonly start: number;
  readonly conditions: Conditions;
}

/** Runs an app across the wraps of the counters that it reads. */
export class Wraps {
  tried = 0;
  private readonly wraps: readonly Wrap[];
  private next = 0;

  constructor(
    private readonly search: Search,
    imports: readonly string[],
  ) {
    const read = COUNTERS.filter(({ readBy }) => imports.some((name) => readBy.test(name)));
    this.wraps = read.flatMap((counter) =>
      Object.entries(counter.wraps).map(([what, time]) => {
        const start = Math.ceil(time) - 2;
        const conditions = { ...counter.startingAt(start), occasion: `when ${what}` };
        return { counter, start, conditions };
      }),
    );
  }

  get skipped(): number {
    return this.wraps.length - this.tried;
  }

  /** Leaves the app alone for a long run across each wrap. */
  async tryAlone(): Promise<void> {
    const { search } = this;
    const usualRuns = new Map<Counter, LongRun>();
    for (const wrap of this.wraps) {
      if (!search.mayGoOn) return;
      const { counter, conditions } = wrap;
      const clear = Math.min(...Object.values(counter.wraps)) - 2 * LONGEST_SECONDS;
      const usual =
        usualRuns.get(counter) ??
        (await search.longRun(LONGEST_SECONDS, counter.startingAt(clear)));
      usualRuns.set(counter, usual);
      const { moves, length } = usual;
      const trial = await search.attempt(moves, conditions);
      this.tried++;
      await search.judge(trial, moves, ONE_PASS_ORACLES);
      const dropped = Object.entries(usual.trial.report.calls).filter(
        ([name, count]) => count >= HABIT_CALLS && (trial.report.calls[name] ?? 0) < count / 2,
      );
      if (dropped.length > 0 && search.mayGoOn) {
        await search.judge(
          await search.attempt([], conditions),
          [],
          [this.stalling(wrap, dropped, length)],
        );
      }
    }
  }

  /** Makes these moves across one wrap, a different one each time. */
  async tryDuring(moves: Steps): Promise<void> {
    const { search, wraps } = this;
    const wrap = wraps[this.next++ % wraps.length];
    if (!wrap || !search.mayGoOn) return;
    await search.judge(await search.attempt(moves, wrap.conditions), moves, ONE_PASS_ORACLES);
  }

  /**
   * Finds a call that the wrap stops for good. An app may rest at certain times on purpose, so it must
   * make the call when it is started just after the wrap, or just before it.
   */
  private stalling(
    { counter, start, conditions }: Wrap,
    dropped: [string, number][],
    longSeconds: number,
  ): Oracle {
    const { search } = this;
    const makes = async (name: string, from: Conditions, within: number): Promise<boolean> => {
      const { steps, play } = await search.attempt([], from);
      return (await play([...steps, { "expect-call": name, within: seconds(within) }])).passed;
    };
    return async (trial) => {
      if (trial.conditions !== conditions) return undefined;
      for (const [name, count] of dropped) {
        if (await makes(name, conditions, longSeconds)) continue;
        const after = start + LEAD_SECONDS;
        const twoRounds = Math.ceil((2 * longSeconds) / count);
        const isWrapsDoing =
          (after <= counter.latest &&
            (await makes(name, counter.startingAt(after), longSeconds))) ||
          (await makes(name, counter.startingAt(start - LEAD_SECONDS - twoRounds), twoRounds));
        if (!isWrapsDoing) continue;
        const steps = [...trial.steps, { "expect-call": name, within: seconds(longSeconds) }];
        return { kind: "hang", summary: `it no longer calls ${name}`, steps };
      }
      return undefined;
    };
  }
}
