import type { Pace } from "./pace.ts";

export interface ShellOptions {
  /** A host folder whose files appear in `/apps` and in the SD card's `apps`. */
  readonly apps?: string;
  /** Load what the firmware would load although validation fails. */
  readonly lenient?: boolean;
  /** The board's name, as `akira version` prints it. */
  readonly board?: string;
  /** @internal */
  readonly pace?: Pace;
}
