const WINDOW_MICROS = 1_000_000;

export interface RecentCost {
  readonly name: string;
  /** Of all the work in that time, from 0 to 1. */
  readonly share: number;
}

/** Each function's own time within the last second of app time. */
export class RecentCosts {
  totalMicros = 0;
  /** A replay is faster if nothing is sampled before this time. */
  wantedFrom = 0;
  private samples: { readonly at: number; readonly name: string; readonly micros: number }[] = [];

  add(at: number, name: string, micros: number): void {
    // Forgetting takes a pass over all of them, so it waits until there is much to forget.
    if ((this.samples[0]?.at ?? at) < at - 2 * WINDOW_MICROS) this.forgetBefore(at - WINDOW_MICROS);
    this.samples.push({ at, name, micros });
    this.totalMicros += micros;
  }

  /** The costliest first. */
  upTo(now: number): RecentCost[] {
    const costs = new Map<string, number>();
    let total = 0;
    for (const { at, name, micros } of this.samples) {
      if (at < now - WINDOW_MICROS) continue;
      costs.set(name, (costs.get(name) ?? 0) + micros);
      total += micros;
    }
    return [...costs]
      .map(([name, micros]) => ({ name, share: micros / total }))
      .sort((a, b) => b.share - a.share);
  }

  private forgetBefore(time: number): void {
    this.samples = this.samples.filter(({ at }) => at >= time);
    this.totalMicros = this.samples.reduce((sum, { micros }) => sum + micros, 0);
  }
}
