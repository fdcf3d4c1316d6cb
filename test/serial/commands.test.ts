import { spawn } from "node:child_process";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { listBoards } from "../../index.ts";
import { usbPorts } from "../../node/serial/sysfs.ts";
import { recognise } from "../../project/ports.ts";
import { reader } from "../shell/support.ts";
import { akira, BIN, scratch, startAkira } from "../support/cli.ts";
import { openPty } from "./pty.ts";
import { akiraOsBoard, hasSocat, zephyrBoard } from "./support.ts";

test("ports are found without udevadm, and boards are told by their USB numbers", () => {
  const sys = scratch({
    "usb/1-2/idVendor": "2341\n",
    "usb/1-2/idProduct": "0043\n",
    "usb/1-2/manufacturer": "Arduino\n",
    "usb/1-2/1-2.0/tty/ttyACM0/dev": "",
    "tty/tty0/dev": "",
  });
  symlinkSync(join(sys, "usb/1-2/1-2.0/tty/ttyACM0"), join(sys, "tty/ttyACM0"), "junction");
  const ports = [{ path: "/dev/ttyAMA0" }, ...usbPorts(join(sys, "tty"))];
  expect(recognise(ports, listBoards())).toEqual([
    { path: "/dev/ttyACM0", usb: "2341:0043", manufacturer: "Arduino", boards: ["avr/uno"] },
    { path: "/dev/ttyAMA0", boards: [] },
  ]);
});

test("akira ports prints a list, however many there are", async () => {
  const { code, stdout } = await akira(["ports", "--format", "json"]);
  expect([code, Array.isArray(JSON.parse(stdout))]).toEqual([0, true]);
});

describe.runIf(hasSocat)("akira monitor", () => {
  test("sends piped lines, and ends once the board is quiet", async () => {
    const { path } = await akiraOsBoard();
    const { code, stdout } = await akira(["monitor", "--port", path], { input: "akira version\n" });
    expect([code, stdout]).toEqual([0, expect.stringContaining("AkiraOS 1.5.8")]);
  });

  test("takes from the board no faster than its own reader does, and loses nothing", async () => {
    const { path, socat, unplug } = await openPty();
    onTestFinished(unplug);
    const { child, finished } = startAkira(["monitor", "--port", path]);
    child.stdout.pause();
    child.stdin.end("go");
    await once(socat.stdout, "data");
    socat.stdin.write("x".repeat(8e6));
    await sleep(1500);
    expect(socat.stdin.writableLength).toBeGreaterThan(0);
    child.stdout.resume();
    expect((await finished).stdout).toHaveLength(8e6);
  });

  test("exits 3 when the board is unplugged", async () => {
    const { path, unplug } = await zephyrBoard();
    const monitor = startAkira(["monitor", "--port", path]);
    monitor.child.stdin.write("help\r");
    await monitor.printed(/Available commands/);
    await unplug();
    expect(await monitor.finished).toMatchObject({
      code: 3,
      stderr: expect.stringContaining("unplugged"),
    });
  });

  test("on a terminal passes Ctrl-C to the board, and leaves on Ctrl-]", async () => {
    const { path, mock } = await zephyrBoard();
    const env = { ...process.env, NODE: process.execPath, BIN, PORT: path };
    const cwd = scratch({ "go.sh": '"$NODE" "$BIN" monitor --port "$PORT"; echo "exit $?"' });
    const terminal = spawn("socat", ["STDIO", "EXEC:sh go.sh,pty,setsid,ctty,stderr"], {
      cwd,
      env,
    });
    onTestFinished(() => void terminal.kill());
    const until = reader(terminal.stdout);
    await until("Ctrl-] leaves");
    terminal.stdin.write("oops\x03kernel version\r");
    await until("Zephyr version");
    terminal.stdin.write("\x1d");
    await until("exit 0");
    expect(mock.ran).toEqual(["kernel version"]);
  });
});
