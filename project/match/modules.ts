import { basename, dirname } from "node:path";
import { nearest } from "../../support/nearest.ts";
import { joined } from "../merge/settings.ts";
import { shownPath } from "../paths.ts";
import type { Reading } from "../read/read.ts";
import type { Module } from "../types.ts";
import { extensionOf, type Matcher, nameOf, stemOf } from "./targets.ts";
import { wildcard } from "./wildcard.ts";

export type Kind = "c" | "c++" | "header" | "wat" | "assemblyscript";

const KINDS: Record<string, Kind> = {
  ".c": "c",
  ".cc": "c++",
  ".cpp": "c++",
  ".h": "header",
  ".wat": "wat",
};

export const RECIPES: Readonly<Record<string, readonly string[]>> = {
  size: ["-Oz"],
  speed: ["-O3"],
  debug: ["-O0", "-g"],
};

export type RecipeFor = (path: string) => string | null;

export function kindOf(path: string): Kind | undefined {
  return basename(path) === "main.ts" ? "assemblyscript" : KINDS[extensionOf(path)];
}

export function isSource({ path }: Pick<Module, "path">): boolean {
  return kindOf(path) !== "header";
}

/** Returns the folders of the headers, in match order. */
export function includeDirsOf(modules: readonly Module[]): string[] {
  return [...new Set(modules.filter((each) => !isSource(each)).map(({ path }) => dirname(path)))];
}

export function matchModules(matcher: Matcher, recipeFor: RecipeFor): Module[] {
  const matches = matcher.match("modules", (path) => kindOf(path) !== undefined);
  const sources = matches.filter(isSource);
  const whole = sources.find(({ path }) => /^(wat|assemblyscript)$/.test(kindOf(path) ?? ""));
  const second = sources.find((source) => source !== whole);
  if (whole && second) {
    throw second.place.error(
      `${shownPath(whole.path)} is a whole program, so ${shownPath(second.path)} cannot join it`,
      'Exclude one of them with "modules": { "~": "./NAME" }.',
    );
  }
  return matches.map((match) => ({
    name: nameOf(match),
    path: match.path,
    recipe: recipeFor(match.path),
  }));
}

export function mergeRecipes({ layers, notes }: Reading): RecipeFor {
  const recipes = new Map<string, string[]>();
  for (const { settings, place } of layers) {
    for (const [key, patterns] of Object.entries(settings.recipes ?? {})) {
      if (Object.hasOwn(RECIPES, key) || key.startsWith("-")) {
        recipes.set(key, (recipes.get(key) ?? []).concat(patterns));
        continue;
      }
      const remedy = "Use size, speed, debug, or flags that start with -.";
      notes.push(
        place.at("recipes", key).note("key-ineffective", "this recipe means nothing here", remedy),
      );
    }
  }
  return (path) => {
    const applies = ([, patterns]: [string, string[]]): boolean =>
      patterns.some((pattern) => wildcard(pattern)(stemOf(path)));
    return isSource({ path }) ? ([...recipes].findLast(applies)?.[0] ?? null) : null;
  };
}

export function matchPreload(reading: Reading, modules: readonly Module[]): string[] {
  const names = modules.map(({ name }) => name);
  const matched = joined(reading, "preload").flatMap(({ value, place }) => {
    const matches = names.filter(wildcard(value));
    if (matches.length > 0) return matches;
    const match = nearest(value, names);
    reading.notes.push(
      place.note("no-match", `'${value}' is no module`, match && `Did you mean '${match}'?`),
    );
    return [];
  });
  return [...new Set(matched)];
}
