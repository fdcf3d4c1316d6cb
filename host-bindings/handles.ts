import { DeviceError, type Errno } from "../devices/errno.ts";
import type { CallingApp, ExitReason } from "./context.ts";

export interface HandleRules<Resource> {
  /** The resource's name in messages, such as "timer". */
  readonly kind: string;
  readonly capacity: number;
  /** The errors for no free slot, a handle that is not open, and another app's. */
  readonly full: Errno;
  readonly unknown: Errno;
  readonly foreign: Errno;
  /** Called once: without `ending` when the app closes the handle, with it when the app ends. */
  readonly release?: (resource: Resource, ending?: ExitReason) => void;
}

interface Slot<Resource> {
  readonly owner: CallingApp;
  readonly resource: Resource;
  readonly release: () => void;
}

/**
 * A table of handles that a device's apps share, lowest free one first. An app's leaked handles
 * close when it ends.
 */
export class Handles<Resource> {
  private readonly slots = new Map<number, Slot<Resource>>();

  constructor(private readonly rules: HandleRules<Resource>) {}

  /** Opens a handle. `create` is called only if there is room, and if it throws no slot is taken. */
  open(owner: CallingApp, create: (handle: number) => Resource): number {
    let handle = 0;
    while (this.slots.has(handle)) handle++;
    const { capacity, kind, full } = this.rules;
    if (handle >= capacity) {
      owner.warn(
        "out-of-handles",
        `ran out of ${kind}s: all ${capacity} are open`,
        "Close each one when it is done with.",
      );
      throw new DeviceError(full);
    }
    const resource = create(handle);
    const release = owner.hold(kind, (ending) => {
      this.slots.delete(handle);
      this.rules.release?.(resource, ending);
    });
    this.slots.set(handle, { owner, resource, release });
    return handle;
  }

  get(owner: CallingApp, handle: number): Resource {
    return this.slot(owner, handle).resource;
  }

  ownedBy(owner: CallingApp): Resource[] {
    return [...this.slots.values()]
      .filter((slot) => slot.owner === owner)
      .map((slot) => slot.resource);
  }

  close(owner: CallingApp, handle: number): void {
    const { resource, release } = this.slot(owner, handle);
    this.slots.delete(handle);
    release();
    this.rules.release?.(resource);
  }

  private slot(owner: CallingApp, handle: number): Slot<Resource> {
    const slot = this.slots.get(handle);
    if (!slot) throw new DeviceError(this.rules.unknown);
    if (slot.owner !== owner) throw new DeviceError(this.rules.foreign);
    return slot;
  }
}
