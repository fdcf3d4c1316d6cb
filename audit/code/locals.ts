import { append, bisect } from "../../support/lists.ts";
import { type Budget, COST } from "./budget.ts";
import { type Listing, setsLocal, varyingLocals } from "./listing.ts";
import { either, type Known, parameter, type Value } from "./values.ts";

/**
 * What is known of the varying locals on one path. Never changed in place, so paths can share one. Undefined is a
 * path that control never takes.
 */
export type Path = ReadonlyMap<number, Known> | undefined;

/** Past this the oldest is forgotten, which is always safe and keeps the work linear. */
const MAX_VARYING = 32;

/** A function's locals, as a walk through it comes to know them. */
export class Locals {
  path: Path = new Map();
  private readonly varying: ReadonlySet<number>;
  /** Those that are set only once, and so are the same on every path. */
  private readonly settled = new Map<number, Value>();
  /** For each varying local, the positions at which it is set, in order. */
  private readonly setsOf = new Map<number, number[]>();

  constructor(
    listing: Listing,
    paramCount: number,
    private readonly budget: Budget,
  ) {
    this.varying = varyingLocals(listing, paramCount);
    for (let param = 0; param < paramCount; param++) this.set(param, parameter(param));
    const { instructions } = listing;
    for (let at = 0; at < instructions.length; at += 2) {
      const local = instructions[at + 1] as number;
      if (setsLocal(instructions[at]) && this.varying.has(local)) append(this.setsOf, local, at);
    }
  }

  get(local: number): Value {
    return this.varying.has(local) ? this.path?.get(local) : this.settled.get(local);
  }

  set(local: number, value: Value): void {
    if (!this.varying.has(local)) this.settled.set(local, value);
    else if (this.path && this.path.get(local) !== value) {
      this.budget.spend(COST.local * this.path.size);
      const changed = new Map(this.path);
      changed.delete(local);
      if (value) changed.set(local, value);
      const [oldest = local] = changed.keys();
      if (changed.size > MAX_VARYING) changed.delete(oldest);
      this.path = changed;
    }
  }

  forgetThoseSetBetween(start: number, end: number): void {
    const isKept = (local: number): boolean => {
      const sets = this.setsOf.get(local) ?? [];
      return (sets[bisect(sets, (at) => at > start)] ?? end) >= end;
    };
    this.budget.spend(COST.local * (this.path?.size ?? 0));
    this.path &&= new Map([...this.path].filter(([local]) => isKept(local)));
  }

  /** Returns what is known where the present path joins another. */
  joinedWith(other: Path): Path {
    const { path } = this;
    if (!path || !other || path === other) return path ?? other;
    this.budget.spend(COST.local * path.size);
    const joined = new Map<number, Known>();
    for (const [local, known] of path) {
      const value = either(known, other.get(local));
      if (value) joined.set(local, value);
    }
    return joined;
  }
}
