/** Ways in which a scenario could pass wrongly, or fail for something that it forgot. */
import { describe, expect, test } from "vitest";
import { Bitmap } from "../../runtime/bitmap.ts";
import { app, call, fails, forever, passes, play, repeat, say } from "./support.ts";

const IDLE = app(forever(""));
const fill = (address, character, count) =>
  `(memory.fill (i32.const ${address}) (i32.const ${character.charCodeAt(0)}) (i32.const ${count}))`;

describe("the log", () => {
  const early = app(say(0) + forever(say(1), 100_000), ["error: sensor lost", "tick"]);

  test.each(["error", "/^err/"])("a line with %s is still seen after 72,000 more", async (text) => {
    await passes(early, ["wait: 2h", `expect-log: ${text}`]);
    expect(await fails(early, ["wait: 2h", `expect-no-log: ${text}`])).toMatchObject({
      line: 4,
      seen: '"error: sensor lost", logged at 0.000s',
    });
  });

  test("an unwanted line counts from the match before it to the end of its own step", async () => {
    const source = app(say(0) + say(1) + call("delay", 2e6) + say(2) + say(0), ["bad", "a", "b"]);
    const quiet = (time) => `{ expect-no-log: bad, for: ${time} }`;
    await passes(source, ["expect-log: /^a/", quiet("1s"), "expect-log: /^b$/"]);
    await fails(source, ["expect-log: /^a/", quiet("3s"), "expect-log: /^b$/"]);
    await fails(source, [quiet("0s"), "expect-log: /^a/"]);
    await fails(source, ["wait: 3s", "expect-log: /^a/", "expect-log: /^b$/", quiet("0s")]);
  });

  test("a line that was cut cannot be cleared", async () => {
    const source = app(fill(1024, "x", 20_000) + call("printf_native", 1024) + say(0), ["next"]);
    expect((await fails(source, ["expect-no-log: error"])).seen).toMatch(/cut for its length/);
    expect((await fails(source, ["expect-log: error"])).remedy).toMatch(/cut for its length/);
    const { failure, warnings } = await play(source, ["expect-log: next", "expect-no-log: error"]);
    expect([failure, warnings]).toMatchObject([undefined, [{ line: 3 }]]);
  });

  test("nor can lines that were dropped for the log rate", async () => {
    const flood = fill(1024, "x", 16_000) + repeat(1200, call("printf_native", 1024));
    const source = app(flood + forever(""));
    const { seen } = await fails(source, ["wait: 1m", "expect-no-log: error"]);
    expect(seen).toMatch(/dropped for the log rate/);
  });

  test("a line that the app never ends is searched too", async () => {
    const source = app(call("printf", 16, 0) + forever(""), ["error: no line break"]);
    expect(await fails(source, ["expect-no-log: error", "expect-no-denials"])).toMatchObject({
      line: 3,
      seen: 'the unfinished line "error: no line break"',
    });
  });

  test.each(["/^error$/", "/ERROR/gi", "/err/g"])("%s finds a line that ends in a break", (text) =>
    fails(app(say(0), ["error\n"]), [`expect-no-log: ${text}`]),
  );

  test("a path stays text, and level narrows the search", async () => {
    await fails(app(say(0), ["data"]), ["expect-log: /data/img"]);
    const source = app("(call $akira_log.log_error (i32.const 16))", ["oops"]);
    await passes(source, ["{ expect-log: oops, level: error }"]);
    await fails(source, ["{ expect-log: oops, level: info }"]);
  });
});

describe("warnings", () => {
  test("those past the cap cannot be cleared", async () => {
    const connect = repeat(210, call("net_connect", 0, 16, "(local.get $n)"));
    const manifest = { capabilities: ["*"], network_policy: { deny_all: true } };
    const source = app(call("net_open", 0) + connect, ["127.0.0.1"], manifest);
    const { seen } = await fails(source, ["expect-no-warning: /:1$/"], { offline: true });
    expect(seen).toMatch(/more warnings than a board keeps/);
  });

  test("those about the manifest count", async () => {
    const source = app("", [], { capabilities: ["rtc.read"] });
    await fails(source, ["expect-no-warning: grants nothing"], { firmware: "1.5.8" });
  });
});

describe("typed text", () => {
  const typing = (steps, texts) => app(call("hid_init", 1, 1) + call("delay", 5e5) + steps, texts);
  const type = (index) => call("hid_type_string", 16 + 32 * index);
  const erase = call("hid_key_press", 0x2a) + call("hid_key_release", 0x2a);

  test("it is found however much follows, and ^ is only its very start", async () => {
    const source = typing(type(0) + repeat(700, type(1)), ["secret", "abcdefghijklmnopqrst"]);
    await passes(source, ["wait: 1h", "expect-typed: tabc", "expect-typed: /^secreta/"]);
    await fails(source, ["wait: 1h", "expect-typed: /^[a-r]/"]);
  });

  test("it spans calls, and what was erased is gone", async () => {
    const source = typing(type(0) + erase + type(1), ["helx", "lo"]);
    await passes(source, ["wait: 1m", "expect-typed: /^hello$/"]);
    await fails(source, ["wait: 1m", "expect-typed: x"]);
  });
});

test("an early denial and an early exit are still seen after 50,000 more events", async () => {
  const source = app(call("sensor_read", 13) + repeat(50_000, call("gpio_read", 1)), [], {});
  await passes(source, ["wait: 1h", "expect-denied: sensor_read", "expect-exit"]);
});

test("within is for the whole step, however many keys it has", async () => {
  const save = (index) => call("delay", 800_000) + call("storage_open", 16 + 32 * index, 1);
  const source = app(save(0) + save(1), ["a", "b"]);
  await passes(source, ['{ expect-file: { a: "", b: "" }, within: 2s }']);
  await fails(source, ['{ expect-file: { a: "", b: "" }, within: 1s }']);
});

test("a trap that a later step names for another cause fails at once", async () => {
  const failure = await fails(app("unreachable"), ["wait: 1h", "expect-trap: divide"]);
  expect(failure).toMatchObject({ line: 3, timeMs: 0 });
});

test("a shell command that is refused fails, unless that is its reply", async () => {
  await fails(IDLE, ["shell: app stop nobody"]);
  await fails(IDLE, ["shell: app stop"]);
  await fails(IDLE, ["shell: app strt guest"]);
  await passes(IDLE, ["shell: app", "shell: app --help", "shell: app list"]);
  await passes(IDLE, ["{ shell: app stop nobody, reply: /./ }"]);
});

test("an event without a step of its own can be expected", async () => {
  const source = app(call("settings_set", 16, 48), ["volume", "3"]);
  await passes(source, ["expect-event: { type: setting, key: volume, text: 3 }"]);
  await fails(source, ["expect-event: { type: setting, key: volume, text: 4 }"]);
});

test.each([
  [["wait: 1s"], /expects nothing/],
  [["expect-pin: {}"], /names nothing/],
  [["expect-state: { battery: {} }"], /names nothing/],
  [["expect-usage: { handles: 0 }"], /is not running/],
  [["net: { event: closed, socket: 5 }", "expect-exit"], /socket 5 is not open/],
  [["sensors: slow.csv", "expect-exit"], /never left its first row/],
  [["expect-screen: black.png"], /yet to show anything/],
  [["expect-log: player #2 wins"], /looks for "player" alone/],
  [["wait: 2s", "{ expect-no-denials: true, at: 1s }"], /is for 1.000s, but .* until 2.000s/],
  [["{ expect-screen: s.png, tolerance: 76800 }"], /any screen passes/],
])("%j checks less than it seems to, and gets a warning", async (steps, message) => {
  const files = {
    "slow.csv": "time,temperature\n0,1\n60,2",
    "black.png": await new Bitmap(320, 240, new Uint16Array(320 * 240)).toPng(),
  };
  const { warnings } = await play(app(say(0), ["player #1 wins"]), steps, { files });
  expect(warnings).toMatchObject([{ message: expect.stringMatching(message) }]);
});

test("a plain scenario gets no warning", async () => {
  const { warnings } = await play(app(say(0), ["a"]), ["expect-log: a # a comment"]);
  expect(warnings).toEqual([]);
});

test("expect-no-log sees the later lines of the call whose line was matched", async () => {
  const steps = ["expect-log: ready", "expect-no-log: error"];
  await fails(app(say(0), ["ready\nerror"]), steps);
  await passes(app(say(0), ["error\nready, error\n"]), steps);
});

test("expect-pin sees a pin being let go, and warns of one that is not in use", async () => {
  const heat = call("gpio_configure", 12, 2) + call("gpio_write", 12, 1) + call("delay", 1e6);
  const source = app(heat + call("gpio_configure", 12, 1) + forever(""));
  const steps = ["expect-pin: { 12: 1 }", "expect-pin: { 12: 0 }", "expect-pin: { 13: 0 }"];
  const { reports, warnings } = await play(source, steps);
  expect(reports[0].timeMs).toBe(1000);
  expect(warnings).toMatchObject([{ message: expect.stringMatching(/^pin 13 is at 0 only/) }]);
});
