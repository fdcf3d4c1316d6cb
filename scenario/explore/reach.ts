import { mapOf } from "../../runtime/coverage/counters.ts";
import type { FileCoverage } from "../../runtime/coverage/file-coverage.ts";
import type { Ratio } from "../../runtime/coverage/lcov.ts";
import { SourceCoverage } from "../../runtime/coverage/source-coverage.ts";
import type { AppIds } from "./observer.ts";

/** The code that all the runs of a search have reached. */
export class Reach {
  private readonly counts = new Map<number, number>();
  private counters: number | undefined;

  constructor(private readonly ids: AppIds) {}

  /** Ask only after the first run, which loads the apps. */
  get edges(): Ratio {
    this.counters ??= [...this.ids.targets.values()].reduce(
      (sum, target) => sum + mapOf(target).counters,
      0,
    );
    return { hit: this.counts.size, found: this.counters };
  }

  add(counts: ReadonlyMap<number, number>): void {
    for (const [id, count] of counts) this.counts.set(id, (this.counts.get(id) ?? 0) + count);
  }

  bySource(): FileCoverage[] {
    const sources = new SourceCoverage();
    for (const [own, target] of this.ids.targets) {
      const counts = new Map<number, number>();
      for (const [id, count] of this.counts) {
        const { position, local } = this.ids.split(id);
        if (position === own) counts.set(local, count);
      }
      sources.add(target, counts);
    }
    return [...sources.files.values()];
  }
}
