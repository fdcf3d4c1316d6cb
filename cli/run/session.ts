import { parseApp } from "../../manifest/parse-any-app.ts";
import type { Delivery } from "../../manifest/types.ts";
import { formatTime } from "../../runtime/explain.ts";
import { withCore } from "../../runtime/load/core.ts";
import { printable } from "../../support/text.ts";
import { toMicros } from "../../support/units.ts";
import type { Notice } from "../../viewer/protocol.ts";
import type { Viewer } from "../../viewer/server/viewer.ts";
import type { SessionHost, Twin, TwinOptions, ViewerSession } from "../../viewer/session.ts";
import { noticeOfError, noticeOfLoad } from "../../viewer/status/notices.ts";
import type { ExitCode } from "../command.ts";
import { hasAudience, note, reportError, warnAbout } from "../terminal.ts";
import type { RunFlags } from "./flags.ts";
import type { Interruption } from "./interruption.ts";
import { narrateFromNow } from "./narrate.ts";
import { originOf, prepareOutputs, type StartedRun } from "./outputs.ts";
import { type PlannedRun, rehearseRun, startRun } from "./start.ts";
import { supervise } from "./supervise.ts";

interface Run extends StartedRun {
  readonly plan: PlannedRun;
  readonly view?: ViewerSession;
  verdict?: Promise<ExitCode>;
  replaced?: boolean;
}

/** A series of runs behind one viewer page. Each replaces the last, on a fresh device. */
export class RunSession implements SessionHost {
  /** Resolves to the exit code of the last run. */
  readonly finished: Promise<ExitCode>;
  private finish?: (verdict: ExitCode | Promise<ExitCode>) => void;
  private current!: Run;
  private isOver = false;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly interrupted: Promise<Interruption>,
    /** The flags as the command line gave them, before the page changed any. */
    private readonly given: RunFlags,
    readonly viewer?: Viewer,
  ) {
    this.finished = new Promise((resolve) => {
      this.finish = (verdict) => {
        this.isOver = true;
        resolve(verdict);
      };
    });
  }

  /** `announce` is called once the app has loaded, and before it runs. */
  async begin(run: PlannedRun, announce: () => Promise<unknown>): Promise<void> {
    const started = await this.prepare(run);
    await announce();
    this.start(started);
    void this.interrupted.then(async () => {
      this.isOver = true;
      await this.last;
      if (this.current.verdict) this.finish?.(this.current.verdict);
    });
  }

  restart(): Promise<void> {
    return this.replace("Restarting", (run) => run);
  }

  withhold(deny: readonly string[]): Promise<void> {
    const what = deny.length > 0 ? `Restarting without ${deny.join(", ")}` : "Restarting";
    return this.replace(what, (run) => ({ ...run, flags: { ...run.flags, deny: [...deny] } }));
  }

  setDeviceTime(deviceTime: boolean): Promise<void> {
    const what = `Restarting ${deviceTime ? "with" : "without"} device time`;
    return this.replace(what, (run) => ({ ...run, flags: { ...run.flags, deviceTime } }));
  }

  /**
   * Runs another app. Capability switches belong to the app that they were set for, so they are
   * reset.
   */
  async load(delivery: Delivery): Promise<Notice> {
    const { file, bytes, sidecar } = delivery;
    const { firmware, lenient, deny } = this.given;
    const app = await withCore(await parseApp(bytes, file, { firmware, lenient, sidecar }));
    warnAbout(app.warnings);
    await this.replace(`Loading ${file}`, ({ flags, board, debugSession }) => ({
      debugSession,
      apps: [file],
      flags: { ...flags, deny, manifest: undefined },
      board: { ...board, apps: [app] },
      isFromPage: true,
    }));
    if (this.viewer) this.viewer.problem = undefined;
    return noticeOfLoad(`Loaded ${file}`, delivery, app, this.current.device.warnings);
  }

  /** Restarts with the changed files. If they do not load, reports why and keeps the old version. */
  async reload(plan: () => Promise<PlannedRun>): Promise<void> {
    const { viewer } = this;
    try {
      const { apps, board, flags } = await plan();
      await this.replace("Restarting after a change", (run) => ({
        apps,
        board,
        flags: {
          ...run.flags,
          manifest: flags.manifest,
          deny: (run.isFromPage ? flags : run.flags).deny,
        },
      }));
      if (viewer) viewer.problem = undefined;
    } catch (error) {
      reportError(error);
      note("Keeping the last version that worked.");
      if (viewer) viewer.problem = noticeOfError("The new version did not load", error);
    }
  }

  /**
   * Replaces the current run. The old device must close first, as it may hold the data folder or a
   * port, so the new run is tried beforehand on a throw-away device.
   */
  private replace(why: string, amend: (run: PlannedRun) => PlannedRun): Promise<void> {
    return this.inTurn(async () => {
      await rehearseRun(amend(this.current.plan));
      if (this.isOver) return;
      const old = this.current;
      const run = withSensors(old.plan, old.view?.sensors);
      await this.stop(why);
      try {
        this.start(await this.prepare(amend(run), old.view));
      } catch (error) {
        await this.prepare(run, old.view).then(
          (started) => this.start(started),
          (worse) => this.finish?.(Promise.reject(worse)),
        );
        throw error;
      }
    });
  }

  /** Its files, such as a GIF, are of the whole run that it may become, so they start with its replay. */
  private async twinOf(plan: PlannedRun, options: TwinOptions): Promise<Twin> {
    const run = await this.prepare(plan, undefined, options);
    const session = run.view as ViewerSession;
    if (options.records) return { session };
    const save = await prepareOutputs(run, plan.apps, plan.flags);
    const adopt = async (): Promise<void> => {
      // A restart that came first has closed it.
      if (this.isOver || !run.device.lifetime.isOpen) return;
      await this.stop(`Playing on from ${formatTime(run.device.clock.micros)}`);
      narrateFromNow(run.device);
      this.start({ ...run, save });
    };
    return { session, adopt: () => this.inTurn(adopt) };
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.last.then(work);
    this.last = turn.catch(() => undefined);
    return turn;
  }

  private async stop(why: string): Promise<void> {
    const old = this.current;
    old.replaced = true;
    this.viewer?.hold();
    await old.device.lifetime.end();
    await old.verdict;
    note(printable(why));
  }

  private async prepare(run: PlannedRun, before?: ViewerSession, twin?: TwinOptions): Promise<Run> {
    const started = await startRun(
      { ...run, isTwin: twin !== undefined },
      this.viewer !== undefined,
    );
    if (!this.viewer) return { ...started, plan: run };
    const { ViewerSession } = await import("../../viewer/session.ts");
    const { placeBeside } = await import("../../viewer/server/saved-files.ts");
    const { apps, flags } = run;
    const until = flags.for === undefined ? undefined : toMicros(flags.for);
    const view = await ViewerSession.of(started.device, {
      recentCosts: started.profiler?.recent,
      host: this,
      time: flags.fast ? "virtual" : "paced",
      goal: { until, frames: flags.frames, whileBusy: true },
      origin: originOf(apps, flags),
      recordsLater: twin && !twin.records,
      twin: whyNoTwin(run) ?? ((options) => this.twinOf(run, options)),
      testPlace: placeBeside(apps[0] ?? "."),
    });
    if (before) await view.playback.setSpeed(before.playback.speed);
    return { ...started, plan: run, view };
  }

  private start(started: Run): void {
    const { plan, view } = started;
    this.current = started;
    if (view) this.viewer?.show(view);
    const verdict = supervise(
      started,
      plan.apps,
      plan.flags,
      this.interrupted,
      view && (() => view.perform()),
    );
    started.verdict = verdict;
    verdict.then(
      (code) => started.replaced || this.conclude(code),
      () => this.finish?.(verdict),
    );
  }

  /**
   * Handles a run that ended by itself. The command ends too, unless someone is there to start
   * another.
   */
  private conclude(code: ExitCode): void {
    const { flags, debugSession } = this.current.plan;
    if (this.isOver) return;
    if (flags.watch) note("Waiting for a change. Ctrl-C ends it.");
    else if (debugSession || !mayLinger(flags)) this.finish?.(code);
    else if (flags.view || flags.open || this.viewer?.visited) {
      note("The app has ended. Restart it in the viewer, or end this with Ctrl-C.");
    } else {
      note("The app ended before the viewer was opened. With --view, the viewer waits.");
      this.finish?.(code);
    }
  }
}

function whyNoTwin({ flags, debugSession }: PlannedRun): string | undefined {
  if (debugSession) return "the debugger holds on to this device.";
  if (flags.data !== undefined) return "the --data folder no longer holds what the run began with.";
  return undefined;
}

function mayLinger(flags: RunFlags): boolean {
  return hasAudience() && (flags.for ?? flags.frames ?? flags.timeout) === undefined;
}

/** Carries the sensor values that were set in the page over to the next run. */
function withSensors(run: PlannedRun, values: Record<string, number> = {}): PlannedRun {
  const set = Object.entries(values).map(([name, value]) => [name, String(value)]);
  if (set.length === 0) return run;
  const sensor = { ...run.flags.sensor, ...Object.fromEntries(set) };
  return { ...run, flags: { ...run.flags, sensor } };
}
