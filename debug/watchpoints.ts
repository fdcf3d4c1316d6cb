/** Each is compared after every write, so they are bounded. */
export const MAX_WATCHPOINTS = 64;
const MAX_WATCHED_BYTES = 4096;

interface Watchpoint {
  readonly address: number;
  /** The bytes as they were last seen. */
  readonly seen: Uint8Array;
}

/** Ranges of memory that are watched by their content, so that a host function's write counts too. */
export class Watchpoints {
  private all: Watchpoint[] = [];

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  /** Returns whether there is room for it, and the range is in memory. */
  add(address: number, length: number, memory: Uint8Array): boolean {
    this.remove(address, length);
    if (this.all.length === MAX_WATCHPOINTS || length > MAX_WATCHED_BYTES) return false;
    if (address + length > memory.length) return false;
    this.all.push({ address, seen: memory.slice(address, address + length) });
    return true;
  }

  remove(address: number, length: number): void {
    this.all = this.all.filter((each) => each.address !== address || each.seen.length !== length);
  }

  /** Returns the address of one whose content has changed since it was last returned. */
  takeChange(memory: Uint8Array): number | undefined {
    for (const { address, seen } of this.all) {
      // The memory of an app that has started again can be smaller.
      if (address + seen.length > memory.length) continue;
      // This runs millions of times a second, so it allocates nothing.
      let at = 0;
      while (at < seen.length && seen[at] === memory[address + at]) at++;
      if (at === seen.length) continue;
      seen.set(memory.subarray(address, address + seen.length));
      return address;
    }
    return undefined;
  }

  /** Call after a change that is not the app's. */
  forgetChanges(memory: Uint8Array): void {
    while (this.takeChange(memory) !== undefined);
  }
}
