import { dirname } from "node:path";
import type { Command } from "commander";
import { writeFileAtomic } from "../../node/files.ts";
import {
  type Coverage,
  type Exploration,
  type ExploreOptions,
  explore,
  MOST_JOBS,
} from "../../scenario/explore/explore.ts";
import { counted, printable, printableLines } from "../../support/text.ts";
import { formatDuration } from "../../support/units.ts";
import { printCoverage, sourcesOf } from "../analysis/coverage.ts";
import {
  duration,
  EXIT,
  type ExitCode,
  firmwareOption,
  lenientOption,
  repeated,
  uptimeOption,
  wholeNumber,
  withExamples,
} from "../command.ts";
import { checkOutputPath } from "../output-path.ts";
import { ProgressBar } from "../progress-bar.ts";
import { interruption } from "../run/interruption.ts";
import { paint, print } from "../terminal.ts";

interface Flags extends ExploreOptions {
  readonly out?: string;
}

export function configure(command: Command): void {
  command
    .argument(
      "<app...>",
      "each a .wasm, .wat, .akpkg or project folder; or a scenario to start from",
    )
    .option("--seed <number>", "which sequences to try (default: 1)", wholeNumber(0, 2 ** 32 - 1))
    .option("--runs <count>", "try this many sequences", wholeNumber(1))
    .option("--budget <duration>", "search for this long (default: 20s, without --runs)", duration)
    .option("--out <file.yaml>", "save the find as a scenario")
    .option("--corpus <folder>", "begin with the scenarios here, and add the best sequences")
    .option("--jobs <count>", "use this many cores (default: 1)", wholeNumber(1, MOST_JOBS))
    .option("--keep-going", "search on after a find")
    .option("--no-sanitize", "run without the sanitizer")
    .option("--board <name>", "a built-in board, an npm package, or PLATFORM:PATH")
    .option("--manifest <file>", "use this manifest instead of the app's own")
    .option("--deny <capability>", "take a capability away (repeatable)", repeated)
    .addOption(uptimeOption())
    .addOption(firmwareOption())
    .addOption(lenientOption());
  withExamples(
    command,
    "akira explore game.wasm",
    "akira explore game.wasm --seed 7 --runs 500 --out crash.akira.yaml",
    "akira explore logged-in.akira.yaml --corpus corpus --jobs 4 --budget 5m",
  );
}

export async function run(apps: string[], flags: Flags): Promise<ExitCode> {
  if (flags.out !== undefined) checkOutputPath(flags.out, ".yaml");
  const bar = new ProgressBar("Exploring");
  const onProgress: ExploreOptions["onProgress"] = (runs, share, { hit, found }) =>
    bar.show(Math.floor(share * 100), 100, `  ${counted(runs, "run")}, ${hit} of ${found} edges`);
  // Ctrl-C ends the search in good order, so that its corpus and its finds are kept.
  const stop = new AbortController();
  void interruption().then(() => stop.abort());
  const result = await explore(apps, { ...flags, onProgress, signal: stop.signal }).finally(() =>
    bar.clear(),
  );
  const code = printResult(result, flags);
  return stop.signal.aborted ? EXIT.interrupted : code;
}

function printResult(result: Exploration, flags: Flags): ExitCode {
  const { runs, appTimeMs, powerCuts, wraps, findings } = result;
  const [gravest] = findings;
  const effort = `${counted(runs, "run")} (${formatDuration(Math.round(appTimeMs / 1000) * 1000)} of app time, seed ${flags.seed ?? 1})`;
  if (!gravest) {
    print(`${paint("green", "Nothing found")} in ${effort}.`);
    if (powerCuts) print(describeCoverage(powerCuts, "power cut"));
    if (wraps) print(describeCoverage(wraps, "counter wrap"));
    printReach(result, flags);
    return EXIT.ok;
  }
  for (const { kind, summary } of findings) {
    print(`${paint("red", `Found a ${kind}`)}: ${printable(summary)}`);
  }
  const scenario = gravest.scenario(dirname(flags.out ?? "."));
  print(`After ${effort}. The shortest way to it:\n\n${printableLines(scenario)}`);
  if (flags.out === undefined) print("Save it as a test with --out FILE.akira.yaml.");
  else {
    writeFileAtomic(flags.out, scenario);
    print(`Saved. Repeat it with: akira test ${printable(flags.out)}`);
  }
  printReach(result, flags);
  return EXIT.failed;
}

function printReach({ edges, kept, reached, apps }: Exploration, { corpus }: Flags): void {
  const where = corpus === undefined ? "" : ` in ${printable(corpus)}`;
  print(
    `Reached ${edges.hit} of ${counted(edges.found, "edge")}, and kept ${counted(kept, "sequence")}${where}.`,
  );
  printCoverage(sourcesOf(reached, apps));
}

function describeCoverage({ tried, skipped }: Coverage, what: string): string {
  if (tried + skipped === 0) return `Tried no ${what}, since no run came to a point for one.`;
  const rest = skipped > 0 ? `, and left ${skipped} untried. A longer --budget may reach them` : "";
  return `Tried ${counted(tried, what)}${rest}.`;
}
