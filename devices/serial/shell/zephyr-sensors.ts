import type { SensorDriver } from "../driver.ts";
import type { ShellLine } from "./line.ts";

/** `sensor get` on any other kind of device can crash an older board, so only these are asked. */
const CHIP_NAME = /^(adxl|bm[aegimp]|dht|fxos|hdc|hts|icm|ina|ism|lis|lps|lsm|mpu|sht|tmp)\d/i;

/** Our name for each of Zephyr's channels, and the factor from its unit to ours. */
const CHANNELS: ReadonlyMap<string, readonly [name: string, factor: number]> = new Map([
  ["ambient_temp", ["temperature", 1]],
  ["press", ["pressure", 10]],
  ["humidity", ["humidity", 1]],
  ["altitude", ["altitude", 1]],
  ["voltage", ["voltage", 1]],
  ["current", ["current", 1]],
  ["power", ["power", 1]],
  ["accel", ["accel", 1]],
  ["gyro", ["gyro", 180 / Math.PI]],
  ["magn", ["mag", 100]],
]);

const READING = /type=\d+\((\w*)\).*value=\d+ns,? \(([^)]*)\)/;
/** As older releases print it. */
const OLD_READING = /^channel idx=\d+ (\w+) = +(\S+)$/;
/** With streaming built in, another thread prints the readings, after the prompt. */
const LATE_MILLIS = 250;

interface Reading {
  readonly channel: string;
  readonly name: string;
  readonly value: number;
}

export function readingsIn(lines: readonly string[]): Reading[] {
  return lines.flatMap((line) => {
    const [, channel = "", values = ""] = READING.exec(line) ?? OLD_READING.exec(line) ?? [];
    const [, stem = "", axes] = /^(.*?)(?:_(xyz|[xyz]))?$/.exec(channel) ?? [];
    const [quantity, factor = 1] = CHANNELS.get(stem) ?? [];
    if (quantity === undefined) return [];
    const names = axes ? [...axes].map((axis) => `${quantity}_${axis}`) : [quantity];
    const numbers = values.split(",").map(Number.parseFloat);
    return names
      .map((name, index) => ({ channel, name, value: (numbers[index] ?? Number.NaN) * factor }))
      .filter(({ value }) => Number.isFinite(value));
  });
}

/** Asks each sensor among `ready` what it measures. Those that are `named` come first. */
export async function zephyrSensors(
  line: ShellLine,
  ready: readonly string[],
  named: readonly string[],
): Promise<SensorDriver> {
  const [devices, channels] = [new Map<string, string>(), new Map<string, string>()];
  const chips = ready.filter((name) => CHIP_NAME.test(name));
  for (const device of new Set([...named.filter((name) => ready.includes(name)), ...chips])) {
    let readings = readingsIn(await line.ask(["sensor", "get", device]));
    if (readings.length === 0) {
      readings = readingsIn(await line.stragglers(LATE_MILLIS, () => false));
    }
    for (const { name, channel } of readings.filter(({ name }) => !devices.has(name))) {
      devices.set(name, device);
      channels.set(name, channel);
    }
  }
  return {
    devices,
    async read(name) {
      const valueIn = (lines: string[]): number | undefined =>
        readingsIn(lines).find((reading) => reading.name === name)?.value;
      const hasValue = (lines: string[]): boolean => valueIn(lines) !== undefined;
      await line.ask(["sensor", "get", devices.get(name) ?? "", channels.get(name) ?? ""]);
      return valueIn(await line.stragglers(LATE_MILLIS, hasValue));
    },
  };
}
