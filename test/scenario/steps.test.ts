import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { runScenario } from "../../index.ts";
import { Bitmap } from "../../runtime/bitmap.ts";
import { STEP_KINDS } from "../../scenario/steps/index.ts";
import { ALL, app, call, forever, passes, play, say, value } from "./support.ts";

const sayIf = (condition, index = 0) => `(if ${condition} (then ${say(index)}))`;
const is = (expression, number) => `(i32.eq ${expression} (i32.const ${number}))`;
const ABC = app(say(0) + say(1) + say(2), ["a", "b", "c"]);
const IDLE = app(forever(""));
const BUFFER = 512;

test("lines logged in one instant match in order, and in reverse fail without hanging", async () => {
  await passes(ABC, ["expect-log: a", "expect-log: /^b$/", "expect-log: c", "expect-exit"]);
  const { failure } = await play(ABC, ["expect-log: c", "expect-log: b"]);
  expect(failure).toMatchObject({
    line: 4,
    timeMs: 5000,
    expected: 'a log line with "b" within 5s',
    seen: "none",
  });
});

const FIRST_STEPS = {
  wait: "1s",
  sensor: "{ temperature: 1 }",
  sensors: "s.csv",
  press: "A",
  hold: "[A, B]",
  release: "A",
  touch: "{ x: 1, y: 2 }",
  pin: "{ led: high }",
  "expect-pin": "{ 4: 1 }",
  adc: "{ 0: 5 }",
  dial: "9",
  file: "{ a.txt: hi }",
  setting: "{ a: b }",
  "expect-file": "{ a.txt: hi }",
  uart: "{ data: hi }",
  i2c: "{ address: 0x40 }",
  radio: "{ data: hi }",
  air: "{ loss: 0.5 }",
  mesh: "{ nodes: [] }",
  ble: "{ advertisers: [] }",
  hid: "{ connected: false }",
  wifi: "{ networks: [] }",
  nfc: "{ field: true }",
  ai: "{ winner: 1 }",
  matter: "{ coprocessor: ready }",
  mqtt: "{ topic: a, data: b }",
  net: "{ event: closed, socket: 1 }",
  battery: "{ percent: 5 }",
  power: "{ wake: true }",
  watchdog: "{ enabled: false }",
  ota: "{ firmware: null }",
  sd: "{ inserted: false }",
  rtc: 86400,
  send: "{ rtc: { unixTime: 5 } }",
  fault: "{ allocation: true }",
  shell: "app list",
  start: "guest",
  stop: "guest",
  reboot: "",
  "power-cut": "",
  change: "{ restart: { name: guest } }",
  "expect-log": "a",
  "expect-no-log": "a",
  "expect-screen": "s.png",
  "expect-screen-checksum": "0000000000000000",
  "expect-text": "a",
  "expect-typed": "a",
  "expect-pwm": "{ 0: 50 }",
  "expect-state": "{ battery: { percent: 1 } }",
  "expect-packet": "a",
  "expect-uart": "a",
  "expect-mesh": "a",
  "expect-ble": "a",
  "expect-mqtt": "a",
  "expect-net": "a",
  "expect-event": "{ type: i2c }",
  "expect-denied": "gpio_write",
  "expect-no-denials": "",
  "expect-no-warning": "a",
  "expect-call": "rf_send",
  "expect-usage": "{ handles: 0 }",
  "expect-exit": "",
  "expect-trap": "",
};

// A group of outputs can only stand in a recording.
test.each(STEP_KINDS.map(({ name }) => name).filter((name) => name !== "expect-outputs"))(
  "%s as the first step gives a verdict",
  async (name) => {
    const files = { "s.csv": "time,temperature\n0,1" };
    const { passed } = await play(IDLE, [`${name}: ${FIRST_STEPS[name]}`], { files });
    expect(passed).toBe(!/^expect-(?!no-|usage)/.test(name));
  },
);

test.each([
  ["press: A", is(value("gpio_read", 15), 1)],
  ["pin: { 30: 1 }", is(value("gpio_read", 30), 1)],
  ["touch: { x: 7, y: 9 }", `(i32.eqz ${value("akira.input_read_touch", BUFFER, BUFFER + 4)})`],
  ["adc: { 1: 1234 }", is(value("akira.input_read_analog", 1), 1234)],
  ["dial: 200", is(value("input_get_dial"), 200)],
  ["sensor: { Temperature: 212F }", is(value("sensor_read", 13), 100_000)],
  [
    "sensor: { temperature: { noise: { around: 50, amplitude: 1 } } }",
    `(i32.gt_s ${value("sensor_read", 13)} (i32.const 50500))`,
  ],
  ["fault: { sensor: temperature }", is(value("sensor_read", 13), -(2 ** 31))],
  ["fault: { allocation: true }", `(i32.eqz ${value("mem_alloc", 8)})`],
  ["battery: 7", is(value("power_get_battery_level"), 7)],
])("the app sees %s, and not before", async (step, condition) => {
  const source = app(
    call("gpio_configure", 15, 1) + call("gpio_configure", 30, 1) + forever(sayIf(condition)),
    ["seen"],
  );
  await passes(source, ["expect-no-log: seen\n    for: 200ms", step, "expect-log: seen"]);
});

test("a UART message may be written a byte at a time", async () => {
  const bytes = [16, 17, 18, 19].map((at) => call("uart_write", 0, at, 1)).join("");
  const source = app(call("uart_open", 0, 9600) + bytes.repeat(2), ["AT+X"]);
  await passes(source, ["expect-uart: AT+X", "expect-uart: { port: 0, hex: 54 2b }"]);
  const thrice = await play(source, Array(3).fill("expect-uart: AT+X"));
  expect(thrice.failure).toMatchObject({ line: 5 });
});

test("UART, MQTT, PWM and typed keys can be driven and expected", async () => {
  const echo = `(if (i32.gt_s (local.tee $n ${value("uart_read", 0, BUFFER, 64)}) (i32.const 0))
    (then ${call("uart_write", 0, BUFFER, "(local.get $n)")} ${call("pwm_set", 1, 440, 25)} ${call("mqtt_publish", 16, BUFFER, "(local.get $n)", 0, 0)}))`;
  await passes(app(call("uart_open", 0, 115_200) + forever(echo), ["topic"]), [
    "uart: ping",
    "expect-uart: { port: 0, hex: 70 69 6e 67 }",
    "expect-pwm: { 1: { hertz: 440, duty: 25 } }",
    "expect-mqtt: { topic: topic, text: /^pi/ }",
  ]);
  await passes(
    app(call("hid_init", 1, 1) + call("delay", 500_000) + call("hid_type_string", 16), ["Hi 42"]),
    ["expect-typed: Hi 42"],
  );
});

test("files outlast a reboot, and a full disk is felt", async () => {
  const open = `(local.tee $n ${value("storage_open", 16, 2)})`;
  const source = app(
    `${sayIf(`(i32.lt_s ${value("storage_write", open, 48, 1)} (i32.const 0))`, 2)} (call $storage_close (local.get $n))`,
    ["f", "x", "full"],
  );
  await passes(source, [
    "file: { f: start }",
    "reboot",
    "expect-file: { f: /^startxx$/, g: null }",
    "fault: { storage-full: true }",
    "reboot",
    "expect-log: full",
  ]);
});

test("two boards hear each other, until packets drop", async () => {
  const files = {
    "listen.wat": app(
      forever(sayIf(`(i32.gt_s ${value("akira.rf_recv", BUFFER, 64)} (i32.const 0))`)),
      ["heard"],
    ),
  };
  const head = "boards: { beacon: { app: app.wat }, base: { app: listen.wat } }";
  const beacon = app(forever(call("akira.rf_send", 16, 4), 1_000_000), ["ping"]);
  await passes(
    beacon,
    [
      "expect-packet: ping",
      "{ expect-log: heard, on: base }",
      "{ fault: { packet-loss: 1 }, on: base }",
      "{ expect-no-log: heard, on: base }",
    ],
    { head, files },
  );
});

test("several apps are told apart, and the shell can stop one", async () => {
  const files = { "b.wat": app(forever(say(0), 1_000_000), ["tick"], { name: "b" }) };
  const steps = [
    "{ expect-log: tick, app: b }",
    "{ shell: app stop b, reply: App stopped }",
    "expect-no-log: tick",
    "{ shell: app list, reply: nope }",
  ];
  const { failure } = await play(IDLE, steps, { files, head: "app: [app.wat, b.wat]" });
  expect(failure).toMatchObject({ line: 6, seen: expect.stringContaining("Installed Apps") });
});

test("a denial is expected by function or by capability", async () => {
  const source = app(forever(call("storage_open", 16, 1)), ["f"], {});
  await passes(source, ["expect-denied: storage_open", "expect-denied: fs_write"]);
  expect((await play(source, ["expect-no-denials"])).failure.seen).toBe("denials of storage_open");
});

test("a trap fails the scenario when it happens, unless a step expects it", async () => {
  const source = app(`${call("delay", 1_000_000)} unreachable`);
  expect((await play(source, ["wait: 1h"])).failure).toMatchObject({
    timeMs: 1000,
    expected: "no trap",
    situation: expect.stringContaining("in main"),
  });
  expect((await play(app("unreachable"), ["sensor: { humidity: 1 }"])).passed).toBe(false);
  expect((await play(source, ["expect-trap: divide"])).passed).toBe(false);
  await passes(source, ["wait: 1h", "expect-trap: unreachable"]);
});

test("nothing waits for ever: not a stuck app, an endless wait or a pattern that backtracks", async () => {
  const stuck = await play(app("(loop $spin (br $spin))"), ["expect-log: a"], {
    head: "app: app.wat\nhang-after: 200ms",
  });
  expect(stuck.failure.seen).toBe("that it is stuck in a loop");
  const endless = await play(IDLE, ["wait: 9000d"], { head: "app: app.wat\ntimeout: 200ms" });
  expect(endless.failure.expected).toMatch(/within 200ms of wall-clock/);
  const slow = await play(app(say(0), [`${"a".repeat(60)}!`]), ["expect-log: /^(a+)+$/"]);
  expect(slow.failure).toMatchObject({ line: 3, seen: expect.stringMatching(/takes too long/) });
});

const box = (colour) =>
  app(
    `${call("delay", 200_000)} ${call("display_rect", 10, 10, 10, 10, colour)} ${call("display_flush")} ${forever("")}`,
  );

test("--update writes an image; a change then fails, with the actual and the difference", async () => {
  const { folder, updated } = await play(
    box(0xf800),
    ["expect-screen: s.png", "expect-no-denials"],
    { update: true },
  );
  expect(updated).toEqual([join(folder, "s.png")]);
  expect(await runScenario(join(folder, "t.akira.yaml"), { update: true })).toMatchObject({
    passed: true,
    updated: [],
  });
  const files = { "s.png": readFileSync(join(folder, "s.png")) };
  const changed = await play(box(0x001f), ["expect-screen: s.png"], { files });
  expect(changed.failure.seen).toBe(
    "100 pixels differ; the first, at (10, 10), is 0x001f and not 0xf800",
  );
  expect(readdirSync(changed.folder)).toContain("s.actual.png");
  const { data } = PNG.sync.read(readFileSync(join(changed.folder, "s.diff.png")));
  expect([...data.subarray(4 * 3210, 4 * 3210 + 3)]).toEqual([255, 0, 255]);
  const after = (options) => ["wait: 1s", `{ expect-screen: s.png, ${options} }`];
  await passes(box(0x001f), after("tolerance: 100"), { files });
  await passes(box(0x001f), after("region: [20, 0, 300, 240]"), { files });
  expect((await play(box(0x001f), after("tolerance: 0.1%"), { files })).passed).toBe(false);
});

test("an expected image may be of the region alone", async () => {
  const files = { "s.png": await new Bitmap(10, 10, new Uint16Array(100).fill(0xf800)).toPng() };
  await passes(
    box(0xf800),
    ["{ expect-screen: s.png, region: { x: 10, y: 10, width: 10, height: 10 } }"],
    { files },
  );
});

test("text that looks like a number stays as written", async () => {
  await passes(app(say(0), ["v1.10"], ALL), ["expect-log: 1.10"]);
  expect((await play(app(say(0), ["v1.1"]), ["expect-log: 1.10"])).passed).toBe(false);
});
