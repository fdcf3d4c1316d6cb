import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadProject } from "../../project/load.ts";
import { akira } from "../support/cli.ts";
import { configOf, folderOf, projectOf } from "./projects.ts";

const paths = (items) => items.map(({ path }) => path);

describe("reading", () => {
  test("an empty file is a project, named after its folder", async () => {
    const { manifest } = await loadProject(
      join(folderOf({ "my app-2/akira.json": {} }), "my app-2"),
    );
    expect(manifest).toMatchObject({ name: "my_app_2", version: "0.1.0", capabilities: [] });
  });

  test("an unknown key gets a note with its line and the nearest spelling", async () => {
    const cwd = projectOf({ $schema: "x", "x-mine": 1, modulez: {}, creation: { stak: 1 } });
    const { code, stderr } = await akira(["build", "--print-config"], { cwd });
    expect(code).toBe(0);
    expect(stderr).toMatch(/akira.json:5: modulez: .*\n {2}Did you mean 'modules'\?/);
    expect(stderr).toMatch(/creation.stak: .*\n {2}Did you mean 'stack'\?/);
    expect(stderr).not.toMatch(/schema|x-mine/);
    expect(existsSync(join(cwd, "dist"))).toBe(false);
  });

  test("an unset variable is named, with its file", async () => {
    await expect(configOf({ include: "$(NOPE)/x.json" })).rejects.toThrow(
      /akira.json:3:3: include: the variable NOPE is not set/,
    );
  });

  test("an include's default leaves the app's variable alone, and a plain overwrite is reported", async () => {
    const lib = { build: { "KEPT ?=": "lib", LOST: "lib", "ENV ?=": "lib", "NEW ?=": "lib" } };
    const { variables, notes } = await configOf(
      { build: { KEPT: "app", LOST: "app" }, include: "./lib" },
      { "lib/akira.json": lib },
      { environment: { ENV: "outside", KEPT: "outside" } },
    );
    expect(variables).toEqual({ KEPT: "app", LOST: "lib", ENV: "outside", NEW: "lib" });
    expect(notes).toEqual([expect.stringMatching(/^build.LOST: this overwrites .*akira.json/)]);
  });

  test("a package can be included, and the build says which library added a capability", async () => {
    const { files, notes, manifest } = await configOf(
      { include: "@acme/net", capabilities: "display" },
      { "node_modules/@acme/net/akira.json": { capabilities: ["display", "network.use"] } },
    );
    expect(files).toEqual(["node_modules/@acme/net/akira.json", "akira.json"]);
    expect(manifest.capabilities).toEqual(["display", "network.use"]);
    expect(notes).toEqual(["capabilities: this library adds 'network.use' to the app"]);
  });

  test("a fault in the merged manifest points into the library that wrote it", async () => {
    const cwd = projectOf(
      { include: "./lib.json" },
      { "lib.json": { capabilities: ["rf", "admin"] } },
    );
    const { code, stderr } = await akira(["build"], { cwd });
    expect(code).toBe(2);
    expect(stderr).toMatch(
      /^Manifest validation failed: unknown capability 'admin'\n {2}at lib.json:4:5/,
    );
  });

  test("a partition table may be separated by tabs", async () => {
    const files = { "t.csv": "storage\tdata\tspiffs\t\t1M" };
    const { hardware } = await configOf({ build: { PARTITIONS_FILE: "./t.csv" } }, files);
    expect(hardware.memory.storage).toBe(1_048_576);
  });

  test("the firmware's own files set the board's limits, by mode", async () => {
    const settings = {
      build: { SDKCONFIGPATH: "./fw", MAKE_FRAGMENT: "./fw/extra.mk", C_FLAGS: "-DA" },
    };
    const files = {
      "fw/extra.mk": "# flags\r\nC_FLAGS += -DB\r\nPARTITIONS_FILE = ./fw/table.csv\r\n",
      "fw/table.csv":
        "\ufeff# Name, Type\nnvs, data, nvs, , 0x6000\n\nStorage; data; spiffs; ; 64K\n",
      "fw/sdkconfig.defaults": "CONFIG_WAMR_HEAP_SIZE=0x20000",
      "fw/sdkconfig.defaults.release":
        "CONFIG_AKIRA_APP_MAX_SIZE_KB=64\nCONFIG_AKIRA_APP_MAX_RUNNING=3",
      "fw/sdkconfig.inst": "CONFIG_AKIRA_APP_MAX_RUNNING=4\nCONFIG_OTHER=y",
    };
    const debug = await configOf(settings, files, { mode: "debug" });
    const instrument = await configOf(settings, files, { mode: "instrument" });
    expect(debug.variables.C_FLAGS).toBe("-DA -DB");
    expect(debug.hardware.memory).toMatchObject({ heap: 131_072, running: 2, storage: 65_536 });
    expect(instrument.hardware.memory).toMatchObject({
      heap: 262_144,
      appSize: 65_536,
      running: 4,
    });
  });
});

describe("matching", () => {
  test("**/ descends, skips dot files and dist, and survives a loop of links", async () => {
    const files = { "a/z.c": "", "a/b/B.c": "", "a/.old/x.c": "", "dist/y.c": "", "a/n.js": "" };
    const folder = projectOf({ modules: { "*": "./**/*" } }, files);
    symlinkSync(folder, join(folder, "a/loop"), "junction");
    const { modules } = await loadProject(folder);
    expect(paths(modules)).toEqual([join(folder, "a/b/B.c"), join(folder, "a/z.c")]);
  });

  test("text after the * must match, and what matches nothing gets a note", async () => {
    const { modules, notes } = await configOf(
      { modules: { "*": ["./*_new", "./gone"] }, recipes: { "strings-in-flash": "*" } },
      { "a_new.c": "", "a_old.c": "" },
    );
    expect(paths(modules)).toEqual(["a_new.c"]);
    expect(notes).toEqual([
      "recipes.strings-in-flash: this recipe means nothing here",
      "modules.*: './gone' matches nothing",
    ]);
  });

  test("a file that data takes or excludes is no module or resource", async () => {
    const { modules, resources, data } = await configOf(
      {
        data: { "*": "./shader", "~": "./secret" },
        resources: { "logo|-mask": "./l", "*": "./*" },
      },
      { "main.c": "", "shader.c": "", "secret.txt": "", "l.PNG": "", "beep.wav": "", "f.fnt": "" },
    );
    expect(paths(modules)).toEqual(["main.c"]);
    expect(data).toEqual([{ name: "shader.c", path: "shader.c", format: "raw" }]);
    expect(resources.map(({ name }) => name)).toEqual(["logo-mask", "beep-audio", "f.fnt"]);
  });

  test("bower's keys are read as npm's, with a note", async () => {
    const { assets, notes } = await configOf(
      {
        config: { paths: { bowerDirectory: "parts/", bowerJson: "bower.json" } },
        resources: { text: { assets: { "all.txt": { bower: "a" } } } },
      },
      {
        "bower.json": { dependencies: { a: "1", ab: "1" } },
        "parts/a/package.json": { files: ["texts"], style: "a.css" },
        "parts/a/texts/(1).txt": "",
        "parts/a/a.css": "",
      },
    );
    expect(assets[0].inputs).toEqual(["parts/a/texts/(1).txt", "parts/a/a.css"]);
    expect(notes).toHaveLength(3);
  });
});

test("each form of a value becomes its macro", async () => {
  const { macros } = await configOf(
    {
      defines: { off: false, sum: ["1 + ", "2"], "odd-key": -1.5, quoted: '#a"b\n' },
      config: { names: ["a", "b"], points: [{ x: 1, y: 2 }] },
    },
    {},
    { board: "esp32" },
  );
  expect(macros).toEqual({
    OFF: "(0)",
    SUM: "1 + 2",
    ODD_KEY: "(-1.5)",
    QUOTED: '"a\\"b\\n"',
    CONFIG_NAMES: '{"a", "b"}',
    CONFIG_POINTS: "{{1, 2}}",
  });
});

const pipeline = (assets) => ({ resources: { t: { assets } } });
const doubling = Object.fromEntries(
  Array.from({ length: 40 }, (_, at) => [`V${at + 1}`, `$(V${at})$(V${at})`]),
);

test.each([
  [/modules: expected an object, not \["main"\]/, { modules: ["main"] }],
  [/include: .*never uses the network/, { include: { git: "https://example.com/x.git" } }],
  [/include: '.\/gone' is not a file/, { include: "./gone" }],
  [/name: it is empty/, { name: "" }],
  [/platform blocks do not nest/, { platforms: { pico: { platforms: {} } } }],
  [/names the folder .*gone, which does not exist/, { modules: { "*": "./gone/*" } }],
  [/more than one \*/, { modules: { "*": "./*a*" } }],
  [/main.wat is a whole program, so .*a.c cannot join/, {}, { "main.wat": "", "a.c": "" }],
  [/are both named a.txt/, { data: { "*": ["./a", "./b/a"] } }, { "a.txt": "", "b/a.txt": "" }],
  [/no conversion 'big'/, { resources: { "a|-big": "./a" } }, { "a.png": "" }],
  [/defines.a.b and defines.a_b both give the macro A_B/, { defines: { a: { b: 1 }, a_b: 2 } }],
  [
    /both give the macro RES_A_TXT/,
    { data: { "*": "./a" }, defines: { res_a_txt: 1 } },
    { "a.txt": "" },
  ],
  [/config.rotation: expected 0, 90, 180 or 270, not 45/, { config: { rotation: 45 } }],
  [/config.paths.source: "art" must end in \//, { config: { paths: { source: "art" } } }],
  [/strip: 'nett_\*' matches no host function/, { strip: ["*", "nett_*"] }],
  [/'assets' is missing/, { resources: { t: { pattern: "*" } } }],
  [/'left-pad' is not a dependency/, pipeline({ "a.txt": { npm: "left-pad" } })],
  [/outside the dist folder/, pipeline({ "../../main.c": "a" })],
  [
    /x.mk:1: 'all: app' is not an assignment/,
    { build: { MAKE_FRAGMENT: "./x.mk" } },
    { "x.mk": "all: app" },
  ],
  [/expands to over 65536 characters/, { build: { V0: "x", ...doubling } }],
  [/one\n.*two/, { error: ["one", "two"] }],
  [/exceeds the maximum of 131072/, { capabilities: ["display"], memory_quota: 200_000 }],
])("a project is refused with %s", async (message, settings, files = {}) => {
  await expect(configOf(settings, files)).rejects.toThrow(message);
});
