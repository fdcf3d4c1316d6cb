import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { readApp } from "../../index.ts";
import { ROOT } from "../support/cli.ts";
import { guest, launched } from "../support/guest.ts";

async function traceOf(apps) {
  const device = await launched(apps, {
    trace: true,
    sensors: { temperature: { kind: "noise", amplitude: 5 } },
  });
  const hash = createHash("sha256");
  device.on("call", (call) => hash.update(JSON.stringify(call)));
  await device.press("A");
  await device.advance("1s");
  await device.close();
  return hash.update((await device.screen()).pixels).digest("hex");
}

test("two apps give one trace in 50 runs, half of them on a busy machine", async () => {
  const apps = await Promise.all(
    ["clock", "sensor-logger"].map((name) => readApp(join(ROOT, "examples", name, `${name}.wat`))),
  );
  const traces = new Set();
  for (let run = 0; run < 50; run++) {
    for (let hogs = run === 25 ? availableParallelism() : 0; hogs > 0; hogs--) {
      const hog = new Worker("for (;;);", { eval: true });
      onTestFinished(() => hog.terminate());
    }
    traces.add(await traceOf(apps));
  }
  expect(traces.size).toBe(1);
  expect(traces).not.toContain(await traceOf(apps.toReversed()));
});

test("a lone app's run is the same whether time passes in one stretch or in many", async () => {
  const ticker = guest(
    `(func (export "main") (loop $tick
      (drop (call $display_pixel (i32.const 0) (i32.const 0) (call $sensor_read (i32.const 13))))
      (drop (call $delay (i32.const 7000)))
      (drop (call $delay (i32.const 63000)))
      (br $tick)))`,
    { capabilities: ["display.write", "sensor.read"] },
  );
  const eventsOf = async (stretches, isolate) => {
    const sensors = { temperature: { kind: "ramp", to: 90, micros: 1e6 } };
    const device = await launched(ticker, { trace: true, sensors, isolate });
    const events = [];
    for (const type of ["call", "frame"]) device.on(type, (event) => events.push(event));
    for (let left = stretches; left > 0; left--) await device.advance(700 / stretches);
    return events;
  };
  const stepwise = await eventsOf(700, false);
  expect(stepwise.filter(({ type }) => type === "frame")).toHaveLength(10);
  expect(await eventsOf(1, false)).toEqual(stepwise);
  expect(await eventsOf(1, true)).toEqual(stepwise);
});
