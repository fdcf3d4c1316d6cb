/** Step 2 of a build, for the properties that need no more than a rule of merging. */
import { AkiraError } from "../../support/errors.ts";
import { shownPath } from "../paths.ts";
import { itemsOf, type Written } from "../read/place.ts";
import type { Reading } from "../read/read.ts";
import type { Creation, Project, ProjectOptions, Room } from "../types.ts";
import { mergeTrees } from "./deep.ts";

export const DEFAULT_CREATION: Creation = {
  stack: 4096,
  static: 0,
  heap: { initial: 0, incremental: 0 },
  chunk: { initial: 0, incremental: 0 },
  main: "main",
};

const ROTATIONS = ["0", "90", "180", "270"];

export function joined({ layers }: Reading, key: "preload" | "warning" | "error"): Written[] {
  return layers.flatMap(({ settings, place }) => itemsOf(settings[key], place.at(key)));
}

/** Throws if any file has an `error`. Otherwise returns the texts of `warning`. */
export function mergeMessages(reading: Reading): string[] {
  const errors = joined(reading, "error");
  if (errors.length > 0) {
    throw new AkiraError(
      errors.map(({ value, place }) => `${shownPath(place.file)}: ${value}`).join("\n"),
      `The project refuses to build for ${reading.board.id}. Choose another board with --board.`,
    );
  }
  const warnings = joined(reading, "warning");
  reading.notes.push(
    ...warnings.map(({ value, place }) => ({
      code: "project-message" as const,
      ...place.locate(value),
    })),
  );
  return warnings.map(({ value }) => value);
}

export function mergeValues(
  { layers }: Reading,
  options: ProjectOptions,
): Pick<Project, "defines" | "config" | "rotation"> {
  const { paths: _, ...config } = mergeTrees([
    ...layers.map(({ settings }) => settings.config),
    options.config,
  ]);
  const rotation = String(config.rotation ?? 0);
  if (!ROTATIONS.includes(rotation)) {
    throw new AkiraError(`config.rotation is '${rotation}'`, "Give 0, 90, 180 or 270.");
  }
  const defines = mergeTrees(layers.map(({ settings }) => settings.defines));
  return { defines, config, rotation: Number(rotation) };
}

export function mergeCreation({ layers, notes }: Reading): Creation {
  for (const { settings, place } of layers) {
    if (settings.creation?.keys === undefined) continue;
    const message = "this sizes a JavaScript engine's name tables, and is dropped";
    notes.push(place.at("creation", "keys").note("key-ineffective", message, "Remove it."));
  }
  const trees = [{ ...DEFAULT_CREATION }, ...layers.map(({ settings }) => settings.creation)];
  const { stack, static: size, heap, chunk, main } = mergeTrees(trees) as unknown as Creation;
  const room = ({ initial, incremental }: Room): Room => ({ initial, incremental });
  return { stack, static: size, heap: room(heap), chunk: room(chunk), main };
}
