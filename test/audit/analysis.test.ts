import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { analyse } from "../../audit/code/analyse.ts";
import { coreOf } from "../../runtime/load/core.ts";
import { scratch } from "../support/cli.ts";
import { guest, wat } from "../support/guest.ts";
import { program } from "../support/needs.ts";
import { audited, bare, COMPUTED, call, calling, documented, main, verdicts } from "./apps.ts";

const CLANG = program("clang");
const open = (flags) => call("storage_open", 16, flags);
const withStorage = (body) => audited(wat(body, { capabilities: ["storage.*"] }));

describe("what an app requires", () => {
  test("wildcards are expanded, and each name is required, unused or missing", async () => {
    const app = await audited(calling(["gpio_read", "sensor_read"], ["gpio.*", "input.read"]));
    expect(app).toMatchObject({
      declared: ["input.read", "gpio.read", "gpio.write"],
      required: ["sensor.read", "gpio.read"],
      unused: ["input.read", "gpio.write"],
      missing: ["sensor.read"],
      leastGrant: ["gpio.read", "sensor.read"],
    });
  });

  test("a documented app hears of its capabilities by their documented names", async () => {
    const app = await audited(
      documented(["akira.fs_read", "akira.display_clear"], "fs_read,rf,log"),
    );
    expect(app).toMatchObject({
      declared: ["rf", "fs_read"],
      required: ["display", "fs_read"],
      unused: ["rf"],
      missing: ["display"],
    });
  });

  test("half of a documented name is not taken for the whole", async () => {
    const app = await audited(documented(["akira.fs_read"], "storage.read"));
    expect(app).toMatchObject({
      unused: ["storage.read"],
      missing: ["fs.read"],
      leastGrant: ["fs_read"],
    });
  });

  test("an import that no entry point reaches is not required", async () => {
    const app = await audited(
      wat(`(func $dead ${call("rf_send")}) ${main()}`, { capabilities: ["rf.transceive"] }),
    );
    expect(app.unused).toEqual(["rf.transceive"]);
    expect(app.findings[0].message).toContain("imports rf_send, but no entry point reaches that");
  });

  test("constructors and the start function are entry points", async () => {
    const app = await audited(
      wat(`(func $early ${call("timer_create")}) (start $early)
      (func (export "__wasm_call_ctors") ${call("adc_read")}) ${main()}`),
    );
    expect(app.required).toEqual(["timer", "adc"]);
  });

  test("an indirect call reaches each function of its type in the table, and no other", async () => {
    const app = await audited(
      wat(`(table 2 funcref) (elem (i32.const 0) $tick $other)
      (func $tick ${call("sensor_read")}) (func $other (param i32) ${call("adc_read")})
      ${main(`(call_indirect ${COMPUTED})`)}`),
    );
    expect(app.required).toEqual(["sensor.read"]);
    expect(app.capabilities[0].path).toEqual(["main", "(indirect)", "tick", "sensor_read"]);
  });

  test("a call chain ten thousand deep is followed, and its path is cut short", async () => {
    const chain = Array.from(
      { length: 10_000 },
      (_, at) => `(func (param i32) (call ${at + 2} (local.get 0)))`,
    );
    const app = await withStorage(
      `${chain.join("\n")} (func (param i32) ${open("(local.get 0)")}) ${main("(call 1 (i32.const 1))")}`,
    );
    expect(app.required).toEqual(["storage.write"]);
    expect(app.capabilities[1].path).toHaveLength(17);
  });

  test("a module with no entry point is judged by its imports, and the report says so", async () => {
    const app = await withStorage(`(func (export "tick") ${open(0)} ${call("adc_read")})`);
    expect(app).toMatchObject({
      analysis: "imports",
      required: ["adc"],
      mayNeed: ["storage.read", "storage.write"],
      unused: [],
    });
    expect(verdicts(app)).toContain("low not-analysed");
  });

  test("code that the decoder does not know falls back to the imports", async () => {
    const { wasm } = await guest(
      `(func $dead ${call("adc_read")}) ${main("(drop (i32.const 0x2a2a))")}`,
    );
    const future = Buffer.from(wasm);
    future[future.indexOf(Buffer.of(0x41, 0xaa, 0xd4))] = 0xe7;
    const { fallback, demands } = analyse(coreOf({ wasm: future }));
    expect(fallback).toContain("cannot be decoded");
    expect(demands.map(({ need }) => need)).toEqual([["adc"]]);
  });
});

describe("a capability that hangs on an argument", () => {
  const X = "(local.get $x)";
  const set = (value) => `(local.set $x (i32.const ${value}))`;
  const [READ, WRITE] = ["storage.read", "storage.write"];

  test.each([
    ["a constant", main(open(0)), [READ], []],
    ["flags that are or-ed", main(open("(i32.or (i32.const 1) (i32.const 0))")), [WRITE], []],
    ["a local", main(set(1), "(block (br_if 0 (i32.const 1)))", open(X)), [WRITE], []],
    [
      "a local set on both arms",
      main(`(if ${COMPUTED} (then ${set(0)}) (else ${set(1)}))`, open(X)),
      [READ, WRITE],
      [],
    ],
    [
      "a local that a loop leaves alone",
      main(set(0), `(loop ${open(X)} (br_if 0 ${COMPUTED}))`),
      [READ],
      [],
    ],
    [
      "a local that a loop changes later",
      main(set(0), `(loop ${open(X)} ${set(1)} (br_if 0 ${COMPUTED}))`),
      [],
      [READ, WRITE],
    ],
    [
      "a constant global",
      `(global $g i32 (i32.const 1)) ${main(open("(global.get $g)"))}`,
      [WRITE],
      [],
    ],
    [
      "a mutable global",
      `(global $g (mut i32) (i32.const 0)) ${main(open("(global.get $g)"))}`,
      [],
      [READ, WRITE],
    ],
    ["a value in memory", main(open(0), open(COMPUTED)), [READ], [WRITE]],
    [
      "a wrapper's parameter",
      `(func $w (param i32) ${open("(local.get 0)")}) ${main("(call $w (i32.const 0))")}`,
      [READ],
      [],
    ],
    [
      "a parameter of the entry",
      `(func (export "main") (param i32 i32) ${open("(local.get 0)")})`,
      [],
      [READ, WRITE],
    ],
    [
      "a wrapper that is in the table",
      `(table funcref (elem $w)) (func $w (param i32) ${open("(local.get 0)")})
      ${main("(call $w (i32.const 0))", "(call_indirect (param i32) (i32.const 1) (i32.const 0))")}`,
      [READ],
      [WRITE],
    ],
    [
      "a local set in a try",
      main(set(0), `(try (do ${set(1)} (call $main) ${set(0)}) (catch_all))`, open(X)),
      [],
      [READ, WRITE],
    ],
  ])("is judged soundly from %s", async (_, body, required, mayNeed) => {
    const unused = [READ, WRITE].filter((name) => ![...required, ...mayNeed].includes(name));
    expect(await withStorage(body)).toMatchObject({ required, mayNeed, unused });
  });

  test("has as its path the call that passes that value", async () => {
    const app = await withStorage(`(func $w (param i32) ${open("(local.get 0)")})
      (func $save (call $w (i32.const 1))) ${main("(call $w (i32.const 0))", "(call $save)")}`);
    expect(app.capabilities.map(({ path }) => path.join(" "))).toEqual([
      "main w storage_open",
      "main save w storage_open",
    ]);
  });

  test("is neither missing nor added when the app only may need it", async () => {
    const app = await audited(
      wat(main(call("gpio_configure", 4, COMPUTED)), { capabilities: ["gpio.read"] }),
    );
    expect(app).toMatchObject({ missing: [], leastGrant: ["gpio.read"] });
    expect(verdicts(app)).toEqual(["low may-need-capability"]);
  });
});

test("constant hosts, ports, paths, pins and topics are shown", async () => {
  const app = await audited(
    bare(
      wat(`(data (i32.const 16) "a.txt\\00example.org\\00alerts\\00")
    ${main(open(0), call("net_connect", 0, 22, 443), call("msg_publish", 34), call("gpio_read", 4), call("gpio_read", COMPUTED))}`),
    ),
  );
  expect(app.constants.map(({ kind, values, computed }) => [kind, values, computed])).toEqual([
    ["path", ["a.txt"], false],
    ["host", ["example.org"], false],
    ["port", [443], false],
    ["topic", ["alerts"], false],
    ["pin", [4], true],
  ]);
});

describe.skipIf(!CLANG)("what clang compiles", () => {
  const SOURCE = `
    #define IMPORT(name) __attribute__((import_module("env"), import_name(#name))) int name
    IMPORT(storage_open)(const char *, int);
    IMPORT(sensor_read)(int);
    __attribute__((noinline)) static int load(const char *path, int mode) { return storage_open(path, mode); }
    static int measure(void) { return sensor_read(1); }
    int (*volatile task)(void) = measure;
    int main(void) { return task() + load("a.txt", 0) + load("b.txt", 0); }`;

  const compiled = (...flags) => compile(SOURCE, flags);

  function compile(source, flags) {
    const cwd = scratch({ "app.c": source });
    const fixed = [
      "--target=wasm32",
      "-nostdlib",
      "-Wl,--no-entry,--export=main,--allow-undefined",
    ];
    // With the tests' own PATH it would find wasm-opt, and run that too.
    execFileSync(CLANG, [...fixed, ...flags, "app.c", "-o", "app.wasm"], {
      cwd,
      env: { PATH: dirname(CLANG) },
    });
    return readFileSync(join(cwd, "app.wasm"));
  }

  test("is followed past a table index that the linker padded", async () => {
    const app = await audited(compiled("-O2", "-mreference-types"));
    expect(app).toMatchObject({
      analysis: "call-graph",
      required: ["sensor.read", "storage.read"],
      mayNeed: [],
    });
    expect(app.constants[0].values).toEqual(["a.txt", "b.txt"]);
  });

  const withPins = (body) =>
    `int gpio_read(int), puts(const char *), adc_read(int); void *memset(void *, int, unsigned long);\n${body}`;

  test.each([
    ["a variable", 'int main(void) { int pin = 4; puts("go"); return gpio_read(pin); }', [4]],
    [
      "a wrapper with a buffer",
      "static int f(int pin) { char b[8]; memset(b, 0, 8); puts(b); return gpio_read(pin); } int main(void) { return f(4) + f(5); }",
      [4, 5],
    ],
    [
      "a constant table",
      'static const int pins[] = { 4, 9, 5 }; int main(void) { for (int i = 0; i < 3; i++) gpio_read(pins[i]); return puts("done"); }',
      [4, 5, 9],
    ],
    [
      "a table that nothing changes",
      'static int pins[] = { 4, 9 }; int main(void) { for (int i = 0; i < 2; i++) gpio_read(pins[i]); return puts("done"); }',
      [4, 9],
    ],
    [
      "a table that is changed",
      'static int pins[] = { 4, 9 }; int main(void) { pins[adc_read(0)] = 7; for (int i = 0; i < 2; i++) gpio_read(pins[i]); return puts("done"); }',
    ],
    [
      "a variable whose address is given away",
      "int main(void) { int pin = 4; memset(&pin, adc_read(0), adc_read(1)); return gpio_read(pin); }",
    ],
    [
      "a loop of unknown length",
      "int main(void) { for (int i = 0; i < adc_read(0); i++) gpio_read(i); return 0; }",
    ],
  ])("gives one verdict at each optimisation level on %s", async (_, body, values) => {
    for (const level of ["-O0", "-O2", "-Oz"]) {
      const [pins] = (await audited(compile(withPins(body), [level]))).constants;
      expect(pins, level).toMatchObject(values ? { values, computed: false } : { computed: true });
    }
  });

  test("gains nothing by a rebuild at another optimisation level", async () => {
    const [slow, fast] = [compiled("-O0"), compiled("-O2")];
    for (const [now, was] of [
      [slow, fast],
      [fast, slow],
    ]) {
      const app = await audited(now, { baseline: "old.wasm" }, { "old.wasm": was });
      expect(app.baseline.gained).toEqual([]);
    }
  });
});
