import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { launch } from "../../index.ts";
import { akira, BIN, scratch, startAkira } from "../support/cli.ts";
import { launched } from "../support/guest.ts";
import { puppet } from "../support/puppet.ts";
import { appsFolder, moduleOf, padded, shellWith } from "./support.ts";

function contentsOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(
    files.map((name) => [name, readFileSync(join(folder, name), "latin1")]),
  );
}

async function filledFolder() {
  const data = scratch();
  const { say, device } = await shellWith(
    { gone: "hello", a: ["ticks", { autostart: true }] },
    { data },
  );
  await say("app install gone sd", "wasm load /apps/a.wasm", "app uninstall gone");
  await say("sim autorestart a on", "settings set k v", "fs write /lfs/f 68 69");
  await device.close();
  return data;
}

test("apps, files and settings are there for a new process, and autostart starts", async () => {
  const input = "app list\nsettings get k\nfs cat /lfs/f\n";
  const { stdout } = await akira(["shell", "--fast", "--data", await filledFolder()], { input });
  expect(stdout).toMatch(
    /^\[00:00:00\.000\] <inf> wasm: Starting app: a\n\[00:00:00\.000\] <inf> app: tick\n.*\n 2: a +1\.0\.0 +RUNNING \d+ bytes \[auto-restart\]\nTotal: 1\n.*\nk = v\n.*\nhi\n/s,
  );
});

test("a new process finds each app's state as a reboot does", async () => {
  const bodies = { ended: "hello", halted: "ticks", broke: "traps", failed: "traps" };
  const apps = await appsFolder({ ...bodies, replaced: "ticks", running: "ticks" });
  const args = ["shell", "--fast", "--apps", apps, "--data", scratch()];
  const states = async (...lines) => {
    const input = [...lines, "app list", "app info failed"].join("\n");
    const { stdout } = await akira(args, { input });
    return stdout.match(/(?<=^ \d: \w+ +\S+ +)[A-Z]+|Crash count: \d/gm).join(" ");
  };
  const start = (name) => [`app install ${name} sd`, `app start ${name}`];
  const expected = "STOPPED STOPPED ERROR FAILED INSTALLED INSTALLED Crash count: 3";
  expect(
    await states(
      ...[...Object.keys(bodies).flatMap(start), "app stop halted"],
      ...["sim autorestart failed on", "app start failed", "kernel sleep 3000"],
      ...[...start("replaced"), "app install replaced sd", ...start("running")],
      ...["app stop running", "app start running", "kernel reboot"],
    ),
  ).toBe(expected);
  expect(await states("app start running")).toBe(expected.replace("INSTALLED C", "RUNNING C"));
  expect(await states()).toBe(expected);
});

test("run neither stores its apps nor starts the stored ones, even of the same name", async () => {
  const data = await filledFolder();
  const before = contentsOf(data);
  const apps = await appsFolder({ a: "hello", b: ["hello", { autostart: true }] });
  for (const app of ["a.wasm", "b.wasm"]) {
    const result = await akira(["run", join(apps, app), "--fast", "--for", "1s", "--data", data]);
    expect(result).toMatchObject({ code: 0, stdout: "hello there\n" });
  }
  expect(contentsOf(data)).toEqual(before);
});

test("what an app installs from the card is kept, and what it only runs is not", async () => {
  const data = scratch({
    "sd/apps/kept.wasm": await moduleOf("hello", "x"),
    "sd/apps/once.wasm": await moduleOf("ticks", "x"),
  });
  const app = await puppet(["app.control"], { data });
  expect(await app.call("app_install_from_sd", "kept")).toBe(2);
  expect(await app.call("app_run_from_sd", "once")).toBe(0);
  await app.device.close();
  expect(await (await launched([], { data })).apps.list()).toMatchObject([{ id: 2, name: "kept" }]);
});

test("a second user of the folder is refused, until the first is killed", async () => {
  const data = scratch();
  const first = startAkira(["shell", "--data", data]);
  await first.printed(/uart/);
  const second = await akira(["run", "examples/hello/hello.wat", "--data", data]);
  expect(second.stderr).toContain(`${data} is in use by another process (pid ${first.child.pid})`);
  expect(second.code).toBe(2);
  first.child.kill("SIGKILL");
  await first.finished;
  const device = await launched([], { data });
  await expect(launch([], { data })).rejects.toThrow("in use by another device");
  await device.close();
  expect(readdirSync(data)).toEqual(["akira-data.json"]);
});

test.runIf(process.platform === "linux")(
  "a lock whose pid has gone to another program is taken over",
  async () => {
    const data = scratch({ [`.lock-${process.ppid}-1-0-0`]: "" });
    await (await launch([], { data })).close();
    expect(readdirSync(data)).toEqual(["akira-data.json"]);
  },
);

const moduleIn = (data) =>
  join(
    data,
    "installed",
    readdirSync(join(data, "installed")).find((name) => name.endsWith(".wasm")),
  );
const edit = (path, from, to) =>
  writeFileSync(path, readFileSync(path, "latin1").replace(from, to), "latin1");

test.each([
  ["of version 2", (data) => edit(join(data, "akira-data.json"), "1", "2")],
  ["akira-data.json is damaged", (data) => writeFileSync(join(data, "akira-data.json"), "")],
  [
    "002.json is damaged: it is not JSON",
    (data) => edit(join(data, "installed/002.json"), /.{20}$/s, ""),
  ],
  ["does not match its checksum", (data) => edit(join(data, "installed/002.json"), "[]", '["*"]')],
  ["has changed", (data) => edit(moduleIn(data), "tick", "tock")],
  ["is missing", (data) => rmSync(moduleIn(data))],
])("a folder is refused with '%s', and left as it is", async (message, damage) => {
  const data = await filledFolder();
  damage(data);
  const before = contentsOf(data);
  await expect(launch([], { data })).rejects.toThrow(message);
  expect(contentsOf(data)).toEqual(before);
});

test.skipIf(process.platform === "win32")(
  "an install that the disk refuses is reported, and the old app stays",
  async () => {
    const data = await filledFolder();
    const before = contentsOf(data);
    const apps = await appsFolder({ a: padded(100) });
    const limited = [
      "-c",
      'ulimit -f 16; exec "$@"',
      "sh",
      process.execPath,
      BIN,
      "shell",
      "--fast",
    ];
    const input = "app install a sd\napp list\n";
    const { stdout, stderr } = spawnSync("sh", [...limited, "--apps", apps, "--data", data], {
      input,
      encoding: "utf8",
    });
    expect(stdout).toMatch(/Install failed \(-27\): a from sd.* 2: a +1\.0\.0 +RUNNING/s);
    expect(stderr).toMatch(/warning: Cannot use .*installed/);
    expect(contentsOf(data)).toEqual(before);
  },
);
