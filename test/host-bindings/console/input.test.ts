import { describe, expect, test } from "vitest";
import { guest, launched } from "../../support/guest.ts";
import { puppet } from "../../support/puppet.ts";

const player = () => puppet(["input.read", "gpio.read", "gpio.write"]);

async function nextEvent(app) {
  const out = app.buffer(8);
  if ((await app.call("input_poll_event", out, 8)) === 0) return undefined;
  const bytes = await app.read(out, 8);
  return [bytes.readUint32LE(0), bytes.readUint32LE(4)];
}

describe("buttons", () => {
  test("one press shows in both masks, the event queue and the pin", async () => {
    const app = await player();
    await app.device.send("buttons", { button: "b", pressed: true });
    expect(await app.call("input_get_buttons")).toBe(1 << 7);
    expect(await app.call("akira.input_read_buttons")).toBe(1 << 1);
    expect(await app.call("gpio_read", 16)).toBe(1);
    expect([await nextEvent(app), await nextEvent(app)]).toEqual([[7, 1], undefined]);
    expect(await app.call("input_poll_event", app.buffer(8), 7)).toBe(-22);
  });

  test.each([1 | 32, 1 | 16, 1 | 16 | 64])(
    "with flags %i, Home is 1 on pins 0 and 2 while held",
    async (flags) => {
      const app = await player();
      const pins = async () => [await app.call("gpio_read", 0), await app.call("gpio_read", 2)];
      for (const pin of [0, 2]) await app.call("gpio_configure", pin, flags);
      expect(await pins()).toEqual([0, 0]);
      await app.device.send("buttons", { button: "ok", pressed: true });
      expect(await pins()).toEqual([1, 1]);
    },
  );

  test("an app that polls slowly sees each latched tap, and no plain one", async () => {
    const app = await player();
    await app.device.send("buttons", { button: "B", pressed: true });
    await app.device.send("buttons", { button: "B", pressed: false });
    await app.device.press("A");
    await app.device.press("A");
    const masks = [];
    for (let poll = 0; poll < 5; poll++) masks.push(await app.call("akira.input_read_buttons"));
    expect(masks).toEqual([1, 0, 1, 0, 0]);
  });

  test("taps of a button that the app passes over do not turn up later", async () => {
    // It waits for A (pin 15), and then logs whenever B (pin 16) is down.
    const body = `(data (i32.const 8) "B\\00") (func (export "main")
      (loop $title (drop (call $delay (i32.const 20000)))
        (br_if $title (i32.eqz (call $gpio_read (i32.const 15)))))
      (loop $game (drop (call $delay (i32.const 400000)))
        (drop (call $gpio_read (i32.const 15)))
        (if (call $gpio_read (i32.const 16)) (then (drop (call $printf_native (i32.const 8)))))
        (br $game)))`;
    const device = await launched(guest(body, { capabilities: ["gpio.read"] }));
    for (const button of "BBBA") await device.press(button);
    await device.advance("4s");
    expect(device.logs).toEqual([]);
    await device.press("B", { hold: 1 });
    await device.advance("4s");
    expect(device.logs).toEqual(["B"]);
  });

  test("the queue keeps the newest 16 events", async () => {
    const app = await player();
    for (const button of ["UP", ..."AAAAAAAA"]) {
      for (const pressed of [true, false]) await app.device.send("buttons", { button, pressed });
    }
    const events = [];
    for (let poll = 0; poll < 17; poll++) events.push(await nextEvent(app));
    expect(events.map((event) => event?.[0])).toEqual([...Array(16).fill(6), undefined]);
  });
});

describe("pins", () => {
  test("an output reports each change of its electrical level", async () => {
    const app = await player();
    const levels = [];
    app.device.on("pin", ({ pin, level }) => levels.push([pin, level]));
    await app.call("gpio_configure", 48, 2 | 8 | 64);
    for (const value of [0, 7, 1, 0]) await app.call("gpio_write", 48, value);
    expect(levels).toEqual([
      [48, 1],
      [48, 0],
      [48, 1],
    ]);
    expect([await app.call("gpio_read", 48), await app.device.pin("led")]).toEqual([0, 1]);
  });

  test("an input follows its pull until it is driven", async () => {
    const app = await player();
    await app.call("gpio_configure", 12, 1 | 16);
    const values = [];
    for (const level of [null, 0, 1, 0, null]) {
      await app.device.setPin(12, level);
      values.push(await app.call("gpio_read", 12));
    }
    expect(values).toEqual([1, 0, 1, 0, 1]);
    expect([await app.call("gpio_read", 49), await app.call("gpio_write", -1, 1)]).toEqual([
      -22, -22,
    ]);
  });

  test("making a pin an output needs gpio.write", async () => {
    const app = await puppet(["gpio.read"]);
    expect([
      await app.call("gpio_configure", 9, 1),
      await app.call("gpio_configure", 9, 2),
    ]).toEqual([0, -1]);
  });
});

test("touch, the dial and analog inputs read what was sent", async () => {
  const app = await player();
  const out = app.buffer(8);
  expect(await app.call("akira.input_read_touch", out, out + 4)).toBe(-1);
  await app.device.send("touch", { x: 300, y: 20, pressed: true });
  expect(await app.call("akira.input_read_touch", out, out + 4)).toBe(0);
  expect((await app.read(out, 8)).toString("hex")).toBe("2c01000014000000");
  await app.device.send("dial", { value: 200 });
  expect(await app.call("input_get_dial")).toBe(200);
  await app.device.send("adc", { channel: 7, millivolts: 1100 });
  expect(await app.call("akira.input_read_analog", 7)).toBe(1365);
  expect(await app.call("akira.input_read_analog", 8)).toBe(-22);
});

test("an input that the board cannot take is refused by name", async () => {
  const { device } = await player();
  await expect(device.press("lefy")).rejects.toMatchObject({ remedy: "Did you mean 'LEFT'?" });
  await expect(device.setPin(49, 1)).rejects.toThrow("gpio.pin cannot be 49");
  await expect(device.setPin(4, 2)).rejects.toThrow("gpio.level cannot be 2");
  await expect(device.send("touch", { x: 320, y: 0, pressed: true })).rejects.toThrow("320");
  await expect(device.send("dial", { value: 256 })).rejects.toThrow("256");
  await expect(device.send("adc", { channel: 0, value: 4096 })).rejects.toThrow("4096");
});
