/** `akira run` with the viewer or `--watch`: one command, and as many runs as it is asked for. */
import { EXIT, type ExitCode } from "../command.ts";
import { note, reportError } from "../terminal.ts";
import { startViewer } from "../viewer.ts";
import type { RunFlags } from "./flags.ts";
import { interruption } from "./interruption.ts";
import { RunSession } from "./session.ts";
import { type PlannedRun, planRun, wantsViewer } from "./start.ts";
import { changesTo } from "./watch.ts";

/** `planned` is absent under `--watch`, where even the first version may be broken. */
export async function runLive(
  apps: readonly string[],
  flags: RunFlags,
  planned?: PlannedRun,
  interrupted = interruption(flags.timeout),
): Promise<ExitCode> {
  // Between runs nothing else keeps the process alive.
  const keepAlive = setInterval(() => undefined, 2 ** 30);
  const changes = flags.watch ? await changesTo(apps, flags) : undefined;
  let series: RunSession | undefined;

  async function begin(run: PlannedRun): Promise<RunSession> {
    const viewer = wantsViewer(run)
      ? new (await import("../../viewer/server/viewer.ts")).Viewer(note)
      : undefined;
    const begun = new RunSession(interrupted, flags, viewer);
    await begun.begin(run, async () => viewer && startViewer(viewer, flags));
    return begun;
  }

  async function beginOnceSound(next: () => Promise<void>): Promise<RunSession | undefined> {
    do {
      try {
        return await begin(await planRun(apps, flags));
      } catch (error) {
        reportError(error);
        note("Waiting for a change. Ctrl-C ends it.");
      }
    } while (!(await Promise.race([next(), interrupted])));
    return undefined;
  }

  async function follow(running: RunSession, next: () => Promise<void>): Promise<never> {
    for (;;) {
      await next();
      await running.reload(() => planRun(apps, flags));
    }
  }

  try {
    series = changes ? await beginOnceSound(changes) : planned && (await begin(planned));
    if (!series) return (await interrupted) === "timeout" ? EXIT.failed : EXIT.interrupted;
    return await Promise.race([series.finished, ...(changes ? [follow(series, changes)] : [])]);
  } finally {
    await series?.viewer?.close();
    clearInterval(keepAlive);
  }
}
