import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { examineBoard } from "../../cli/doctor/board.ts";
import { checkAccess, checkNode } from "../../cli/doctor/computer.ts";
import { akira, scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { program } from "../support/needs.ts";
import { bytesOf, readWireLog } from "./replay.ts";
import { akiraOsBoard, hasSocat, port, zephyrBoard } from "./support.ts";

describe("akira doctor, without a port", () => {
  async function checks(options) {
    const { code, stdout } = await akira(["doctor", "--format", "json"], options);
    return { code, ...Object.fromEntries(JSON.parse(stdout).map((check) => [check.name, check])) };
  }

  test("gives the remedy for each program that is missing, and still passes", async () => {
    const cwd = scratch();
    const env = {
      PATH: cwd,
      HOME: cwd,
      WASI_SYSROOT: cwd,
      CC: "",
      WASI_SDK_PATH: "",
      CARGO: "",
      LLDB: "",
    };
    const found = await checks({ cwd, env });
    expect(found).toMatchObject({ code: 0, node: { status: "ok" } });
    for (const name of ["clang", "wasi-libc", "asc", "cargo", "lldb", "socat"]) {
      expect(found[name]).toMatchObject({
        status: "missing",
        remedy: expect.stringMatching(/install|correct/i),
      });
    }
  });

  test.runIf(program("clang") && hasSocat)(
    "tries clang, and finds a project's own asc",
    async () => {
      const cwd = scratch({
        "node_modules/assemblyscript/package.json": "{}",
        "apple-clang": "#!/bin/sh\necho 'No available targets are compatible' >&2; exit 1",
      });
      chmodSync(join(cwd, "apple-clang"), 0o755);
      const quick = { CARGO: "none", LLDB: "none" };
      expect(await checks({ cwd, env: quick })).toMatchObject({
        clang: { status: "ok" },
        asc: { status: "ok" },
        socat: { status: "ok" },
      });
      const { stdout } = await akira(["doctor"], {
        cwd,
        env: { ...quick, CC: join(cwd, "apple-clang") },
      });
      expect(stdout).toMatch(
        /missing +clang +.+ cannot compile to WebAssembly\n +It is needed for C/,
      );
    },
  );

  test("fails on an old Node, and on a port that may not be opened", async () => {
    expect(() => checkNode("20.9.0")).toThrow("too old");
    expect(checkNode("100.0.0")).toBe("100.0.0");
    const ports = [{ path: "/dev/ttyACM0", usb: "2341:0043" }, { path: "/dev/ttyS0" }];
    const refuse = (path) => {
      throw new Error(`EACCES: permission denied, access '${path}'`);
    };
    expect(await checkAccess(ports, () => {})).toEqual({ status: "ok", detail: "/dev/ttyACM0" });
    expect(await checkAccess(ports, refuse)).toMatchObject({
      status: "failed",
      remedy: expect.stringContaining("dialout"),
    });
    expect(await checkAccess([], refuse)).toMatchObject({ status: "missing" });
  });
});

describe.runIf(hasSocat)("akira doctor, with a port", () => {
  const writer = (pin) =>
    wat(
      `(func (export "main") (drop (call $gpio_write (i32.const 33) (i32.const 1)))
        (drop (call $gpio_write ${pin} (i32.const 1))))`,
      { capabilities: ["gpio.write"] },
    );

  test("shows a Zephyr board and where an app's pins go, and sends only queries", async () => {
    const [{ path, mock }, cwd] = [
      await zephyrBoard(),
      scratch({ "app.wat": writer("(i32.const 30)") }),
    ];
    const { code, stdout } = await akira(["doctor", "app.wat", "--port", path], { cwd });
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/^Zephyr 4.3.0 on .*take [\d.]+ ms/s),
    ]);
    expect(stdout).toContain(
      ":\n  33 is gpio@50000300 pin 1\n  Not on the board, and so simulated: 30\n",
    );
    const queries =
      /^(shell echo on|help|kernel version|device list|gpio info \S+|sensor get \S+)$/;
    expect(mock.ran.filter((line) => !queries.test(line))).toEqual([]);
  });

  test("shows every pin of an app that computes one, and refuses what is no app", async () => {
    const { path } = await zephyrBoard();
    const folder = scratch({
      "app.wat": writer("(call $gpio_read (i32.const 1))"),
      "bad.wasm": "x",
    });
    expect((await examineBoard({ port: path }, join(folder, "app.wat"))).pins).toHaveLength(49);
    await expect(examineBoard({ port: path }, join(folder, "bad.wasm"))).rejects.toThrow(
      "bad.wasm",
    );
  });

  test("sends AkiraOS only queries", async () => {
    const [{ path }, wireLog] = [await akiraOsBoard(), join(scratch(), "w.jsonl")];
    expect(await examineBoard({ port: path, wireLog })).toMatchObject({ protocol: "akiraos" });
    const lines = bytesOf(readWireLog(wireLog)[0], "sent")
      .replace(/[^ -~\r]|"/g, "")
      .split("\r");
    expect(lines.filter(Boolean)).toEqual([
      ...["shell echo on", "help", "akira version"],
      ...["display info", "rf status", "rf rssi"],
    ]);
  });

  test("exits 3 when the board goes", async () => {
    const board = await port(() => void board.unplug());
    expect(await akira(["doctor", "--port", board.path])).toMatchObject({ code: 3, stdout: "" });
  });
});
