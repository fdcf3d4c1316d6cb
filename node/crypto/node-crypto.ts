/** Loaded on first use: most runs never need it, and it costs milliseconds of start-up. */
export function nodeCrypto(): typeof import("node:crypto") {
  return process.getBuiltinModule("node:crypto");
}
