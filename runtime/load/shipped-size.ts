import type { App } from "../../manifest/types.ts";
import { sizeWithoutDwarf } from "../../wasm/sections.ts";

/** The size that a board's limits apply to. No device gets an analysis's DWARF, and Rust's can be megabytes. */
export function shippedSizeOf({ wasm, analyses }: Pick<App, "wasm" | "analyses">): number {
  return analyses ? sizeWithoutDwarf(wasm) : wasm.length;
}
