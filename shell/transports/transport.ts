/** A shell joined to an input and an output. */
export interface Transport {
  /** Settles when the input has ended or the user has left, and fails if the device does. */
  readonly finished: Promise<"ended" | "interrupted">;
  /** Lets something else write to the same terminal, without garbling the line being typed. */
  interject(write: () => void): void;
}
