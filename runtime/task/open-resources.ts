import type { ExitReason } from "../../host-bindings/context.ts";
import type { AppMeter } from "./meter.ts";

type Release = (ending: ExitReason) => void;

/** The resources that one run of an app has open, each with the callback that releases it. */
export class OpenResources {
  private readonly held = new Set<{ readonly kind: string; readonly release: Release }>();
  private readonly exitCallbacks: Release[] = [];
  /**
   * Set once the app has ended. Real I/O can finish later, and a resource that it opens is released
   * at once.
   */
  private ending: ExitReason | undefined;

  constructor(private readonly meter: AppMeter) {}

  /** Returns a function that forgets the resource without releasing it. */
  hold(kind: string, release: Release): () => void {
    const { ending } = this;
    const resource = { kind, release };
    // The release is deferred, since the caller has yet to store the resource.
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

  /** Releases everything, and returns how many resources of each kind were still open. */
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
