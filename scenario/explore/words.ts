import { decodeLatin1 } from "../../support/bytes.ts";
import type { Module } from "../../wasm/module.ts";

const MOST_WORDS = 4096;
const LONGEST = 64;

/** Returns the short strings in modules' data, which hold the commands and names that the apps know. */
export function wordsIn(modules: readonly Module[]): string[] {
  const words = new Set<string>();
  for (const { bytes } of modules.flatMap(({ data }) => data)) {
    for (const [word] of decodeLatin1(bytes).matchAll(/[ -~]{2,}/g)) {
      if (words.size === MOST_WORDS) return [...words];
      if (word.length <= LONGEST) words.add(word);
    }
  }
  return [...words];
}
