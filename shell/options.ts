import type { Pace } from "./pace.ts";

export interface ShellOptions {
  /** A folder of the host's, whose files appear in `/apps` and in the card's `apps`. */
  readonly apps?: string;
  /** Load what the firmware would load although validation fails. */
  readonly lenient?: boolean;
  /** The board's name, as `akira version` gives it. */
  readonly board?: string;
  /** @internal */
  readonly pace?: Pace;
}
