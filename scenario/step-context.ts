import type { Bitmap } from "../runtime/bitmap.ts";
import { DEFAULT_WAIT, type Device } from "../runtime/device.ts";
import type { EventType } from "../runtime/events.ts";
import { formatDuration, toMicros } from "../support/units.ts";
import type { WarningCode } from "../support/warnings.ts";

/** The most times that a polled expectation is checked, however long the wait. */
const MAX_LOOKS = 2000;

export type FailurePictures = Readonly<Record<"expected" | "seen", Bitmap>>;

/** Where a failure lies, if not at the step that is running and the present instant. */
export interface FailurePlace {
  readonly line?: number;
  readonly step?: string;
  readonly micros?: number;
  /** Shown in place of the traps, denials and last log lines. */
  readonly situation?: string;
  /** The screens that differ, for someone who watches. */
  readonly pictures?: FailurePictures;
}

export class ExpectationFailed extends Error {
  constructor(
    readonly expected: string,
    readonly seen: string,
    readonly remedy?: string,
    readonly place: FailurePlace = {},
  ) {
    super(`expected ${expected}, but saw ${seen}`);
  }
}

export interface Expectation {
  /** The events that could make the expectation hold, or else how often to check it, in microseconds. */
  readonly after: readonly EventType[] | { readonly stride: number };
  /** How long to wait, in microseconds. */
  readonly within?: number;
  /** When `within` began, if that was before now. */
  readonly since?: number;
  holds(): boolean | Promise<boolean>;
  readonly expected: string;
  seen(): string | Promise<string>;
  remedy?(): string | undefined;
}

/** What the boards of one run share. */
export interface ScenarioRun {
  /** Throws `ExpectationFailed` for a trap that no step claims, or a departure from the recording. */
  check(): void;
  /** Whether this image may be written, in place of failing. It returns true only once for each image. */
  mayUpdate(image: string): boolean;
  /** Warns about the step that is running. */
  warn(code: WarningCode, message: string, remedy?: string): void;
  /** Calls `prepare` after the last step, and the check that it returns once the boards are closed. */
  atEnd(prepare: () => (() => void) | undefined): void;
}

/** One board while a scenario runs. */
export class StepContext {
  private readonly sharedByKey = new Map<unknown, unknown>();

  constructor(
    readonly device: Device,
    readonly run: ScenarioRun,
  ) {}

  /** Returns the one object for this key that all of the board's steps share. */
  shared<Value>(key: unknown, create: () => Value): Value {
    if (!this.sharedByKey.has(key)) this.sharedByKey.set(key, create());
    return this.sharedByKey.get(key) as Value;
  }

  /** Lets time pass, but not beyond a trap. */
  async wait(micros: number): Promise<void> {
    await this.eventually([], () => false, micros);
  }

  /** Runs the apps that are due now, then lets time pass until `holds` returns true. */
  async eventually(
    after: Expectation["after"],
    holds: Expectation["holds"],
    within: number,
  ): Promise<boolean> {
    const { clock } = this.device;
    const deadline = clock.micros + within;
    const breakOn: EventType[] = "stride" in after ? ["app"] : ["app", ...after];
    const stride =
      "stride" in after ? Math.max(after.stride, Math.ceil(within / MAX_LOOKS)) : within;
    for (let until = clock.micros; ; until = Math.min(deadline, clock.micros + stride)) {
      await clock.runTo({ until, breakOn });
      const held = await holds();
      this.run.check();
      if (held || clock.micros >= deadline) return held;
    }
  }

  async expect(expectation: Expectation): Promise<void> {
    const now = this.device.clock.micros;
    const { after, within = toMicros(DEFAULT_WAIT), since = now, holds, expected } = expectation;
    if (await this.eventually(after, holds, Math.max(0, since + within - now))) return;
    throw new ExpectationFailed(
      within > 0 ? `${expected} within ${formatDuration(within / 1000)}` : expected,
      await expectation.seen(),
      expectation.remedy?.(),
    );
  }
}
