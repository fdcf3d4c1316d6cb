import type { Errno } from "../../errno.ts";
import type { Payload } from "../payload.ts";

export type Protocol = "tcp" | "udp" | "tls";

/** The most that the device reads or sends at once. */
export const MAX_MESSAGE_BYTES = 1500;

/** What a peer does. Without `socket`, it is for the newest socket that it could be for. */
export type NetworkInput = { readonly socket?: number } & (
  | { readonly event: "connected" | "closed" }
  | { readonly event: "data"; readonly data: Payload }
  | { readonly event: "accepted"; readonly accepted?: number }
  | { readonly event: "error"; readonly errno: Errno }
);

/** Real sockets. What peers do comes back as `NetworkInput`s. */
export interface SocketService {
  /** Returns at once. */
  connect(id: number, protocol: Protocol, host: string, port: number): void;
  /** Binds on loopback, and returns the port. For 0 the system picks one. */
  bind(id: number, protocol: Protocol, port: number): Promise<number>;
  listen(id: number): void;
  /** Returns false when too much is waiting to go out already. */
  send(id: number, data: Uint8Array): boolean;
  /** A stream is paused after each `data`, until this is called. */
  resume(id: number): void;
  close(id: number): void;
}
