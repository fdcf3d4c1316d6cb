import type { Module } from "../module.ts";
import { ByteReader, MalformedModule } from "../reader.ts";

/** `DW_OP_WASM_location`, and the kind of location that is a local. Its index follows. */
const LOCATION = { op: 0xed, local: 0 } as const;
const SECTIONS_WITH_LOCATIONS = [".debug_info", ".debug_loc", ".debug_loclists"];

/**
 * Returns the indexes of all the locals that a debugger may ask for, in any function. It looks for the
 * bytes that name one without parsing around them, so it may find some more, and never fewer.
 */
export function namedLocalsOf({ customs }: Module): Set<number> {
  const indexes = new Set<number>();
  for (const { name, content } of customs) {
    if (!SECTIONS_WITH_LOCATIONS.includes(name)) continue;
    for (
      let at = content.indexOf(LOCATION.op);
      at >= 0;
      at = content.indexOf(LOCATION.op, at + 1)
    ) {
      if (content[at + 1] !== LOCATION.local) continue;
      try {
        indexes.add(new ByteReader(content.subarray(at + 2)).u32());
      } catch (error) {
        if (!(error instanceof MalformedModule)) throw error;
      }
    }
  }
  return indexes;
}
