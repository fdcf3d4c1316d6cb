import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { akira, ROOT, scratch } from "../support/cli.ts";
import { fuzz } from "../support/fuzz.ts";
import { recorded } from "./recordings.ts";
import { writer } from "./streams.ts";
import { app, call, forever, repeat, say } from "./support.ts";

const THERMOSTAT = readFileSync(join(ROOT, "examples/thermostat/thermostat.wat"), "utf8");
const heatingBelow = (threshold) => THERMOSTAT.replace("19000", threshold);
const pause = (millis) => call("delay", millis * 1000);
const show = (colour) => call("display_clear", colour) + call("display_flush");

/** Letters are log lines, and numbers are pauses in milliseconds. It then idles. */
function script(words) {
  const steps = words.split(" ").map((word) => (+word ? pause(+word) : say("abcd".indexOf(word))));
  return app(steps.join("") + forever(""), [..."abcd"]);
}

async function coolAndWarm(device) {
  for (const temperature of [20, 17, 20, 23]) {
    await device.advance(3100);
    await device.setSensor("temperature", temperature);
  }
  await device.advance("3s");
}

test("a thermostat that heats early fails, and the failure is the first difference", async () => {
  const { folder, replay } = await recorded(THERMOSTAT, coolAndWarm);
  expect((await replay()).failure).toBeUndefined();
  await replay(heatingBelow(20_500));
  expect(await akira(["test"], { cwd: folder })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`r.akira.yaml:16: an output comes early
       app time  4.000s
       expected  pin {"12":1} at 7.000s
       seen      pin {"12":1} at 4.000s, 3s early
       If that is right, run with --update, or widen the tolerance of 1ms.
`),
  });
});

test("a replay stops at its first difference, once no earlier one can turn up", async () => {
  const doing = (...steps) => app(steps.join("") + forever(""), ["a"]);
  const { replay } = await recorded(doing(pause(500), say(0), pause(100), show(1)), "1m");
  const stopOf = async (source) => {
    const { failure, reports } = await replay(source);
    return [failure.step, failure.timeMs, reports[0].timeMs];
  };
  const recoloured = doing(pause(500), say(0), pause(100), show(2));
  expect(await stopOf(recoloured)).toEqual(["an output differs", 600, 600]);
  const alsoLate = doing(pause(600), show(2), pause(300), say(0));
  expect(await stopOf(alsoLate)).toEqual(["an output comes late", 500, 900]);
});

test("a recording that expects nothing warns when saved and when run, and still catches heating", async () => {
  const cwd = scratch({ "app.wat": THERMOSTAT });
  const args = ["run", "app.wat", "--fast", "--for", "9s", "--record", "r.akira.yaml"];
  const warned = { code: 0, stderr: expect.stringMatching(/recording expects nothing/) };
  expect(await akira(args, { cwd })).toMatchObject(warned);
  expect(await akira(["test"], { cwd })).toMatchObject(warned);
  const { replay } = await recorded(THERMOSTAT, "9s");
  const hot = heatingBelow(25_000).replace("21000", "27000");
  expect((await replay(hot)).failure).toMatchObject({ step: "an output is extra", timeMs: 0 });
});

test.each([
  ["a 1000 b c 1000 d", undefined],
  ["a 1001 b c 998 d", undefined],
  ["a 998 b c 1002 d", "an output comes early"],
  ["a 1000 b c 1002 d", "an output comes late"],
  ["a 1000 c b 1000 d", "an output differs"],
  ["a 1000 b 1000 d", "an output is missing"],
  ["a 1000 b c", "an output is missing"],
  ["a 500 a 500 b c 1000 d", "an output is extra"],
  ["a 1000 b c 1000 d d", "an output is extra"],
])("against a 1000 b c 1000 d, %s gives %s", async (words, verdict) => {
  const { replay } = await recorded(script("a 1000 b c 1000 d"), "3s");
  expect((await replay(script(words))).failure?.step).toBe(verdict);
});

test("a wider tolerance forgives time, past the end too, but not order", async () => {
  const { replay, edit } = await recorded(script("a 1000 b c 1000 d"), "2s");
  edit("tolerance: 1ms", "tolerance: 500ms");
  expect((await replay(script("a 500 b c 2000 d"))).failure).toBeUndefined();
  expect((await replay(script("a 500 b c 2001 d"))).passed).toBe(false);
  expect((await replay(script("a 1000 c b 1000 d"))).passed).toBe(false);
  edit("tolerance: 500ms", "tolerance: 2s");
  expect((await replay()).warnings).toMatchObject([{ line: 7 }]);
});

test("a kind of output can be ignored, and the user's own steps still count", async () => {
  const { replay, edit } = await recorded(THERMOSTAT, coolAndWarm);
  const reworded = THERMOSTAT.replace("heating on", "warming up");
  expect((await replay(reworded)).failure.seen).toBe('log "warming up" at 7.000s');
  edit("  until:", "  ignore: log\n  until:");
  expect((await replay(reworded)).failure).toBeUndefined();
  expect((await replay(heatingBelow(20_500))).passed).toBe(false);
  edit(/$/, "  - expect-log: /^heat.* on/\n");
  expect([(await replay()).passed, (await replay(reworded)).passed]).toEqual([true, false]);
});

test("a run that was cut between two frames of one instant passes its own recording", async () => {
  const flicker = (first) => app(forever(show(first) + show(2), 100_000));
  const { replay } = await recorded(flicker(1), (device) => device.run({ frames: 3 }));
  expect([(await replay()).passed, (await replay(flicker(3))).passed]).toEqual([true, false]);
});

const withFile = (mode) => `(call $storage_open (i32.const 16) (i32.const ${mode}))`;

test.each([
  [
    "a pulse on a pin",
    (n) =>
      call("gpio_configure", 12, 2) +
      (call("gpio_write", 12, 1) + call("gpio_write", 12, 0)).repeat(n),
  ],
  [
    "a pin that is let go",
    (n) =>
      call("gpio_configure", 12, 2) + call("gpio_write", 12, 1) + call("gpio_configure", 12, 3 - n),
  ],
  ["a pin that is no longer driven low", (n) => call("gpio_configure", 13, 3 - n)],
  ["a pin that is now driven low", (n) => call("gpio_configure", 13, n)],
  ["a duty", (n) => call("pwm_set", 0, 440, n)],
  ["a frame that is soon replaced", (n) => show(n) + show(9)],
  ["a first frame", (n) => show(1).repeat(n - 1)],
  ["an empty line", (n) => call("printf_native", 8).repeat(n)],
  ["a line's level", (n) => `(call $akira_log.log_${n === 1 ? "info" : "error"} (i32.const 16))`],
  ["a file", (n) => call("storage_write", withFile(1), 16 + n, 1)],
  ["a setting", (n) => call("settings_set", 16, 16 + n)],
  ["an I2C write", (n) => call("i2c_write_reg", 0, 0x76, 0xf4, 16 + n, 1)],
  ["a packet", (n) => call("akira.rf_send", 16, n)],
  ["an MQTT topic", (n) => call("mqtt_publish", 16 + n, 16, 1, 0, 0)],
  ["a key", (n) => call("hid_init", 1, 1) + pause(500) + call("hid_key_press", 4 + n)],
  ["a mouse's move", (n) => call("hid_init", 1, 7) + pause(500) + call("hid_mouse_move", n, 0)],
  ["a host", (n) => call("net_connect", "(call $net_open (i32.const 0))", 48, n)],
  ["an exit value", (n) => `(call $exit (i32.const ${n}))`],
])("a change to %s fails, in an app that ends at once too", async (_, steps) => {
  const [first, second] = [1, 2].map((n) => app(steps(n), ["name", "127.0.0.1"]));
  const { replay } = await recorded(first, "1s");
  expect((await replay()).failure).toBeUndefined();
  expect((await replay(second)).failure.step).toMatch(/^an output/);
});

test.each(["uart", "net"])("a %s stream may be split anew, but not changed", async (kind) => {
  const connect = async (device) => {
    await device.advance(0);
    if (kind === "net") await device.send("network", { event: "connected" });
    await device.advance("1s");
  };
  const { replay } = await recorded(writer(kind, ["/o", "ne\n", 1e5, "two\n"]), connect);
  expect((await replay(writer(kind, ["/one\n", 1e5, "t", 500, "wo\n"]))).failure).toBeUndefined();
  expect((await replay(writer(kind, ["/one\ntwo\n"]))).failure.step).toBe("an output comes early");
  expect((await replay(writer(kind, ["/one\n", 1e5, "two"]))).passed).toBe(false);
  expect((await replay(writer(kind, ["/one\n", 1e5, "twO\n"]))).failure.seen).toMatch(/"twO\\n"/);
});

test("any text in a line is recorded, and read back as it was", async () => {
  const odd = ["007", "1.10", "null", "~", "/x/", "a #b", `'"[`.repeat(70), "a\n".repeat(30), " "];
  const texts = fc.array(fc.string({ unit: "binary" }), { minLength: 20, maxLength: 20 });
  const property = fc.asyncProperty(texts, async (lines) => {
    const steps = lines.map((line) => {
      const bytes = [...Buffer.from(`${line}\0`)];
      const stores = bytes.map(
        (byte, at) => `(i32.store8 (i32.const ${at + 8}) (i32.const ${byte}))`,
      );
      return (
        stores.join("") +
        call("printf_native", 8) +
        call("uart_write", 0, 8, bytes.length - 1) +
        call("settings_set", 8, 8)
      );
    });
    const { replay } = await recorded(app(call("uart_open", 0, 9600) + steps.join("")), "1s");
    expect((await replay()).failure).toBeUndefined();
  });
  await fc.assert(property, { ...fuzz(6), examples: [[odd]] });
});

describe("a long recording", () => {
  const ticks = (count) => repeat(count, say(0) + pause(100));
  const long = (middle) => app(ticks(20_000) + middle + ticks(5000), ["tick", "tock"]);

  test("stays small, and still pins each output and its time", async () => {
    const { replay, text } = await recorded(long(pause(50) + say(0) + pause(50)), "1h");
    expect(text().length).toBeLessThan(150_000);
    expect((await replay()).failure).toBeUndefined();
    expect((await replay(long(pause(48) + say(0) + pause(52)))).failure).toMatchObject({
      timeMs: 2_000_048,
      seen: 'log "tick" at 2000.048s',
    });
    const { failure } = await replay(long(pause(50) + say(1) + pause(50)));
    expect(failure.expected).toMatch(/^the outputs recorded from 1\d{3}\.\d+s to 2\d{3}\.\d+s$/);
  });

  test("with a damaged group fails, and --update mends it", async () => {
    const { replay, edit } = await recorded(app(ticks(2100), ["tick"]), "1h");
    edit(/times: "?\w{4}/, "$&AAAA");
    expect((await replay()).passed).toBe(false);
    expect((await replay(undefined, { update: true })).passed).toBe(true);
  });
});

describe("--update", () => {
  test("accepts the new behaviour, and keeps the user's edits", async () => {
    const { replay, edit, text, folder } = await recorded(THERMOSTAT, coolAndWarm);
    edit("tolerance: 1ms", "tolerance: 20ms # mine");
    edit("  - { expect-log: heating on", "  # Cold now.\n$&");
    edit(/$/, "  - expect-no-denials\n");
    edit(/\n/g, "\r\n");
    const before = text();
    const near = THERMOSTAT.replace("1000000", "1000100");
    expect(await replay(near, { update: true })).toMatchObject({ passed: true, updated: [] });
    expect(await replay(heatingBelow(20_500), { update: true })).toMatchObject({
      passed: true,
      updated: [join(folder, "r.akira.yaml")],
    });
    const lines = (yaml) => yaml.split("\r\n").sort();
    expect(lines(text())).toEqual(lines(before.replaceAll("recorded: 7s", "recorded: 4s")));
    expect(text()).toMatch(/at: 3.1s\r\n.*expect-pin.*\r\n {2}# Cold now.\r\n.*heating on/);
    expect((await replay(THERMOSTAT)).passed).toBe(false);
  });

  test("follows an app that now ends later, and rewrites its last screen", async () => {
    const { replay, text, folder } = await recorded(app(pause(100) + show(1)), "1m");
    const later = app(pause(300) + show(2));
    expect(await replay(later, { update: true })).toMatchObject({
      passed: true,
      updated: ["r.akira.yaml", "r.png"].map((name) => join(folder, name)),
    });
    expect(text()).toMatch(/until: 300ms\n {2}ended: true.*expect-exit: 0, recorded: 300ms/s);
  });

  test("rewrites the checksum of a last screen", async () => {
    const { replay, edit } = await recorded(app(show(1)), "1s");
    edit("expect-screen: r.png", "expect-screen-checksum: 0000000000000000");
    expect((await replay(app(show(2)), { update: true })).passed).toBe(true);
  });

  test("accepts no new trap, and no failure of the user's own step", async () => {
    const { replay, edit, text } = await recorded(script("a 1000 b"), "2s");
    edit(/$/, "  - expect-log: b\n");
    const before = text();
    const trapping = app(`${say(0)} unreachable`, ["a"]);
    expect((await replay(trapping, { update: true })).failure.expected).toBe("no trap");
    expect((await replay(script("a"), { update: true })).passed).toBe(false);
    expect(text()).toBe(before);
  });
});

test("a recorded trap must come on time, and without its line the recording fails", async () => {
  const { replay, edit } = await recorded(app(`${pause(1000)} unreachable`), "2s");
  expect((await replay()).failure).toBeUndefined();
  expect((await replay(app(`${pause(500)} unreachable`))).failure.step).toMatch(/early/);
  edit(/.*expect-trap.*\n/, "");
  expect((await replay()).failure.expected).toBe("no trap");
});

test.each([
  [/recording:\n( {2}.*\n)+/, "", /no key 'recording'/],
  ["expect-log: a,", "expect-log: /a/,", /cannot be a pattern/],
  ["expect-log: a,", "expect-text: a,", /expect-text cannot be 'recorded'/],
  ["expect-log: a,", "expect-log: a, within: 1s,", /takes no 'within'/],
  ["tolerance: 1ms", "tolerance: 5", /has no unit/],
  ["  until:", "  ignore: logs\n  until:", /one of log, screen/],
])("a recording with %s changed to %j is refused", async (before, after, message) => {
  const { replay, edit } = await recorded(script("a"), "1s");
  edit(before, after);
  await expect(replay()).rejects.toThrow(message);
});
