import { isIPv4 } from "node:net";
import { networkInterfaces } from "node:os";
import { parseAllowedHost } from "../../runtime/outside/allowed-host.ts";
import { isOwnPort } from "./own-ports.ts";

export const LOOPBACK = "127.0.0.1";

/** Resolves a name to its IPv4 address. */
export type Resolver = (name: string) => Promise<string>;

/** A connection that the run does not allow. */
export class Forbidden extends Error {
  constructor(
    reason: string,
    readonly remedy?: string,
  ) {
    super(reason);
  }
}

export function isLoopback(address: string): boolean {
  return address.startsWith("127.");
}

/** Whether an address is this host, link-local (where cloud metadata lives), multicast or broadcast. */
function isSpecial(address: string): boolean {
  return (
    address.startsWith("0.") ||
    address.startsWith("169.254.") ||
    Number.parseInt(address, 10) >= 224
  );
}

function isThisMachine(address: string): boolean {
  if (isLoopback(address) || address.startsWith("0.")) return true;
  return Object.values(networkInterfaces()).some((list) =>
    list?.some((each) => each.address === address),
  );
}

/**
 * Returns the address that a guest may connect to for this host, or throws `Forbidden`. A name is
 * looked up only if it is allowed, since the look-up alone would carry data out. The caller must
 * connect to the address, and not to the name, which could resolve differently a second time.
 */
export async function approve(
  written: string,
  port: number,
  allowNet: readonly string[],
  resolve: Resolver,
): Promise<string> {
  const allowances = allowNet.map(parseAllowedHost);
  const allowed = (host: string): boolean =>
    allowances.some((each) => each.host === host && (each.port ?? port) === port);
  const name = written.toLowerCase().replace(/\.$/, "");
  const host = name === "localhost" ? LOOPBACK : name;
  if (!(isIPv4(host) && isLoopback(host)) && !allowed(host)) {
    throw new Forbidden(
      "it is beyond loopback",
      `To allow it, run with --allow-net ${host}:${port}`,
    );
  }
  const address = isIPv4(host) ? host : await resolve(host);
  if (isSpecial(address) && !allowed(address)) {
    throw new Forbidden(
      `it resolves to ${address}`,
      `If that is meant, add --allow-net ${address}:${port}`,
    );
  }
  if (isOwnPort(port) && isThisMachine(address)) {
    throw new Forbidden("akira itself serves that port");
  }
  return address;
}
