/**
 * Changes each threshold and delay of the examples, one at a time. Each mutant is watched through the
 * library, and must fail the recording unless it behaves exactly as the original does.
 */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { ROOT, write } from "../support/cli.ts";
import { launched } from "../support/guest.ts";
import { program } from "../support/needs.ts";
import { recorded } from "./recordings.ts";

const example = (path) => readFileSync(join(ROOT, "examples", path));

/** What takes a threshold or a delay. Neon Run counts some delays in frames. */
const TAKERS = [
  /^i32\.[lg][te]_[su]$/,
  /^call \$(delay|sleep_ms|min|clamp)$/,
  /^global(\.set)? \$(LAST_ROW|jump|hurt|game_over)$/,
];

/** Where the constants are that one of those takes directly. */
function constantsOfWat(source) {
  const open = [];
  const found = [];
  const tokens =
    /;;.*|"(?:[^"\\]|\\.)*"|\(i32\.const (-?\d+)\)|\(((?:call|global|global\.set) \$\w+|[\w.@]+)|\)/dg;
  for (const token of source.matchAll(tokens)) {
    const [text, number, head] = token;
    const isTaken = TAKERS.some((taker) => taker.test(open.at(-1)));
    if (number && isTaken) found.push(token.indices[1]);
    else if (head) open.push(head);
    else if (text === ")") open.pop();
  }
  return found;
}

function constantsOfC(source) {
  const constants = /(?:[<>] |define (?:FRAME_MICROSECONDS|STARS) )(\d+)/dg;
  return [...source.matchAll(constants)].map(({ indices }) => indices[1]);
}

/** Each constant a tenth up and down, and at least by one. */
function mutantsOf(source, places) {
  return places.flatMap(([start, end]) => {
    const value = Number(source.slice(start, end));
    const line = source.slice(0, start).split("\n").length;
    const change = Math.max(1, Math.round(Math.abs(value) / 10));
    return [value + change, value - change].map((mutated) => ({
      name: `line ${line}: ${value} to ${mutated}`,
      source: source.slice(0, start) + mutated + source.slice(end),
    }));
  });
}

/** A session is what a user does and when, in milliseconds. Its last entry is when it ends. */
const sensor = (name, value) => (device) => device.setSensor(name, value);
const button = (name, pressed) => (device) => device.send("buttons", { button: name, pressed });
const tap = (time, name) => [
  [time, button(name, true)],
  [time + 105, button(name, false)],
];

async function perform(device, session) {
  for (const [time, act] of session) {
    await device.advance(time - device.clock.micros / 1000);
    await act?.(device);
  }
}

/** Yields all that can be seen of a run, without the recorder or its events: each frame is read from the panel. */
async function* behaviourOf(path, session) {
  const device = await launched(path);
  const { clock, display } = device;
  const heard = [];
  device.on("log", ({ micros, text }) => heard.push([micros, text]));
  device.on("pin", ({ micros, pin, level }) => heard.push([micros, pin, level]));
  // Two copies take turns, since making one for each frame would be much of the work.
  let [shown, spare] = [];
  for (const [time, act] of session) {
    while ((await clock.runTo({ until: time * 1000, frames: display.frames + 1 })) === "frames") {
      yield* heard.splice(0);
      const pixels = display.copyPixels(spare);
      if (!isDeepStrictEqual(pixels, shown)) yield [clock.micros, pixels];
      [shown, spare] = [pixels, shown];
    }
    await act?.(device);
  }
  yield* heard;
  for (const { app, path: file } of await device.inspect("files")) {
    yield [file, await device.send("files", { action: "read", app, path: file })];
  }
  yield (await device.report()).outcome;
  await device.close();
}

/** Watches only up to the first difference. */
async function isSame(behaviour, original) {
  let count = 0;
  for await (const seen of behaviour) if (!isDeepStrictEqual(seen, original[count++])) return false;
  return count === original.length;
}

const sweep = Array.from({ length: 41 }, (_, step) => [
  step * 1000 + 500,
  sensor("temperature", 17.1 + Math.abs(step - 20) * 0.3),
]);

const SESSIONS = {
  thermostat: [...sweep, [42_500]],
  "sensor-logger": [
    [1500, sensor("temperature", -0.1)],
    [2500, sensor("temperature", 0)],
    [3500, sensor("temperature", 9.5)],
    [1_800_500],
  ],
  clock: [...tap(1210, "A"), ...tap(2330, "B"), [3500]],
  "neon-run": [
    ...tap(2510, "A"),
    ...tap(2810, "LEFT"),
    ...tap(3110, "LEFT"),
    ...tap(3710, "A"),
    ...tap(15_010, "A"),
    [16_010],
  ],
};

async function expectEachChangeToFail(source, places, session, options) {
  const { folder, replay } = await recorded(source, (device) => perform(device, session), options);
  const path = join(folder, options.app ?? options.name);
  const original = [];
  for await (const seen of behaviourOf(path, session)) original.push(structuredClone(seen));
  expect((await replay()).failure).toBeUndefined();
  const mutants = mutantsOf(source, places);
  const [unchanged, missed] = [[], []];
  for (const { name, source: mutated } of mutants) {
    write(folder, options.name, mutated);
    if (await isSame(behaviourOf(path, session), original)) unchanged.push(name);
    else if ((await replay(mutated)).passed) missed.push(name);
  }
  expect(missed).toEqual([]);
  // A session that shows few of the changes would prove little.
  expect(unchanged.length).toBeLessThan(mutants.length / 2);
}

test.each(Object.entries(SESSIONS))(
  "a recording of %s fails on each mutant that behaves differently",
  (name, session) => {
    const source = example(`${name}/${name}.wat`).toString();
    return expectEachChangeToFail(source, constantsOfWat(source), session, { name: `${name}.wat` });
  },
  240_000,
);

test.skipIf(!program("clang"))("so does a recording of firefly", () => {
  const paths = ["firefly", "sprite-kit"]
    .flatMap((name) =>
      readdirSync(join(ROOT, "examples", name), { recursive: true }).map((file) =>
        join(name, file),
      ),
    )
    .filter((path) => !path.includes("dist") && statSync(join(ROOT, "examples", path)).isFile());
  const files = Object.fromEntries(paths.map((path) => [path, example(path)]));
  const source = example("firefly/main.c").toString();
  const session = [[510, button("RIGHT", true)], [2510]];
  const options = { files, name: "firefly/main.c", app: "firefly" };
  return expectEachChangeToFail(source, constantsOfC(source), session, options);
});
