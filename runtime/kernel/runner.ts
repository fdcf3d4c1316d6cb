/** Where an app's own code runs: in the kernel's thread, or in a Worker of its own. */
export interface Runner {
  /** Its code is running on, although it does not have the turn. */
  readonly computing?: boolean;
  /** Runs the app until it waits or ends. */
  takeTurn(): void;
  /** The app has been ended from outside. */
  abandon(): void;
}
