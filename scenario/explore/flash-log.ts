import type { Device } from "../../runtime/device.ts";
import type { EventOf } from "../../runtime/events.ts";

const MOST_CHANGES = 20_000;

/** The changes that the apps of one run make to files and settings. */
export class FlashLog {
  /** The first `MOST_CHANGES`, in order. */
  readonly changes: EventOf<"flash">[] = [];
  /** By path, the app time of the oldest write that is not closed, in microseconds. */
  readonly unclosedSince = new Map<string, number>();

  watch(device: Device): void {
    device.on("flash", (change) => this.add(change));
    device.on("reboot", () => this.unclosedSince.clear());
  }

  private add(change: EventOf<"flash">): void {
    const { action, name, micros } = change;
    const { changes, unclosedSince } = this;
    if (changes.length < MOST_CHANGES) changes.push(change);
    if (action === "write") unclosedSince.set(name, unclosedSince.get(name) ?? micros);
    else if (action !== "set" && action !== "delete") unclosedSince.delete(name);
  }
}
