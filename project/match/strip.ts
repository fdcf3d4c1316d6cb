import { manualPage } from "../../node/package.ts";
import { nearest } from "../../support/nearest.ts";
import { itemsOf } from "../read/place.ts";
import type { Reading } from "../read/read.ts";
import type { Project } from "../types.ts";
import { wildcard } from "./wildcard.ts";

export const STRIP_UNUSED = "*";

export async function matchStrip({ layers }: Reading): Promise<Pick<Project, "strip" | "denied">> {
  const last = layers.findLast(({ settings }) => settings.strip !== undefined);
  if (last === undefined) return { strip: [STRIP_UNUSED], denied: [] };
  const entries = itemsOf(last.settings.strip, last.place.at("strip"));
  const strip = entries.map(({ value }) => value);
  const patterns = entries.filter(({ value }) => value !== STRIP_UNUSED);
  if (patterns.length === 0) return { strip, denied: [] };
  const { HOST_FUNCTIONS } = await import("../../host-bindings/table.ts");
  const names = HOST_FUNCTIONS.map(({ name }) => name);
  const denied = patterns.flatMap(({ value, place }) => {
    const matches = names.filter(wildcard(value));
    if (matches.length > 0) return matches;
    const match = nearest(value, names);
    const remedy = match ? `Did you mean '${match}'?` : `${manualPage("api")} lists them.`;
    throw place.error(`'${value}' matches no host function`, remedy);
  });
  return { strip, denied: [...new Set(denied)] };
}
