import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { akira } from "../support/cli.ts";
import { appsFolder, BODIES, moduleOf, shellWith } from "./support.ts";

const BAD_APP = `(module (@custom "akira-manifest" "name: bad_app\\nversion: 1.0.0\\ncapabilities: admin\\n")
  (func (export "main")))`;

test("a refused app gives exactly the documented lines", async () => {
  const apps = await appsFolder({}, { "bad_app.wasm": BAD_APP });
  expect(
    await akira(["shell", "--apps", apps], { input: "wasm load /apps/bad_app.wasm\n" }),
  ).toMatchObject({
    code: 0,
    stderr: "",
    stdout: `uart:~$ wasm load /apps/bad_app.wasm
[ERR] Manifest validation failed: unknown capability 'admin'
[ERR] Failed to load app
uart:~$ \n`,
  });
});

test("the tutorial's session logs what the tutorial shows", async () => {
  const apps = await appsFolder({ hello: "hello" });
  const input =
    "kernel sleep 10523\r\n# a remark\r\nwasm load /apps/hello.wasm\r\nwasm start hello";
  const { stdout } = await akira(["shell", "--fast", "--apps", apps], {
    input: Buffer.from(`\ufeff${input}`, "utf16le"),
  });
  expect(stdout).toBe(`uart:~$ kernel sleep 10523
uart:~$ wasm load /apps/hello.wasm
[00:00:10.523] <inf> wasm: Loading app: /apps/hello.wasm
[00:00:10.523] <inf> wasm: App loaded: hello
uart:~$ wasm start hello
[00:00:10.523] <inf> wasm: Starting app: hello
[00:00:10.523] <inf> app: hello there
[00:00:10.523] <inf> wasm: App hello exited
uart:~$ \n`);
});

test.each([[[]], [["--fast"]]])(
  "an endless loop is listed and stopped, with flags %j",
  async (flags) => {
    const apps = await appsFolder({ spins: "spins" });
    const input =
      "wasm load /apps/spins.wasm\napp start spins\nkernel sleep 50\napp list\napp stop spins\nwasm list\n";
    const { code, stdout } = await akira(["shell", "--apps", apps, ...flags], { input });
    expect(stdout).toMatch(/spins +1\.0\.0 +RUNNING[\s\S]*App stopped: spins[\s\S]*STOPPED/);
    expect(code).toBe(0);
  },
);

test("the app commands reply as the firmware does", async () => {
  const { say } = await shellWith({ a: "ticks", b: "ticks", c: "ticks" });
  const { length } = await moduleOf("ticks", "a");
  expect(await say("app scan sd")).toBe("\n=== sd Apps Found ===\n1: a\n2: b\n3: c\nTotal: 3");
  expect(await say("app install a sd")).toBe("Installed 'a' from sd");
  expect(await say("app install z sd")).toBe("Install failed (-2): z from sd");
  expect(await say("app install a usb")).toBe("USB storage support not enabled");
  expect(await say("app start a")).toBe("App started: a");
  expect(await say("app list")).toBe(
    `\n=== Installed Apps ===\n 1: a                1.0.0    RUNNING ${length} bytes\nTotal: 1`,
  );
  expect(await say("app info a")).toBe(
    `\n=== App Info ===\nName: a\nVersion: 1.0.0\nState: RUNNING\nSize: ${length} bytes\nHeap: 16 KB\nStack: 4 KB\nCrash count: 0\nAuto-restart: No`,
  );
  await say("app install b sd", "app install c sd", "akira start b");
  expect(await say("app start c")).toBe("Failed to start app: c  (-16)");
  expect(await say("akira start z")).toBe("Failed to start 'z': -2");
  expect(await say("akira apps")).toMatch(
    /^ID {3}NAME {21}VERSION.*\n---- .*\n1 {4}a .*Total: 3 app\(s\), 2 running$/s,
  );
  expect(await say("akira caps b")).toBe(
    "NAME                      STATE       PERMISSIONS\nb                         RUNNING     0x0010",
  );
  expect(await say("app stop c")).toBe("App stopped: c");
  expect(await say("app restart b")).toBe("App restarted: b");
  expect(await say("app uninstall a")).toBe("App uninstalled: a");
  expect(await say("app stop a")).toBe("Failed to stop app: a");
  expect(await say("app info")).toBe("Usage: app info <name>");
  expect(await say("app install a sd", "app list")).toMatch(/ 1: a .*\n 2: b /);
});

test("wasm load refuses a name that is taken, and app install replaces it", async () => {
  const { say, folder } = await shellWith({ a: "ticks" });
  await say("wasm load /apps/a.wasm", "wasm start a");
  writeFileSync(join(folder, "a.wasm"), await moduleOf("ticks", "a", { version: "2.0.0" }));
  expect(await say("wasm load /apps/a.wasm")).toBe(
    "[ERR] An app named 'a' is already installed\n[ERR] Failed to load app",
  );
  expect(await say("app install a sd", "app list")).toMatch(/ 1: a +2\.0\.0 +INSTALLED/);
  expect(await say("wasm unload a", "wasm list")).toBe("No apps loaded.");
  expect(await say("wasm load /apps/none.wasm")).toMatch(/^\[ERR\] File not found: \/apps\/none/);
});

test("a ninth app is refused", async () => {
  const names = [..."abcdefghi"];
  const { say } = await shellWith(Object.fromEntries(names.map((name) => [name, "hello"])));
  expect(await say(...names.map((name) => `app install ${name} sd`))).toBe(
    "Install failed (-12): i from sd",
  );
});

test("a second autostart is refused by both names, and the first starts at boot", async () => {
  const automatic = (
    name,
  ) => `(module (@custom "akira-manifest" "name: ${name}\\nversion: 1.0.0\\ncapabilities: log\\nautostart: true\\n")
    (import "akira" "sleep_ms" (func $sleep (param i32))) (memory 1)
    (func (export "main") (loop (call $sleep (i32.const 1000)) (br 0))))`;
  const { say, log } = await shellWith(
    {},
    { files: { "a.wat": automatic("first"), "b.wat": automatic("second") } },
  );
  expect(await say("wasm load /apps/a.wat", "wasm load /apps/b.wat")).toMatch(
    /'second' and 'first' both have autostart/,
  );
  expect(await say("app install /apps/b.wat lfs")).toMatch(/^Install failed \(-120\)/);
  expect(log.at(-1)).toMatch(/<err> app_manager: 'b' and 'first' both have autostart/);
  expect(await say("sys reboot 1")).toBe(
    "System will reboot in 1 seconds...\nPress Ctrl+C to abort\nRebooting in 1...",
  );
  expect(await say("wasm status")).toMatch(/first +1\.0\.0 +RUNNING +0 \/ 65536 bytes/);
  expect(await say("kernel uptime")).toBe("Uptime: 0 ms");
});

test("a trap leaves ERROR, and under the restart policy the third leaves FAILED", async () => {
  const { say, log } = await shellWith({ t: "traps" });
  expect(await say("app install t sd", "app start t", "app info t")).toMatch(/ERROR.*count: 0/s);
  expect(log.at(-1)).toMatch(/<err> akira_runtime: WASM exception \(slot 0\): .*unreachable/);
  await say("sim autorestart t on", "app start t", "kernel sleep 1999");
  expect(await say("app info t")).toMatch(/ERROR.*count: 2\nAuto-restart: Yes/s);
  expect(await say("kernel sleep 1", "app list")).toMatch(/FAILED \d+ bytes \[auto-restart\]/);
});

test("an app run from the card is forgotten when it ends", async () => {
  const { say } = await shellWith({ a: "ticks" });
  expect(await say("app run_sd a")).toBe("Running 'a' from SD card");
  expect(await say("app run_sd a")).toBe("'a' is already running from SD");
  expect(await say("app stop a", "app list")).toMatch(/Total: 0/);
  expect(await say("app install a sd", "app run_sd a")).toBe("'a' is installed — use: app start a");
});

test.each([
  ["/SD:/apps/up.wasm", "up sd"],
  ["/lfs/up.wasm", "/lfs/up.wasm lfs"],
])("an app written to %s five bytes a line installs and runs", async (path, source) => {
  const { say, log } = await shellWith();
  const bytes = Buffer.from(await moduleOf("hello", "any"))
    .toString("hex")
    .match(/../g);
  while (bytes.length > 0) {
    expect(await say(`fs write ${path} ${bytes.splice(0, 5).join(" ")}`)).toBe("");
  }
  await say(`app install ${source}`, "app start up");
  expect(log).toContain("[00:00:00.000] <inf> app: hello there");
});

test("firmware 1.5.8 has its own prompt and log, and neither wasm nor lfs", async () => {
  const { say, shell, log } = await shellWith({ a: "hello" }, { firmware: "1.5.8" });
  expect(shell.prompt).toBe("AkiraOS:~$ ");
  expect(await say("wasm list")).toBe("wasm: command not found");
  expect(await say("app install /apps/a.wasm lfs")).toBe("Unknown source 'lfs'. Use sd or usb.");
  await say("app install a sd", "app start a");
  expect(log).toContain("[00:00:00.000] <inf> akira_common_api: hello there");
});

test("the log shows denials, obeys its levels, and keeps an app's text from the terminal", async () => {
  const denied = '(func (export "main") (drop (call $timer_create)))';
  const evil = BODIES.hello.replace("hello there", "\\1b[2J\\0auart:~$ ");
  const { say, log } = await shellWith({ denied, evil });
  await say("app run_sd denied", "app run_sd evil");
  expect(log[1]).toMatch(
    /<wrn> akira_security: Security: capability denied for app denied: timer \(0x00000800\)$/,
  );
  expect(log[4]).toMatch(/app: \\x1b\[2J\\nuart/);
  log.length = 0;
  await say("log disable", "log enable wasm 4", "app run_sd evil");
  expect(log.map((line) => line.split(" ")[2])).toEqual(["wasm:", "wasm:"]);
  expect(await say("log enable inf nope")).toBe("nope: unknown source name.");
});

test("in real time, what a command logs comes before its reply", async () => {
  const apps = await appsFolder({
    waits: '(func (export "main") (loop (drop (call $delay (i32.const 1000))) (br 0)))',
  });
  const cycle = "app start waits\nkernel sleep 6\napp stop waits\n";
  const input = `wasm load /apps/waits.wasm\n${cycle.repeat(5)}`;
  const { stdout } = await akira(["shell", "--apps", apps], { input });
  expect(stdout.match(/Starting app: waits\nApp started/g)).toHaveLength(5);
  expect(stdout.match(/App waits stopped\nApp stopped/g)).toHaveLength(5);
});
