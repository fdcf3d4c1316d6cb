import { ESTIMATE_NOTE } from "../../runtime/describe-usage.ts";
import type { AppReport, Report } from "../../runtime/report.ts";
import {
  type Check,
  converted,
  described,
  either,
  fields,
  refuse,
  text,
  type ValueOf,
  whole,
} from "../../support/shape.ts";
import type { SpreadSummary } from "../../support/spread.ts";
import { listed } from "../../support/text.ts";
import { formatDuration } from "../../support/units.ts";
import { span } from "../format/values.ts";
import { ExpectationFailed, type StepContext } from "../step-context.ts";
import { step } from "./define.ts";

const count = whole(0, Number.MAX_SAFE_INTEGER);

/** A bare number above 1 could be meant as a percentage, and would then pass everything. */
const share = described<number>({ type: ["number", "string"] }, (value, where) => {
  const percent = typeof value === "string" ? /^(\d*\.?\d+) ?%$/.exec(value)?.[1] : undefined;
  const part = percent === undefined ? value : Number(percent) / 100;
  const isShare =
    typeof part === "number" && part >= 0 && (percent === undefined ? part < 1 : part <= 1);
  return isShare ? part : refuse(where, value, "a share, such as 5% or 0.05");
});

/** One limit is for the worst frame. */
function perFrame(limit: Check<number>): Check<Partial<SpreadSummary>> {
  const both = converted(fields({ median: limit, worst: limit }), (limits) =>
    Object.keys(limits).length > 0
      ? limits
      : refuse("A limit for each frame", limits, "a median, a worst or both"),
  );
  return either(
    converted(limit, (worst) => ({ worst })),
    both,
  );
}

const readLimits = fields({
  handles: count,
  memory: count,
  "instructions-per-frame": perFrame(count),
  "frame-time": perFrame(span),
  awake: share,
  "board-awake": span,
  stack: count,
  "flash-writes": count,
});

type Limits = ValueOf<typeof readLimits>;

interface Figure {
  readonly limit: number | undefined;
  /** Undefined if the app has done nothing to measure it by. */
  readonly actual: number | undefined;
  readonly what: string;
  readonly show?: (value: number) => string;
  readonly remedy?: string;
}

function figuresOf(
  { handles, memory, usage }: AppReport,
  { timeMs, asleepMs }: Report,
  most: Limits,
): Figure[] {
  const frames = (["median", "worst"] as const).flatMap((which): Figure[] => [
    {
      limit: most["instructions-per-frame"]?.[which],
      actual: usage.instructionsPerFrame?.[which],
      what: `instructions in the ${which} frame`,
    },
    {
      limit: most["frame-time"]?.[which],
      actual: usage.estimatedFrameMs && Math.round(usage.estimatedFrameMs[which] * 1000),
      what: `for the ${which} frame`,
      show: (micros) => formatDuration(micros / 1000),
      remedy: ESTIMATE_NOTE,
    },
  ]);
  return [
    { limit: most.handles, actual: handles, what: "handles open" },
    { limit: most.memory, actual: memory.used, what: "bytes allocated" },
    ...frames,
    {
      limit: most.awake,
      actual: usage.estimatedAwake,
      what: "of the time awake",
      show: (part) => `${Number((part * 100).toPrecision(4))}%`,
      remedy: ESTIMATE_NOTE,
    },
    {
      limit: most["board-awake"],
      actual: Math.round((timeMs - asleepMs) * 1000),
      what: "with the board awake",
      show: (micros) => formatDuration(micros / 1000),
      remedy: "A board is awake until power_set_mode puts it to sleep, during a delay too.",
    },
    { limit: most.stack, actual: usage.stack.deepest, what: "bytes of the device's stack" },
    { limit: most["flash-writes"], actual: usage.flashBytes, what: "bytes written to flash" },
  ];
}

const UNOPTIMISED: Record<string, { purpose: string; remedy: string }> = {
  coverage: { purpose: "coverage", remedy: "Run the tests without coverage too." },
  debug: { purpose: "the debugger", remedy: "To debug the code that ships, give --mode release." },
};

/** A build for an analysis runs other instructions than the one that ships. */
function checkable(limits: Limits, name: string, { device, run }: StepContext): Limits {
  const { handles, memory, "flash-writes": flashWrites, ...ofCode } = limits;
  const { apps, installed } = device.setup;
  const { analyses = [] } =
    [...apps, ...installed].find(({ manifest }) => manifest.name === name) ?? {};
  const keys = listed(Object.keys(ofCode));
  const unoptimised = analyses.map((analysis) => UNOPTIMISED[analysis]).find(Boolean);
  if (keys !== "" && unoptimised) {
    run.warn(
      "weak-expectation",
      `${keys} went unchecked, since ${name} is built for ${unoptimised.purpose}`,
      unoptimised.remedy,
    );
    return { handles, memory, ...(flashWrites !== undefined && { "flash-writes": flashWrites }) };
  }
  if (keys !== "" && analyses.includes("sanitize")) {
    run.warn(
      "weak-expectation",
      `${keys}: ${name} is built for the sanitizer, and is not the module that ships`,
      "Keep budgets in a scenario without sanitize.",
    );
  }
  return limits;
}

export const expectUsage = step({
  name: "expect-usage",
  doc: "Fails if an app now holds more handles or memory than this, or has so far gone over a budget.",
  value: readLimits,
  options: { app: text },
  prepare(given, options, setting) {
    const name = setting.appNamed(options.app);
    return async (context) => {
      const most = checkable(given, name, context);
      await context.wait(0);
      const report = await context.device.report();
      const app = report.apps.find((each) => each.app === name);
      const { handles, memory, ...budgets } = most;
      if (app?.outcome !== "running" && (handles ?? memory) !== undefined) {
        context.run.warn(
          "weak-expectation",
          `${name} is not running, so it holds nothing`,
          "Check its usage while it runs.",
        );
      }
      if (most["board-awake"] !== undefined && !report.deviceTime) {
        context.run.warn(
          "weak-expectation",
          "board-awake counts only the apps' waits, since their work takes no time",
          "Add device-time: true to the scenario.",
        );
      }
      if (!app?.instructions && Object.keys(budgets).length > 0) {
        throw new ExpectationFailed(
          `${name} to keep to its budget`,
          "that it has not run",
          "Start it first.",
        );
      }
      for (const { limit, actual, what, show = String, remedy } of app
        ? figuresOf(app, report, most)
        : []) {
        if (limit === undefined) continue;
        const expected = `at most ${show(limit)} ${what}`;
        if (actual === undefined)
          throw new ExpectationFailed(expected, "no frame", "Let the app draw first.");
        if (actual > limit) throw new ExpectationFailed(expected, show(actual), remedy);
      }
    };
  },
});
