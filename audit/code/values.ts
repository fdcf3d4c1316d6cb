/** What is known of an `i32`: it is one of these constants, or one of the function's parameters. */
export interface Known {
  readonly constants: readonly number[];
  readonly params: readonly number[];
}

/** Undefined means that the value may be anything. */
export type Value = Known | undefined;

/** The locals of which something is known. Never changed in place, so branches can share one. */
export type Locals = ReadonlyMap<number, Known>;

/** Past these limits a value is forgotten, which is always safe and keeps the work linear. */
const MAX_CHOICES = 16;
const MAX_LOCALS = 32;

export function constant(value: number): Known {
  return { constants: [value], params: [] };
}

export function either(a: Value, b: Value): Value {
  if (a === b) return a;
  if (!a || !b) return undefined;
  return limited([...a.constants, ...b.constants], [...a.params, ...b.params]);
}

export function fold(a: Value, b: Value, operate: (a: number, b: number) => number): Value {
  if (!a || !b || a.params.length > 0 || b.params.length > 0) return undefined;
  const results = a.constants.flatMap((left) => b.constants.map((right) => operate(left, right)));
  return limited(results, []);
}

function limited(constants: number[], params: number[]): Value {
  const known = { constants: [...new Set(constants)], params: [...new Set(params)] };
  return known.constants.length + known.params.length > MAX_CHOICES ? undefined : known;
}

export function localsOnEntry(paramCount: number): Locals {
  const indexes = Array.from({ length: Math.min(paramCount, MAX_LOCALS) }, (_, index) => index);
  return new Map(indexes.map((index) => [index, { constants: [], params: [index] }]));
}

export function withLocal(locals: Locals, index: number, value: Value): Locals {
  if (locals.get(index) === value) return locals;
  const changed = new Map(locals);
  changed.delete(index);
  if (value) changed.set(index, value);
  const [oldest = index] = changed.keys();
  if (changed.size > MAX_LOCALS) changed.delete(oldest);
  return changed;
}

/** Merges what is known where two paths join. Undefined is a path that control never takes. */
export function meet(a: Locals | undefined, b: Locals | undefined): Locals | undefined {
  if (!a || !b || a === b) return a ?? b;
  const met = new Map<number, Known>();
  for (const [index, known] of a) {
    const value = either(known, b.get(index));
    if (value) met.set(index, value);
  }
  return met;
}
