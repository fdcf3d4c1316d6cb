import type { ExitReason } from "../../host-bindings/context.ts";
import type { AppMeter } from "./meter.ts";

type Release = (ending: ExitReason) => void;

/** What one run of an app has open, and what is to happen when it ends. */
export class OpenResources {
  private readonly held = new Set<{ readonly kind: string; readonly release: Release }>();
  private readonly exitCallbacks: Release[] = [];
  /** Real input and output can finish after the app has ended. What that opens is closed at once. */
  private ending: ExitReason | undefined;

  constructor(private readonly meter: AppMeter) {}

  /** Returns a function that forgets the resource without releasing it. */
  hold(kind: string, release: Release): () => void {
    const { ending } = this;
    const resource = { kind, release };
    // Later, since the caller has yet to note that it holds it.
    if (ending) queueMicrotask(() => release(ending));
    else this.meter.handles = this.held.add(resource).size;
    return () => {
      if (this.held.delete(resource)) this.meter.handles = this.held.size;
    };
  }

  onExit(callback: Release): void {
    if (this.ending) callback(this.ending);
    else this.exitCallbacks.push(callback);
  }

  /** Returns how many of each kind were still open. */
  releaseAll(ending: ExitReason): Record<string, number> {
    const counts: Record<string, number> = {};
    for (const resource of this.held) {
      counts[resource.kind] = (counts[resource.kind] ?? 0) + 1;
      this.held.delete(resource);
      resource.release(ending);
    }
    this.meter.handles = 0;
    for (const callback of this.exitCallbacks.splice(0)) callback(ending);
    this.ending = ending;
    return counts;
  }
}
