import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { deploy } from "../../index.ts";
import { openPort } from "../../node/serial/open-port.ts";
import { LineMask, withoutSecrets } from "../../node/serial/secrets.ts";
import { moduleOf } from "../shell/support.ts";
import { akira, scratch, startAkira } from "../support/cli.ts";
import { fuzz } from "../support/fuzz.ts";
import { wat } from "../support/guest.ts";
import { puppet } from "../support/puppet.ts";
import { bytesOf, readWireLog, replaying } from "./replay.ts";
import { akiraOsBoard, EVERYTHING, hasSocat, port, zephyrBoard } from "./support.ts";

const newLog = () => join(scratch(), "wire.jsonl");

test.each([
  ["settings set api/token s3cret\rapp list\r", "settings set api/token ******\rapp list\r"],
  ["settings set_wifi home s3cret\r", "settings set_wifi ***********\r"],
  ["\x1b[1mwifi/psk = s3cret\x1b[m\r\nok", "\x1b[1mwifi/psk ********\x1b[m\r\nok"],
  [`${"x".repeat(70)} token s3c\r\nret\r\nok`, `${"x".repeat(70)} token ***\r\n***\r\nok`],
  ["fs rm /lfs/token_ring.wasm\r", "fs rm /lfs/token_ring.wasm\r"],
])("%j is logged as %j, however it is split", (text, masked) => {
  const property = fc.property(fc.nat(text.length), (at) => {
    const mask = new LineMask(true);
    expect(mask.apply(text.slice(0, at)) + mask.apply(text.slice(at))).toBe(masked);
  });
  fc.assert(property, fuzz(20));
});

test("a known token is masked even where the shell breaks its echo", () => {
  expect(withoutSecrets(["a s+s\r", "\name b"], ["s+same"])).toEqual(["a ***\r", "\n*** b"]);
});

describe.runIf(hasSocat)("a wire log", () => {
  test("of a run is replayed with no board, and a different run is told apart", async () => {
    const reader = (channel) =>
      wat(`(func (export "main") (result i32) (call $adc_read (i32.const ${channel})))`, {
        capabilities: ["adc"],
      });
    const [board, cwd] = [await zephyrBoard(), scratch({ "app.wat": reader(2) })];
    const run = await akira(["run", "app.wat", "--port", board.path, "--wire-log", "w.jsonl"], {
      cwd,
    });
    await board.unplug();
    const [opening] = readWireLog(join(cwd, "w.jsonl"));
    const times = opening.events.map(({ ms }) => ms);
    expect([run.code, opening.baud, opening.events.at(-1).closed]).toEqual([0, 115_200, true]);
    expect(times).toEqual(times.toSorted((a, b) => a - b));

    const same = await replaying(opening);
    const app = await puppet(EVERYTHING, { port: same.path });
    expect(await app.call("adc_read", 2)).toBe(1002);
    await app.device.close();
    expect([same.difference, same.isFinished()]).toEqual([undefined, true]);

    const other = await replaying(opening);
    const stray = await puppet(EVERYTHING, { port: other.path });
    await stray.call("adc_read", 1).catch(() => undefined);
    expect(other.difference).toEqual({
      expected: "adc adc@40007000 channel id 2\r",
      sent: "adc adc@40007000 channel id 1\r",
    });
  });

  test("of a deployment is replayed, and an app's UART is logged too", async () => {
    const [{ path }, wireLog] = [await akiraOsBoard(), newLog()];
    const app = join(scratch({ "app.wasm": await moduleOf("hello", "greeter") }), "app.wasm");
    await deploy(app, { port: path, wireLog });
    const modem = await port();
    const talker = await puppet(EVERYTHING, { uart: { 0: modem.path }, wireLog });
    await talker.call("uart_open", 0, 9600);
    await talker.call("uart_write", 0, Uint8Array.of(0, 0x9b, 0xff), 3);
    const [deployment, uart] = readWireLog(wireLog);
    expect([uart.port, uart.baud, bytesOf(uart, "sent")]).toEqual([modem.path, 9600, "\0\x9b\xff"]);
    expect(readFileSync(wireLog, "latin1")).toMatch(/^[ -~\n]+$/);
    const replay = await replaying(deployment);
    expect(await deploy(app, { port: replay.path })).toMatchObject({ name: "greeter" });
  });

  test("is whole after the process is killed, and holds no token or password", async () => {
    const [{ path }, wireLog] = [await zephyrBoard(), newLog()];
    const monitor = startAkira(["monitor", "--port", path, "--wire-log", wireLog], {
      env: { AKIRA_TOKEN: "sesame" },
    });
    monitor.child.stdin.write("use ses");
    await monitor.printed(/use ses/);
    monitor.child.stdin.write("ame\rlogin password hunter2\r");
    await monitor.printed(/login: command not found/);
    monitor.child.kill("SIGKILL");
    await monitor.finished;
    const [opening] = readWireLog(wireLog);
    expect(bytesOf(opening, "sent")).toBe("use ******\rlogin password *******\r");
    expect(bytesOf(opening, "received")).toMatch(/use \*{6}.*password \*{7}.*login: command not/s);
    expect(statSync(wireLog).mode & 0o077).toBe(0);
  });

  test("says why a port was lost, or did not open", async () => {
    const [{ path, unplug }, wireLog] = [await port(), newLog()];
    const opened = await openPort(path, { baud: 9600 }, { wireLog });
    await unplug();
    await opened.lost;
    await opened.close();
    await expect(openPort(path, { baud: 9600 }, { wireLog })).rejects.toThrow("no serial port");
    expect(readWireLog(wireLog).map(({ events }) => events.at(-1).closed)).toEqual([
      expect.stringContaining("was unplugged"),
      expect.stringContaining("There is no serial port"),
    ]);
  });

  test("spoils no other file, and needs a port", async () => {
    const [{ path }, folder] = [await port(), scratch({ "notes.txt": "mine" })];
    const logTo = (name) => openPort(path, { baud: 9600 }, { wireLog: join(folder, name) });
    await expect(logTo("notes.txt")).rejects.toThrow("is not a wire log");
    await expect(logTo(".")).rejects.toThrow("is not a wire log");
    await expect(logTo("none/w.jsonl")).rejects.toThrow("Cannot write");
    expect(readFileSync(join(folder, "notes.txt"), "utf8")).toBe("mine");
    await expect(puppet([], { wireLog: newLog() })).rejects.toThrow("needs a port");
    await expect(deploy("a.wasm", { url: "127.0.0.1:1", wireLog: newLog() })).rejects.toThrow(
      "needs a port",
    );
  });
});
