import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import vm from "node:vm";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { buildProject } from "../../index.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { akira, scratch } from "../support/cli.ts";
import { launched } from "../support/guest.ts";
import { folderOf, hasClang, logsOf, mainOf, pngOf, projectOf, wavOf } from "./projects.ts";

const moduleOf = async (folder, options) =>
  decodeModule((await buildProject(folder, options)).app.wasm);

const DUMP = `static void dump(const void *bytes, int size) {
  for (int at = 0; at < size; at++) printf("%02x", ((const uint8_t *)bytes)[at]);
  printf("\\n");
}`;

test("without a compiler, the message says how to install one", async () => {
  const cwd = projectOf({}, { "main.c": "" });
  const env = { PATH: scratch(), CC: "", WASI_SDK_PATH: "" };
  const { code, stderr } = await akira(["build"], { cwd, env });
  expect(code).toBe(2);
  expect(stderr).toMatch(/PATH has no clang\n {2}Install .*(lld|LLVM)/);
});

describe.skipIf(!hasClang)("a C project", () => {
  test("sees its defines, config, board, flags, recipes and named headers", async () => {
    const folder = projectOf(
      {
        include: "./kit",
        build: { C_FLAGS: "-I./more/headers" },
        defines: { spi: { hz: 40 }, greeting: "#hé" },
        config: { steps: [1, 2, 3], ssid: "home" },
        recipes: { "-DTUNED=7": "ui_*" },
        platforms: { "esp32/*": { defines: { spi: { hz: 80 } } } },
      },
      {
        "kit/akira.json": { modules: { "ui/*": "./ui_*" } },
        "kit/ui_list.h": "int tuned(void);",
        "kit/ui_list.c": "int tuned(void) { return TUNED; }",
        "more/headers/extra.h": "#define EXTRA 5",
        "main.c": mainOf(
          `int steps[] = CONFIG_STEPS;
          printf("%d %s %d %s %d %d %d\\n", SPI_HZ, GREETING, steps[2], CONFIG_SSID, BOARD_WIDTH, tuned(), EXTRA);
          puts(CONFIG_JSON);`,
          '#include "ui/list.h"\n#include "extra.h"',
        ),
      },
    );
    const options = { board: "akiraconsole", config: { ssid: "lab" }, firmware: "1.5.8" };
    expect(await logsOf(folder, options)).toEqual([
      "80 hé 3 lab 320 7 5",
      '{"steps":[1,2,3],"ssid":"lab"}',
    ]);
  });

  test("gets its images turned and converted, its sound encoded and its data unchanged", async () => {
    const image = pngOf([
      [0xff0000ff, 0x00ff0080],
      [0xff00ffff, 0x12345600],
      [0x0000ff1f, 0xffffffff],
    ]);
    const folder = projectOf(
      {
        config: { rotation: 90 },
        resources: { "*": ["./a", "./beep"], "*-mask": "./b" },
        data: { "*": "./key" },
      },
      {
        "a.png": image,
        "b.png": image,
        "beep.wav": wavOf([100, 100, -100, -100, 0, 0], { channels: 2, rate: 11_025 }),
        "key.der": Buffer.of(0, 49, 255, 34, 92),
        "main.c": mainOf(
          `printf("%dx%d %d\\n", RES_A_COLOR_WIDTH, RES_A_COLOR_HEIGHT, RES_BEEP_AUDIO_RATE);
          ${["A_COLOR", "A_ALPHA", "B_MASK", "BEEP_AUDIO", "KEY_DER"].map((name) => `dump(RES_${name}, RES_${name}_SIZE);`).join("")}`,
          DUMP,
        ),
      },
    );
    expect(await logsOf(folder)).toEqual([
      "3x2 11025",
      "1f001ef800f8ffff1ff8e007",
      "1fffffff0080",
      "1ff0f080",
      "f702",
      "0031ff225c",
    ]);
  });

  test("compiles, links and copies what its pipelines write, and forgets a removed input", async () => {
    const folder = projectOf(
      {
        resources: {
          levels: { assets: { "all.txt": "*.txt", "maps/": { files: "maps/**/*", link: false } } },
          code: { assets: { "lib.c": { vendor: "third/*.c", files: "own.c" } } },
        },
      },
      {
        "assets/a.txt": "one ",
        "assets/b.txt": "two",
        "assets/maps/w1/x.map": "x",
        "third/t.h": "#define THIRD 3",
        "third/t.c": '\ufeff#include "t.h"\nint third(void) { int unused; return THIRD; }',
        "assets/own.c": "\nint own(void) { int idle; return __LINE__; }",
        "main.c": mainOf(
          'printf("%s %d %d\\n", RES_LEVELS_ALL_TXT, third(), own());',
          "int third(void), own(void);",
        ),
      },
    );
    const { app } = await buildProject(folder);
    expect(app.warnings).toMatchObject([
      {
        file: expect.stringMatching(/own.c$/),
        line: 2,
        message: expect.stringContaining("'idle'"),
      },
    ]);
    expect(await logsOf(folder)).toEqual(["one two 3 2"]);
    const copy = join(folder, "dist/levels/maps/w1/x.map");
    expect(readFileSync(copy, "utf8")).toBe("x");
    rmSync(join(folder, "assets/maps/w1/x.map"));
    await buildProject(folder);
    expect(existsSync(copy)).toBe(false);
  });

  test("may be C++, with constructors, virtual calls and new, and an entry of its own", async () => {
    const source = `#include <stdio.h>
      struct Shape { virtual int sides() = 0; virtual ~Shape() {} };
      struct Square : Shape { int sides() override { return 4; } };
      struct Greeter { Greeter() { puts("first"); } ~Greeter() {} } greeter;
      extern "C" int begin() { Shape *shape = new Square; printf("%d\\n", shape->sides()); delete shape; return 0; }`;
    const folder = projectOf({ creation: { main: "begin" } }, { "app.cpp": source });
    expect(await logsOf(folder, { mode: "debug", firmware: "1.5.8" })).toEqual(["first", "4"]);
  });

  test("has its manifest in the dialect of its imports", async () => {
    const settings = { capabilities: ["display", "sensor.read"], memory_quota: 16_384 };
    const documented =
      '#include <akira_documented.h>\nint main(int c, char **v) { akira_log("hi", 2); }';
    const forDevice = await buildProject(
      projectOf({ capabilities: "display" }, { "main.c": mainOf("") }),
    );
    const forDocs = await buildProject(projectOf(settings, { "main.c": documented }));
    expect(forDevice.app).toMatchObject({
      dialect: "shipped",
      manifest: { capabilities: ["display.write"] },
    });
    expect(forDocs.app).toMatchObject({
      dialect: "documented",
      manifest: { capabilities: ["display", "sensor"] },
    });
    expect(await logsOf(forDocs.app)).toEqual(["hi"]);
  });

  test("builds as it is from the upstream SDK's layout, given its header", async () => {
    const root = folderOf({
      "include/akira_api.h": `extern int printf_native(const char *);
        static inline int strlen(const char *s) { return *s ? 1 + strlen(s + 1) : 0; }
        void printf(const char *text, ...) { printf_native(text); }`,
      "demo/manifest.json": {
        name: "sdk-demo",
        display_name: "SDK demo",
        capabilities: ["display.write"],
        memory_quota: 262_144,
      },
      "demo/main.c": '#include "akira_api.h"\nint main(void) { printf("hi"); return strlen(""); }',
    });
    const args = ["run", "demo", "--fast", "--firmware", "1.5.8"];
    expect((await akira(args, { cwd: root })).stderr).toMatch(/upstream SDK's header: set C_FLAGS/);
    const given = await akira(args, { cwd: root, env: { C_FLAGS: "-I../include" } });
    expect(given).toMatchObject({ code: 0, stdout: "hi\n", stderr: "" });
  });

  test("in the upstream SDK's layout is built before it is audited, checked or fixed", async () => {
    const cwd = folderOf({
      "apps/demo/manifest.json": { name: "demo", capabilities: ["timer"], capabilites: [] },
      "apps/demo/main.c": mainOf("timer_create();"),
    });
    const audited = async (...args) =>
      JSON.parse((await akira(["audit", ...args, "--format", "json"], { cwd })).stdout).apps;
    expect(await audited("apps/demo")).toMatchObject([{ required: ["timer"], missing: [] }]);
    writeFileSync(join(cwd, "apps/demo/main.c"), mainOf("pwm_set(0, 1000, 50);"));
    expect(await audited("apps")).toMatchObject([{ unused: ["timer"], missing: ["pwm"] }]);
    await audited("apps", "--fix");
    expect(readFileSync(join(cwd, "apps/demo/manifest.json"), "utf8")).toMatch(/\[\s*"pwm"\s*\]/);
    const checked = await akira(["check", "apps"], { cwd });
    expect(checked.stdout + checked.stderr).toContain("Did you mean 'capabilities'?");
  });

  test("links the 128-bit product that clang makes of 64-bit arithmetic", async () => {
    const body = `uint64_t count = n, sum = 0, product;
      for (uint64_t i = 0; i < count; i++) sum += i * i;
      unsigned __int128 square = (unsigned __int128)most * most;
      printf("%d %d %x\\n", (int)sum, __builtin_mul_overflow(most, count, &product), (int)(square >> 64));`;
    const files = { "main.c": mainOf(body, "volatile uint64_t n = 1000, most = -1;") };
    expect(await logsOf(projectOf({}, files))).toEqual(["332833500 1 fffffffe"]);
  });

  test("links an archive from LIBRARIES, and names a function that nothing defines", async () => {
    const files = {
      "main.c": mainOf('printf("%d\\n", answer());', "int answer(void);"),
      "lib/a.c": "int answer(void) { return 42; }",
    };
    await expect(buildProject(projectOf({}, files))).rejects.toThrow(
      /main.c: undefined symbol: answer/,
    );
    const cwd = projectOf({ build: { LIBRARIES: "./lib/a.o" } }, files);
    execFileSync("clang", ["--target=wasm32", "-c", "lib/a.c", "-o", "lib/a.o"], { cwd });
    expect(await logsOf(cwd)).toEqual(["42"]);
  });
});

describe.skipIf(!hasClang)("strip", () => {
  test("takes a denied import out of the module however it is declared, and a call traps", async () => {
    const own = '__attribute__((import_module("env"), import_name("net_close"))) int shut(int);';
    const cwd = projectOf(
      { capabilities: "network.use", strip: ["*", "net_*"] },
      { "main.c": mainOf("if (delay(0)) net_open(0); shut(1);", own) },
    );
    expect((await moduleOf(cwd)).imports.map(({ name }) => name).sort()).toEqual([
      "delay",
      "printf_native",
    ]);
    expect(await akira(["run", ".", "--fast"], { cwd })).toMatchObject({
      code: 1,
      stdout: "dead strip! net_close\n",
    });
  });

  test("drops an unused resource unless it is turned off", async () => {
    const files = { "main.c": mainOf(""), "big.bin": Buffer.alloc(9000, 1) };
    const sizeWith = async (strip) =>
      (await buildProject(projectOf({ strip, data: { "*": "./big" } }, files))).app.wasm.length;
    expect(await sizeWith("*")).toBeLessThan(1000);
    expect(await sizeWith([])).toBeGreaterThan(9000);
  });
});

describe.skipIf(!hasClang)("preload", () => {
  const preloading = (body) =>
    projectOf(
      { modules: { "*": "./main", "math/*": "./table" }, preload: ["math/*", "main"] },
      {
        "table.c": `#include <akira.h>\n#include <string.h>
          int table[64], runs, seed = 5;
          __attribute__((constructor)) static void first(void) { runs += 1 + table[0]; }
          void preload_math_table(void) { ${body} }`,
        "main.c": mainOf(
          'printf("%d %d %d %d\\n", table[9], table[63], runs, seed);',
          "extern int table[], runs, seed;",
        ),
      },
    );

  test("stores what it computed as the app's data, and constructors run once", async () => {
    const folder = preloading("memset(table, 255, sizeof table); table[9] = runs * 81; seed = 0;");
    expect(await logsOf(folder)).toEqual(["81 -1 1 0"]);
    expect((await moduleOf(folder)).exports.map(({ name }) => name).join()).not.toMatch(
      /preload|ctors/,
    );
  });

  test.each([
    ["delay(1);", /preload_math_table failed: it calls the host function delay/],
    ["__builtin_trap();", /preload_math_table failed: unreachable/],
  ])("refuses %s", async (body, message) => {
    await expect(buildProject(preloading(body))).rejects.toThrow(message);
  });

  test("refuses an endless loop", async () => {
    // The limit is still Node's to enforce, but it comes 50 times as soon.
    const { runInNewContext } = vm;
    const hurried = vi
      .spyOn(vm, "runInNewContext")
      .mockImplementation((code, context, { timeout }) =>
        runInNewContext(code, context, { timeout: timeout / 50 }),
      );
    syncBuiltinESMExports();
    onTestFinished(() => {
      hurried.mockRestore();
      syncBuiltinESMExports();
    });
    const folder = preloading("for (;;) *(volatile int *)table = 1;");
    await expect(buildProject(folder)).rejects.toThrow(/it ran for 5 s/);
    expect(hurried.mock.lastCall[2]).toEqual({ timeout: 5000 });
  });
});

describe.skipIf(!hasClang)("creation", () => {
  const files = { "main.c": mainOf("return arena[delay(0)]++;", "char arena[70000];") };

  test.each([
    [{}, 2, 2],
    [{ heap: { initial: 40_000 }, chunk: { initial: 40_000 } }, 3, 3],
    [{ static: 200_000 }, 4, 4],
    [{ static: 200_000, chunk: { incremental: 1 } }, 2, 4],
  ])("%j gives %i to %i pages", async (creation, initial, maximum) => {
    expect((await moduleOf(projectOf({ creation }, files))).memories).toMatchObject([
      { initial, maximum },
    ]);
  });

  test.each([
    [
      { creation: { static: 65_536 } },
      /creation.static is 64 KiB/,
      /68.4 KiB {2}arena\n +4 KiB {2}creation.stack/,
    ],
    [{ hardware: { memory: { heap: 65_536 } } }, /sim\/desktop has 64 KiB/, /arena/],
    [{ hardware: { memory: { appSize: 100 } } }, /sim\/desktop takes 100 bytes/, /code/],
  ])(
    "what does not fit %j is refused with its largest parts",
    async (settings, message, remedy) => {
      await expect(buildProject(projectOf(settings, files))).rejects.toMatchObject({
        message: expect.stringMatching(message),
        remedy: expect.stringMatching(remedy),
      });
    },
  );
});

describe.skipIf(!hasClang)("a trap", () => {
  const recursing = mainOf(
    'printf("%d %d\\n", dive(8), canary);',
    `volatile int canary = 77;
    static int dive(int depth) {
      volatile char pad[1024];
      for (int at = 0; at < 1024; at++) pad[at] = 0;
      return depth == 0 ? 0 : dive(depth - 1) + pad[depth] + 1;
    }`,
  );

  test.each(["release", "debug"])(
    "from a stack overflow names the setting, in %s",
    async (mode) => {
      const cwd = projectOf({}, { "main.c": recursing });
      const { code, stdout, stderr } = await akira(["run", ".", "--fast", "--mode", mode], { cwd });
      expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
      expect(stderr).toMatch(/stack overflow[\s\S]*Raise creation.stack/);
      const roomy = projectOf({ creation: { stack: 16_384 } }, { "main.c": recursing });
      expect(await logsOf(roomy, { mode })).toEqual(["8 77"]);
    },
  );

  test("names each C file and line in debug mode, and only functions when instrumented", async () => {
    const folder = projectOf(
      { modules: { "*": ["./main", "./sub/peek"] } },
      {
        "main.c": "int peek(int);\nint main(void) {\n  return peek(-4) + 1;\n}\n",
        "sub/peek.c":
          "// A wild pointer.\n\nint peek(int at) {\n  at -= 4;\n  return *(int *)at;\n}\n",
      },
    );
    const trapIn = async (mode) => {
      const device = await launched(folder, { mode });
      await device.run().catch(() => {});
      return (await device.report()).apps[0].trap;
    };
    const { cause, stack } = await trapIn("debug");
    expect(cause).toBe("out of bounds memory access");
    expect(stack.slice(0, 2).map(({ source }) => source)).toEqual(["sub/peek.c:5", "main.c:3"]);
    const [frame] = (await trapIn("instrument")).stack;
    expect([frame.name, frame.source]).toEqual(["peek", undefined]);
  });
});

describe.skipIf(!hasClang)("building again", () => {
  const files = {
    "main.c": mainOf(
      'printf("%s %s %d %d\\n", __FILE__, __TIME__, other(), *RES_A_BIN);',
      "int other(void);",
    ),
    "other.c": '#include "deep/value.h"\nint other(void) { return VALUE; }',
    "deep/value.h": "#define VALUE 1",
    "a.bin": "A",
  };

  test.each(["release", "debug"])("gives the same bytes in another folder, in %s", async (mode) => {
    const first = projectOf({ data: { "*": "./a" } }, files);
    const second = join(scratch(), "far", "a,way $x #1");
    cpSync(first, second, { recursive: true });
    const [a, b] = await Promise.all(
      [first, second].map((folder) => buildProject(folder, { mode })),
    );
    expect(Buffer.from(a.app.wasm).equals(b.app.wasm)).toBe(true);
    expect((await buildProject(second, { mode })).wasCurrent).toBe(true);
  });

  test("compiles only what a change reaches, and recovers from an error and a damaged cache", async () => {
    const folder = projectOf({ data: { "*": "./a" } }, files);
    const cache = join(folder, "dist/.akira/sim-desktop-release");
    const objects = () =>
      readdirSync(join(cache, "objects"))
        .filter((name) => name.endsWith(".o"))
        .map((name) => `${name} ${statSync(join(cache, "objects", name)).mtimeMs}`);
    await buildProject(folder);
    const before = objects();
    rmSync(join(folder, "dist/app.wasm"));
    expect((await buildProject(folder)).wasCurrent).toBe(true);
    expect(existsSync(join(folder, "dist/app.wasm"))).toBe(true);

    writeFileSync(join(folder, "deep/value.h"), "#define VALUE )");
    await expect(buildProject(folder)).rejects.toThrow(/other.c:2:\d+: error: expected expression/);
    writeFileSync(join(folder, "deep/value.h"), "#define VALUE 2");
    writeFileSync(join(cache, "build.json"), "{");
    expect(await logsOf(folder)).toEqual(["main.c 00:00:00 2 65"]);
    expect(objects().filter((each) => !before.includes(each))).toEqual([
      expect.stringMatching(/^other.c/),
    ]);

    writeFileSync(join(folder, "a.bin"), "B");
    expect(await logsOf(folder)).toEqual(["main.c 00:00:00 2 66"]);
  });
});
