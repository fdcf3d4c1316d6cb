import { isRecord } from "../../support/json.ts";
import type { Tree } from "../read/settings.ts";

/** Objects merge key by key and arrays index by index. Anything else, null too, replaces. */
function mergeDeep(earlier: unknown, later: unknown): unknown {
  if (Array.isArray(earlier) && Array.isArray(later)) {
    const merged = later.map((item, index) => mergeDeep(earlier[index], item));
    return [...merged, ...earlier.slice(later.length)];
  }
  if (!isRecord(earlier) || !isRecord(later)) return later;
  // A map, so that "__proto__" is a key like any other.
  const merged = new Map(Object.entries(earlier));
  for (const [key, value] of Object.entries(later)) {
    merged.set(key, mergeDeep(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}

export function mergeTrees(trees: readonly (Tree | undefined)[]): Tree {
  return trees.reduce<Tree>((merged, tree) => mergeDeep(merged, tree ?? {}) as Tree, {});
}
