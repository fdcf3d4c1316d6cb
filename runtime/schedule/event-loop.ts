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
  /** Holds the thread, for a sleep that is shorter than a timer can time. A page cannot. */
  block?(millis: number): void;
}
