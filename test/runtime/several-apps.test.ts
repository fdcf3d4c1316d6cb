import { expect, test } from "vitest";
import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { guest, launched } from "../support/guest.ts";
import { puppetApp, puppetOn } from "../support/puppet.ts";

function ticker(name, micros, fields = {}) {
  const body = `(data (i32.const 8) "${name}\\00") (func (export "main")
    (loop $again (drop (call $printf_native (i32.const 8))) (drop (call $delay (i32.const ${micros}))) (br $again)))`;
  return guest(body, { name, ...fields });
}

async function pair(capabilities, options) {
  const device = await launched(
    ["a", "b"].map((name) => puppetApp(capabilities, { name })),
    options,
  );
  return [puppetOn(device, "a"), puppetOn(device, "b"), device];
}

test("the earliest app runs next, and ties go by priority, then by order", async () => {
  const order = async (priority) => {
    const second = await ticker("b", 3000);
    const device = await launched([
      ticker("a", 2000),
      { ...second, manifest: { ...second.manifest, priority } },
    ]);
    await device.advance(6);
    return device.logs.join("");
  };
  expect(await order(5)).toBe("ababaab");
  expect(await order(9)).toBe("baababa");
});

test("an app of high priority that only yields starves no other", async () => {
  const hog = await ticker("hog", 0);
  const device = await launched([
    { ...hog, manifest: { ...hog.manifest, priority: 10 } },
    ticker("low", 1000),
  ]);
  await device.advance(0);
  expect(device.logs.slice(0, 3)).toEqual(["hog", "low", "hog"]);
});

test("one app's trap or endless loop harms no other, and the looping one can be stopped", async () => {
  const hardware = { ...DEFAULT_HARDWARE, memory: { ...DEFAULT_HARDWARE.memory, running: 3 } };
  const spin = guest('(func (export "main") (loop $spin (br $spin)))', { name: "spin" });
  const crash = guest('(func (export "main") unreachable)', { name: "crash" });
  const device = await launched([spin, crash, ticker("tick", 100_000)], { hardware });
  await device.advance("1s");
  await device.apps.stop("spin");
  expect(device.logs).toHaveLength(11);
  expect((await device.apps.list()).map(({ state }) => state)).toEqual([
    "STOPPED",
    "ERROR",
    "RUNNING",
  ]);
});

test("what an app held is free for the other once it ends", async () => {
  const [a, b, device] = await pair(["timer"]);
  for (let count = 0; count < 8; count++) await a.call("timer_create");
  expect(await b.call("timer_create")).toBe(-12);
  await device.apps.stop("a");
  expect(await b.call("timer_create")).toBe(0);
  expect((await device.report()).leaked).toEqual({ timer: 8 });
});

test("a blocked receive wakes in the instant of the publish, and a full queue misses", async () => {
  const [a, b] = await pair(["ipc"]);
  const inbox = a.buffer(8);
  expect(await a.call("msg_try_recv", "t", inbox, 8)).toBe(-2);
  await a.call("msg_subscribe", "t");
  expect(await a.call("msg_recv", "t", inbox, 8, 5)).toBe(-11);
  await a.begin("msg_recv", "t", inbox, 3, -1);
  expect(await b.call("msg_publish", "t", "hello", 5)).toBe(1);
  expect([await a.finish(), await a.text(inbox, 8)]).toEqual([3, "hel"]);
  const counts = [];
  for (const length of [1, 64, 1, 65, 0]) {
    counts.push(await b.call("msg_publish", "t", inbox, length));
  }
  expect([counts, await a.call("msg_pending", "t")]).toEqual([[1, 1, 0, -122, -122], 2]);
  expect([await a.call("msg_unsubscribe", "t"), await a.call("msg_unsubscribe", "t")]).toEqual([
    0, -2,
  ]);
});

test("topics are limited, and an empty name is refused", async () => {
  const [a] = await pair(["ipc"]);
  const results = [];
  for (const topic of ["", ..."abcdefghia"]) results.push(await a.call("msg_subscribe", topic));
  expect(results).toEqual([-22, 0, 0, 0, 0, 0, 0, 0, 0, -12, 0]);
});

test("an app lists, stops, starts and switches to others, and hears of each change", async () => {
  const [a, , device] = await pair(["app.control", "ipc"], { install: [ticker("c", 1_000_000)] });
  const out = a.buffer(64);
  const heard = async () => {
    await a.call("msg_try_recv", "akira.lifecycle", out, 64);
    return [await a.text(out, 32), (await a.read(out + 32, 4)).readInt32LE()];
  };
  await a.call("msg_subscribe", "akira.lifecycle");
  expect([await a.call("app_list", out, 64), await a.text(out)]).toEqual([
    3,
    "a:RUNNING\nb:RUNNING\nc:INSTALLED\n",
  ]);
  expect([await a.call("app_list", out, 15), await a.text(out)]).toEqual([3, "a:RUNNING\n"]);
  expect([await a.call("app_get_self_name", out, 8), await a.text(out)]).toEqual([1, "a"]);
  const refusals = [
    ["app_start", "c"],
    ["app_start", "x"],
    ["app_stop", "a"],
    ["app_get_status", "x"],
  ];
  const results = [];
  for (const call of refusals) results.push(await a.call(...call));
  expect(results).toEqual([-16, -2, -22, 0]);
  expect([await a.call("app_stop", "b"), await heard()]).toEqual([0, ["b", 3]]);
  await a.call("app_switch", "c");
  await device.advance(198);
  expect(await a.call("app_get_status", "c")).toBe(1);
  await device.advance(1);
  expect([await heard(), device.logs]).toEqual([["c", 2], ["c"]]);
});

test("with the restart policy on, a crashing app is restarted twice and then fails", async () => {
  const device = await launched(guest('(func (export "main") unreachable)'));
  await device.apps.setAutoRestart("guest", true);
  await device.run();
  expect([device.timeMs, await device.apps.list()]).toMatchObject([
    2000,
    [{ state: "FAILED", crashes: 3 }],
  ]);
});

test("more apps than the board runs, or two of one name, are refused", async () => {
  await expect(launched([..."abc"].map((name) => ticker(name, 1)))).rejects.toThrow(
    /runs 2 apps at once, not 3/,
  );
  await expect(launched([ticker("a", 1), ticker("a", 2)])).rejects.toThrow(
    /named 'a' is already installed/,
  );
});
