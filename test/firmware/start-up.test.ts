import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { akira, scratch } from "../support/cli.ts";
import { program } from "../support/needs.ts";
import { call, drop, main, onRelease, RELEASE, ran, same } from "./support.ts";

/** Each export logs its own name. */
const exporting = (...names) =>
  names
    .map(
      (name, at) =>
        `(data (i32.const ${32 * at}) "${name}") (func (export "${name}") ${drop("printf_native", 32 * at)})`,
    )
    .join("\n");

test.each([
  [["_start"], [], ["_start"], ["device-start-up"]],
  [["_start", "main"], ["main"], ["main"], []],
  [["_initialize", "main"], ["main"], ["_initialize", "main"], ["device-start-up"]],
  [
    ["_initialize", "__wasm_call_ctors", "main"],
    ["__wasm_call_ctors", "main"],
    ["_initialize", "main"],
    [],
  ],
  [
    ["main", "__wasm_call_ctors", "__post_instantiate"],
    ...Array(2).fill(["__post_instantiate", "__wasm_call_ctors", "main"]),
    [],
  ],
])(
  "of %j, the release calls %j and the default profile %j",
  async (names, strict, lenient, codes) => {
    const [release, latest] = [
      await onRelease(exporting(...names)),
      await ran(exporting(...names)),
    ];
    expect([release.device.logs, latest.device.logs, latest.codes]).toEqual([
      strict,
      lenient,
      codes,
    ]);
    expect(release.codes).toEqual(codes.map(() => "firmware-defect"));
  },
);

test("the start function has no capabilities on the release, and is warned of using one by default", async () => {
  const body = (early) =>
    `(func $early ${same(call("timer_create"), early)}) (start $early) ${main(drop("timer_create"))}`;
  expect(await onRelease(body(-1))).toMatchObject({
    end: "returned",
    codes: ["firmware-defect"],
    denied: { timer_create: 1 },
  });
  expect(await ran(body(0))).toMatchObject({ end: "returned", codes: ["device-start-up"] });
  expect((await ran(`(func $early ${drop("delay", 1)}) (start $early) ${main()}`)).codes).toEqual(
    [],
  );
});

test.each([
  ["SIMD", "(drop (i32x4.splat (i32.const 1)))"],
  ["threads", "(drop (i32.atomic.load (i32.const 0)))"],
  ["tail calls", "(return_call $nothing)"],
  ["exceptions", "(try (do) (catch_all))"],
])("the release refuses %s, and the default profile warns", async (feature, code) => {
  const body = `(func $nothing) ${main(code)}`;
  await expect(onRelease(body)).rejects.toThrow(`it uses ${feature} in main, which firmware 1.5.8`);
  expect(await ran(body)).toMatchObject({ end: "returned", codes: ["device-extension"] });
});

const clang = program("clang");

const SOURCE = `int display_bitmap(int, int, int, int, const void *, int);
static volatile int seen;
__attribute__((noinline)) void down(int n) { if (n) down(n - 1); seen++; }
int main(void) {
  for (int x = 0; x < 900; x += 50)
    display_bitmap(x, 0, 1, 1, "ab", 2);
  down(2000);
}`;

test.skipIf(!clang)(
  "a warning comes once with its source line, and a trap names the same",
  async () => {
    const folder = scratch();
    const file = (name) => join(folder, name);
    writeFileSync(file("app.c"), SOURCE);
    writeFileSync(
      file("app.json"),
      '{"name":"app","version":"1.0.0","capabilities":["display.write"]}',
    );
    const flags = "--target=wasm32 -g -nostdlib -Wl,--no-entry,--export=main,--allow-undefined";
    execFileSync(clang, [...flags.split(" "), "-o", "app.wasm", "app.c"], { cwd: folder });
    const lenient = await akira(["run", file("app.wasm"), "--fast"]);
    expect([lenient.code, lenient.stderr.match(/app\.c:\d+/g)]).toEqual([
      0,
      ["app.c:6", "app.c:3"],
    ]);
    const strict = await akira(["run", file("app.wasm"), "--fast", "--firmware", RELEASE]);
    expect([strict.code, strict.stderr]).toEqual([
      1,
      expect.stringMatching(/crashes on a bitmap.*app\.c:6/s),
    ]);
  },
);
