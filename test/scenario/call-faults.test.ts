import { expect, test } from "vitest";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { parseApp } from "../../index.ts";
import { launched } from "../support/guest.ts";
import { app, call, forever, play, repeat } from "./support.ts";

async function resultsOf(name, args, prepare, options) {
  const source = app(repeat(3, call(name, ...args)), ["text"]);
  const device = await launched(parseApp(Buffer.from(source), "app.wat"), {
    trace: true,
    ...options,
  });
  const results = [];
  device.on("call", ({ result }) => results.push(result));
  await prepare(device);
  await device.run();
  return results;
}

test.each([
  [true, [true, true, true]],
  [2, [false, true, false]],
  [false, [false, false, false]],
])("a fault of %s fails the calls %j", async (fails, expected) => {
  const results = await resultsOf("timer_create", [], async (device) => {
    await device.failCall("timer_create");
    await device.failCall("timer_create", fails);
  });
  expect(results.map((result) => result === -12)).toEqual(expected);
});

test.each([
  ["mem_alloc", [8]],
  ["malloc", [8]],
  ["calloc", [2, 4]],
  ["realloc", [0, 8]],
  ["strdup", [16]],
])("%s fails with NULL, once", async (name, args) => {
  const results = await resultsOf(name, args, (device) => device.failCall(name, 2));
  expect(results.map((result) => result === 0)).toEqual([false, true, false]);
});

test("a call that is denied stays denied", async () => {
  const { denied } = HOST_FUNCTIONS.find(({ name }) => name === "timer_create");
  const fail = (device) => device.failCall("timer_create");
  expect(await resultsOf("timer_create", [], fail, { deny: ["timer"] })).toEqual(
    Array(3).fill(denied),
  );
});

const MAKES_TIMERS = app(forever(call("timer_create"), 1_000_000));

test.each([
  [["fault: { call: { timer_create: 3 } }"], []],
  [["fault: { call: { timer_create: 4 } }"], [3]],
  [["fault: { call: { malloc: true } }"], [3]],
  [["fault: { call: { timer_create: true } }", "fault: { call: { timer_create: false } }"], [3]],
])("the steps %j warn of a fault that never came on the lines %j", async (steps, lines) => {
  const { warnings } = await play(MAKES_TIMERS, [...steps, "wait: 2500ms"]);
  const missed = warnings.filter(({ code }) => code === "call-fault-missed");
  expect(missed.map(({ line }) => line)).toEqual(lines);
});

test.each([
  ["maloc", /no host function 'maloc'/],
  ["delay", /delay cannot be made to fail/],
])("a fault for %s is refused before the run", async (name, message) => {
  await expect(play(MAKES_TIMERS, [`fault: { call: { ${name}: true } }`])).rejects.toThrow(message);
});
