import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratch, startAkira } from "../../support/cli.ts";
import { wat } from "../../support/guest.ts";
import { puppet } from "../../support/puppet.ts";

const ALL = ["storage.read", "storage.write", "fs.read", "fs.write", "settings.*"];

async function save(app, path, text) {
  const fd = await app.call("storage_open", path, 1);
  if (fd < 0) return fd;
  const result = await app.call("storage_write", fd, text, text.length);
  await app.call("storage_close", fd);
  return result;
}

async function contents({ device }, path) {
  const bytes = await device.send("files", { action: "read", app: "puppet", path });
  return bytes && Buffer.from(bytes).toString();
}

describe.each(["memory", "disk"])("in %s", (place) => {
  const start = (capabilities = ALL, options = {}) =>
    puppet(capabilities, { data: place === "disk" ? scratch() : undefined, ...options });

  test.each([undefined, "1.5.8"])(
    "fs_* writes, seeks and reads under firmware %s",
    async (firmware) => {
      const app = await start(["*"], { firmware });
      const out = app.buffer(32);
      expect(await app.call("fs_open", "dir/a", 4 | 8)).toBe(-2);
      expect([await app.call("fs_mkdir", "dir"), await app.call("fs_mkdir", "dir")]).toEqual([
        0, -17,
      ]);
      const fd = await app.call("fs_open", "dir/a", 4 | 8);
      expect(await app.call("fs_write", fd, "abcdef", 6)).toBe(6);
      expect(await app.call("fs_seek", fd, -4, 2)).toBe(0);
      await app.call("fs_write", fd, "X", 1);
      expect([await app.call("fs_tell", fd), await app.call("fs_read", fd, out, 32)]).toEqual([
        3, 3,
      ]);
      expect(await app.call("fs_seek", fd, -7, 1)).toBe(-22);
      await app.call("fs_close", fd);
      await app.call("fs_write", await app.call("fs_open", "dir/a", 1 | 2), "!", 1);
      expect(await contents(app, "dir/a")).toBe("abXdef!");
      expect(await app.call("fs_write", await app.call("fs_open", "dir/a", 0), "!", 1)).toBe(-13);

      await app.call("fs_stat", "dir/a", out);
      expect((await app.read(out, 5)).toString("hex")).toBe("0700000000");
      expect([await app.call("fs_readdir", "dir", out, 32), await app.text(out)]).toEqual([
        1,
        "a\n",
      ]);
      expect(await app.call("fs_unlink", "dir")).toBe(-90);
      expect([await app.call("fs_unlink", "dir/a"), await app.call("fs_unlink", "dir")]).toEqual([
        0, 0,
      ]);
    },
  );

  test("module akira reaches the same files under /data/<app>/, and no others", async () => {
    const app = await start();
    const out = app.buffer(32);
    await save(app, "b", "a longer text");
    expect(await app.call("akira.fs_write", "/data/puppet/b", "short", 5)).toBe(5);
    expect(await app.call("akira.fs_write", "/data/puppet/a", "", 0)).toBe(0);
    expect([
      await app.call("akira.fs_read", "/data/puppet/b", out, 4),
      await app.text(out),
    ]).toEqual([4, "shor"]);
    expect([await app.call("akira.fs_list", "/data/puppet", out, 9), await app.text(out)]).toEqual([
      2,
      "a\nb\n",
    ]);
    await app.call("akira.fs_stat", "/data/puppet/b", out);
    expect((await app.read(out, 4)).readUint32LE()).toBe(5);
    expect(await app.call("akira.fs_delete", "/data/puppet/a")).toBe(0);
    expect(await app.call("akira.fs_write", "/data/puppet2/b", "x", 1)).toBe(-13);
    expect(await app.call("akira.fs_write", "/data/puppet/../b", "x", 1)).toBe(-22);
    expect(await app.call("akira.fs_write", "/data/puppet/no/b", "x", 1)).toBe(-2);
    expect(await app.device.inspect("files")).toEqual([{ app: "puppet", path: "b", size: 5 }]);
  });

  test("an app that may only read can change nothing", async () => {
    const app = await start(["storage.read", "fs.read"]);
    for (const flags of [1, 2, 4, 8, 16]) expect(await app.call("fs_open", "a", flags)).toBe(-1);
    expect(await app.call("storage_open", "new/a", 0)).toBe(-2);
    expect(await app.call("fs_readdir", "", app.buffer(16), 16)).toBe(0);
  });

  test("full storage refuses writes until there is room again", async () => {
    const { hardware } = (await start()).device;
    const app = await start(ALL, {
      hardware: { ...hardware, memory: { ...hardware.memory, storage: 10 } },
    });
    await app.device.send("files", { action: "put", app: "other", path: "x/y", data: "123456" });
    expect([await save(app, "a", "12345"), await save(app, "a", "1234")]).toEqual([-28, 4]);
    await app.device.send("files", { action: "remove", app: "other", path: "x/y" });
    await app.device.send("files", { action: "fault", full: true });
    expect(await app.call("akira.fs_write", "/data/puppet/a", "x", 1)).toBe(-28);
    await app.device.send("files", { action: "fault", full: false });
    expect(await save(app, "b", "123456")).toBe(6);
  });
});

describe("the data folder", () => {
  test("files and settings are there for the next run", async () => {
    const data = scratch();
    const first = await puppet(ALL, { data });
    await save(first, "notes/a:b.txt", "kept");
    await first.call("settings_set", "__proto__", Uint8Array.of(0xff, 0x41, 0));
    await first.device.close();

    const second = await puppet(ALL, { data });
    const out = second.buffer(8);
    expect(await contents(second, "notes/a:b.txt")).toBe("kept");
    expect(await second.call("settings_get", "__proto__", out, 8)).toBe(0);
    expect([...(await second.read(out, 3))]).toEqual([0xff, 0x41, 0]);
  });

  test("no symbolic link leads out of an app's folder", async () => {
    const outside = scratch({ "private.txt": "private" });
    const data = scratch({ "apps/puppet/own": "" });
    symlinkSync(outside, join(data, "apps/puppet/folder"), "junction");
    symlinkSync(join(outside, "private.txt"), join(data, "apps/puppet/file"));
    symlinkSync(join(outside, "new.txt"), join(data, "apps/puppet/dangling"));
    const app = await puppet(ALL, { data });
    for (const path of ["file", "dangling", "folder/private.txt", "folder/new.txt"]) {
      expect([await app.call("storage_open", path, 0), await save(app, path, "x")]).toEqual([
        -13, -13,
      ]);
      expect(await app.call("storage_delete", path)).toBe(-13);
    }
    expect(await app.call("fs_readdir", "", app.buffer(64), 64)).toBe(1);
    expect(readdirSync(outside)).toEqual(["private.txt"]);
    expect(readFileSync(join(outside, "private.txt"), "utf8")).toBe("private");
  });

  test("no app name leads out of apps/", async () => {
    const data = scratch();
    const { device } = await puppet([], { data });
    const names = ["..", ".", "../up", "..\\up", "/root", ""];
    for (const app of names) {
      await device.send("files", { action: "put", app, path: "f", data: app });
    }
    expect(readdirSync(data)).toEqual([
      expect.stringMatching(/^\.lock-/),
      "akira-data.json",
      "apps",
    ]);
    expect(readdirSync(join(data, "apps"))).toHaveLength(names.length);
  });

  test.each(["SIGINT", "SIGKILL"])(
    "%s loses no acknowledged write, and empties no file",
    async (signal) => {
      const body = `(data (i32.const 16) "new\\00") (data (i32.const 32) "old\\00")
      (func (export "main")
        (drop (call $storage_write (call $storage_open (i32.const 16) (i32.const 1)) (i32.const 16) (i32.const 3)))
        (drop (call $settings_set (i32.const 16) (i32.const 32)))
        (drop (call $storage_open (i32.const 32) (i32.const 1)))
        (drop (call $printf_native (i32.const 16)))
        (loop (drop (call $delay (i32.const 1000))) (br 0)))`;
      const cwd = scratch({
        "app.wat": wat(body, { capabilities: ALL }),
        "d/apps/guest/old": "saved",
      });
      const run = startAkira(["run", "app.wat", "--data", "d"], { cwd });
      await run.printed(/^new$/m);
      run.child.kill(signal);
      await run.finished;
      const read = (path) => readFileSync(join(cwd, "d", path), "utf8");
      expect([read("apps/guest/new"), read("apps/guest/old")]).toEqual(["new", "saved"]);
      expect(JSON.parse(read("settings.json"))).toEqual({ version: 1, settings: { new: "old" } });
    },
  );

  test.each(["{", '{"version": 2, "settings": {}}', "null"])(
    "a settings file of %s is refused and left alone",
    async (text) => {
      const data = scratch({ "settings.json": text });
      await expect(puppet(ALL, { data })).rejects.toThrow(/settings\.json/);
      expect(existsSync(join(data, "settings.json"))).toBe(true);
    },
  );
});

test("the settings store takes 256 keys, and a buffer outside memory traps", async () => {
  const app = await puppet(ALL);
  for (let key = 0; key < 256; key++) {
    await app.device.send("settings", { key: `${key}`, value: "v" });
  }
  expect([
    await app.call("settings_set", "more", "v"),
    await app.call("settings_set", "7", "w"),
  ]).toEqual([-28, 0]);
  expect((await app.device.inspect("settings"))[7]).toBe("w");
  await expect(app.call("settings_get", "7", -8, 4)).rejects.toThrow("out of bounds");
});
