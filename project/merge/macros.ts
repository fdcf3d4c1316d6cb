import { type Hardware, screenSize } from "../../devices/hardware.ts";
import { isRecord } from "../../support/json.ts";
import type { Place } from "../read/place.ts";
import type { Layer } from "../read/read.ts";
import type { Tree } from "../read/settings.ts";
import type { Format, Macro, MacroValue, Project, Resource } from "../types.ts";

type KeyPath = readonly string[];

/** The macros that each format gets, besides its address and its size. */
const MEASURES: Record<Format, readonly ("WIDTH" | "HEIGHT" | "RATE")[]> = {
  rgb565: ["WIDTH", "HEIGHT"],
  alpha8: ["WIDTH", "HEIGHT"],
  alpha4: ["WIDTH", "HEIGHT"],
  adpcm: ["RATE"],
  raw: [],
};

export function macroName(...keys: KeyPath): string {
  return keys.join("_").replace(/\W/gu, "_").toUpperCase();
}

/** Returns a project's macros. Throws if two have one name, those of the resources included. */
export function macrosOf(
  { defines, config, hardware }: Pick<Project, "defines" | "config" | "hardware">,
  resources: readonly Resource[],
  layers: readonly Layer[],
): Macro[] {
  const owners = new Map<string, KeyPath>();
  const claim = (name: string, path: KeyPath): string => {
    const other = owners.get(name);
    if (other) {
      const cause = `${other.join(".")} and ${path.join(".")} both give the macro ${name}`;
      throw placeOf(layers, path, other).error(cause, "Rename one of them.");
    }
    if (!/^[A-Z_]/.test(name)) {
      throw placeOf(layers, path).error(`'${name}' cannot name a macro`, "Start it with a letter.");
    }
    owners.set(name, path);
    return name;
  };
  for (const { name, format } of resources) {
    for (const suffix of [[], ["SIZE"], ...MEASURES[format].map((measure) => [measure])]) {
      claim(macroName("RES", name, ...suffix), ["resources", name]);
    }
  }
  return [
    { name: claim("CONFIG_JSON", ["config"]), value: JSON.stringify(config) },
    ...boardValues(hardware).map(([keys, value]) => ({
      name: claim(macroName("BOARD", ...keys), ["hardware", ...keys]),
      value,
    })),
    ...leavesOf(config).map(([keys, value]) => ({
      name: claim(macroName("CONFIG", ...keys), ["config", ...keys]),
      value: constant(value, (text) => text),
    })),
    ...leavesOf(defines).map(([keys, value]) => ({
      name: claim(macroName(...keys), ["defines", ...keys]),
      value: constant(isWords(value) ? value.join("") : value, defined),
    })),
  ];
}

/** Formats a macro's value as C. */
export function inC(value: MacroValue): string {
  if (value === null) return "NULL";
  if (typeof value === "number") return `(${value})`;
  if (typeof value === "string") return `"${value.replace(/["\\]|[^ -~\x80-\uffff]/g, escaped)}"`;
  if ("code" in value) return value.code;
  return `{${value.map((item) => (typeof item === "number" ? item : inC(item))).join(", ")}}`;
}

function escaped(character: string): string {
  if (character === '"' || character === "\\") return `\\${character}`;
  return character === "\n" ? "\\n" : `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
}

function boardValues(hardware: Hardware): [KeyPath, number][] {
  const group = <Device>(
    prefix: string,
    devices: Readonly<Record<string, Device>>,
    numberOf: (device: Device) => number,
  ): [KeyPath, number][] =>
    Object.entries(devices).map(([name, device]) => [[prefix, name], numberOf(device)]);
  const size = hardware.display ? Object.entries(screenSize(hardware)) : [];
  return [
    ...size.map(([side, pixels]): [KeyPath, number] => [[side], pixels]),
    ...group("button", hardware.buttons, ({ pin }) => pin),
    ...group("pin", hardware.pins, (pin) => pin),
    ...group("i2c", hardware.i2c, ({ address }) => address),
  ];
}

function leavesOf(tree: Tree, above: KeyPath = []): [KeyPath, unknown][] {
  return Object.entries(tree).flatMap(([key, value]): [KeyPath, unknown][] =>
    isRecord(value) ? leavesOf(value, [...above, key]) : [[[...above, key], value]],
  );
}

function isWords(value: unknown): value is string[] {
  return (
    Array.isArray(value) && value.length > 0 && value.every((each) => typeof each === "string")
  );
}

function defined(text: string): MacroValue {
  return text.startsWith("#") ? text.slice(1) : { code: text };
}

/** An object in a list becomes the list of its values, which initialises a struct. */
function constant(value: unknown, ofText: (text: string) => MacroValue): MacroValue {
  if (value === null) return null;
  if (typeof value === "string") return ofText(value);
  if (typeof value !== "object") return Number(value);
  return Object.values(value).map((item) => constant(item, ofText));
}

/** Returns where one of these keys was last written, or else the app's own file. */
function placeOf(layers: readonly Layer[], ...paths: KeyPath[]): Place {
  for (const path of paths) {
    const layer = layers.findLast(
      ({ settings }) =>
        path.reduce<unknown>((tree, key) => (isRecord(tree) ? tree[key] : undefined), settings) !==
        undefined,
    );
    if (layer) return layer.place.at(...path);
  }
  return (layers.at(-1) as Layer).place;
}
