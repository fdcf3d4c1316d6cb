import type { BoardLink } from "../board-link.ts";
import type { Change, LoggedChange } from "../changes.ts";

/** The input log. With the launch options it determines a run in virtual or paced time. */
export class DeviceInputs {
  constructor(private readonly link: BoardLink) {}

  /** The changes to all the boards that were launched together. Undefined past `MAX_LOG_BYTES`. */
  get log(): readonly LoggedChange[] | undefined {
    return this.link.kernel.inputLog.entries;
  }

  /** The time of the first change that no replay can place. */
  get firstInexactAt(): number | undefined {
    return this.link.kernel.inputLog.firstInexactAt;
  }

  /** Whether an app has asked for the platform's sockets, which a replay would open again. */
  get hasUsedSockets(): boolean {
    return this.link.services.has("sockets");
  }

  /** Makes a change that is given as data, such as one from a log. */
  apply(change: Change): Promise<unknown> {
    return this.link.change(change);
  }
}
