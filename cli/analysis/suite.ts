import type { Analysis } from "../../project/types.ts";
import { Coverage } from "../../runtime/coverage/coverage.ts";
import type { Instrument } from "../../runtime/instrument.ts";
import { Profiler } from "../../runtime/profiler/profiler.ts";
import type { Scenario } from "../../scenario/format/scenario.ts";
import { type CoverageFlags, reportCoverage } from "./coverage.ts";
import { reportProfile } from "./profile.ts";

export interface AnalysisFlags extends CoverageFlags {
  readonly profile?: string;
}

/** The coverage and the profile of one run of a suite. */
export class SuiteAnalysis {
  readonly instruments: readonly Instrument[];
  private readonly coverage: Coverage | undefined;
  private readonly profiler: Profiler | undefined;

  constructor(private readonly flags: AnalysisFlags & { readonly analyses?: readonly Analysis[] }) {
    this.coverage = flags.analyses?.includes("coverage") ? new Coverage() : undefined;
    this.profiler = flags.profile === undefined ? undefined : new Profiler({ keepsAll: true });
    this.instruments = [this.coverage ?? [], this.profiler ?? []].flat();
  }

  /** Writes the files and prints the tables. Returns whether the coverage is enough. */
  async report(suite: readonly Scenario[]): Promise<boolean> {
    const { coverage, profiler, flags } = this;
    if (profiler && flags.profile !== undefined) await reportProfile(profiler, flags.profile);
    const apps = suite.flatMap(({ boards }) =>
      boards.flatMap(({ apps, installed = [] }) => [...apps, ...installed]),
    );
    return (
      !coverage ||
      reportCoverage(
        coverage,
        apps.map(({ file }) => file),
        flags,
      )
    );
  }
}
