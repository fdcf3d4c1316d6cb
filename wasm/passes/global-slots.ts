import type { ModuleBuilder } from "../builder.ts";
import type { Emit } from "../code-writer.ts";
import type { ValueType } from "../types.ts";

interface Slot {
  readonly global: number;
  readonly type: ValueType;
}

/** Globals that hold any one list of values. Each position and type gets one on first use. */
export class GlobalSlots {
  private readonly slots = new Map<string, Slot>();

  constructor(private readonly builder: ModuleBuilder) {}

  get all(): Slot[] {
    return [...this.slots.values()];
  }

  /** Pops the values. */
  store(types: readonly ValueType[]): Emit {
    const globals = this.globalsFor(types).reverse();
    return (code) => {
      for (const global of globals) code.setGlobal(global);
    };
  }

  load(types: readonly ValueType[]): Emit {
    const globals = this.globalsFor(types);
    return (code) => {
      for (const global of globals) code.getGlobal(global);
    };
  }

  private globalsFor(types: readonly ValueType[]): number[] {
    return types.map((type, position) => {
      const key = `${position} ${type}`;
      const slot = this.slots.get(key) ?? { global: this.builder.addGlobal(type), type };
      this.slots.set(key, slot);
      return slot.global;
    });
  }
}
