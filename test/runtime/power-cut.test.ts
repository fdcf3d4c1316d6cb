import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { launchTogether } from "../../index.ts";
import { Random } from "../../support/random.ts";
import { scratch } from "../support/cli.ts";
import { guest, launched } from "../support/guest.ts";
import { puppet, puppetApp } from "../support/puppet.ts";

const [WRITE, APPEND] = [1, 2];
const READ_WRITE_CREATE = 4 | 8;

async function write(app, path, mode, text) {
  const fd = await app.call("storage_open", path, mode);
  if (text) await app.call("storage_write", fd, text, text.length);
  return fd;
}

async function save(app, path, text) {
  await app.call("storage_close", await write(app, path, WRITE, text));
}

async function filesOf(device) {
  const files = {};
  for (const { app, path } of await device.inspect("files")) {
    files[path] = String(Buffer.from(await device.send("files", { action: "read", app, path })));
  }
  return files;
}

describe.each([
  ["in memory", undefined],
  ["on disk", undefined],
  ["in memory", "1.5.8"],
])("%s, under firmware %s", (place, firmware) => {
  const start = () =>
    puppet(["*"], { firmware, data: place === "on disk" ? scratch() : undefined });

  async function halfDone() {
    const app = await start();
    for (const path of ["appended", "replaced", "emptied", "removed"]) await save(app, path, "old");
    await write(app, "appended", APPEND, "+new");
    await write(app, "replaced", WRITE, "n");
    await write(app, "emptied", WRITE);
    await write(app, "created", WRITE, "new");
    await app.call("storage_delete", "removed");
    await app.call("settings_set", "key", "value");
    return app.device;
  }

  test("a cut leaves each file as of its last close, and a new one empty", async () => {
    const device = await halfDone();
    await device.cutPower();
    expect(await filesOf(device)).toEqual({
      appended: "old",
      replaced: "old",
      emptied: "old",
      created: "",
    });
    expect(await device.inspect("settings")).toEqual({ key: "value" });
    expect((await device.storage.room({ area: "apps", path: "" })).used).toBe(9);
  });

  test("a reboot keeps every write, and a later cut does not take them back", async () => {
    const device = await halfDone();
    await device.reboot();
    await device.cutPower();
    expect(await filesOf(device)).toEqual({
      appended: "old+new",
      replaced: "n",
      emptied: "old",
      created: "new",
    });
  });

  test("writes all over a large file are undone, whichever blocks they cross", async () => {
    const app = await start();
    const random = new Random(7);
    const before = Array.from({ length: 20_000 }, () => "abcdefg"[random.below(7)]).join("");
    await app.device.send("files", { action: "put", app: "puppet", path: "big", data: before });
    const fd = await app.call("fs_open", "big", READ_WRITE_CREATE);
    for (const position of [4090, 19_990, 30_000, 8192, 4000, random.below(20_000)]) {
      await app.call("fs_seek", fd, position, 0);
      await app.call("fs_write", fd, "X".repeat(200), 200);
    }
    await app.device.cutPower();
    expect((await filesOf(app.device)).big).toBe(before);
  });
});

test("a data folder has each write at once, and loses it to a cut", async () => {
  const data = scratch();
  const app = await puppet(["*"], { data });
  const stored = () => readFileSync(join(data, "apps/puppet/log"), "utf8");
  await write(app, "log", APPEND, "one");
  expect(stored()).toBe("one");
  await app.device.cutPower();
  expect(stored()).toBe("");
});

test("the files of an app that has ended are still not closed", async () => {
  const app = await puppet(["*"]);
  await save(app, "log", "old");
  await write(app, "log", APPEND, "+new");
  await app.device.apps.restart("puppet");
  expect(await filesOf(app.device)).toEqual({ log: "old+new" });
  await app.device.cutPower();
  expect(await filesOf(app.device)).toEqual({ log: "old" });
});

test("a cut restores a file though storage is full, and leaves one that was stored from outside", async () => {
  const app = await puppet(["*"]);
  const { device } = app;
  for (const path of ["shrunk", "put", "shell"]) {
    await save(app, path, "old and long");
    await write(app, path, WRITE, "n");
  }
  await device.send("files", { action: "put", app: "puppet", path: "put", data: "given" });
  await device.storage.replace({ area: "apps", path: "puppet/shell" }, Buffer.from("given"));
  await device.send("files", { action: "fault", full: true });
  await device.cutPower();
  expect(await filesOf(device)).toEqual({ shrunk: "old and long", put: "given", shell: "given" });
});

test("only writes that are over a second old are worth a warning", async () => {
  const app = await puppet(["*"]);
  const { device } = app;
  await write(app, "old", APPEND, "x");
  const refused = await write(app, "refused", APPEND);
  await device.send("files", { action: "fault", full: true });
  expect(await app.call("storage_write", refused, "x", 1)).toBe(-28);
  await device.send("files", { action: "fault", full: false });
  await device.advance("2s");
  await write(app, "fresh", APPEND, "x");
  await device.cutPower();
  expect(device.warnings).toMatchObject([
    { code: "writes-lost", message: expect.stringContaining("written to old,") },
  ]);
});

test("a cut loses pins, the clocks and a sensor chip's set-up, which a reboot keeps", async () => {
  const app = await puppet(["*"], { uptime: "1h" });
  const { device } = app;
  const control = async () =>
    (await device.inspect("i2c")).find(({ address }) => address === 0x6a).registers[0x10];
  await device.send("i2c", { address: 0x6a, model: "lsm6ds3", registers: { 16: 0x40 } });
  await app.call("gpio_configure", 12, 2);
  await app.call("gpio_write", 12, 1);
  await app.call("rtc_set_unix_time", 1000);
  expect(await device.pin(12)).toBe(1);
  await device.cutPower();
  expect([await device.pin(12), await control(), await app.call("rtc_get_unix_time")]).toEqual([
    0, 0, 0,
  ]);
  expect(await app.call("rtc_get_uptime_ms")).toBeLessThan(10);
  await device.send("i2c", { address: 0x6a, registers: { 16: 0x40 } });
  await device.reboot();
  expect(await control()).toBe(0x40);
});

describe("an armed cut", () => {
  /** Logs a dot after each call. It does nothing unless the uptime is a minute or more. */
  const saver = () =>
    guest(
      `(data (i32.const 16) "dir/a\\00.\\00k\\00")
      (func $dot (drop (call $printf_native (i32.const 22))))
      (func (export "main") (local $fd i32)
        (if (i32.lt_u (call $rtc_get_uptime_ms) (i32.const 60000)) (then return))
        (local.set $fd (call $storage_open (i32.const 16) (i32.const 1))) (call $dot)
        (drop (call $storage_write (local.get $fd) (i32.const 16) (i32.const 3))) (call $dot)
        (call $storage_close (local.get $fd)) (call $dot)
        (call $storage_close (call $storage_open (i32.const 16) (i32.const 0)))
        (drop (call $settings_set (i32.const 24) (i32.const 22))) (call $dot)
        (drop (call $settings_set (i32.const 24) (i32.const 22)))
        (drop (call $storage_delete (i32.const 16))) (call $dot)
        (drop (call $storage_delete (i32.const 16)))
        (drop (call $settings_delete (i32.const 24))) (call $dot))`,
      { capabilities: ["*"] },
    );

  test.each([
    [1, "mkdir", 0, {}, {}],
    [2, "create", 0, { "dir/a": "" }, {}],
    [3, "write", 1, { "dir/a": "" }, {}],
    [4, "close", 2, { "dir/a": "dir" }, {}],
    [5, "set", 3, { "dir/a": "dir" }, { k: "." }],
    [6, "remove", 4, {}, { k: "." }],
    [7, "delete", 5, {}, {}],
  ])(
    "after change %i, a %s, lets the app do nothing more",
    async (count, action, dots, files, settings) => {
      for (const options of [{}, { time: "real" }, { deviceTime: true }]) {
        const device = await launched(saver(), { uptime: "1h", ...options });
        const actions = [];
        device.on("flash", (event) => actions.push(event.action));
        await device.cutPowerAfter(count);
        await device.waitFor(["reboot"], () => device.power.cuts || undefined);
        expect([actions[count - 1], device.logs.length]).toEqual([action, dots]);
        expect(actions).toHaveLength(count);
        expect([await filesOf(device), await device.inspect("settings")]).toEqual([
          files,
          settings,
        ]);
      }
    },
  );

  test("that never comes makes close throw, unless it is called off", async () => {
    const [missed, calledOff] = [
      await launched(saver(), { uptime: "1h" }),
      await launched(saver(), { uptime: "1h" }),
    ];
    for (const device of [missed, calledOff]) {
      await device.cutPowerAfter(10);
      await device.os.setSetting("outside", "1");
      await device.run();
    }
    await expect(missed.cutPowerAfter(1)).rejects.toThrow("already armed");
    await expect(missed.close()).rejects.toThrow("never came: it saw 7 of its 10 changes");
    expect(await calledOff.cutPowerAfter(0)).toBe(3);
    await calledOff.close();
  });

  test("on another board is missed just as loudly", async () => {
    const apps = await puppetApp([]);
    const [first, second] = await launchTogether([{ apps }, { apps }]);
    await second.cutPowerAfter(1);
    await expect(first.close()).rejects.toThrow("never came");
  });

  test.each([-1, 1.5, "2", undefined, 2 ** 40])("refuses a count of %s", async (count) => {
    const { device } = await puppet();
    await expect(device.cutPowerAfter(count)).rejects.toThrow("cannot be cut after");
  });
});
