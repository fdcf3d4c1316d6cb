import { DeviceError, type Errno } from "../../devices/errno.ts";
import { AkiraError, type ErrorKind, messageOf } from "../../support/errors.ts";

/** An error as plain data. Structured cloning would drop its class and its fields. */
export interface SentError {
  readonly message: string;
  readonly stack?: string;
  readonly errno?: Errno;
  readonly kind?: ErrorKind;
  readonly remedy?: string;
}

export function packError(error: unknown): SentError {
  const message = messageOf(error);
  if (error instanceof DeviceError) return { message, errno: error.errno };
  if (error instanceof AkiraError) return { message, kind: error.kind, remedy: error.remedy };
  return { message, stack: error instanceof Error ? error.stack : undefined };
}

export function unpackError({ message, stack, errno, kind, remedy }: SentError): Error {
  if (errno !== undefined) return new DeviceError(errno, message);
  if (kind !== undefined) return new AkiraError(message, remedy, kind);
  return Object.assign(new Error(message), { stack });
}
