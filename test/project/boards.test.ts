import { execFileSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { listBoards } from "../../index.ts";
import { loadBoard } from "../../project/hardware.ts";
import { akira, ROOT, scratch } from "../support/cli.ts";
import { launched } from "../support/guest.ts";
import { puppet } from "../support/puppet.ts";
import { configOf, folderOf, hasClang, projectOf } from "./projects.ts";

const WIDTH_WAT = `(module (import "env" "printf_native" (func $log (param i32) (result i32)))
  (memory 1) (data (i32.const 8) "$(BOARD_WIDTH)") (func (export "main") (drop (call $log (i32.const 8)))))`;

const screen = (width) => ({ hardware: { display: { width, height: 10 } } });

test("the default board is the same whether or not its file is read", () => {
  expect(loadBoard({ board: "sim" }).hardware).toEqual(DEFAULT_HARDWARE);
});

test("every built-in board reads without a note, by its id and by its own name", () => {
  const boards = listBoards(scratch()).filter(({ origin }) => origin === "built-in");
  expect(boards.map(({ name }) => name)).toContain("avr/uno");
  for (const { name } of boards) {
    expect(loadBoard({ board: name.split("/")[1] })).toMatchObject({ id: name, notes: [] });
  }
  expect(loadBoard({ board: "uno" }).hardware.serial).toMatchObject({
    protocol: "firmata",
    baud: 57_600,
  });
});

test("a board in targets/ hides the built-in, and may extend it on another platform", async () => {
  const extended = { include: "$(AKIRA)/boards/akiraconsole", hardware: { buttons: { X: null } } };
  const files = {
    "targets/esp32/akiraconsole/akira.json": screen(11),
    "targets/gecko/giant/akira.json": extended,
    "gecko.c": "",
  };
  const hidden = await configOf({ board: "esp32/akiraconsole" }, files);
  const giant = await configOf({ modules: { "*": "./$(PLATFORM)" } }, files, {
    board: "gecko/giant",
  });
  expect(hidden.hardware.display).toEqual({ width: 11, height: 10, rotation: 0 });
  expect(giant.board).toMatchObject({ id: "gecko/giant", path: "targets/gecko/giant" });
  expect(giant.modules).toMatchObject([{ name: "gecko" }]);
  expect(Object.keys(giant.hardware.buttons).join()).toBe("A,B,DOWN,HOME,LEFT,RIGHT,UP,Y");
});

test("the first project chooses and amends the board, and the next is built for it too", async () => {
  const first = projectOf(
    { name: "first", board: "esp32:./My Board", hardware: { pins: { bell: 9 } } },
    { "My Board/akira.json": screen(77), "main.wat": WIDTH_WAT },
  );
  const device = await launched([first, projectOf({ board: "uno" }, { "main.wat": WIDTH_WAT })]);
  await device.run();
  expect([device.logs, device.hardware.pins]).toEqual([["77", "77"], { bell: 9 }]);
});

test.each([
  [/There is no board named 'gecko'/, "gecko", {}],
  [/does not say which platform/, "kit", { hardware: {} }],
  [/this board is for pico, not esp32/, "esp32:kit", { build: { PLATFORM: "pico" }, hardware: {} }],
  [/is not a board/, "esp32:kit", {}],
  [/a board cannot grant 'hid'/, "esp32:kit", { hardware: {}, capabilities: "hid" }],
  [/A and B are both on pin 4/, "esp32:kit", { hardware: { buttons: { A: 4, B: { pin: 4 } } } }],
  [
    /buttons.A: 'pin' is missing/,
    "esp32:kit",
    { hardware: { buttons: { A: { activeLow: true } } } },
  ],
  [
    /both on address 0x10 of bus 0/,
    "esp32:kit",
    { hardware: { i2c: { a: { address: 16 }, b: { address: "0x10" } } } },
  ],
  [
    /no model of 'bme28'/,
    "esp32:kit",
    { hardware: { i2c: { a: { address: 1, model: "bme28" } } } },
  ],
  [/hardware.sensors.warmth: /, "esp32:kit", { hardware: { sensors: { warmth: 1 } } }],
  [/a width and a height are needed/, "esp32:kit", { hardware: { display: { width: 5 } } }],
])("a board is refused with %s", async (message, board, settings) => {
  const files = { "node_modules/kit/akira.json": settings };
  await expect(configOf({}, files, { board })).rejects.toThrow(message);
});

describe("a provider", () => {
  const boardWith = (source, hardware = {}) =>
    `esp32:${folderOf({ "akira.json": { hardware: { ...hardware, provider: "./p.mjs" } }, "p.mjs": source })}`;

  test("replaces some methods of a device and adds a part, behind the gate", async () => {
    const board = boardWith(
      `export default ({ clock, devices }) => {
        let offset = 0;
        return {
          sensors: { read: (name) => devices.sensors.read(name) + offset + clock.micros / 1e6 },
          heater: { accept(input) { offset = input.degrees; }, state: () => ({ offset }) },
        };
      };`,
      { sensors: { temperature: "68 °F" } },
    );
    const app = await puppet(["sensor.read"], { board });
    expect(Math.floor((await app.call("sensor_read", 13)) / 1000)).toBe(20);
    await app.device.send("heater", { degrees: 5 });
    await app.device.setSensor("temperature", 30);
    await app.device.advance("2s");
    expect(Math.floor((await app.call("sensor_read", 13)) / 1000)).toBe(37);
    expect(await app.device.inspect("heater")).toEqual({ offset: 5 });
    expect(await (await puppet([], { board })).call("sensor_read", 13)).toBe(-1);
  });

  test("is imported afresh for each device, so that they share no state", async () => {
    const board = boardWith(`let made = 0;
      export default () => { made++; return { maker: { state: () => made } }; };`);
    const devices = [await puppet([], { board }), await puppet([], { board })];
    expect(await Promise.all(devices.map(({ device }) => device.inspect("maker")))).toEqual([1, 1]);
  });

  test("fails a call with an errno, and any other error is reported as its own", async () => {
    const board = boardWith(
      `export default () => ({ i2c: { chip: { read(register) {
        throw register === 1 ? Object.assign(new Error(), { code: "EBUSY" }) : new Error("oops");
      } } } });`,
      { i2c: { chip: { address: 5 } } },
    );
    const app = await puppet(["i2c"], { board });
    const read = (register) => app.call("i2c_read_reg", 0, 5, register, app.buffer(1), 1);
    expect(await read(1)).toBe(-16);
    await expect(read(2)).rejects.toThrow(/The provider .*p.mjs failed: oops/);
  });

  test.each([
    ["export default (", /cannot be imported/],
    ["export const x = 1;", /no function as its default export/],
    ["export default async () => ({});", /does not return its devices/],
    ["export default () => ({ display: {} });", /cannot replace 'display'/],
    [
      "export default () => ({ i2c: { imu: { read() {} } } });",
      /chip 'imu' that hardware.i2c does not/,
    ],
  ])("that says %s is refused", async (source, message) => {
    await expect(puppet([], { board: boardWith(source) })).rejects.toThrow(message);
  });

  test.each([
    ["export default (", /ES module/],
    ['throw new Error("no bus");', /Run it with node/],
  ])("that says %s gets a remedy to suit", async (source, remedy) => {
    const refusal = puppet([], { board: boardWith(source) });
    await expect(refusal).rejects.toMatchObject({ remedy: expect.stringMatching(remedy) });
  });

  test("is not imported by build, audit or boards", async () => {
    const cwd = projectOf(
      { board: "esp32/kit" },
      {
        "targets/esp32/kit/akira.json": {
          hardware: { ...screen(1).hardware, provider: "./p.mjs" },
        },
        "targets/esp32/kit/p.mjs": 'throw new Error("imported");',
        "main.wat": WIDTH_WAT,
      },
    );
    for (const command of ["build", "audit", "boards"]) {
      expect(await akira([command, "."], { cwd })).toMatchObject({ code: 0 });
    }
    expect((await akira(["run", "."], { cwd })).stderr).toMatch(/cannot be imported: imported/);
  });
});

describe.skipIf(!hasClang)("the firefly example", () => {
  const copyOf = (...names) => {
    const folder = scratch();
    const filter = (path) => !path.endsWith("dist");
    for (const name of names) {
      cpSync(join(ROOT, "examples", name), join(folder, name), { recursive: true, filter });
    }
    return folder;
  };

  test.each(["latest", "1.5.8"])(
    "passes its scenarios on both boards under %s",
    async (firmware) => {
      const cwd = copyOf("firefly", "sprite-kit", "badge-board");
      const { stdout, stderr } = await akira(["test", "firefly", "--firmware", firmware], { cwd });
      expect([stdout, stderr]).toEqual([expect.stringContaining("2 passed, 0 failed"), ""]);
    },
  );

  test("builds and runs on the badge installed from a tarball, which the shell takes too", async () => {
    const cwd = copyOf("firefly", "sprite-kit");
    const npm = (...args) =>
      execFileSync("npm", [...args, "--offline", "--silent"], { cwd, encoding: "utf8" });
    writeFileSync(join(cwd, "package.json"), "{}");
    npm("install", "--no-audit", `./${npm("pack", join(ROOT, "examples/badge-board")).trim()}`);
    const board = ["--board", "akira-board-badge"];
    const [boards, run, shell] = await Promise.all([
      akira(["boards"], { cwd }),
      akira(["run", "firefly", ...board, "--fast", "--frames", "2"], { cwd }),
      akira(["shell", ...board, "--fast"], { cwd, input: "akira version\n" }),
    ]);
    expect(boards.stdout).toMatch(/akira-board-badge +A conference badge.*\(package\)\n +160x128/);
    expect(run).toMatchObject({ code: 0, stdout: "firefly on 160x128\n", stderr: "" });
    expect(shell).toMatchObject({ code: 0, stdout: expect.stringContaining("akira-board-badge") });
  });
});
