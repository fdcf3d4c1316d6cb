/** Something that other tools can connect to: a pty, a TCP or HTTP port, or the viewer. */
export interface Endpoint {
  /** Rejects if the endpoint goes away by itself. */
  readonly lost?: Promise<never>;
  close(): void | Promise<void>;
}
