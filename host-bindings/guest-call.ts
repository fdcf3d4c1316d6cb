/** What a host function returns to have one of the app's exports run before the call ends. */
export interface GuestCall {
  readonly callee: string;
  readonly args: readonly number[];
  readonly finish: AfterGuestCall;
}

/** Takes what the export returned. Returns the host call's result, or the next export to run. */
export type AfterGuestCall = (result: number) => number | GuestCall;
