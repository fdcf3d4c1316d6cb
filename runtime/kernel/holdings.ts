import type { Ending } from "../../host-bindings/context.ts";
import { APP_GAUGE } from "../threads/meters.ts";

interface Holding {
  readonly kind: string;
  readonly release: (ending: Ending) => void;
}

/** What one run of an app has open, and what is to happen when it ends. */
export class Holdings {
  private readonly held = new Set<Holding>();
  private readonly exitCallbacks: ((ending: Ending) => void)[] = [];

  constructor(private readonly gauges: Float64Array) {}

  hold(kind: string, release: Holding["release"]): () => void {
    const holding = { kind, release };
    this.gauges[APP_GAUGE.handles] = this.held.add(holding).size;
    return () => {
      if (this.held.delete(holding)) this.gauges[APP_GAUGE.handles] = this.held.size;
    };
  }

  onExit(callback: (ending: Ending) => void): void {
    this.exitCallbacks.push(callback);
  }

  /** Gives the count of each kind that was still open. */
  releaseAll(ending: Ending): Record<string, number> {
    const counts: Record<string, number> = {};
    for (const holding of this.held) {
      counts[holding.kind] = (counts[holding.kind] ?? 0) + 1;
      this.held.delete(holding);
      holding.release(ending);
    }
    this.gauges[APP_GAUGE.handles] = 0;
    for (const callback of this.exitCallbacks.splice(0)) callback(ending);
    return counts;
  }
}
