/** Which of the app's devices are the board's. What is not listed here stays simulated. */
import { AkiraError } from "../../support/errors.ts";
import { suggest } from "../../support/nearest.ts";
import { listed } from "../../support/text.ts";
import type { SensorSource, SerialMap } from "../hardware.ts";
import { I2C_BUSES } from "../sim/buses/i2c.ts";
import { PWM_CHANNELS } from "../sim/buses/pwm.ts";
import { ADC_CHANNELS } from "../sim/console/adc.ts";
import { LAST_PIN } from "../sim/console/gpio.ts";
import { type Driver, upTo } from "./driver.ts";
import { CHIP_DRIVERS, type ChipAddress } from "./sensors/index.ts";

/** From the app's numbers to the board's. */
export type Numbering = ReadonlyMap<number, number>;

export type SensorRoute =
  | ChipAddress
  | { readonly adc: number; readonly scale: number; readonly offset: number }
  | { readonly device: string };

export interface Routes {
  readonly pins: Numbering;
  readonly pwm: Numbering;
  readonly adc: Numbering;
  /** Millivolts at full scale. */
  readonly adcReference: number;
  /** The board's definition does not give it. */
  readonly isReferenceGuessed: boolean;
  readonly i2c: Numbering;
  readonly sensors: ReadonlyMap<string, SensorRoute>;
  readonly passedOver: readonly string[];
  readonly display: boolean;
  /** `active` when a chip was chosen on the board itself. */
  readonly radio: "none" | "idle" | "active";
}

/** Formats numbers as "2-7, 9". */
export function inRanges(numbers: Iterable<number>): string {
  const all = new Set(numbers);
  const starts = [...all].filter((each) => !all.has(each - 1)).sort((a, b) => a - b);
  const ranges = starts.map((first) => {
    let last = first;
    while (all.has(last + 1)) last++;
    return last === first ? first : `${first}-${last}`;
  });
  return ranges.join(", ");
}

function lacking(driver: Driver, key: string, what: string, offered: readonly number[]): never {
  throw new AkiraError(
    `hardware.serial.map.${key} needs ${what}, which this board's ${driver.firmware} lacks`,
    offered.length > 0
      ? `It offers ${inRanges(offered)}. Change the board definition.`
      : "It offers none. Choose another board with --board, or change the definition.",
    "device",
  );
}

function sensorRoute(driver: Driver, name: string, source: SensorSource): SensorRoute {
  const key = `sensors.${name}`;
  if ("adc" in source) {
    const offered = driver.adc?.numbers ?? [];
    if (!offered.includes(source.adc)) lacking(driver, key, `analog input ${source.adc}`, offered);
    return { scale: 1, offset: 0, ...source };
  }
  const device = driver.sensors?.devices.get(name);
  // Where the firmware drives the chip itself, a second driver would undo its settings.
  if (device?.toLowerCase().startsWith(source.driver.toLowerCase())) return { device };
  const chip = CHIP_DRIVERS.get(source.driver);
  if (!chip) {
    throw new AkiraError(
      `hardware.serial.map.${key}: there is no driver '${source.driver}'`,
      suggest(source.driver, [...CHIP_DRIVERS.keys(), ...(driver.sensors?.devices.values() ?? [])]),
    );
  }
  if (!chip.sensors.includes(name)) {
    throw new AkiraError(
      `hardware.serial.map.${key}: the ${source.driver} driver does not measure that`,
      `It gives ${listed(chip.sensors)}.`,
    );
  }
  if (!driver.i2c?.numbers.includes(0)) lacking(driver, key, "an I2C bus", []);
  return { driver: source.driver, address: source.address ?? chip.address };
}

/**
 * Builds the routes. What the map names must exist. The rest maps one to one, as far as the board
 * goes.
 */
export function routesFor(driver: Driver, map: SerialMap = {}): Routes {
  function numbering(kind: "pins" | "pwm" | "adc" | "i2c", count: number, noun: string): Numbering {
    const offered = driver[kind]?.numbers ?? [];
    const first = (kind === "pwm" && driver.pwm?.first) || 0;
    const pairs = upTo(count).map((own): [number, number] => {
      const mapped = kind === "i2c" ? undefined : map[kind]?.[own];
      if (mapped === undefined || offered.includes(mapped)) return [own, mapped ?? own + first];
      return lacking(driver, `${kind}.${own}`, `${noun} ${mapped}`, offered);
    });
    return new Map(pairs.filter(([, theirs]) => offered.includes(theirs)));
  }
  const sensors = new Map<string, SensorRoute>();
  for (const [name, device] of driver.sensors?.devices ?? []) sensors.set(name, { device });
  for (const [name, source] of Object.entries(map.sensors ?? {})) {
    sensors.set(name, sensorRoute(driver, name, source));
  }
  return {
    pins: numbering("pins", LAST_PIN + 1, "pin"),
    pwm: numbering("pwm", PWM_CHANNELS, "PWM on"),
    adc: numbering("adc", ADC_CHANNELS, "analog input"),
    adcReference: map.adcReference ?? driver.adc?.reference ?? 0,
    isReferenceGuessed: map.adcReference === undefined && !driver.adc?.isReferenceKnown,
    passedOver: driver.passedOver ?? [],
    i2c: numbering("i2c", I2C_BUSES, "I2C bus"),
    sensors,
    display: driver.display !== undefined,
    radio: driver.radio ? (driver.radio.isActive ? "active" : "idle") : "none",
  };
}
