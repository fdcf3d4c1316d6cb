/**
 * What a host function returns for work that can take too long for one call. The app is suspended, and
 * each `yield` ends a piece of at most a few milliseconds. Pieces take app time as calls do, so where they
 * end must not depend on the wall clock. The generator returns the call's result.
 */
export type Computation = Generator<void, number>;
