import type { IncomingMessage } from "node:http";
import { DeviceError } from "../../devices/errno.ts";
import { MAX_NAME_LENGTH } from "../installer.ts";
import type { System } from "../system.ts";

/** One request to one device. */
export interface Exchange {
  readonly system: System;
  readonly request: IncomingMessage;
}

/** Returns the body of a 200 response, to be sent as JSON. */
export type Route = (exchange: Exchange) => unknown;

/** Thrown to respond with `{"error": message}`. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/**
 * Returns a header's value. A board searches the request for the exact `spelling`, so it misses the
 * lower case that Node's `fetch` sends.
 */
export function headerOf({ system, request }: Exchange, spelling: string): string | undefined {
  const value = request.headers[spelling.toLowerCase()]?.toString();
  const isSeen = request.rawHeaders.some((word, at) => at % 2 === 0 && word === spelling);
  if (value === undefined || isSeen) return value;
  system.device.warn(
    "header-case",
    `A board sees ${spelling} only when it is spelt so, and a request spelt it otherwise`,
    "Node's fetch cannot. Use node:http, curl or akira deploy.",
  );
  return system.isStock ? undefined : value;
}

export async function step<Result>(name: string, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    throw error instanceof DeviceError
      ? new HttpError(500, `${name} failed: ${error.result}`)
      : error;
  }
}

/** Returns the `name` parameter as the firmware reads it: cut short, and not decoded. */
export function nameIn({ url = "" }: IncomingMessage): string | undefined {
  return /[?&]name=([^&]*)/.exec(url)?.[1]?.slice(0, MAX_NAME_LENGTH) || undefined;
}
