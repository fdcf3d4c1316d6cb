import { AkiraError } from "../../../support/errors.ts";

/** For a number that comes from outside. `what` starts a sentence, such as "The dial's value". */
export function wholeNumberUpTo(max: number, value: number, what: string): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  throw new AkiraError(`${what} cannot be ${value}`, `Give a whole number from 0 to ${max}.`);
}
