import type { KeyObject } from "node:crypto";
import type { Firmware } from "../capabilities/firmware.ts";
import { signerIdOf } from "../node/apps/signature.ts";
import { findApps, type Target } from "../project/find-apps.ts";
import { isProject, type ResolvedBoard, resolveBoard } from "../project/resolve.ts";
import { AkiraError } from "../support/errors.ts";
import { unique } from "../support/lists.ts";
import { once } from "../support/once.ts";
import { listed } from "../support/text.ts";
import { type Baseline, compare, type Earlier, markOld, pairing, remember } from "./baseline.ts";
import { describe, findingsOf, readProfile, subjectOf } from "./examine.ts";
import { type Fixed, fixManifest } from "./fix.ts";
import type { Evidence } from "./observe/evidence.ts";
import type { Observer } from "./observe/observe.ts";
import type { Profile } from "./profile.ts";
import type { Subject } from "./rules/rule.ts";
import type { AppAudit, AuditError, AuditOptions, Finding, Policy } from "./types.ts";
import { fleetFindings } from "./verdict.ts";

interface Setting {
  readonly firmware?: Firmware;
  readonly policy?: Policy;
  /** Those of `--key`. */
  readonly keys?: readonly KeyObject[];
}

/** Audits apps one by one, and keeps only plain data of each. */
export class Auditor {
  readonly apps: AppAudit[] = [];
  readonly errors: AuditError[] = [];
  readonly notes: string[] = [];
  private baseline?: Baseline;
  /** For each app that has an earlier version, that version's findings. */
  private readonly oldFindings = new Map<AppAudit, readonly Finding[]>();
  private observer?: Observer;
  /** The board of every app that is no project. */
  private readonly plainBoard = once(() => resolveBoard(this.options));

  constructor(
    private readonly options: AuditOptions,
    private readonly setting: Setting,
  ) {}

  async prepare(targets: readonly Target[]): Promise<void> {
    const { baseline, observe, explore } = this.options;
    if (baseline !== undefined)
      this.baseline = pairing(await this.readEarlier(baseline), targets.length);
    if (observe || explore)
      this.observer = await (await import("./observe/observe.ts")).observerFor(this.options);
  }

  async add({ path, incidental, fault }: Target): Promise<void> {
    const unfixed = await this.attempt(path, incidental, () =>
      fault ? Promise.reject(fault) : this.read(path),
    );
    if (!unfixed) return;
    const board = await this.boardOf(path);
    const fixed = this.options.fix
      ? await this.attempt(path, false, () => this.fix(path, unfixed))
      : undefined;
    const now = fixed?.profile ?? unfixed;
    const earlier = this.baseline?.(now);
    const was = this.observer && earlier && (await this.readOld(earlier.path));
    const evidence = await this.attempt(path, incidental, () =>
      this.observer?.({ now, was }, board?.hardware),
    );
    const { policy, keys } = this.setting;
    const subject = {
      ...this.subjectOf(now, board, evidence?.now),
      limits: policy?.apps.get(now.app.manifest.name) ?? policy?.limits,
      signers: keys?.map(signerIdOf),
      comparison: this.baseline && compare(now, earlier, evidence?.now.novel.all),
    };
    const app = { ...describe(subject, findingsOf(subject)), fixed: fixed?.fix };
    this.apps.push(app);
    if (!earlier) return;
    const whenRun = was ? findingsOf(this.subjectOf(was, board, evidence?.was)) : [];
    this.oldFindings.set(app, [...earlier.audit.findings, ...whenRun]);
    if (now.signature?.state === "unchecked" && earlier.audit.signature?.state === "unchecked")
      this.notes.push(`Without --key, a change of the signer of ${app.file} cannot be seen.`);
  }

  markOld(app: AppAudit, findings: readonly Finding[]): readonly Finding[] {
    const old = this.oldFindings.get(app);
    return old ? markOld(findings, old, app.baseline?.gained.length !== 0) : findings;
  }

  /** It has no policy, so that a baseline's breach never excuses one of today. */
  private subjectOf(
    profile: Profile,
    board: ResolvedBoard | undefined,
    evidence?: Evidence,
  ): Subject {
    return {
      ...subjectOf(profile, { firmware: this.setting.firmware, board }),
      observed: evidence?.observation(),
      exercised: evidence && [...evidence.exercised.values()],
      passed: evidence?.named.all,
    };
  }

  private read(path: string, options = this.options): Promise<Profile> {
    const { keys = [], policy } = this.setting;
    return readProfile(path, options, [...keys, ...(policy?.keys ?? [])]);
  }

  private readOld(path: string): Promise<Profile> {
    return this.read(path, { ...this.options, manifest: undefined });
  }

  /** A project can have a board of its own, and can amend any. */
  private async boardOf(path: string): Promise<ResolvedBoard | undefined> {
    const { options } = this;
    if (options.firmware === undefined && options.board === undefined) return undefined;
    return isProject(path) ? resolveBoard(options, [path]) : this.plainBoard();
  }

  private async fix(path: string, profile: Profile): Promise<Fixed | undefined> {
    const fixed = await fixManifest(profile, () => this.read(path));
    const { app, uses } = fixed?.profile ?? profile;
    const left = uses.flatMap(({ status, grantedBy }) => (status === "unused" && grantedBy) || []);
    if (app.project !== undefined && left.length > 0) {
      this.notes.push(
        `${app.manifestFile} gets ${listed(unique(left))} from a library or a platforms block, which --fix does not edit.`,
      );
    }
    return fixed;
  }

  private async readEarlier(baseline: string): Promise<Earlier[]> {
    const versions: Earlier[] = [];
    for (const { path, incidental } of findApps([baseline])) {
      try {
        const subject = this.subjectOf(await this.readOld(path), await this.boardOf(path));
        versions.push(remember(path, subject, describe(subject, findingsOf(subject))));
      } catch (error) {
        if (!incidental || !(error instanceof AkiraError)) throw error;
        this.notes.push(`Left out of the baseline: ${path}, which cannot be read.`);
      }
    }
    const sharedOf = fleetFindings(versions.map((each) => each.audit));
    return versions.map(({ audit, ...rest }) => ({
      ...rest,
      audit: { ...audit, findings: [...audit.findings, ...sharedOf(audit)] },
    }));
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
