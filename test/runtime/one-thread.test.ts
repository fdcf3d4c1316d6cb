import { setImmediate, setTimeout } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { CALL_COSTS } from "../../host-bindings/call-costs.ts";
import { launch } from "../../index.ts";
import { ThreadShare } from "../../runtime/schedule/thread.ts";
import { guest, launched } from "../support/guest.ts";
import { recorded } from "../support/parts.ts";

const forEver = (body, manifest) =>
  guest(
    `(memory ${body.includes("58000000") ? 900 : 1}) (table 50000 funcref) (tag $error) (data (i32.const 8) "tick\\00")
    (func (export "main") (loop ${body} (br 0)))`,
    manifest,
  );

const TICK = "(drop (call $printf_native (i32.const 8))) (drop (call $delay (i32.const 100000)))";

/** Makes the kernel hand the thread back at every chance, as on a very slow machine. */
function underLoad() {
  const overdue = vi.spyOn(ThreadShare.prototype, "isOverdue", "get").mockReturnValue(true);
  onTestFinished(() => overdue.mockRestore());
}

test.each([
  ["spins", ""],
  ["copies memory", "(memory.copy (i32.const 0) (i32.const 1) (i32.const 58000000))"],
  ["fills a table", "(table.fill 0 (i32.const 0) (ref.null func) (i32.const 50000))"],
  ["throws", "(try (do (throw $error)) (catch_all))"],
  ["draws", "(drop (call $display_clear (i32.const 1)))"],
  [
    "sets memory through the host",
    "(drop (call $memset (i32.const 0) (i32.const 1) (i32.const 58000000)))",
  ],
])("timers fire, and the device answers and closes, while an app %s", async (_, body) => {
  const device = await launched(forEver(body, { capabilities: ["display.write"] }));
  const run = device.run();
  await setTimeout(20);
  expect(await device.apps.list()).toMatchObject([{ state: "RUNNING" }]);
  await device.close();
  expect(await run).toBe("closed");
});

describe("an app that computes beside another", () => {
  const both = async () => {
    const device = await launched([
      forEver("", { name: "busy" }),
      forEver(TICK, { name: "ticker" }),
    ]);
    const logs = recorded(device, "log");
    await device.advance("1s");
    return { times: logs.map(({ micros }) => micros), report: await device.report() };
  };

  test("is pre-empted by a count, whatever the load", async () => {
    const idle = await both();
    expect(idle.times).toEqual(Array.from({ length: 11 }, (_, tick) => tick * 100_000));
    expect(idle.report.warnings).toEqual([expect.stringMatching(/^busy: computed for 17 billion/)]);
    // A turn of an empty loop is one instruction, and costs 33 of fuel.
    const { free, per } = CALL_COSTS.fuel;
    expect(idle.report.apps[0].instructions).toBe(Math.ceil(free / 33) + 100 * Math.ceil(per / 33));
    underLoad();
    expect(await both()).toEqual(idle);
  });
});

test("what a listener sends arrives at the end of that instant, whatever the load", async () => {
  const played = async () => {
    const device = await launched(forEver(TICK));
    const inputs = recorded(device, "input");
    device.on("log", async () => {
      await device.inspect("dial");
      await device.send("dial", { value: 1 });
    });
    await device.advance("250ms");
    return inputs.map(({ micros }) => micros);
  };
  expect(await played()).toEqual([0, 100_000, 200_000]);
  underLoad();
  expect(await played()).toEqual([0, 100_000, 200_000]);
});

test("a listener sees the device as the event left it, whatever the load", async () => {
  const paint = `(drop (call $display_clear (global.get $n))) (drop (call $display_flush))
    (global.set $n (i32.add (global.get $n) (i32.const 1)))`;
  const app = guest(
    `(global $n (mut i32) (i32.const 1)) (func (export "main") (loop ${paint} (br 0)))`,
    {
      capabilities: ["display.write"],
    },
  );
  const device = await launched(app);
  const seen = [];
  device.on("frame", async ({ count }) => {
    seen.push((await device.screen()).pixel(0, 0));
    if (count === 5) await device.close();
  });
  expect([await device.run(), seen]).toEqual(["closed", [1, 2, 3, 4, 5]]);
});

test("a report comes after what was asked before it, whatever the load", async () => {
  const device = await launched(forEver(TICK));
  underLoad();
  const [, report] = await Promise.all([device.apps.stop("guest"), device.report()]);
  expect(report.outcome).toBe("stopped");
});

test("a program that polls a device stops neither its clock nor the event loop", async () => {
  const device = await launched(forEver(TICK));
  let isOver = false;
  void device.advance("1s").then(() => (isOver = true));
  while (!isOver) await device.inspect("dial");
  let hasTurned = false;
  void setImmediate().then(() => (hasTurned = true));
  while (!hasTurned) await device.inspect("dial");
  expect(device.timeMs).toBe(1000);
});

describe("a lone app", () => {
  test("that makes no host call is called hung, and its time stands still", async () => {
    const device = await launch(await forEver(""), { hangAfter: "50ms" });
    await expect(device.advance("1s")).rejects.toThrow(/made no host call for 50ms/);
    expect(await device.report()).toMatchObject({ outcome: "hung", timeMs: 0 });
  });

  test("that only draws pixels, however slowly, is not", async () => {
    const pixel = "(drop (call $display_pixel (i32.const 1) (i32.const 1) (i32.const 1)))";
    const app = guest(
      `(func (export "main") (local $pixels i32) (local $n i32)
        (loop (local.set $n (i32.const 1000000))
          (loop (br_if 0 (local.tee $n (i32.sub (local.get $n) (i32.const 1))))) ${pixel}
          (br_if 0 (i32.lt_u (local.tee $pixels (i32.add (local.get $pixels) (i32.const 1))) (i32.const 3000)))))`,
      { capabilities: ["display.write"] },
    );
    const device = await launched(app, { hangAfter: "500ms" });
    expect(await device.run()).toBe("ended");
  });

  test("that spins in real time still reaches the end of its run", async () => {
    const device = await launched(forEver(""), { time: "real" });
    expect(await device.run({ for: "50ms" })).toBe("time");
  });
});

test("a test's fake timers do not stop a device", async () => {
  const app = await forEver(TICK);
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  underLoad();
  const device = await launched(app, { time: "paced" });
  await device.advance("110ms");
  expect(device.logs).toEqual(["tick", "tick"]);
});

test("what goes in and comes out is a copy", async () => {
  const device = await launched(forEver(TICK));
  const inputs = recorded(device, "input");
  const input = { value: 7 };
  const sent = device.send("dial", input);
  input.value = 9;
  await sent;
  (await device.inspect("sensors")).temperature = 1000;
  expect(inputs).toMatchObject([{ input: { value: 7 } }]);
  expect((await device.inspect("sensors")).temperature).not.toBe(1000);
});

test("the event loop turns in each short wait of an app that follows the wall clock", async () => {
  const breathe = vi.spyOn(ThreadShare.prototype, "breathe");
  const overdue = vi.spyOn(ThreadShare.prototype, "isOverdue", "get").mockReturnValue(false);
  onTestFinished(() => {
    for (const spy of [breathe, overdue]) spy.mockRestore();
  });
  const device = await launched(forEver("(drop (call $delay (i32.const 2000)))"), {
    time: "paced",
  });
  await device.advance(500);
  expect(breathe).toHaveBeenCalled();
});

test("under load, the events that an input causes still come before its answer", async () => {
  underLoad();
  const device = await launched(forEver(TICK));
  const seen = [];
  device.on("input", () => seen.push("event"));
  const running = device.run();
  await device.setPin(4, 1);
  seen.push("answer");
  await device.close();
  await running;
  expect(seen).toEqual(["event", "answer"]);
});
