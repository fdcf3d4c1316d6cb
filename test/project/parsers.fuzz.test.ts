import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { AkiraError, buildProject } from "../../index.ts";
import { prerequisitesIn } from "../../project/generate/c/compile.ts";
import { decodeWav } from "../../project/generate/resources/wav.ts";
import { loadProject } from "../../project/load.ts";
import { wildcard } from "../../project/match/wildcard.ts";
import { formatConfig } from "../../project/print-config.ts";
import { readMakeFragment, readOptions, readStorageSize } from "../../project/read/text-files.ts";
import { splitWords } from "../../project/read/variables.ts";
import { LineTable } from "../../wasm/dwarf/line-table.ts";
import { fuzz } from "../support/fuzz.ts";
import { folderOf, hasClang, mainOf, projectOf, wavOf } from "./projects.ts";

async function succeedsOrRefuses(work) {
  try {
    await work();
  } catch (error) {
    expect(error).toBeInstanceOf(AkiraError);
  }
}

const textOf = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 8 });

const damaged = (bytes) =>
  fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 6 }).map((changes) => {
    const copy = Buffer.from(bytes);
    for (const [at, byte] of changes) copy[at] = byte;
    return copy;
  });

test("any project file is loaded or refused with a message", async () => {
  const folder = projectOf({}, { "main.c": "", "a.png": "", "assets/a.txt": "" });
  const word = fc.oneof(
    fc.constantFrom(
      "*",
      "~",
      "__proto__",
      "constructor",
      "sim",
      "...",
      "./a",
      "A",
      "temperature",
      "",
    ),
    textOf(
      "a",
      "./",
      "*",
      "**/",
      "$(NAME)",
      "$(",
      ")",
      "|",
      "-mask",
      "!",
      "{",
      "[",
      ".txt",
      "\0",
      "?=",
    ),
  );
  const leaf = fc.oneof(
    word,
    fc.array(word, { maxLength: 2 }),
    fc.constantFrom(null, true, 0, 16, 1e21),
  );
  const map = (value) => fc.dictionary(word, value, { maxKeys: 2 });
  const some = (shape) =>
    fc
      .dictionary(fc.constantFrom(...Object.keys(shape)), fc.constant(0), { maxKeys: 2 })
      .chain((keys) =>
        fc.record(Object.fromEntries(Object.keys(keys).map((key) => [key, shape[key]]))),
      );
  const each = (value, names) => Object.fromEntries(names.split(" ").map((name) => [name, value]));
  const device = some(each(leaf, "pin address model width height heap map usb"));
  const settings = some({
    ...each(leaf, "name version capabilities board include strip preload warning memory_quota"),
    ...each(map(leaf), "build modules data recipes creation"),
    ...each(map(fc.oneof(leaf, map(leaf))), "defines config platforms"),
    resources: map(fc.oneof(leaf, fc.record({ pattern: word, assets: map(leaf) }))),
    hardware: some({
      ...each(map(fc.oneof(leaf, device)), "buttons i2c pins sensors"),
      ...each(device, "display memory serial"),
      provider: leaf,
    }),
  });
  await fc.assert(
    fc.asyncProperty(settings, (written) => {
      writeFileSync(join(folder, "akira.json"), JSON.stringify(written));
      return succeedsOrRefuses(async () => formatConfig(await loadProject(folder)));
    }),
    fuzz(500),
  );
  expect({}).not.toHaveProperty("pin");
});

test("a wildcard agrees with the regular expression that it stands for", () => {
  fc.assert(
    fc.property(textOf("a", "b", "*"), textOf("a", "b"), (pattern, name) => {
      expect(wildcard(pattern)(name)).toBe(
        new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(name),
      );
    }),
    fuzz(1000),
  );
});

test("quoted flags and the paths in a make rule are read back as they were", () => {
  const words = fc.array(textOf("a", " ", "#", "$", "é", "/").filter(Boolean));
  fc.assert(
    fc.property(words, (list) => {
      const escaped = list.map((word) => word.replace(/[ #]/g, "\\$&").replaceAll("$", "$$$$"));
      expect(prerequisitesIn(`object: ${escaped.join(" \\\n  ")}\n`)).toEqual(list);
      expect(splitWords(list.map((word) => `"${word}"`).join("  "))).toEqual(list);
    }),
    fuzz(),
  );
});

test("the firmware's text files give whole numbers or a message", async () => {
  const file = join(folderOf({}), "file");
  const pieces = ["X", "storage,,,,", "=", "+=", "0x", "12", "K", "#", '"', "\n", " ", "-"];
  await fc.assert(
    fc.asyncProperty(textOf(...pieces), async (text) => {
      writeFileSync(file, text);
      await succeedsOrRefuses(() => readMakeFragment(file));
      await succeedsOrRefuses(() => expect((readOptions(file, ["X"]).get("X") ?? 0) % 1).toBe(0));
      await succeedsOrRefuses(() => expect((readStorageSize(file) ?? 0) % 1).toBe(0));
    }),
    fuzz(),
  );
});

test("a damaged sound is decoded or refused", async () => {
  const decodes = (bytes) => succeedsOrRefuses(() => decodeWav(bytes, "a.wav"));
  await fc.assert(fc.asyncProperty(damaged(wavOf([1, 2, 3, 4, 5, 6])), decodes), fuzz(1000));
});

test.skipIf(!hasClang)("damaged debug information gives a line or nothing", async () => {
  const folder = projectOf({}, { "main.c": mainOf("for (;;) delay(1);") });
  const { wasm } = (await buildProject(folder, { mode: "debug" })).app;
  fc.assert(
    fc.property(damaged(wasm), fc.nat(400), (bytes, offset) => {
      expect(["string", "undefined"]).toContain(typeof new LineTable(bytes).placeOf(offset));
    }),
    fuzz(1000),
  );
});
