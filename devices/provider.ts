/** A board's own devices, written as an ES module outside akira. */

import { AkiraError, messageOf } from "../support/errors.ts";
import { isRecord } from "../support/json.ts";
import { suggest } from "../support/nearest.ts";
import {
  between,
  duration,
  fields,
  flag,
  isShape,
  listOf,
  oneOf,
  orNull,
  whole,
  words,
} from "../support/shape.ts";
import { type Parts, REPLACEABLE, type Replaceable } from "./board.ts";
import type { Clock } from "./clock.ts";
import type { Part, PeripheralContext } from "./context.ts";
import { DeviceError, ERRNO, type Errno } from "./errno.ts";
import type { Hardware, I2cDeviceSpec } from "./hardware.ts";
import type { ChipPins, I2c, I2cDevice } from "./interfaces.ts";
import { checking } from "./peripheral.ts";
import { payload } from "./sim/payload.ts";

const SHAPES = { fields, flag, whole, between, words, oneOf, duration, payload, listOf, orNull };

export interface ProviderContext {
  readonly clock: Clock;
  readonly hardware: Hardware;
  /** The simulated devices, to read from or to fall back on. */
  readonly devices: Parts;
  /** What a part's `input` is made of. They are handed in, so that a provider needs no imports. */
  readonly shapes: typeof SHAPES;
  /** The pins of the chip that has this name in `hardware.i2c`. */
  pinsOf(chip: string): ChipPins;
}

type StandIns = { readonly [Name in keyof Replaceable]?: Partial<Replaceable[Name]> & Part };

/** A method that a stand-in leaves out stays the simulated one. Any other key adds a part. */
export type ProvidedDevices = Omit<StandIns, "i2c"> & {
  /** Chips, by their names in `hardware.i2c`; or the whole bus. */
  readonly i2c?: Readonly<Record<string, I2cDevice & Part>> | StandIns["i2c"];
  readonly [part: string]: object | undefined;
};

/** The module's default export. Throw an error whose `code` is such as `EIO` to fail a call. */
export type Provider = (context: ProviderContext) => ProvidedDevices;

/** Returns the parts, with a provider's laid over them. */
export function withProvided(parts: Parts, provider: Provider, context: PeripheralContext): Parts {
  const { clock, hardware } = context;
  const file = String(hardware.provider);
  const refuse = (cause: string, remedy: string): never => {
    throw new AkiraError(`The provider ${file} ${cause}`, remedy);
  };
  const specOf = (chip: string): I2cDeviceSpec =>
    (Object.hasOwn(hardware.i2c, chip) ? hardware.i2c[chip] : undefined) ??
    refuse(
      `has a chip '${chip}' that hardware.i2c does not`,
      suggest(chip, Object.keys(hardware.i2c)),
    );
  const pinsOf = (chip: string): ChipPins => {
    const { bus, address } = specOf(chip);
    return (
      parts.i2c.pinsAt(bus, address) ??
      refuse(
        `asks for the pins of '${chip}', which cannot be fitted`,
        "Correct it in hardware.i2c.",
      )
    );
  };
  const provided = guarded(
    file,
    provider,
  )({ clock, hardware, devices: parts, shapes: SHAPES, pinsOf });
  if (!isRecord(provided) || provided instanceof Promise) {
    refuse("does not return its devices", "Return an object at once; await at the top level.");
  }
  const all: Record<string, object> = { ...parts };
  const add = (name: string, device: unknown): object => {
    if (!isRecord(device)) return refuse(`gives no object for '${name}'`, "Give it methods.");
    const base = all[name];
    if (base && !REPLACEABLE.some((each) => each === name)) {
      refuse(`cannot replace '${name}'`, `Rename it, or replace ${REPLACEABLE.join(", ")}.`);
    }
    const { input } = device;
    if (isRecord(input) && Object.values(input).some(isShape)) {
      refuse(`gives '${name}' an input that is no shape`, "Wrap it in shapes.fields(...).");
    }
    const part: Part<unknown> = overlay(file, device, base ?? {});
    const { accept } = part;
    if (isShape(input) && !accept)
      refuse(`gives '${name}' an input but no accept`, "Add accept(input).");
    const checked = isShape(input) &&
      accept && { input, accept: checking(name, input, accept, context) };
    all[name] = checked
      ? new Proxy(part, {
          get: (_, key) => Reflect.get(Object.hasOwn(checked, key) ? checked : part, key),
        })
      : part;
    return all[name];
  };
  for (const [name, device] of Object.entries(provided)) {
    if (name !== "i2c" || !isRecord(device) || isBus(device)) {
      add(name, device);
      continue;
    }
    const chips = Object.entries(device).map(([chipName, chip]): AttachedChip => {
      const spec = specOf(chipName);
      if (!isRecord(chip) || !isBus(chip)) refuse(`has no chip in '${chipName}'`, CHIP_METHODS);
      return { ...spec, chip: add(chipName, chip) as Partial<I2cDevice> };
    });
    all.i2c = overlay(file, busWith(chips, parts.i2c), parts.i2c);
  }
  return all as unknown as Parts;
}

const CHIP_METHODS = "Give it read(register, length) and write(register, data).";

interface AttachedChip {
  readonly bus: number;
  readonly address: number;
  readonly chip: Partial<I2cDevice>;
}

function isBus(device: Record<string, unknown>): boolean {
  return typeof device.read === "function" || typeof device.write === "function";
}

/** The simulated bus still takes each write, so that events show it and a loose wire fails it. */
function busWith(chips: readonly AttachedChip[], simulated: I2c): I2c {
  const chipAt = (bus: number, address: number): Partial<I2cDevice> | undefined =>
    chips.find((attached) => attached.bus === bus && attached.address === address)?.chip;
  return {
    read(bus, address, register, length) {
      const stored = simulated.read(bus, address, register, length);
      const answer = chipAt(bus, address)?.read?.(register, length) ?? stored;
      return Uint8Array.from({ length }, (_, index) => answer[index] ?? 0);
    },
    write(bus, address, register, data) {
      simulated.write(bus, address, register, data);
      chipAt(bus, address)?.write?.(register, data.slice());
    },
  };
}

function overlay(file: string, device: object, base: object): object {
  return new Proxy(base, {
    get(_, key) {
      const owner = key in device ? device : base;
      const member = Reflect.get(owner, key);
      if (typeof member !== "function") return member;
      return owner === base ? member.bind(base) : guarded(file, member.bind(device));
    },
  });
}

/**
 * Wraps a provider's function, so that what it throws is reported as the provider's fault and not
 * akira's.
 */
function guarded<Args extends unknown[], Result>(
  file: string,
  call: (...args: Args) => Result,
): (...args: Args) => Result {
  return (...args) => {
    try {
      return call(...args);
    } catch (error) {
      if (error instanceof AkiraError || error instanceof DeviceError) throw error;
      // Under the CLI, a provider's `DeviceError` is the library's class, and not this bundle's.
      const { code, errno = code, syscall } = Object(error);
      if (!syscall && Object.hasOwn(ERRNO, errno)) throw new DeviceError(errno as Errno);
      const frame = /^\s+(at .*)$/m.exec(Object(error).stack ?? "")?.[1];
      throw new AkiraError(`The provider ${file} failed: ${messageOf(error)}`, frame, "device");
    }
  };
}
