/** A shell joined to an input and an output. */
export interface Transport {
  /** Resolves when the input has ended or the user has quit, and rejects if the device fails. */
  readonly finished: Promise<"ended" | "interrupted">;
  /** Lets something else write to the same terminal, without garbling the line being typed. */
  interject(write: () => void): void;
}
