/** A result that is kept between runs. No fault here costs more than time. */
export interface CacheSlot {
  /** Undefined if it is missing or damaged. */
  read(): Uint8Array<ArrayBuffer> | undefined;
  /** The result is its parts, joined. */
  write(...parts: Uint8Array[]): void;
}

/** The host's WebAssembly engine, beyond what the standard API offers. */
export interface Compiler {
  /** Where the rewritten form of these inputs is kept. Without it, each run rewrites anew. */
  cacheFor?(inputs: readonly (string | Uint8Array)[]): CacheSlot;
  /** Tries a module out of harm's way, within `TRIAL_LIMITS`. Without it, a doubtful one is refused. */
  survivesTrial?(wasm: Uint8Array): boolean;
  /** Keeps the optimising compiler off this module. Without it, the engine decides. */
  compileUnoptimised?(wasm: Uint8Array<ArrayBuffer>): WebAssembly.Module;
}
