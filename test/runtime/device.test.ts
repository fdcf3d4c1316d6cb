import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/cli.ts";
import { guest, launched } from "../support/guest.ts";
import { puppet } from "../support/puppet.ts";

const forever = (step) =>
  `(data (i32.const 8) "tick\\00") (func (export "main") (loop $again ${step} (br $again)))`;
const LOG = "(drop (call $printf_native (i32.const 8)))";
const wait = (micros) => `(drop (call $delay (i32.const ${micros})))`;
const FLUSH = "(drop (call $display_flush))";
const RECT = `(drop (call $display_rect ${"(i32.const 1) ".repeat(5)}))`;

describe.each([{ isolate: false }, { isolate: true }])("with isolate $isolate", (options) => {
  test("time stands still until told, and all that is due at the last instant happens", async () => {
    const device = await launched(guest(forever(LOG + wait(100_000))), options);
    expect(device.logs).toEqual([]);
    await device.advance("1s");
    expect([device.logs.length, device.timeMs]).toEqual([11, 1000]);
  });

  test("a run stops on the very frame asked for", async () => {
    const device = await launched(
      guest(forever(FLUSH + LOG), { capabilities: ["display.write"] }),
      options,
    );
    expect(await device.run({ frames: 3 })).toBe("frames");
    expect([(await device.report()).frames, device.logs.length]).toEqual([3, 2]);
  });

  test.each([
    ["polls", "(drop (call $gpio_read (i32.const 4)))"],
    ["flushes", FLUSH],
    ["yields", wait(0)],
  ])("time passes for an app that only %s", async (_, step) => {
    const device = await launched(guest(forever(step), { capabilities: ["*"] }), options);
    expect(await device.run({ for: "100ms" })).toBe("time");
  });

  test("an app that only draws has 262,144 shapes free, and then pays 64 µs for each", async () => {
    const device = await launched(guest(forever(RECT), { capabilities: ["*"] }), options);
    await device.run({ for: "1s" });
    expect((await device.report()).calls.display_rect).toBeCloseTo(262_144 + 1e6 / 64, -3);
  });

  test("an app that draws and flushes without waiting keeps an even 60 frames a second", async () => {
    const body = forever(RECT.repeat(500) + FLUSH);
    const device = await launched(guest(body, { capabilities: ["*"] }), options);
    await device.run({ for: "10s" });
    expect((await device.report()).frames).toBe(100 + 600);
  });

  test("an app that waits for what cannot come ends the run", async () => {
    const body = `(data (i32.const 8) "t\\00") (func (export "main") (drop (call $msg_subscribe (i32.const 8)))
      (drop (call $msg_recv (i32.const 8) (i32.const 16) (i32.const 4) (i32.const -1))))`;
    expect(await (await launched(guest(body, { capabilities: ["ipc"] }), options)).run()).toBe(
      "idle",
    );
  });

  test("closing ends a run in an endless loop, and keeps its log and counts", async () => {
    const body = `(data (i32.const 8) "tick\\00") (func (export "main") ${LOG} (loop $spin (br $spin)))`;
    const device = await launched(guest(body), options);
    const logged = new Promise((resolve) => device.on("log", resolve));
    const running = device.run();
    await logged;
    await device.close();
    expect(await running).toBe("closed");
    expect(await device.report()).toMatchObject({
      outcome: "stopped",
      calls: { printf_native: 1 },
    });
  });

  test("a reboot starts the app again, with uptime from zero", async () => {
    const app = await puppet([], options);
    await app.device.advance("1s");
    await app.device.reboot();
    expect(await app.call("akira.time_ms")).toBe(0);
  });
});

test("a lone app in an endless loop fails the call that waits for it", async () => {
  const device = await launched(guest(forever("")), { hangAfter: "200ms" });
  await expect(device.advance("1s")).rejects.toThrow(/made no host call for 200ms/);
  expect((await device.report()).outcome).toBe("hung");
});

test("lines logged in one instant match one by one, and only in order", async () => {
  const lines = [8, 10, 12].map((at) => `(drop (call $printf_native (i32.const ${at})))`).join("");
  const app = guest(`(data (i32.const 8) "a\\00b\\00c\\00") (func (export "main") ${lines})`);
  const device = await launched(app);
  expect([await device.waitForLog("a"), await device.waitForLog(/[bc]/)]).toEqual(["a", "b"]);
  await expect(device.waitForLog("a")).rejects.toThrow(
    /"a" within 5s\nguest has returned.\nLast log lines:\n {2}a/,
  );
});

test("a flood of log lines gets EAGAIN, and time still passes", async () => {
  const body = `(func (export "main") (result i32) (local $result i32)
    (memory.fill (i32.const 8) (i32.const 65) (i32.const 60000))
    (loop $more (br_if $more (i32.eqz (local.tee $result (call $printf_native (i32.const 8)))))) (local.get $result))`;
  const device = await launched(guest(body));
  await device.run();
  expect(await device.report()).toMatchObject({
    exitValue: -11,
    timeMs: 1,
    warnings: [expect.stringContaining("logs more")],
  });
  expect(device.logs[0]).toHaveLength(16_385);
});

test("devices share no state, at the same time or one after another", async () => {
  const [first, second] = await Promise.all([puppet(["*"]), puppet(["*"])]);
  await first.call("settings_set", "key", "value");
  await first.device.setSensor("temperature", 5);
  await first.device.close();
  for (const other of [second, await puppet(["*"])]) {
    expect(await other.call("settings_get", "key", other.buffer(8), 8)).toBe(-1);
    expect(await other.call("sensor_read", 13)).toBe(22_000);
  }
});

test("a misspelt part, sensor or capability is refused with the nearest name", async () => {
  const { device } = await puppet();
  const remedy = (promise) => promise.catch((error) => error.remedy);
  expect(await remedy(device.inspect("gipo"))).toBe("Did you mean 'gpio'?");
  expect(await remedy(device.setSensor("temprature", 1))).toBe("Did you mean 'temperature'?");
  expect(await remedy(puppet([], { deny: ["displya"] }))).toBe("Did you mean 'display'?");
});

test("an input of the wrong shape is refused, and the device lives on", async () => {
  const { device } = await puppet();
  await expect(device.send("rtc", null)).rejects.toThrow("rtc cannot be null");
  expect(await device.inspect("rtc")).toEqual({ unixTime: 0 });
});

test("plain Node can use the built library, and exits though the device is left open", () => {
  const script = `import { launch } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/lib/index.js")))};
    const device = await launch("examples/hello/hello.wat");
    console.log(await device.run(), device.logs.length > 0);`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect(output).toBe("ended true\n");
});
