import { ONE_PASS_ORACLES } from "./oracles.ts";
import { LEAD_SECONDS, type Search } from "./search.ts";
import { type Oracle, type Setting, type Steps, seconds } from "./trial.ts";

/** A time that apps can read. All its figures are in seconds. */
interface Counter {
  readonly readBy: RegExp;
  /** Keyed by what wraps there. */
  readonly wraps: Readonly<Record<string, number>>;
  /** The last time that it can be started at. */
  readonly latest: number;
  startingAt(time: number): Setting;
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

/** A run that starts this long before a counter's first wrap shows the app's usual habits. */
const CLEAR_SECONDS = 1200;
/** A call is a habit if a long run has this many. */
const HABIT_CALLS = 3;

interface Wrap {
  readonly counter: Counter;
  /** The whole second to start at, so that the wrap comes after one second and by two. */
  readonly start: number;
  readonly setting: Setting;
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
        const setting = { ...counter.startingAt(start), occasion: `when ${what}` };
        return { counter, start, setting };
      }),
    );
  }

  get skipped(): number {
    return this.wraps.length - this.tried;
  }

  /** Leaves the app alone for a long run across each wrap. */
  async tryAlone(): Promise<void> {
    const { search } = this;
    const moves = [{ wait: seconds(search.longSeconds) }];
    const habits = new Map<Counter, Readonly<Record<string, number>>>();
    for (const wrap of this.wraps) {
      if (!search.mayGoOn) return;
      const { counter, setting } = wrap;
      const clear = counter.startingAt(Math.min(...Object.values(counter.wraps)) - CLEAR_SECONDS);
      const usual = habits.get(counter) ?? (await search.attempt(moves, clear)).report.calls;
      habits.set(counter, usual);
      const trial = await search.attempt(moves, setting);
      this.tried++;
      await search.judge(trial, moves, ONE_PASS_ORACLES);
      const dropped = Object.entries(usual).filter(
        ([name, count]) => count >= HABIT_CALLS && (trial.report.calls[name] ?? 0) < count / 2,
      );
      if (dropped.length > 0 && search.mayGoOn) {
        await search.judge(await search.attempt([], setting), [], [this.stalling(wrap, dropped)]);
      }
    }
  }

  /** Makes these moves across one wrap, a different one each time. */
  async tryDuring(moves: Steps): Promise<void> {
    const { search, wraps } = this;
    const wrap = wraps[this.next++ % wraps.length];
    if (!wrap || !search.mayGoOn) return;
    await search.judge(await search.attempt(moves, wrap.setting), moves, ONE_PASS_ORACLES);
  }

  /**
   * Finds a call that the wrap stops for good. An app may rest at certain times on purpose, so it must
   * make the call when it is started just after the wrap, or just before it.
   */
  private stalling({ counter, start, setting }: Wrap, dropped: [string, number][]): Oracle {
    const { search } = this;
    const { longSeconds } = search;
    const makes = async (name: string, from: Setting, within: number): Promise<boolean> => {
      const { steps, play } = await search.attempt([], from);
      return (await play([...steps, { "expect-call": name, within: seconds(within) }])).passed;
    };
    return async (trial) => {
      if (trial.setting !== setting) return undefined;
      for (const [name, count] of dropped) {
        if (await makes(name, setting, longSeconds)) continue;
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
