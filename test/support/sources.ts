import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { LAYERS } from "../../scripts/layers.ts";
import { ROOT } from "./cli.ts";

export function sources(layer) {
  if (!existsSync(join(ROOT, layer))) return [];
  return readdirSync(join(ROOT, layer), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(layer, name));
}

export function allSources() {
  return LAYERS.flatMap(sources);
}
