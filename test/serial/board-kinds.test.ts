/** Boards that differ from the usual one in their names, numbers and ranges. */
import { describe, expect, test } from "vitest";
import { ERRNO } from "../../devices/errno.ts";
import {
  COMMAND,
  Decoder,
  MODE,
  NONE,
  SYSEX,
  sysex,
  toPairs,
} from "../../devices/serial/firmata/codec.ts";
import { puppet } from "../support/puppet.ts";
import { EVERYTHING, GPIO, hardwareWith, hasSocat, port, zephyrBoard } from "./support.ts";

async function onZephyr(board, options = {}) {
  const { path, mock } = await zephyrBoard(board);
  const app = await puppet(EVERYTHING, { port: path, ...options });
  mock.ran.length = 0;
  const warnings = async () => (await app.device.report()).warnings.join("\n");
  return { app, mock, ran: mock.ran, warnings };
}

describe.runIf(hasSocat)("on Zephyr", () => {
  const NRF54 = ["gpio@10a000 gpio0", "gpio@50400 gpio2", "gpio@d8200 gpio1", "adc@d5000 adc"];
  const UNLABELLED = NRF54.map((device) => device.split(" ")[0]);

  test.each([
    ["an nRF54L15", { devices: NRF54 }, {}, "gpio@d8200 1"],
    ["a board with only its second port", { devices: ["gpio@d8200 gpio1"] }, {}, "gpio@d8200 1"],
    ["a Pico", { devices: ["gpio-port@0 gpio0", "gpio-port@1 gpio1"] }, {}, "gpio-port@1 1"],
    ["an STM32", { devices: ["gpio@2 gpiob", "gpio@1 gpioa"] }, {}, "gpio@2 1"],
    [
      "a board with a map",
      { devices: UNLABELLED },
      { devices: { gpio: ["gpio@10a000", "gpio@d8200"] } },
      "gpio@d8200 1",
    ],
    ["release 3.4", { devices: NRF54, version: "3.4.99" }, {}, "gpio@d8200 1"],
    ["release 3.5", { devices: NRF54, version: "3.5.0" }, {}, "gpio@d8200 1"],
  ])("pin 33 of %s is pin 1 of its second port", async (_, board, map, place) => {
    const { app, mock } = await onZephyr(board, { hardware: hardwareWith(map) });
    await app.call("gpio_configure", 33, GPIO.output | GPIO.high);
    expect(mock.pins).toEqual({ [place]: "o1" });
  });

  test("a pin that its controller lacks or reserves is not offered, or else is refused", async () => {
    const { app } = await onZephyr();
    const { pins } = (await app.device.connection()).routes;
    expect([29, 30, 31, 32].map((pin) => pins.has(pin))).toEqual([true, false, false, true]);
    const minimal = await onZephyr({ minimal: true });
    expect(await minimal.app.call("gpio_configure", 30, GPIO.output)).toBe(-ERRNO.EIO);
  });

  test("a line that was left half typed is not run, even where Ctrl-C does nothing", async () => {
    const { path, mock } = await zephyrBoard({ minimal: true });
    mock.line = "gpio conf gpio@50000000 4 o1";
    await puppet(EVERYTHING, { port: path });
    expect(mock.pins).toEqual({});
  });

  test("another thread's complaint is no failure of the command that it lands in", async () => {
    const { app } = await onZephyr({ printed: "sensor read failed" });
    expect(await app.call("gpio_configure", 1, GPIO.output)).toBe(0);
    expect(await app.call("pwm_set", 1, 1000, 30)).toBe(0);
    expect(await app.call("pwm_set", 3, 1000, 30)).toBeLessThan(0);
  });

  test.each([
    ["4.3.0", false],
    ["4.4.0", false],
    ["4.3.99", true],
  ])("a Nordic ADC's channel 2 is AIN2 on release %s", async (version, isInDoubt) => {
    const { app, warnings } = await onZephyr({ devices: NRF54, version }, { board: "nrf54l15dk" });
    expect(await app.call("adc_read", 2)).toBe(1002);
    expect((await warnings()).includes("may be of the next input")).toBe(isInDoubt);
  });

  test("an ADC that refuses its settings in silence gives no millivolts", async () => {
    const adcSetup = { fullScale: 2500, reference: "EXTERNAL_0" };
    const { app, warnings } = await onZephyr({}, { hardware: hardwareWith({ adcSetup }) });
    expect(await app.call("adc_read_mv", 0)).toBeLessThan(0);
    expect(await warnings()).toMatch(/refuses to be set up .*reference EXTERNAL_0/);
  });

  test("no pin is driven where the order of the ports is not known", async () => {
    const { app, ran, warnings } = await onZephyr({ devices: UNLABELLED });
    await app.call("gpio_configure", 1, GPIO.output);
    expect([ran, await warnings()]).toEqual([[], expect.stringContaining("so no pin is driven")]);
  });

  test("a device that is not recognised is listed, and a map can name it", async () => {
    const devices = ["sercom@42001000 sercom2"];
    const { app: plain } = await onZephyr({ devices });
    expect((await plain.device.connection()).routes.passedOver).toEqual(["sercom@42001000"]);
    const { app, ran } = await onZephyr(
      { devices },
      { hardware: hardwareWith({ devices: { i2c: ["sercom2"] } }) },
    );
    await app.call("i2c_read_reg", 0, 0x76, 0xd0, app.buffer(1), 1);
    expect(ran).toEqual(["i2c read sercom@42001000 76 d0 01"]);
    await expect(
      onZephyr({ devices }, { hardware: hardwareWith({ devices: { i2c: ["sercom3"] } }) }),
    ).rejects.toThrow("no device 'sercom3'");
  });

  test("the ADC is set up as the board's definition says, and a guess is warned of", async () => {
    const known = await onZephyr({ devices: NRF54 }, { board: "nrf54l15dk" });
    expect(await known.app.call("adc_read_mv", 2)).toBe(Math.round((1002 / 4095) * 3600));
    expect(known.ran.map((line) => line.replace("adc adc@d5000 ", ""))).toEqual([
      ...["channel positive 3", "resolution 12", "gain GAIN_1_4", "reference INTERNAL"],
      ...["channel id 2", "retval", "read 2"],
    ]);
    const unknown = await onZephyr({ devices: NRF54 });
    await unknown.app.call("adc_read_mv", 2);
    expect([await known.warnings(), await unknown.warnings()]).toEqual([
      expect.not.stringContaining("guess"),
      expect.stringContaining("rest on a guess"),
    ]);
  });

  test("an STM32's PWM channels start at 1", async () => {
    const { app, ran } = await onZephyr({ devices: ["rcc@40021000 rcc", "pwm pwm2"] });
    await app.call("pwm_set", 0, 1000, 30);
    expect(ran).toEqual(["pwm nsec pwm 1 1000000 300000"]);
  });

  test("of timers that share a name, the one that the map names is driven", async () => {
    const hardware = hardwareWith({ devices: { pwm: "pwm3" } });
    const { app, ran } = await onZephyr({ devices: ["pwm pwm2", "pwm pwm3"] }, { hardware });
    await app.call("pwm_set", 0, 1000, 30);
    expect(ran).toEqual(["pwm nsec pwm3 0 1000000 300000"]);
  });
});

describe.runIf(hasSocat)("on a ConfigurableFirmata that has no name", () => {
  /** Its pins are analog channels 0 and 17, which read 1000 of 1023, and then SDA. */
  async function onBoard() {
    const decoder = new Decoder();
    const replies = {
      [SYSEX.capabilityQuery]: sysex(
        SYSEX.capabilities,
        MODE.analog,
        10,
        NONE,
        MODE.analog,
        10,
        NONE,
        MODE.i2c,
        1,
        NONE,
      ),
      [SYSEX.analogMappingQuery]: sysex(SYSEX.analogMapping, 0, 17, NONE),
    };
    const { path } = await port((chunk, send) => {
      for (const { type, data } of decoder.push(chunk.filter((byte) => byte !== COMMAND.version))) {
        const isReport = type === SYSEX.extendedReportAnalog && data[1] === 1;
        send(
          Buffer.from(
            isReport
              ? sysex(SYSEX.extendedAnalog, data[0], ...toPairs(1000))
              : (replies[type] ?? []),
          ),
        );
      }
      if (chunk.includes(COMMAND.version)) send(Buffer.of(COMMAND.version, 2, 7));
    });
    return puppet(EVERYTHING, {
      port: path,
      protocol: "firmata",
      hardware: hardwareWith({ adc: { 1: 17 } }),
    });
  }

  test("a channel above 15 is read, at 3.3 V, and 32 bytes of I2C are not", async () => {
    const app = await onBoard();
    expect((await app.device.connection()).firmware).toBe("Firmata without a name");
    expect(await app.call("adc_read_mv", 1)).toBe(Math.round((1000 / 1023) * 3300));
    expect(await app.call("i2c_read_reg", 0, 0x76, 0, app.buffer(32), 32)).toBe(-ERRNO.EMSGSIZE);
  });
});
