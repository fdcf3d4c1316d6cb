import { toHex } from "../../../support/bytes.ts";
import { AkiraError } from "../../../support/errors.ts";
import { isRecord } from "../../../support/json.ts";
import { type Check, fields, flag, oneOf, refuse, whole } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { DeviceError } from "../../errno.ts";
import type { I2cDeviceSpec } from "../../hardware.ts";
import type { I2c, Sensors } from "../../interfaces.ts";
import { CHIPS } from "./chips/index.ts";
import { RegisterFile } from "./chips/register-file.ts";

export const I2C_BUSES = 2;

/** Describes the chip at an address, and attaches one if there is none. */
export interface I2cInput extends Partial<I2cDeviceSpec> {
  readonly address: number;
  /** False makes the chip stop answering, as with a loose wire. */
  readonly present?: boolean;
}

export interface I2cChipState {
  readonly bus: number;
  readonly address: number;
  readonly model: string | null;
  readonly present: boolean;
  /** All 256. */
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

const registerValues: Check<[number, number][]> = (value, where) =>
  isRecord(value)
    ? Object.entries(value).map(([key, content]) => [
        byte(/^(0x[\da-f]+|\d+)$/i.test(key) ? Number(key) : key, `A register of ${where}`),
        byte(content, `${where}.${key}`),
      ])
    : refuse(where, value, 'values by register, such as {"0x0f": 105}');

export const readI2cInput = fields(
  {
    bus: whole(0, I2C_BUSES - 1),
    address: whole(0, 0x7f),
    model: oneOf(Object.keys(CHIPS)),
    registers: registerValues,
    present: flag,
  },
  "address",
);

interface AttachedChip extends Omit<I2cChipState, "registers" | "present"> {
  readonly chip: RegisterFile;
  present: boolean;
}

export class SimulatedI2c implements I2c, Part<I2cInput, I2cChipState[]> {
  private fitted: AttachedChip[] | undefined;

  constructor(
    private readonly context: PeripheralContext<I2cEvent>,
    private readonly sensors: Sensors,
  ) {}

  read(bus: number, address: number, register: number, length: number): Uint8Array {
    return this.answering(bus, address).read(register, length);
  }

  write(bus: number, address: number, register: number, data: Uint8Array): void {
    this.answering(bus, address).write(register, data);
    this.context.emit({ type: "i2c", bus, address, register, hex: toHex(data) });
  }

  accept(input: I2cInput): void {
    this.fit(readI2cInput(input, "i2c"));
  }

  state(): I2cChipState[] {
    return this.sockets.map(({ chip, ...socket }) => ({
      ...socket,
      registers: [...chip.registers],
    }));
  }

  /** The board's own chips are fitted on first use, since most apps never touch the bus. */
  private get sockets(): AttachedChip[] {
    if (this.fitted) return this.fitted;
    this.fitted = [];
    for (const [name, spec] of Object.entries(this.context.hardware.i2c)) {
      const { bus, address, model, registers } = spec;
      try {
        this.fit(readI2cInput({ bus, address, model, registers }, `hardware.i2c.${name}`));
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

  private fit(spec: ReturnType<typeof readI2cInput>): void {
    const { bus = 0, address, model, registers = [], present = true } = spec;
    let socket = this.find(bus, address);
    if (!socket || (model !== undefined && model !== socket.model)) {
      const Model = model === undefined ? undefined : CHIPS[model];
      const chip = Model ? new Model(this.sensors) : new RegisterFile();
      const replaced = socket;
      socket = { bus, address, model: model ?? null, present, chip };
      this.fitted = [...this.sockets.filter((other) => other !== replaced), socket];
    }
    socket.present = present;
    for (const [register, value] of registers) socket.chip.registers[register] = value;
  }

  private find(bus: number, address: number): AttachedChip | undefined {
    return this.sockets.find((socket) => socket.bus === bus && socket.address === address);
  }

  /** Zephyr's drivers report an address that nobody acknowledges as an I/O error. */
  private answering(bus: number, address: number): RegisterFile {
    const socket = this.find(bus, address);
    if (!socket?.present) throw new DeviceError("EIO");
    return socket.chip;
  }
}
