/** Maps offsets in a rewritten module back to the original. The map is kept in a custom section. */
import { encodeCustomSection } from "../sections.ts";
import { WordStack } from "../word-stack.ts";

const SECTION_NAME = "akira.offsets";

/** The original offset that stands for code which has none. */
const ADDED = 0;
/** This bit is set in a checkpoint's offset. */
const CHECKPOINT = 1 << 30;

/** The section holds the count of sites, each site's original offset, then pairs of offsets in order. */
export class OffsetRecorder {
  /** Pairs of an offset in a rewritten function's body, and the original offset of the code there. */
  readonly origins = new WordStack();
  private readonly sites = new WordStack();
  /** Which of `origins` are each function's, by its position among the module's own functions. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private claimed = 0;

  /** Returns the site's number. */
  addSite(original: number, isCheckpoint: boolean): number {
    this.sites.push(isCheckpoint ? original | CHECKPOINT : original);
    return this.sites.length - 1;
  }

  /** The origins that have been added since the last call are this function's. */
  claim(position: number): void {
    while (this.starts.length <= position) {
      this.starts.push(0);
      this.ends.push(0);
    }
    this.starts[position] = this.claimed;
    this.ends[position] = this.claimed = this.origins.length;
  }

  /** `bodyOffsets` says where each function's body lies in the rewritten module. */
  encode(bodyOffsets: readonly number[]): Uint8Array {
    const { sites, origins } = this;
    const words = new Int32Array(1 + sites.length + 2 * bodyOffsets.length + origins.length);
    words[0] = sites.length;
    words.set(sites.words.subarray(0, sites.length), 1);
    let at = 1 + sites.length;
    for (const [position, offset] of bodyOffsets.entries()) {
      words[at++] = offset;
      words[at++] = ADDED;
      for (let from = this.starts[position] ?? 0; from < (this.ends[position] ?? 0); from += 2) {
        words[at++] = offset + (origins.words[from] as number);
        words[at++] = origins.words[from + 1] as number;
      }
    }
    return encodeCustomSection(SECTION_NAME, new Uint8Array(words.buffer));
  }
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
    return (this.sites[site] as number) & ~CHECKPOINT;
  }

  isCheckpoint(site: number): boolean {
    return ((this.sites[site] as number) & CHECKPOINT) !== 0;
  }

  /** Returns an instruction's original offset, or undefined in a function that a pass has added. */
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
