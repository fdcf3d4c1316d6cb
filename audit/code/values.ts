/** What is known of an `i32`: it is one of these constants, or one of the function's parameters. */
export interface Known {
  readonly constants: readonly number[];
  readonly params: readonly number[];
  /** It has lain in memory, where a wild pointer could have changed it. */
  readonly isPresumed: boolean;
}

/** Undefined means that the value may be anything. */
export type Value = Known | undefined;

/** Past this a value is forgotten, which is always safe and keeps the work linear. */
const MAX_CHOICES = 16;

const NONE: readonly number[] = [];

export function constant(value: number): Known {
  return { constants: [value], params: NONE, isPresumed: false };
}

export function parameter(index: number): Known {
  return { constants: NONE, params: [index], isPresumed: false };
}

export function presumed(value: Value): Value {
  return value && { ...value, isPresumed: true };
}

export function isSame(a: Value, b: Value): boolean {
  return a === b || (a !== undefined && b !== undefined && covers(a, b) && covers(b, a));
}

export function either(a: Value, b: Value): Value {
  if (!a || !b) return undefined;
  if (a === b || covers(a, b)) return a;
  const constants = [...new Set([...a.constants, ...b.constants])];
  const params = [...new Set([...a.params, ...b.params])];
  const isPresumed = a.isPresumed || b.isPresumed;
  return constants.length + params.length > MAX_CHOICES
    ? undefined
    : { constants, params, isPresumed };
}

export function fold(a: Value, b: Value, operate: (a: number, b: number) => number): Value {
  if (!a || !b || a.params.length > 0 || b.params.length > 0) return undefined;
  if (a.constants.length * b.constants.length > MAX_CHOICES) return undefined;
  const constants: number[] = [];
  for (const left of a.constants) {
    for (const right of b.constants) {
      const result = operate(left, right);
      if (!constants.includes(result)) constants.push(result);
    }
  }
  return { constants, params: NONE, isPresumed: a.isPresumed || b.isPresumed };
}

function covers(a: Known, b: Known): boolean {
  return (
    (a.isPresumed || !b.isPresumed) &&
    b.constants.every((each) => a.constants.includes(each)) &&
    b.params.every((each) => a.params.includes(each))
  );
}
export function soleConstant(value: Value): number | undefined {
  return value?.constants.length === 1 && value.params.length === 0
    ? value.constants[0]
    : undefined;
}
