import {
  type ButtonSpec,
  DEFAULT_MEMORY,
  DEFAULT_SERIAL,
  type Hardware,
  type I2cDeviceSpec,
} from "../../devices/hardware.ts";
import { parseSensorValue, sensorNamed } from "../../devices/sensor-catalogue.ts";
import { faultOfPins } from "../../devices/sim/buses/chips/chip.ts";
import { CHIPS } from "../../devices/sim/buses/chips/index.ts";
import { AkiraError } from "../../support/errors.ts";
import { isRecord } from "../../support/json.ts";
import { suggest } from "../../support/nearest.ts";
import type { Place } from "../read/place.ts";
import type { Layer, Reading } from "../read/read.ts";
import type { Tree } from "../read/settings.ts";
import type { Mode } from "../types.ts";
import { mergeTrees } from "./deep.ts";
import { firmwareBuild } from "./firmware-build.ts";

type PlaceOf = (group: string, name?: string) => Place;

/** Merges every layer's `hardware` into one board, with defaults and in long forms. */
export function mergeHardware(reading: Reading, mode: Mode): Hardware {
  const layers = reading.layers.filter(({ settings }) => settings.hardware !== undefined);
  const merged: Partial<Hardware> = withoutNulls(
    mergeTrees(layers.map((layer) => longForms(layer, reading))),
  );
  const { display, buttons = {}, pins = {}, sensors = {}, i2c = {}, ipc, timing } = merged;
  const build = firmwareBuild(reading, mode);
  const imports = { ...merged.imports, ...build.imports };
  const hardware: Hardware = {
    display: display ? { ...display, rotation: display.rotation ?? 0 } : null,
    buttons: mapValues(buttons, (button) => ({ ...button, activeLow: button.activeLow ?? false })),
    pins,
    sensors,
    i2c: mapValues(i2c, (chip) => ({ ...chip, bus: chip.bus ?? 0 })),
    memory: {
      ...DEFAULT_MEMORY,
      ...withoutNulls({ ...merged.memory, ...withOwnPool(build.memory) }),
    },
    serial: { ...DEFAULT_SERIAL, ...merged.serial },
    ...(Object.keys(imports).length > 0 && { imports }),
    ...(ipc && { ipc }),
    ...(timing && { timing }),
    provider: merged.provider ?? null,
  };
  checkHardware(hardware, (group, name) => lastMention(layers, group, name));
  return hardware;
}

/**
 * Expands short forms before merging, so that `{"activeLow": true}` can amend a button that was
 * written as `15`.
 */
function longForms({ settings, place }: Layer, { variables }: Reading): Tree {
  const { buttons, sensors, i2c, serial, provider, memory } = settings.hardware ?? {};
  const long = { ...settings.hardware };
  const at = place.at("hardware");
  if (isRecord(buttons)) {
    long.buttons = mapValues(buttons, (pin) => (typeof pin === "number" ? { pin } : pin));
  }
  if (isRecord(sensors)) {
    long.sensors = bySensor(sensors, at.at("sensors"), (value, name) =>
      parseSensorValue(name, value as number | string),
    );
  }
  if (isRecord(memory)) long.memory = withOwnPool(memory);
  if (isRecord(i2c)) long.i2c = mapValues(i2c, withNumericAddress);
  if (isRecord(serial) && isRecord(serial.map) && isRecord(serial.map.sensors)) {
    const where = at.at("serial", "map", "sensors");
    const sources = bySensor(serial.map.sensors, where, withNumericAddress);
    long.serial = { ...serial, map: { ...serial.map, sensors: sources } };
  }
  if (typeof provider === "string") {
    long.provider = variables.resolve({ value: provider, place: at.at("provider") });
  }
  return long;
}

/** Whoever sets `heap` means it to be the limit, so it takes the place of an inherited `pool`. */
function withOwnPool(memory: Tree): Tree {
  return "heap" in memory ? { pool: null, ...memory } : memory;
}

function withNumericAddress(chip: unknown): unknown {
  return isRecord(chip) && "address" in chip ? { ...chip, address: Number(chip.address) } : chip;
}

function bySensor(
  written: Tree,
  place: Place,
  convert: (value: unknown, name: ReturnType<typeof sensorNamed>) => unknown,
): Tree {
  const entries = Object.entries(written).map(([key, value]) => {
    try {
      const name = sensorNamed(key);
      return [name, value === null ? null : convert(value, name)];
    } catch (error) {
      if (!(error instanceof AkiraError)) throw error;
      throw place.at(key).error(error.message, error.remedy ?? "");
    }
  });
  return Object.fromEntries(entries);
}

function checkHardware({ display, buttons, i2c, serial }: Hardware, placeOf: PlaceOf): void {
  if (display && !(display.width && display.height)) {
    throw placeOf("display").error("a width and a height are needed", "Give both, in pixels.");
  }
  checkDistinct<ButtonSpec>(
    buttons,
    "pin",
    ({ pin }) => `pin ${pin}`,
    (name) => placeOf("buttons", name),
  );
  checkDistinct<I2cDeviceSpec>(
    i2c,
    "address",
    ({ bus, address }) => `address 0x${address.toString(16)} of bus ${bus}`,
    (name) => placeOf("i2c", name),
  );
  for (const [name, { model, pins = {} }] of Object.entries(i2c)) {
    if (model === undefined) continue;
    const place = placeOf("i2c", name);
    const Model = Object.hasOwn(CHIPS, model) && CHIPS[model];
    if (!Model)
      throw place.error(`there is no model of '${model}'`, suggest(model, Object.keys(CHIPS)));
    const fault = faultOfPins(Model, Object.keys(pins), model);
    if (fault) throw place.error(...fault);
  }
  for (const [name, source] of Object.entries(serial.map?.sensors ?? {})) {
    if ("driver" in source !== "adc" in source) continue;
    throw placeOf("serial", "map").error(
      `the sensor ${name} needs either a driver or an adc channel`,
      'Write { "driver": "bme280" } or { "adc": 0, "scale": 0.1 }.',
    );
  }
}

function checkDistinct<Device>(
  devices: Readonly<Record<string, Device>>,
  required: keyof Device & string,
  addressOf: (device: Device) => string,
  placeOf: (name: string) => Place,
): void {
  const nameByAddress = new Map<string, string>();
  for (const [name, device] of Object.entries(devices)) {
    if (device[required] === undefined) {
      throw placeOf(name).error(`'${required}' is missing`, "Add it.");
    }
    const address = addressOf(device);
    const other = nameByAddress.get(address);
    if (other !== undefined) {
      const remedy = `Move one, or remove one with "${other}": null.`;
      throw placeOf(name).error(`${other} and ${name} are both on ${address}`, remedy);
    }
    nameByAddress.set(address, name);
  }
}

function lastMention(layers: readonly Layer[], group: string, name?: string): Place {
  const { place } = layers.findLast(({ settings }) => {
    const members = settings.hardware?.[group];
    return isRecord(members) && (name === undefined || name in members);
  }) as Layer;
  return place.at("hardware", group, ...(name === undefined ? [] : [name]));
}

function withoutNulls(tree: Tree): Tree {
  const kept = Object.entries(tree).filter(([, value]) => value !== null);
  return mapValues(Object.fromEntries(kept), (value) =>
    isRecord(value) ? withoutNulls(value) : value,
  );
}

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  convert: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value)]));
}
