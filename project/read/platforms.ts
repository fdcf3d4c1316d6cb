import type { BoardId } from "./board.ts";
import type { ProjectFile } from "./file.ts";
import type { Place } from "./place.ts";
import type { Settings } from "./settings.ts";

/** A file's top level, or one of its platform blocks. */
export interface Block {
  readonly settings: Settings;
  readonly place: Place;
}

const FALLBACK = "...";

/** Returns the top level, then each block that applies, from general to specific. */
export function blocksOf({ settings, place }: ProjectFile, board: BoardId): Block[] {
  const blocks = new Map(Object.entries(settings.platforms ?? {}));
  for (const [key, block] of blocks) {
    if (block.platforms === undefined) continue;
    throw place
      .at("platforms", key, "platforms")
      .error("platform blocks do not nest", "Name the board in full, as PLATFORM/SUBPLATFORM.");
  }
  const matching = keysFor(board).filter((key) => blocks.has(key));
  const applied = (matching.length > 0 ? matching : [FALLBACK]).flatMap((key) => {
    const block = blocks.get(key);
    return block ? [{ settings: block, place: place.at("platforms", key) }] : [];
  });
  return [{ settings, place }, ...applied];
}

function keysFor({ id, platform, subplatform }: BoardId): string[] {
  return subplatform === null ? [platform] : [platform, `${platform}/*`, `*/${subplatform}`, id];
}
