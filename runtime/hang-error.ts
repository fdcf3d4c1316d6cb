import { AkiraError } from "../support/errors.ts";

/** A lone app computed for too long without a host call, so the run was ended. */
export class HangError extends AkiraError {
  override readonly name = "HangError";
}
