import type { Device } from "../../runtime/device.ts";
import type { StopReason } from "../../runtime/setup.ts";
import { LONGEST_STEP_MICROS, type Pace } from "../playback.ts";

/** Slows and stops a clock that a scenario runs. It only sets the speed, so no step can tell. */
export class HeldPace implements Pace {
  paused = false;
  speed = 1;
  outcome?: StopReason;
  readonly finished: Promise<StopReason>;
  private endStep?: () => void;

  constructor(private readonly device: Device) {
    const close = (): StopReason => {
      this.endStep?.();
      this.outcome = "closed";
      return this.outcome;
    };
    this.finished = device.lifetime.ended.then(close, close);
  }

  play(): Promise<void> {
    return this.set({ paused: false });
  }

  pause(): Promise<void> {
    return this.set({ paused: true });
  }

  /** Lets the rest run as fast as it can. */
  hurry(): Promise<void> {
    return this.set({ paused: false, isHurried: true });
  }

  async step(): Promise<void> {
    const playing = this.play();
    const pause = (): void => void this.pause();
    const stopListening = this.device.on("frame", pause);
    const timer = setTimeout(pause, LONGEST_STEP_MICROS / 1000 / this.speed);
    this.endStep = () => {
      stopListening();
      clearTimeout(timer);
    };
    await playing;
  }

  setSpeed(speed: number): Promise<void> {
    this.speed = speed;
    return this.set({ paused: this.paused });
  }

  async whileStill<Result>(work: () => Promise<Result>): Promise<Result> {
    const { paused } = this;
    await this.pause();
    return work().finally(() => this.set({ paused }));
  }

  private async set({ paused, isHurried = false }: { paused: boolean; isHurried?: boolean }) {
    const { clock, lifetime } = this.device;
    this.endStep?.();
    this.paused = paused;
    await Promise.all([clock.setSpeed(paused ? 0 : this.speed), clock.setHurried(isHurried)]).catch(
      (error) => {
        // The scenario may end at any moment.
        if (lifetime.isOpen) throw error;
      },
    );
  }
}
