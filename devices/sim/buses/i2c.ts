import { toHex } from "../../../support/bytes.ts";
import { AkiraError } from "../../../support/errors.ts";
import {
  converted,
  fields,
  flag,
  mapOf,
  oneOf,
  type ValueOf,
  whole,
} from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { DeviceError } from "../../errno.ts";
import type { ChipPins, I2c, Sensors } from "../../interfaces.ts";
import { definePeripheral } from "../../peripheral.ts";
import { gpio, pinNumber, type SimulatedGpio } from "../console/gpio.ts";
import { sensors } from "../console/sensors.ts";
import { faultOfPins } from "./chips/chip.ts";
import { CHIPS } from "./chips/index.ts";
import { RegisterFile } from "./chips/register-file.ts";
import { ChipWiring } from "./chips/wiring.ts";

export const I2C_BUSES = 2;

export interface I2cChipState {
  readonly bus: number;
  readonly address: number;
  readonly model: string | null;
  readonly present: boolean;
  /** The values of all 256 registers. */
  readonly registers: number[];
}

/** The app wrote to a chip. */
export interface I2cEvent {
  readonly type: "i2c";
  readonly bus: number;
  readonly address: number;
  readonly register: number;
  readonly hex: string;
}

const byte = whole(0, 0xff);

const registerValues = converted(mapOf(byte), (entries, where) =>
  entries.map(([key, content]): [number, number] => [
    byte(/^(0x[\da-f]+|\d+)$/i.test(key) ? Number(key) : key, `A register of ${where}`),
    content,
  ]),
);

/** Describes the chip at an address, and attaches one if there is none. */
const readI2cInput = fields(
  {
    bus: whole(0, I2C_BUSES - 1),
    address: whole(0, 0x7f),
    model: oneOf(Object.keys(CHIPS)),
    registers: registerValues,
    /** The board's pin that each of the chip's own is wired to. Replaces the earlier wires. */
    pins: mapOf(pinNumber),
    /** False makes the chip stop answering, as with a loose wire. */
    present: flag,
  },
  "address",
);

type I2cInput = ValueOf<typeof readI2cInput>;

/** The address and the register. A read sends the address a second time. */
const HEADER_BYTES = { write: 2, read: 3 } as const;

interface AttachedChip extends Omit<I2cChipState, "registers" | "present"> {
  readonly chip: RegisterFile;
  readonly wiring: ChipWiring;
  present: boolean;
}

export class SimulatedI2c implements I2c, Part<I2cInput, I2cChipState[]> {
  private fitted: AttachedChip[] | undefined;

  constructor(
    private readonly context: PeripheralContext<I2cEvent>,
    private readonly sensors: Sensors,
    private readonly gpio: SimulatedGpio,
  ) {
    // A wired chip drives its lines before the app first touches the bus.
    if (Object.values(context.hardware.i2c).some(({ pins }) => pins)) this.fitBoardChips();
  }

  /** The pins of the chip at this address, for a provider that answers there. */
  pinsAt(bus: number, address: number): ChipPins | undefined {
    return this.find(bus, address)?.wiring;
  }

  read(bus: number, address: number, register: number, length: number): Uint8Array {
    const chip = this.answering(bus, address);
    this.context.workload.i2cTransfer(HEADER_BYTES.read + length);
    return chip.read(register, length);
  }

  write(bus: number, address: number, register: number, data: Uint8Array): void {
    this.answering(bus, address).write(register, data);
    this.context.workload.i2cTransfer(HEADER_BYTES.write + data.length);
    this.context.emit({ type: "i2c", bus, address, register, hex: toHex(data) });
  }

  accept(input: I2cInput): void {
    this.fit(input);
  }

  state(): I2cChipState[] {
    return this.chips.map(({ chip, wiring: _, ...attached }) => ({
      ...attached,
      registers: [...chip.registers],
    }));
  }

  /** Chips share the board's supply, so a cut resets them, though a reboot does not. */
  losePower(): void {
    for (const { chip } of this.fitted ?? []) {
      chip.powerOn();
      chip.changed();
    }
  }

  /** The board's own chips are fitted on first use, since most apps never touch the bus. */
  private get chips(): AttachedChip[] {
    return this.fitted ?? this.fitBoardChips();
  }

  private fitBoardChips(): AttachedChip[] {
    this.fitted = [];
    for (const [name, spec] of Object.entries(this.context.hardware.i2c)) {
      const { bus, address, model, registers, pins } = spec;
      try {
        this.fit(readI2cInput({ bus, address, model, registers, pins }, `hardware.i2c.${name}`));
      } catch (error) {
        if (!(error instanceof AkiraError)) throw error;
        this.context.warn(
          "chip-unknown",
          `${error.message}, so that chip will not answer`,
          error.remedy,
        );
      }
    }
    return this.fitted;
  }

  private fit(spec: I2cInput): void {
    const { bus = 0, address, registers = [], pins, present = true } = spec;
    const old = this.find(bus, address);
    const model = spec.model ?? old?.model ?? null;
    const Model = model === null ? undefined : CHIPS[model];
    const fault =
      Model &&
      pins &&
      faultOfPins(
        Model,
        pins.map(([name]) => name),
        `${model}`,
      );
    if (fault) throw new AkiraError(...fault);
    let attached = old;
    if (attached?.model !== model) {
      old?.wiring.connect([]);
      const { clock, warn } = this.context;
      const wiring = new ChipWiring(this.gpio);
      const chip = Model
        ? new Model({ clock, warn, sensors: this.sensors, pins: wiring })
        : new RegisterFile();
      attached = { bus, address, model, present, chip, wiring };
      this.fitted = [...this.chips.filter((other) => other !== old), attached];
    }
    attached.present = present;
    if (pins) attached.wiring.connect(pins);
    for (const [register, value] of registers) attached.chip.registers[register] = value;
    attached.chip.changed();
  }

  private find(bus: number, address: number): AttachedChip | undefined {
    return this.chips.find((attached) => attached.bus === bus && attached.address === address);
  }

  /** Zephyr's drivers report an address that nobody acknowledges as an I/O error. */
  private answering(bus: number, address: number): RegisterFile {
    const attached = this.find(bus, address);
    if (!attached?.present) throw new DeviceError("EIO");
    return attached.chip;
  }
}

export const i2c = definePeripheral({
  name: "i2c",
  doc: "Adds a chip to a bus, sets its registers, or unplugs it.",
  usedBy: /^i2c_/,
  input: readI2cInput,
  create: (context: PeripheralContext<I2cEvent>, partOf) =>
    new SimulatedI2c(context, partOf(sensors), partOf(gpio)),
  events: {
    i2c: {
      describe: ({ bus, address, register, hex }) => [
        `i2c ${bus}`,
        `chip 0x${address.toString(16)} register 0x${register.toString(16)}  ${hex}`,
      ],
    },
  },
  panel: {
    title: "I2C",
    summary: (buses) =>
      Object.fromEntries(
        buses
          .state()
          .map(({ bus, address, model, present }) => [
            `bus ${bus}, 0x${address.toString(16)}`,
            `${model ?? "registers"}${present ? "" : ", unplugged"}`,
          ]),
      ),
  },
});
