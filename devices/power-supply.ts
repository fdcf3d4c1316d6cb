import { AkiraError } from "../support/errors.ts";
import { counted } from "../support/text.ts";

/** One step by which an app changes its files or the settings. The power can fail after each. */
export interface FlashChange {
  readonly app: string;
  readonly action: "create" | "write" | "close" | "replace" | "remove" | "mkdir" | "set" | "delete";
  /** A path in the app's folder, or a setting's key. */
  readonly name: string;
}

/** A cut that waits for changes to flash. It has come once `seen` reaches `after`. */
export interface ArmedCut {
  readonly after: number;
  readonly seen: number;
}

export const MAX_CHANGES_BEFORE_CUT = 1_000_000_000;

export interface SupplyListener {
  onChange(change: FlashChange): void;
  /** The armed cut has come. The board must boot again, and then call `restore`. */
  onCut(): void;
}

/** A board's power. It counts changes to flash, so that it can fail right after a chosen one. */
export class PowerSupply {
  /** False from the change that brings a cut until the board boots again. */
  isOn = true;
  cuts = 0;
  /** The cut that has yet to come. It outlasts a reboot, as a test rig would. */
  armed: { after: number; seen: number } | undefined;

  constructor(private readonly listener: SupplyListener) {}

  /** Arms a cut. With 0 it calls one off instead. Returns how many changes that one still lacked. */
  cutAfter(changes: number): number {
    const { armed } = this;
    if (!Number.isInteger(changes) || changes < 0 || changes > MAX_CHANGES_BEFORE_CUT) {
      throw new AkiraError(
        `The power cannot be cut after ${changes} changes`,
        `Give a whole number from 1 to ${MAX_CHANGES_BEFORE_CUT}, or 0 to call a cut off.`,
      );
    }
    if (armed && changes > 0) {
      throw new AkiraError(
        `A power cut is already armed, and has seen ${progressOf(armed)}`,
        "Let it come, or call it off with 0.",
      );
    }
    this.armed = changes > 0 ? { after: changes, seen: 0 } : undefined;
    return armed ? armed.after - armed.seen : 0;
  }

  /** Call once the change is made. */
  note(change: FlashChange): void {
    const { armed } = this;
    this.listener.onChange(change);
    if (!armed || ++armed.seen < armed.after) return;
    this.armed = undefined;
    this.isOn = false;
    this.listener.onCut();
  }

  /** Call after each cut, armed or not. */
  restore(): void {
    this.cuts++;
    this.isOn = true;
  }
}

export function progressOf({ after, seen }: ArmedCut): string {
  return `${seen} of its ${counted(after, "change")} to files or settings`;
}
