import { functionPositionAt } from "../../wasm/module.ts";
import { checkpoints } from "../../wasm/passes/checkpoints.ts";
import type { Fitting, Instrument, Target } from "../instrument.ts";
import { countWrappers } from "../load/source-frames.ts";
import { sourcePathOf } from "../load/source-path.ts";
import { Profile, type ProfileFrame } from "./profile.ts";
import { RecentCosts } from "./recent-costs.ts";
import { StackSampler } from "./sampler.ts";

/** About 75 instructions on a console. */
const SHORTEST_INTERVAL_MICROS = 20;
/** An interval is this share of the work so far, so the count of samples grows with its logarithm. */
const SAMPLES = { whole: 8192, recent: 512 } as const;

/** Profiles every app that it is fitted to, on any number of devices. */
export class Profiler implements Instrument {
  readonly recent = new RecentCosts();
  /** Absent if only the recent costs are wanted. */
  readonly profile: Profile | undefined;
  private readonly frames = new Map<string, ProfileFrame>();

  constructor({ keepsAll }: { keepsAll: boolean }) {
    this.profile = keepsAll ? new Profile() : undefined;
  }

  fit(target: Target): Fitting {
    const frames = new Map<number, ProfileFrame>();
    const frameAt = (offset: number): ProfileFrame => {
      const frame = frames.get(offset) ?? this.functionAt(target, offset);
      frames.set(offset, frame);
      return frame;
    };
    const { profile, recent } = this;
    return {
      pass: { key: "checkpoints", pass: checkpoints },
      begin: (run) => {
        const sampler = new StackSampler(run, {
          get intervalMicros() {
            const micros = profile
              ? profile.totalMicros / SAMPLES.whole
              : recent.totalMicros / SAMPLES.recent;
            return Math.max(micros, SHORTEST_INTERVAL_MICROS);
          },
          get isResting() {
            return !profile && run.clock.micros < recent.wantedFrom;
          },
          frameAt,
          hostFrame: (name) => this.interned({ name, file: "", line: 0 }),
          add(sampled, micros) {
            const wrappers = countWrappers(sampled, ({ name }) => name);
            const stack = wrappers > 0 ? sampled.slice(wrappers) : sampled;
            profile?.add(stack, micros);
            recent.add(run.clock.micros, stack.at(-1)?.name ?? "", micros);
          },
        });
        return { sampler, end: () => void sampler.finish() };
      },
    };
  }

  private functionAt(target: Target, offset: number): ProfileFrame {
    const { app, core, frames } = target;
    const { offset: start = 0, body } =
      core.module.functions[functionPositionAt(core.module, offset)] ?? {};
    const first = frames.lines
      .within(start, start + (body?.length ?? 0))
      .find(({ line }) => line > 0);
    const file = first ? sourcePathOf(app, first.file) : app.file;
    return this.interned({ name: frames.at(offset).name, file, line: first?.line ?? 0 });
  }

  private interned(frame: ProfileFrame): ProfileFrame {
    const key = JSON.stringify(frame);
    if (!this.frames.has(key)) this.frames.set(key, frame);
    return this.frames.get(key) as ProfileFrame;
  }
}
