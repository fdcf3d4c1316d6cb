import { spawn } from "node:child_process";
import { once } from "node:events";
import { lstatSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { SerialPort } from "serialport";
import { describe, expect, onTestFinished, test } from "vitest";
import { BIN, scratch } from "../support/cli.ts";
import { program } from "../support/needs.ts";
import { appsFolder, reader, serving } from "./support.ts";

const [socat, picocom] = [program("socat"), program("picocom")];
const PROMPT = "\x1b[1;32muart:~$ \x1b[m";
const SERIAL = /Serial port: (.*)\n/;
const TCP = /tcp:\/\/127\.0\.0\.1:(\d+)\n/;

function started(command, args, options) {
  // On SIGTERM picocom signals its whole process group, so it needs one of its own.
  const child = spawn(command, args, { ...options, detached: true });
  onTestFinished(() => void child.kill());
  return { child, until: reader(child.stdout), type: (text) => child.stdin.write(text) };
}

async function overTcp(args = []) {
  const { address } = await serving(["--tcp", "0", ...args], TCP);
  const open = async () => {
    const socket = connect(Number(address), "127.0.0.1").on("error", () => {});
    onTestFinished(() => void socket.destroy());
    const until = reader(socket);
    await until(PROMPT);
    return { socket, until, type: (text) => socket.write(text) };
  };
  return { ...(await open()), open };
}

describe.runIf(socat)("--pty", () => {
  test("node-serialport gets echo, CR LF and colours, and can open the port again", async () => {
    const link = join(scratch(), "board");
    const shell = await serving(["--pty", link], SERIAL);
    for (const ending of ["\r", "\r\n", "\n"]) {
      const port = new SerialPort({ path: link, baudRate: 115_200 });
      const until = reader(port);
      port.write(`kernel version${ending}nope${ending}`);
      await until("kernel version");
      expect(await until(`found\x1b[m\r\n${PROMPT}`)).toBe(
        `\r\nZephyr version 4.3.0\r\n${PROMPT}nope\r\n\x1b[1;31mnope: command not found\x1b[m\r\n${PROMPT}`,
      );
      await new Promise((resolve) => port.close(resolve));
    }
    shell.child.kill("SIGINT");
    expect((await shell.finished).code).toBe(130);
    expect(lstatSync(link, { throwIfNoEntry: false })).toBeUndefined();
  });

  test.runIf(picocom)("picocom completes, loads and runs an app", async () => {
    const { address } = await serving(
      ["--pty", "--apps", await appsFolder({ hello: "hello" })],
      SERIAL,
    );
    const { until, type } = started(picocom, ["-b", "115200", address]);
    await until("Terminal ready");
    type("wa\tlo\t/a\th\t\rwasm star\t\t\r");
    await until("wasm load /apps/hello.wasm \r\n");
    expect(await until("exited\r\n")).toMatch(/wasm start hello \r\n.*<inf> app: hello there\r\n/s);
  });

  test("on the user's own terminal Ctrl-C ends a wait, and Ctrl-D the shell", async () => {
    const env = { ...process.env, TERM: "xterm", NO_COLOR: "1", NODE: process.execPath, BIN };
    const { child, until, type } = started(
      socat,
      ["STDIO", 'SYSTEM:\\"$NODE\\" \\"$BIN\\" shell; echo left $?,pty,setsid,ctty'],
      { env },
    );
    expect(await until("$ ")).toBe("uart:~$ ");
    type("sys reboot 60\r");
    await until("Rebooting in 60");
    type("\x03");
    await until("uart:~$ ");
    type("\x04");
    await until("left 0");
    await once(child, "close");
  });
});

test("without socat, --pty says so and offers the shell on TCP", async () => {
  const shell = await serving(["--pty"], TCP, { env: { PATH: scratch() } });
  expect(shell.output.stderr).toMatch(/needs socat, which is not installed/);
  const socket = connect(Number(shell.address), "127.0.0.1");
  expect(await reader(socket.end("fs pwd\n"))(`/\r\n`)).toBe(`${PROMPT}fs pwd\r\n/\r\n`);
});

test("a line can be edited, recalled and abandoned", async () => {
  const { until, type } = await overTcp();
  type("ettings set k junk\x17vx\x7f\x01s\r");
  await until("✅ Set k = v\r\n");
  type("nope\x03\x1b[A\x1b[D\x1b[3~w\r");
  expect(await until("✅ Set k = w\r\n")).not.toContain("not found");
  type("app s\t");
  await until(`\r\n  start  stop  scan\r\n${PROMPT}app s`);
});

test("as on a board, the echo breaks at column 80 and the excess of a line is dropped", async () => {
  const { until, type } = await overTcp();
  type(`${"x".repeat(200)}\r`);
  expect(await until(":")).toBe(
    `${"x".repeat(72)}\r\n${"x".repeat(55)}\r\n\x1b[1;31m${"x".repeat(127)}:`,
  );
});

test("a log line erases the line being typed, and puts it back", async () => {
  const { until, type, open } = await overTcp([
    "--fast",
    "--apps",
    await appsFolder({ hello: "hello" }),
  ]);
  type("app lst\x02\x02");
  await until("\x1b[1D\x1b[1D");
  (await open()).type("app run_sd hello\r");
  expect(await until("\x1b[2D")).toBe(
    `\x1b[13D\x1b[J[00:00:00.000] <inf> wasm: Starting app: hello\r\n${PROMPT}app lst\x1b[2D`,
  );
  type("i\r");
  await until("=== Installed Apps ===");
});

test("the body of an HTTP request is not taken for commands", async () => {
  const { socket, type, open } = await overTcp();
  type("POST / HTTP/1.1\r\n\r\nsettings set k v\r\n");
  await new Promise((resolve) => socket.on("close", resolve));
  const second = await open();
  second.type("settings get k\r");
  expect(await second.until(PROMPT)).toContain("Key not found");
});
