import { describeUsage, ESTIMATE_NOTE } from "../../runtime/describe-usage.ts";
import { formatTime } from "../../runtime/explain.ts";
import { HangError } from "../../runtime/hang-error.ts";
import type { Report } from "../../runtime/report.ts";
import type { StopReason } from "../../runtime/setup.ts";
import { printable } from "../../support/text.ts";
import { formatDuration } from "../../support/units.ts";
import { EXIT, type ExitCode } from "../command.ts";
import { fail, note, warn } from "../terminal.ts";
import type { RunFlags } from "./flags.ts";
import type { Interruption } from "./interruption.ts";
import { prepareOutputs, type StartedRun } from "./outputs.ts";

/** Runs a device to its end, closes it, saves the outputs, and returns the exit code. */
export async function supervise(
  run: StartedRun,
  apps: readonly string[],
  flags: RunFlags,
  interrupted: Promise<Interruption>,
  drive = (): Promise<StopReason> => run.device.run(flags),
): Promise<ExitCode> {
  const { device } = run;
  const { lifetime } = device;
  const save = run.save ?? (await prepareOutputs(run, apps, flags));
  // The device keeps its failure, which is handled once the files are saved.
  const ending = await Promise.race([drive().catch(() => "closed" as const), interrupted]);
  const [closing] = await Promise.allSettled([lifetime.end()]);
  const measured = await device.report();
  const report = { ...measured, outcome: outcomeOf(ending, measured) };
  await save(report);
  if (lifetime.failure instanceof HangError) {
    fail(lifetime.failure.message, `${lifetime.failure.remedy} To wait longer, give --timeout.`);
    return EXIT.failed;
  }
  if (lifetime.failure) throw lifetime.failure;
  if (closing.status === "rejected") throw closing.reason;
  if (ending === "idle") {
    warn("Every app is waiting for something that cannot come, so the run is over");
  }
  if (report.deviceTime) noteUsage(report);
  return verdictOn(report, flags);
}

function noteUsage({ apps, timeMs }: Report): void {
  for (const { app, usage } of apps.filter(({ instructions }) => instructions > 0)) {
    const rate =
      usage.frames > 0 && timeMs > 0
        ? `, ${((1000 * usage.frames) / timeMs).toFixed(1)} frames a second`
        : "";
    const lines = describeUsage(usage).map(([label, text]) => `  ${label.padEnd(13)}${text}`);
    note([`${printable(app)} in device time${rate}:`, ...lines].join("\n"));
  }
  note(ESTIMATE_NOTE);
}

function outcomeOf(ending: StopReason | Interruption, { outcome }: Report): Report["outcome"] {
  if (ending === "interrupted" || ending === "timeout") return ending;
  if (!["closed-pipe", "debugger-left", "host-failure"].includes(ending)) return outcome;
  // A closed pipe must not hide a trap that came before it.
  return outcome === "trapped" ? outcome : "interrupted";
}

function verdictOn({ outcome, apps, timeMs }: Report, flags: RunFlags): ExitCode {
  if (outcome === "interrupted") return EXIT.interrupted;
  if (outcome === "timeout") {
    fail(
      `Timed out after ${formatDuration(flags.timeout ?? 0)}, at app time ${formatTime(timeMs * 1000)}`,
      "Most apps never end by themselves: stop one with --for or --frames.",
    );
    return EXIT.failed;
  }
  const failing = flags.exitCode ? apps.filter(({ exitValue }) => exitValue) : [];
  for (const { app, exitValue } of failing) fail(`${printable(app)} returned ${exitValue}`);
  return outcome === "trapped" || failing.length > 0 ? EXIT.failed : EXIT.ok;
}
