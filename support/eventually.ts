/** A value that comes as a promise from real I/O, and at once from a simulation. */
export type Eventually<Value> = Value | Promise<Value>;

/** The same methods, but any of them may return a promise. */
export type Eventual<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Eventually<Result>
    : Methods[Name];
};

/** Like a promise's `then`, but a value that is at hand is used at once. */
export function andThen<Value, Result>(
  value: Eventually<Value>,
  use: (value: Value) => Eventually<Result>,
): Eventually<Result> {
  return value instanceof Promise ? value.then(use) : use(value);
}

/** Like a promise's `catch`, for work that may throw at once or fail later. */
export function orElse<Value, Fallback>(
  work: () => Eventually<Value>,
  recover: (error: unknown) => Fallback,
): Eventually<Value | Fallback> {
  try {
    const value = work();
    return value instanceof Promise ? value.catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}
