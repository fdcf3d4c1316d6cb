/** One entry of a cache that is kept between runs. A failure to read or write it only costs time. */
export interface CacheSlot {
  /** Returns undefined if the entry is missing or damaged. */
  read(): Uint8Array<ArrayBuffer> | undefined;
  /** Stores the parts, joined. */
  write(...parts: Uint8Array[]): void;
}

/** The host's WebAssembly engine, beyond what the standard API offers. */
export interface Compiler {
  /**
   * Returns the cache slot for the rewritten form of these inputs. Without it, each run rewrites
   * anew.
   */
  cacheFor?(inputs: readonly (string | Uint8Array)[]): CacheSlot;
  /**
   * Compiles a module in isolation, within `TRIAL_LIMITS`. Without this method, a doubtful module is
   * refused.
   */
  survivesTrial?(wasm: Uint8Array): boolean;
  /** @internal Compiles without the optimising compiler. Without this method, the engine decides. */
  compileUnoptimised?(wasm: Uint8Array<ArrayBuffer>): WebAssembly.Module;
}
