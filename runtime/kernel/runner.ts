/** Where an app's own code runs: in the kernel's thread, or in a Worker of its own. */
export interface Runner {
  /** Runs the app until it waits or ends. */
  takeTurn(): void;
  /** The app has been ended from outside. */
  abandon(): void;
}
