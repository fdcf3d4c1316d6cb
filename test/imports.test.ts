import { readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { FIRMWARES } from "../capabilities/firmware.ts";
import { ROOT } from "./support/cli.ts";
import { allSources, LAYERS, sources } from "./support/sources.ts";

/** Earlier layers that a folder must still know nothing of. */
const STRANGERS = { capabilities: ["wasm"], devices: ["wasm", "capabilities", "manifest"] };

function importsOf(file, text = readFileSync(join(ROOT, file), "utf8")) {
  return [...text.matchAll(/(?:from|import) ?\(?"(\.[^"]+)"/g)].map(([, path]) =>
    relative(ROOT, join(ROOT, dirname(file), path)),
  );
}

function wrongImports(file, text) {
  const [layer] = file.split(sep);
  const allowed = [...LAYERS.slice(0, LAYERS.indexOf(layer) + 1), "schemas", "boards"].filter(
    (other) => !STRANGERS[layer]?.includes(other),
  );
  return importsOf(file, text).filter((target) => !allowed.includes(target.split(sep)[0]));
}

/** A circle of imports among these files, those of types included, or else undefined. */
function circleIn(graph) {
  const cleared = new Set();
  const search = (file, path) => {
    if (path.includes(file)) return [...path.slice(path.indexOf(file)), file];
    if (cleared.has(file)) return undefined;
    for (const next of graph.get(file) ?? []) {
      const circle = search(next, [...path, file]);
      if (circle) return circle;
    }
    cleared.add(file);
    return undefined;
  };
  return [...graph.keys()].map((file) => search(file, [])).find(Boolean);
}

test.each(LAYERS)("%s imports only the layers below it", (layer) => {
  const faults = sources(layer).flatMap((file) =>
    wrongImports(file, readFileSync(join(ROOT, file), "utf8")).map((to) => `${file} -> ${to}`),
  );
  expect(faults).toEqual([]);
});

test("an upward import is noticed, whether static or dynamic", () => {
  const text = 'import { a } from "../cli/a.ts"; await import("../shell/b.ts"); import "./c.ts";';
  expect(wrongImports(join("runtime", "x.ts"), text)).toHaveLength(2);
});

test.each(["wasm", "runtime"])("no files of %s import each other in a circle", (layer) => {
  expect(circleIn(new Map(sources(layer).map((file) => [file, importsOf(file)])))).toBeUndefined();
});

test("a circle is noticed", () => {
  expect(circleIn(new Map(Object.entries({ a: ["b"], b: ["c"], c: ["b"] })))).toEqual([
    "b",
    "c",
    "b",
  ]);
});

test("only the command line ends the process", () => {
  const exiting = LAYERS.slice(0, -1)
    .flatMap(sources)
    .filter((file) => readFileSync(join(ROOT, file), "utf8").includes("process.exit("));
  expect(exiting).toEqual([]);
});

test("nothing above runtime/ reaches past Device to its link, machine or kernel", () => {
  const insides = ["board-link.ts", "board/machine.ts", "board/commands.ts", "schedule/kernel.ts"];
  const paths = insides.map((file) => join("runtime", file));
  const reaching = LAYERS.slice(LAYERS.indexOf("project"))
    .flatMap(sources)
    .filter((file) => importsOf(file).some((target) => paths.includes(target)));
  expect(reaching).toEqual([]);
});

const PROFILE = `"(?:${FIRMWARES.map(({ name }) => name.replaceAll(".", "\\.")).join("|")})"`;
const NAME_TEST = new RegExp(
  [
    `(?<!since )[=!]== (?:${PROFILE}|LATEST\\b)`,
    `(?:${PROFILE}|LATEST) [=!]==`,
    `case ${PROFILE}`,
    String.raw`[fF]irmware\??\.name(?: [=!]==|\.\w+\()`,
    String.raw`(?:includes|has|switch )\([\w.]*[fF]irmware\??\.name\)`,
  ].join("|"),
);

test("no code tests a firmware profile's name: what differs is a field of the profile", () => {
  const testing = allSources().filter((file) =>
    NAME_TEST.test(readFileSync(join(ROOT, file), "utf8")),
  );
  expect(testing).toEqual([]);
});

test.each([
  'host.firmware.name === "9.9"',
  'name !== "1.5.8"',
  "firmware === LATEST",
  'firmware.name.startsWith("1.5")',
  "OLD.includes(host.firmware.name)",
])("%s is noticed as a test of a profile's name", (code) => {
  expect(code).toMatch(NAME_TEST);
});
