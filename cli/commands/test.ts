import { type Command, InvalidArgumentError, Option } from "commander";
import { writeFileAtomic } from "../../node/files.ts";
import { nextChange } from "../../node/watch.ts";
import type { Device } from "../../runtime/device.ts";
import { formatTime } from "../../runtime/explain.ts";
import { describeFailure } from "../../scenario/failure-text.ts";
import type { Scenario } from "../../scenario/format/scenario.ts";
import { formatJunit, type TimedResult } from "../../scenario/junit.ts";
import { perform, type ScenarioOptions } from "../../scenario/perform.ts";
import { findScenarios, loadSuite, type Selection, type Shard } from "../../scenario/suite.ts";
import { AkiraError, messageOf } from "../../support/errors.ts";
import { printable } from "../../support/text.ts";
import type { AnalysisFlags } from "../analysis/suite.ts";
import {
  EXIT,
  type ExitCode,
  firmwareOption,
  profileOption,
  sanitizeOption,
  withExamples,
} from "../command.ts";
import { checkOutputPath } from "../output-path.ts";
import { modeOption } from "../project-options.ts";
import { interruption } from "../run/interruption.ts";
import { printCalls } from "../run/narrate.ts";
import { note, paint, print, reportError, warn, warnAbout } from "../terminal.ts";
import type { ScenarioViewer } from "../test/view.ts";
import { viewCommand } from "../test/view-command.ts";

interface Flags extends Selection, ScenarioOptions, AnalysisFlags {
  readonly junit?: string;
  readonly watch?: boolean;
  readonly view?: boolean;
  readonly open?: boolean;
}

/** Under the viewer a scenario may run any number of times, and waits for a person. */
const NOT_VIEWED = ["watch", "update", "coverage", "minCoverage", "profile"];

/** The files that a scenario's verdict can depend on, apart from the images that a run itself writes. */
const WATCHED = /(?<!\.actual|\.diff)\.(ya?ml|wasm|wat|akpkg|json|csv|png|c|cpp|h|ts)$/i;

export function configure(command: Command): void {
  command
    .argument("[path...]", "scenario files, or folders to search for *.akira.yaml", ["."])
    .option("-t, --filter <text>", "run only scenarios with this in their name or path")
    .option("--shard <I/N>", "run the I-th of N equal parts", shard)
    .option("--update", "accept new behaviour: rewrite the images and recordings that differ")
    .option("--junit <file.xml>", "save the results for a CI system")
    .option("--watch", "run again whenever a scenario or an app changes")
    .option("--board <name>", "use this board in place of each scenario's own")
    .option("--trace", "show each host call on standard error")
    .addOption(new Option("--view", "show each scenario in the viewer").conflicts(NOT_VIEWED))
    .addOption(new Option("--open", "the same, and open it in a browser").conflicts(NOT_VIEWED))
    .addOption(modeOption())
    .addOption(firmwareOption())
    .addOption(sanitizeOption())
    .option("--coverage <file>", "save the lines, branches and functions that ran, as LCOV")
    .option("--min-coverage <percent>", "fail if less of the lines ran", percentage)
    .addOption(profileOption().conflicts(["coverage", "minCoverage", "sanitize"]));
  withExamples(
    command,
    "akira test",
    "akira test tests/ --junit results.xml --shard 1/4",
    "akira test -t thermostat --watch",
    "akira test heater.akira.yaml --open",
  );
}

function shard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Write I/N, with I from 1 to N, such as 2/4.");
}

function percentage(text: string): number {
  const value = /^\d+(\.\d+)?%?$/.test(text) ? Number.parseFloat(text) : Number.NaN;
  if (value === 0 || (value >= 1 && value <= 100)) return value;
  throw new InvalidArgumentError("Write a percentage from 1 to 100, such as 90.");
}

/** A profile is of the build that ships, whatever a scenario says. */
function withAnalyses(flags: Flags): Flags {
  if (flags.profile !== undefined) return { ...flags, analyses: ["profile"], sanitize: false };
  return (flags.coverage ?? flags.minCoverage) === undefined
    ? flags
    : { ...flags, analyses: ["coverage"] };
}

export async function run(paths: string[], given: Flags): Promise<ExitCode> {
  const flags = withAnalyses(given);
  if (flags.coverage !== undefined) checkOutputPath(flags.coverage, ".info");
  if (flags.profile !== undefined) checkOutputPath(flags.profile, ".cpuprofile");
  if (flags.junit !== undefined) checkOutputPath(flags.junit, ".xml");
  const results: TimedResult[] = [];
  const viewer =
    flags.view || flags.open
      ? new (await import("../test/view.ts")).ScenarioViewer(flags)
      : undefined;
  const work = flags.watch
    ? watch(paths, flags)
    : load(paths, flags).then(async (suite) => {
        await viewer?.open(flags);
        return runSuite(suite, flags, results, viewer);
      });
  const interrupted = interruption().then(() => {
    const cut = notRun({ name: "akira test", file: "." }, "The run was interrupted");
    if (!flags.watch) saveJunit([...results, cut], flags);
    return EXIT.interrupted;
  });
  return Promise.race([work, interrupted]).finally(() => viewer?.close());
}

/**
 * Loads the scenarios. A failure to load is saved as a result, or an earlier run's results would
 * stand.
 */
async function load(paths: readonly string[], flags: Flags): Promise<Scenario[]> {
  try {
    return await loadSuite(paths, flags);
  } catch (error) {
    saveJunit([notRun({ name: "akira test", file: "." }, error)], flags);
    throw error;
  }
}

function saveJunit(results: readonly TimedResult[], { junit }: Flags): void {
  if (junit !== undefined) writeFileAtomic(junit, formatJunit(results));
}

function notRun({ name, file }: Pick<Scenario, "name" | "file">, error: unknown): TimedResult {
  const failure = {
    timeMs: 0,
    expected: "it to run",
    seen: messageOf(error),
    remedy: error instanceof AkiraError ? error.remedy : undefined,
    situation: "",
  };
  return { name, file, passed: false, failure, reports: [], updated: [], millis: 0 };
}

async function watch(paths: readonly string[], flags: Flags): Promise<never> {
  let apps: string[] = [];
  for (;;) {
    const suite = await load(paths, flags).catch(reportError);
    if (suite) apps = await filesBehind(suite);
    const changed = nextChange([...findScenarios(paths), ...apps], (name) => WATCHED.test(name));
    if (suite) await runSuite(suite, flags).catch(reportError);
    note("Watching for changes. Ctrl-C ends it.");
    await changed;
  }
}

/** Returns the files that the scenarios' apps and boards are built from. */
async function filesBehind(suite: readonly Scenario[]): Promise<string[]> {
  const { dependenciesOf } = await import("../../project/dependencies.ts");
  const paths: string[] = [];
  for (const { apps, installed = [], board } of suite.flatMap(({ boards }) => boards)) {
    paths.push(...(await dependenciesOf([...apps, ...installed], { board })).files);
  }
  return paths;
}

async function runSuite(
  suite: readonly Scenario[],
  flags: Flags,
  results: TimedResult[] = [],
  viewer?: ScenarioViewer,
): Promise<ExitCode> {
  for (const app of new Set(suite.flatMap(({ boards }) => boards.flatMap(({ apps }) => apps)))) {
    warnAbout(app.warnings);
  }
  const shownWarnings = new Set<string>();
  const lastNamed = new Map(suite.map(({ name, file }) => [name, file]));
  const ambiguous = new Set(
    suite.flatMap(({ name, file }) => (lastNamed.get(name) === file ? [] : name)),
  );
  const analysis =
    flags.analyses && new (await import("../analysis/suite.ts")).SuiteAnalysis(flags);
  const options = { ...flags, instruments: analysis?.instruments };
  const show = (result: TimedResult): void => {
    const name = ambiguous.has(result.name) ? `${result.name} in ${result.file}` : result.name;
    printResult({ ...result, name }, shownWarnings);
    // Without a report, the boards could not be launched.
    if (result.passed || viewer || result.reports.length === 0) return;
    print(`     To watch it: ${printable(viewCommand(result.file, flags))}`);
  };
  for (const scenario of suite) {
    const result = viewer
      ? await viewer.show(scenario, {
          isLast: scenario === suite.at(-1),
          perform: (current, hooks) => timed(current, { ...options, ...hooks }),
          print: show,
        })
      : await timed(scenario, options);
    if (!viewer) show(result);
    results.push({ ...result, reports: [] });
  }
  saveJunit(results, flags);
  const isCovered = (await analysis?.report(suite)) ?? true;
  const failed = results.filter(({ passed }) => !passed).length;
  print(
    paint(failed > 0 ? "red" : "green", `\n${results.length - failed} passed, ${failed} failed`),
  );
  return failed > 0 || !isCovered ? EXIT.failed : EXIT.ok;
}

async function timed(scenario: Scenario, options: ScenarioOptions): Promise<TimedResult> {
  const started = performance.now();
  const apps = scenario.boards.flatMap(({ apps, installed = [] }) => [...apps, ...installed]);
  const onBoot = (device: Device): unknown => {
    if (options.trace) printCalls(device, apps.length > 1);
    return options.onBoot?.(device);
  };
  const outcome = await perform(scenario, { ...options, onBoot }).catch((error) =>
    notRun(scenario, error),
  );
  return { ...outcome, millis: performance.now() - started };
}

function printResult(
  { name, file, failure, reports, updated, warnings = [] }: TimedResult,
  shown: Set<string>,
): void {
  const appTime = paint(
    "dim",
    `(${formatTime(Math.round((reports[0]?.timeMs ?? 0) * 1000))} of app time)`,
  );
  print(`${failure ? paint("red", "FAIL") : paint("green", "ok  ")} ${printable(name)} ${appTime}`);
  for (const path of updated) print(`     wrote ${printable(path)}`);
  if (failure) print(describeFailure(file, failure).replace(/^/gm, "     "));
  warnAbout(warnings);
  // A failure repeats its board's warnings, since they may be its cause.
  for (const message of reports.flatMap((report) => report.warnings)) {
    if (failure || !shown.has(message)) warn(printable(message));
    shown.add(message);
  }
}
