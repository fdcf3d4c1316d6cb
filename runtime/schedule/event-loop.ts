/** The wall clock, and the ways to give the thread back to the host. */
export interface EventLoop {
  /** Milliseconds from some fixed moment. */
  now(): number;
  /** Calls back once every promise reaction that is due has run. */
  afterPromises(callback: () => void): void;
  /** Calls back once timers and input have had their turn. */
  nextTurn(callback: () => void): void;
  /** Returns a function that cancels the timer. */
  setTimer(callback: () => void, millis: number): () => void;
  /** Blocks the thread, for a sleep too short for a timer. A page has no way to do this. */
  block?(millis: number): void;
}
