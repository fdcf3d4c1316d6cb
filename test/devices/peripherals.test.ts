import { describe, expect, onTestFinished, test, vi } from "vitest";
import { PERIPHERALS } from "../../devices/board.ts";
import { Dial } from "../../devices/sim/console/dial.ts";
import { OUTPUT_KINDS } from "../../scenario/recording/outputs.ts";
import { STEP_KINDS } from "../../scenario/steps/index.ts";
import { AkiraError } from "../../support/errors.ts";
import { folderOf } from "../project/projects.ts";
import { FAILS, recorded, sized } from "../support/parts.ts";
import { puppet } from "../support/puppet.ts";

const boardWith = (source, hardware = {}) =>
  `sim:${folderOf({ "akira.json": { hardware: { ...hardware, provider: "./p.mjs" } }, "p.mjs": source })}`;

test("no two peripherals, steps or kinds of event share a name", () => {
  const namesOf = (list) => list.map(({ name }) => name);
  const events = PERIPHERALS.flatMap(({ events = {} }) => Object.keys(events));
  for (const names of [namesOf(PERIPHERALS), namesOf(STEP_KINDS), events, OUTPUT_KINDS]) {
    expect([...new Set(names)]).toEqual(names);
  }
});

test("an input that is not of its shape is refused, changes nothing and is not logged", async () => {
  const { device } = await puppet();
  const logged = recorded(device, "input");
  const refused = [
    ["settings", { key: "k", valu: "1" }, "settings takes no 'valu'"],
    ["settings", { key: "k" }, "settings.value is missing"],
    ["settings", { key: "k", value: {} }, "settings.value cannot be this object"],
    ["buttons", { button: "A", pressed: "false" }, "buttons.pressed cannot be 'false'"],
    ["buttons", { button: "A", pressed: true, lach: true }, "buttons takes no 'lach'"],
    ["touch", { x: "5", y: 5, pressed: true }, "touch.x cannot be '5'"],
    ["touch", { x: 5, pressed: true }, "touch.y is missing"],
    ["gpio", { pin: 4 }, "gpio.level is missing"],
    ["gpio", { pin: null, level: 1 }, "gpio.pin cannot be null"],
    ["adc", { channel: 0, millivolt: 5 }, "adc takes no 'millivolt'"],
    ["sensors", { name: "humidity" }, "sensors.value is missing"],
    [
      "sensors",
      { name: "humidity", value: { kind: "ramp", form: 1, to: 2, micros: 3 } },
      "takes no 'form'",
    ],
    ["sensors", { name: "humidity", value: { kind: "series", rows: [[null, 1]] } }, "Row 1"],
    ["files", { action: "put", app: "puppet", path: "a" }, "files.data is missing"],
    ["files", { action: "put", app: "puppet", path: "a", data: 5 }, "files.data cannot be 5"],
    ["files", { action: "fault", full: "no" }, "files.full cannot be 'no'"],
    ["uart", { replies: [{ when: "a", send: "b", afer: 1 }] }, "uart.replies[0] takes no 'afer'"],
  ];
  for (const [part, input, message] of refused) {
    const before = await device.inspect(part);
    const error = await device.send(part, input).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(AkiraError);
    expect(error.message).toContain(message);
    expect(await device.inspect(part)).toEqual(before);
  }
  expect(logged).toEqual([]);
});

test("any other extra key gets one warning, and the rest of the input is taken", async () => {
  const { device } = await puppet();
  const warnings = recorded(device, "warning");
  for (const value of [30, 31]) await device.send("sensors", { name: "humidity", value, time: 5 });
  await device.send("wifi", { networks: [{ ssid: "home", comment: "mine" }] });
  expect((await device.inspect("sensors")).humidity).toBe(31);
  expect((await device.inspect("wifi")).networks[0]).not.toHaveProperty("comment");
  expect(warnings.map(({ code, message }) => `${code}: ${message}`)).toEqual([
    "input-key-ignored: sensors takes no 'time', so it is ignored",
    "input-key-ignored: wifi.networks[0] takes no 'comment', so it is ignored",
  ]);
});

test("a TypeError inside a part is not blamed on the user", async () => {
  const broken = vi.spyOn(Dial.prototype, "accept").mockImplementation(() => null.value);
  onTestFinished(() => broken.mockRestore());
  const { device } = await puppet();
  await expect(device.send("dial", { value: 1 })).rejects.toBeInstanceOf(TypeError);
});

test("a reboot switches things off in the order that stored recordings hold", async () => {
  const app = await puppet(["gpio.write", "gpio.read", "ota.trigger", "power.control"]);
  await app.call("gpio_configure", 13, 2);
  await app.device.send("ota", { firmware: { version: "2.0.0" } });
  await app.call("ota_fetch_and_apply", "https://updates.example/akira");
  await app.call("power_set_mode", 1);
  const order = [];
  for (const type of ["direction", "power", "ota"]) app.device.on(type, () => order.push(type));
  await app.device.reboot();
  expect(order).toEqual(["direction", "power", "ota"]);
});

describe("a provider", () => {
  test("declares its input's shape, and gets what the shape has read", async () => {
    const board = boardWith(`export default ({ shapes: { fields, whole, duration } }) => {
      let last = null;
      const input = fields({ watts: whole(0, 9), ramp: duration }, "watts");
      return { heater: { input, accept(given) { last = given; }, state: () => last } };
    };`);
    const { device } = await puppet([], { board });
    await expect(device.send("heater", { watts: 10 })).rejects.toThrow("heater.watts cannot be 10");
    await expect(device.send("heater", { wats: 1 })).rejects.toThrow("heater takes no 'wats'");
    await device.send("heater", { watts: 5, ramp: "2ms", colour: "red" });
    expect(await device.inspect("heater")).toEqual({ watts: 5, ramp: 2000 });
    expect((await device.report()).warningCodes).toEqual(["input-key-ignored"]);
  });

  test("with an `input` of its own that is no shape works as it did", async () => {
    const board = boardWith(`export default () => ({
      queue: { input: { items: [] }, accept(given) { this.input.items.push(given); }, state() { return this.input.items; } },
    });`);
    const { device } = await puppet([], { board });
    await device.send("queue", 7);
    expect(await device.inspect("queue")).toEqual([7]);
  });

  test.each([
    ["{ input: { on: flag }, accept() {} }", "an input that is no shape"],
    ["{ input: fields({ on: flag }) }", "an input but no accept"],
  ])("whose part is %s is refused", async (part, message) => {
    const board = boardWith(
      `export default ({ shapes: { fields, flag } }) => ({ lamp: ${part} });`,
    );
    await expect(puppet([], { board })).rejects.toThrow(message);
  });

  test("models a chip's conversion time and its interrupt line", async () => {
    const source = `export default ({ clock, pinsOf }) => {
      const pins = pinsOf("probe");
      let result = 0;
      pins.drive("ready", 1);
      const convert = () => { result = 42; pins.drive("ready", 0); };
      return { i2c: { probe: {
        write() { clock.at(clock.micros + 500_000, convert); },
        read() { pins.drive("ready", 1); return Uint8Array.of(result); },
      } } };
    };`;
    const board = boardWith(source, { i2c: { probe: { address: 0x48, pins: { ready: 21 } } } });
    const app = await puppet(["i2c", "gpio.read"], { board });
    const out = app.buffer(1);
    const look = async () => {
      const line = await app.call("gpio_read", 21);
      await app.call("i2c_read_reg", 0, 0x48, 0, out, 1);
      return [line, ...(await app.read(out, 1))];
    };
    await app.call("i2c_write_reg", 0, 0x48, 1, ...sized([1]));
    expect(await look()).toEqual([1, 0]);
    await app.device.advance("500ms");
    expect(await look()).toEqual([0, 42]);
    expect(await app.device.pin(21)).toBe(1);
  });

  test("stands in for the radio", async () => {
    const board = boardWith(`export default ({ devices }) => ({ rf: {
      rssi: () => -33,
      send(data) {
        if (data.length > 4) throw Object.assign(new Error("too long"), { code: "EMSGSIZE" });
        return devices.rf.send(data);
      },
    } });`);
    const app = await puppet(["rf.transceive"], { board });
    const packets = recorded(app.device, "packet");
    await app.device.send("rf", { chip: "cc1101" });
    expect(await app.call("rf_get_rssi")).toBe(-33);
    expect(await app.call("rf_send", ...sized("hello"))).toBe(FAILS.EMSGSIZE);
    expect(await app.call("rf_send", ...sized("hi"))).toBe(0);
    expect(packets).toMatchObject([{ text: "hi" }]);
  });
});
