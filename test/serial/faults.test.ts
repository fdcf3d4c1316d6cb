import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cannotOpen } from "../../devices/serial/faults.ts";
import { akira, scratch, startAkira } from "../support/cli.ts";
import { launched, wat } from "../support/guest.ts";
import { overlapping } from "../support/overlap.ts";
import { hasSocat, port, zephyrBoard } from "./support.ts";
import { ZephyrMock } from "./zephyr-mock.ts";

const run = (...flags) => akira(["run", "examples/hello/hello.wat", ...flags]);
const failsWith = (code, pattern) => ({ code, stdout: "", stderr: expect.stringMatching(pattern) });

const READER = wat(
  `(data (i32.const 16) "read") (func (export "main") (loop
    (drop (call $gpio_read (i32.const 3))) (drop (call $printf_native (i32.const 16)))
    (drop (call $delay (i32.const 50000))) (br 0)))`,
  { capabilities: ["gpio.read"] },
);

/** A shell that makes sense only while the port is set to this rate. */
async function shellAt(baud) {
  const pty = await port((chunk, send) => {
    const speed = Number(execFileSync("stty", ["-F", pty.path, "speed"]));
    if (speed === baud) mock.receive(chunk);
    else send(Uint8Array.of(0xfe, 0x00, 0x98, 0x80));
  });
  const mock = new ZephyrMock(pty.send);
  return pty;
}

overlapping("faults", () => {
  describe.runIf(hasSocat)("a port that is of no use", () => {
    test("is missing, busy or no port at all", async () => {
      const folder = scratch({ file: "" });
      expect(await run("--port", join(folder, "none"))).toMatchObject(
        failsWith(3, /no serial port.*\n.*akira ports/),
      );
      expect(await run("--port", join(folder, "file"))).toMatchObject(
        failsWith(3, /is not a serial port/),
      );
      const { path } = await zephyrBoard();
      await launched([], { port: path });
      expect(await run("--port", path)).toMatchObject(failsWith(3, /is busy\n.*Close the program/));
    });

    // The tests may run as root, to whom nothing is forbidden.
    test("is forbidden", () => {
      const error = cannotOpen(
        "/dev/lock",
        9600,
        new Error("Error: Permission denied, cannot open /dev/lock"),
      );
      expect(error).toMatchObject({
        kind: "device",
        message: "You are not allowed to open /dev/lock",
      });
      expect(error.remedy).toContain("dialout");
    });

    test("is silent, at the wrong rate, or runs something else", async () => {
      const [silent, slow, sketch] = [
        await port(),
        await shellAt(9600),
        await port((_, send) => send("temperature is 21\r\n")),
      ];
      const results = await Promise.all(
        [silent, slow, sketch].map(({ path }) => run("--port", path)),
      );
      expect(results).toMatchObject([
        failsWith(3, /is silent at 115200 or 57600 baud\n.*StandardFirmata/),
        failsWith(3, /baud rate is probably wrong\n.*--baud/),
        failsWith(3, /does not answer as Firmata or a shell. It says "temperature is 21"/),
      ]);
    });

    test("is not asked for, though its settings are", async () => {
      expect(await run("--baud", "9600")).toMatchObject(failsWith(2, /Give --port/));
      expect(await run("--uart", "2=none")).toMatchObject(failsWith(2, /no UART 2/));
    });
  });

  describe.runIf(hasSocat)("a board", () => {
    test.skipIf(process.platform !== "linux")(
      "is found at its baud rate, or at the one given",
      async () => {
        const found = await launched([], { port: (await shellAt(57_600)).path });
        expect(await found.connection()).toMatchObject({ baud: 57_600 });
        expect(
          await run("--port", (await shellAt(9600)).path, "--baud", "9600", "--protocol", "zephyr"),
        ).toMatchObject({
          code: 0,
          stderr: expect.stringContaining("at 9600 baud"),
        });
      },
    );

    test("that falls silent ends the run, though the app asks nothing of it", async () => {
      const { path, mock } = await zephyrBoard();
      const device = await launched([], { port: path });
      mock.receive = () => {};
      await expect(device.advance("30s")).rejects.toThrow("stopped answering for 2s");
    });

    test("that is unplugged just as it speaks is missed", async () => {
      const { path, send, unplug } = await zephyrBoard();
      const device = await launched([], { port: path });
      send("last words");
      await unplug();
      await expect(device.advance("30s")).rejects.toThrow("was unplugged");
    });

    test("that is being waited for does not keep Ctrl-C from ending the run", async () => {
      const { path, unplug } = await zephyrBoard();
      const running = startAkira(["run", "app.wat", "--port", path, "--reconnect"], {
        cwd: scratch({ "app.wat": READER }),
      });
      await running.printed(/^read$/m);
      await unplug();
      await running.printed(/Waiting for it/);
      running.child.kill("SIGINT");
      expect((await running.finished).code).toBe(130);
    });
  });
});
