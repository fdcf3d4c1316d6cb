import { AkiraError } from "../../support/errors.ts";

export interface AllowedHost {
  readonly host: string;
  /** Undefined allows any port. */
  readonly port?: number;
}

export function parseAllowedHost(text: string): AllowedHost {
  const [, host, port] = /^([\w.-]*[\w-])\.?(?::(\d{1,5}))?$/.exec(text.trim().toLowerCase()) ?? [];
  if (host !== undefined && (port === undefined || (Number(port) >= 1 && Number(port) <= 65_535))) {
    return { host, port: port === undefined ? undefined : Number(port) };
  }
  throw new AkiraError(
    `'${text}' is not a host to allow`,
    "Write a name or an IPv4 address, with or without a port: example.com, 192.168.1.20:1883.",
  );
}
