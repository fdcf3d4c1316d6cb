import { readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { FIRMWARES } from "../capabilities/firmware.ts";
import { LAYERS } from "../scripts/layers.ts";
import { ROOT } from "./support/cli.ts";
import { allSources, sources } from "./support/sources.ts";

/** Earlier layers that a folder must still know nothing of. */
const STRANGERS = {
  tflite: ["wasm"],
  capabilities: ["wasm", "tflite"],
  devices: ["wasm", "capabilities", "manifest"],
};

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

test("no files import each other in a circle", () => {
  const files = [...allSources(), ...["scripts", "bench"].flatMap(sources)];
  expect(circleIn(new Map(files.map((file) => [file, importsOf(file)])))).toBeUndefined();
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

/** The parts of runtime/ that hold a running board's state, or that move it. */
const INSIDES = /^runtime\W(board-link\.ts|(apps|board|gate|schedule|task)\W)/;

/** The viewer shows a `BoardStatus`, so it may name those types. */
const STATUS_TYPES = /import type \{[^}]*\} from "[^"]*\/operations\/status\.ts";/g;

function insidesReachedBy(file, text = readFileSync(join(ROOT, file), "utf8")) {
  const imports = importsOf(file, text.replace(STATUS_TYPES, ""));
  return imports.filter((target) => INSIDES.test(target)).map((target) => `${file} -> ${target}`);
}

test("nothing above runtime/ reaches past Device into the runtime's insides", () => {
  const files = ["index.ts", ...LAYERS.slice(LAYERS.indexOf("project")).flatMap(sources)];
  expect(files.flatMap((file) => insidesReachedBy(file))).toEqual([]);
});

test("reaching inside is noticed", () => {
  const text = `import { a } from "../runtime/board/operations/status.ts";
    import type { B } from "../runtime/task/task.ts"; import { C } from "../runtime/device.ts";`;
  expect(insidesReachedBy(join("cli", "x.ts"), text)).toHaveLength(2);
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
