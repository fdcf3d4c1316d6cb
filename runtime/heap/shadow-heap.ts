import { Arena, WAMR_BLOCKS } from "./arena.ts";

/** Repeats each allocation in a heap of a device's size, to learn when that one would be full. */
export class ShadowHeap {
  private readonly arena = new Arena(WAMR_BLOCKS);
  /** By the block's address in the real heap. */
  private readonly twins = new Map<number, number>();

  constructor(bytes: number) {
    this.arena.add(0, bytes);
  }

  /** Returns false if there is no room. `from` is the block that `realloc` was given. */
  place(address: number, size: number, from = 0): boolean {
    const old = this.twins.get(from);
    const staysPut = old !== undefined && this.arena.stretch(old, size);
    const twin = staysPut ? old : this.arena.take(size);
    if (twin === undefined) return false;
    if (staysPut) this.twins.delete(from);
    else this.free(from);
    this.twins.set(address, twin);
    return true;
  }

  free(address: number): void {
    const twin = this.twins.get(address);
    if (twin === undefined) return;
    this.twins.delete(address);
    this.arena.give(twin);
  }
}
