import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./cli.ts";

/** Each folder may import only those before it. */
export const LAYERS = [
  "support",
  "wasm",
  "tflite",
  "capabilities",
  "manifest",
  "devices",
  "host-bindings",
  "runtime",
  "node",
  "browser",
  "project",
  "shell",
  "scenario",
  "audit",
  "deploy",
  "debug",
  "viewer",
  "cli",
];

export function sources(layer) {
  if (!existsSync(join(ROOT, layer))) return [];
  return readdirSync(join(ROOT, layer), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(layer, name));
}

export function allSources() {
  return LAYERS.flatMap(sources);
}
