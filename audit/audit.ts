import { firmwareNamed } from "../capabilities/firmware.ts";
import { findApps, type Target } from "../project/find-apps.ts";
import { isProject, type ResolvedBoard, resolveBoard } from "../project/resolve.ts";
import { AkiraError } from "../support/errors.ts";
import { firstFew, unique } from "../support/lists.ts";
import { once } from "../support/once.ts";
import { listed } from "../support/text.ts";
import {
  type Baseline,
  compare,
  type Earlier,
  isInBaseline,
  pairing,
  remember,
} from "./baseline.ts";
import { describe, findingsOf, readProfile, subjectOf } from "./examine.ts";
import { type Fixed, fixManifest } from "./fix.ts";
import type { Observer } from "./observe.ts";
import { readPolicy } from "./policy.ts";
import type { Profile } from "./profile.ts";
import type { Circumstances } from "./rules/rule.ts";
import { SEVERITIES } from "./severity.ts";
import type { AppAudit, AuditError, AuditOptions, AuditReport } from "./types.ts";
import { judge } from "./verdict.ts";

/**
 * Audits apps. Throws for what spoils the whole audit, such as a bad policy. A bad app goes in the
 * report's `errors`.
 */
export async function audit(paths: readonly string[], options: AuditOptions): Promise<AuditReport> {
  const { failOn, onProgress } = options;
  if (failOn !== undefined && !SEVERITIES.includes(failOn)) {
    throw new AkiraError(`There is no severity '${failOn}'`, "Choose low, medium or high.");
  }
  const firmware = options.firmware === undefined ? undefined : firmwareNamed(options.firmware);
  const policy = options.policy === undefined ? undefined : readPolicy(options.policy);
  const targets = findApps(paths);
  if (options.fix && options.manifest !== undefined && targets.length > 1) {
    throw new AkiraError(
      `${options.manifest} cannot be fitted to several apps`,
      "Fix one at a time.",
    );
  }
  const auditor = new Auditor(options, { firmware, policy });
  await auditor.prepare(targets);
  for (const [done, target] of targets.entries()) {
    await auditor.add(target);
    onProgress?.(done + 1, targets.length);
  }
  const verdict = judge(auditor.apps, auditor.errors, { policy, failOn });
  const notes = [...auditor.notes, ...verdict.notes];
  const unseen = verdict.apps.filter(({ observed }) => !observed).map(({ name }) => name);
  if (typeof options.observe === "string" && unseen.length > 0) {
    notes.push(`${options.observe} does not run ${listed(firstFew(unseen, 5))}.`);
  }
  return {
    version: 1,
    firmware: firmware?.name,
    firmwareUnverified: firmware?.isUnverified,
    policy: options.policy,
    ...verdict,
    notes,
  };
}

class Auditor {
  readonly apps: AppAudit[] = [];
  readonly errors: AuditError[] = [];
  readonly notes: string[] = [];
  private baseline?: Baseline;
  private observer?: Observer;
  /** The board of every app that is no project. */
  private readonly plainBoard = once(() => resolveBoard(this.options));

  constructor(
    private readonly options: AuditOptions,
    private readonly circumstances: Circumstances,
  ) {}

  async prepare(targets: readonly Target[]): Promise<void> {
    const { baseline, observe, firmware, board } = this.options;
    if (baseline !== undefined) {
      this.baseline = pairing(await this.readEarlier(baseline), targets.length);
    }
    if (observe) {
      this.observer = await (await import("./observe.ts")).observerFor(observe, {
        firmware,
        board,
      });
    }
  }

  async add({ path, incidental, fault }: Target): Promise<void> {
    const { options } = this;
    let profile = await this.attempt(path, incidental, () =>
      fault ? Promise.reject(fault) : readProfile(path, options),
    );
    if (!profile) return;
    const unfixed = profile;
    const board = await this.boardOf(path);
    const rewritten = options.fix
      ? await this.attempt(path, false, () => this.fix(path, unfixed))
      : undefined;
    const fixed = rewritten?.fix;
    profile = rewritten?.profile ?? profile;
    const { app } = profile;
    const observed = await this.attempt(path, incidental, () =>
      this.observer?.(app, fixed !== undefined, board?.hardware),
    );
    const earlier = this.baseline?.(profile);
    const comparison = this.baseline && compare(profile, earlier);
    const subject = {
      ...subjectOf(profile, { ...this.circumstances, board }),
      observed,
      comparison,
    };
    const findings = findingsOf(subject).map((finding) =>
      earlier && isInBaseline(earlier, finding) ? { ...finding, inBaseline: true } : finding,
    );
    this.apps.push({ ...describe(subject, findings), fixed });
  }

  /** A project can have a board of its own, and can amend any. */
  private async boardOf(path: string): Promise<ResolvedBoard | undefined> {
    const { options } = this;
    if (options.firmware === undefined && options.board === undefined) return undefined;
    return isProject(path) ? resolveBoard(options, [path]) : this.plainBoard();
  }

  private async fix(path: string, profile: Profile): Promise<Fixed | undefined> {
    const fixed = await fixManifest(profile, () => readProfile(path, this.options));
    const { app, uses } = fixed?.profile ?? profile;
    const left = uses.flatMap(({ status, grantedBy }) => (status === "unused" && grantedBy) || []);
    if (app.project !== undefined && left.length > 0) {
      this.notes.push(
        `${app.manifestFile} gets ${listed(unique(left))} from a library or a platforms block, which --fix does not edit.`,
      );
    }
    return fixed;
  }

  /**
   * Reads the baseline's apps. They are judged without the policy, so that a breach is never excused
   * by being old.
   */
  private async readEarlier(baseline: string): Promise<Earlier[]> {
    const versions: Earlier[] = [];
    const { firmware } = this.circumstances;
    for (const { path, incidental } of findApps([baseline])) {
      try {
        const profile = await readProfile(path, { ...this.options, manifest: undefined });
        const board = await this.boardOf(path);
        versions.push(remember(profile, findingsOf(subjectOf(profile, { firmware, board }))));
      } catch (error) {
        if (!incidental || !(error instanceof AkiraError)) throw error;
        this.notes.push(`Left out of the baseline: ${path}, which cannot be read.`);
      }
    }
    return versions;
  }

  private async attempt<Result>(
    file: string,
    incidental: boolean,
    work: () => Result | Promise<Result>,
  ): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      this.errors.push({ file, message: error.message, remedy: error.remedy, incidental });
      return undefined;
    }
  }
}
