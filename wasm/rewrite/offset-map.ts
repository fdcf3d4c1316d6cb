/** The way back from a rewritten module to the original. It travels in a custom section. */
import { decodeModule } from "../decode.ts";
import { encodeCustomSection } from "../sections.ts";

const SECTION_NAME = "akira.offsets";

/** The original offset that stands for code which has none. */
const ADDED = 0;

/**
 * `origins` holds each rewritten function's pairs, by its position among the module's own functions.
 * `sites` holds the original offset of each site, by its number.
 */
export function withOffsetMap(
  wasm: Uint8Array,
  origins: ReadonlyMap<number, readonly number[]>,
  sites: readonly number[],
): Uint8Array<ArrayBuffer> {
  const words = [sites.length].concat(sites);
  for (const [position, { offset }] of decodeModule(wasm).functions.entries()) {
    const pairs = origins.get(position) ?? [];
    words.push(offset, ADDED);
    for (let at = 0; at < pairs.length; at += 2) {
      words.push(offset + (pairs[at] as number), pairs[at + 1] as number);
    }
  }
  const section = encodeCustomSection(SECTION_NAME, new Uint8Array(Uint32Array.from(words).buffer));
  return Buffer.concat([wasm, section]);
}

export class OffsetMap {
  private readonly sites: Uint32Array;
  private readonly pairs: Uint32Array;

  constructor(rewritten: WebAssembly.Module) {
    const [section = new ArrayBuffer(4)] = WebAssembly.Module.customSections(
      rewritten,
      SECTION_NAME,
    );
    const words = new Uint32Array(section);
    const firstPair = 1 + (words[0] as number);
    this.sites = words.subarray(1, firstPair);
    this.pairs = words.subarray(firstPair);
  }

  ofSite(site: number): number {
    return this.sites[site] as number;
  }

  /** Undefined in a function that a pass has added. */
  ofInstruction(rewritten: number): number | undefined {
    const { pairs } = this;
    let [low, high] = [0, pairs.length / 2 - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((pairs[middle * 2] as number) <= rewritten) low = middle;
      else high = middle - 1;
    }
    const [from = 0, original = ADDED] = pairs.subarray(low * 2, low * 2 + 2);
    return original === ADDED ? undefined : original + rewritten - from;
  }
}
