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
