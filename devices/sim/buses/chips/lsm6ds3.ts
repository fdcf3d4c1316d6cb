import { clamp } from "../../../../support/clamp.ts";
import type { ChipContext } from "./chip.ts";
import { RegisterFile } from "./register-file.ts";
import { SampleClock } from "./sample-clock.ts";

const INT_CTRL = { int1: 0x0d, int2: 0x0e };
const WHO_AM_I = 0x0f;
const CTRL1_XL = 0x10;
const CTRL2_G = 0x11;
const CTRL3_C = 0x12;
const CTRL9_XL = 0x18;
const CTRL10_C = 0x19;
const STATUS_REG = 0x1e;
const OUT_TEMP_L = 0x20;
const OUTX_L_G = 0x22;
const OUTX_L_XL = 0x28;
/** From here to `TIMESTAMP2_REG` the chip only reports. */
const READ_ONLY = { from: 0x1b, to: 0x41 };

const CHIP_ID = 0x69;
const [SW_RESET, BLE, IF_INC, H_LACTIVE, BOOT] = [0x01, 0x02, 0x04, 0x20, 0x80];
/** The first two are also the data-ready bits of `INT1_CTRL` and `INT2_CTRL`. */
const [XLDA, GDA, TDA] = [0x01, 0x02, 0x04];
const FS_125 = 0x02;

/** By the two full-scale bits: ±2, ±16, ±4 and ±8 g, and 245, 500, 1000 and 2000 °/s. */
const MILLI_G_PER_COUNT = [0.061, 0.488, 0.122, 0.244] as const;
const MILLI_DPS_PER_COUNT = [8.75, 17.5, 35, 70] as const;
const STANDARD_GRAVITY = 9.80665;
/** Data rates, indexed by the high half of a control register. */
const HERTZ = [0, 12.5, 26, 52, 104, 208, 416, 833, 1660, 3330, 6660];
const THERMOMETER_HERTZ = 52;
/** From power-down, by ST's application note AN4650. */
const GYRO_START_MICROS = 70_000;

function periodOf(hertz = 0): number {
  return hertz === 0 ? 0 : Math.round(1e6 / hertz);
}

function fullScale(control: number): 0 | 1 | 2 | 3 {
  return ((control >> 2) & 0b11) as 0 | 1 | 2 | 3;
}

/** One of the chip's three sensors. */
interface Source {
  /** Its bit in `STATUS_REG`. */
  readonly bit: number;
  /** The low byte of each of its outputs. */
  readonly outputs: readonly number[];
  readonly samples: SampleClock;
  /** Returns each output's present value, in counts. */
  measure(): number[];
}

/** ST's LSM6DS3. Its interrupts are data-ready only. */
export class Lsm6ds3 extends RegisterFile {
  static readonly pins = Object.keys(INT_CTRL);
  private readonly sources: readonly [accel: Source, gyro: Source, thermometer: Source];

  constructor(private readonly context: ChipContext) {
    super();
    const source = (bit: number, first: number, count: number, measure: Source["measure"]) => {
      const outputs = Array.from({ length: count }, (_, index) => first + 2 * index);
      return { bit, outputs, measure, samples: new SampleClock(context.clock) };
    };
    this.sources = [
      source(XLDA, OUTX_L_XL, 3, () => this.acceleration()),
      source(GDA, OUTX_L_G, 3, () => this.rotation()),
      source(TDA, OUT_TEMP_L, 1, () => [((context.sensors.read("temperature") ?? 25) - 25) * 16]),
    ];
    this.powerOn();
    this.driveLines();
  }

  override read(register: number, length: number): Uint8Array {
    const { step } = this;
    const covers = (at: number): boolean => register <= at && at <= register + (length - 1) * step;
    this.catchUp();
    const bytes = Uint8Array.from({ length }, (_, index) => this.get(register + index * step));
    // Reading the high byte of any axis clears that sensor's signal.
    const wereRead = this.sources.filter(({ outputs }) => outputs.some((low) => covers(low + 1)));
    for (const { samples } of wereRead) samples.markRead();
    if (wereRead.length > 0) this.driveLines();
    if (
      !covers(STATUS_REG) &&
      wereRead.some(({ samples }) => samples.isRunning && !samples.count)
    ) {
      this.context.warn(
        "chip-not-ready",
        "The app reads the LSM6DS3 before its first sample at this data rate, so it gets older values",
        "Wait for one period, and 70 ms more for the gyroscope, or poll STATUS_REG.",
      );
    }
    return bytes;
  }

  override write(register: number, data: Uint8Array): void {
    const { step } = this;
    this.catchUp();
    for (const [index, value] of data.entries()) {
      const target = (register + index * step) & 0xff;
      if (target === WHO_AM_I || (target >= READ_ONLY.from && target <= READ_ONLY.to)) continue;
      if (target !== CTRL3_C) this.registers[target] = value;
      else if (value & SW_RESET) this.powerOn();
      else this.registers[CTRL3_C] = value & ~BOOT;
    }
    this.changed();
  }

  /** The high half of each control register is its data rate, and 0 is power-down. */
  override changed(): void {
    const [accel, gyro, thermometer] = this.sources;
    const gyroPeriod = periodOf(HERTZ[this.get(CTRL2_G) >> 4]);
    accel.samples.setPeriod(periodOf(HERTZ[this.get(CTRL1_XL) >> 4]));
    gyro.samples.setPeriod(
      gyroPeriod,
      gyroPeriod + (gyro.samples.isRunning ? 0 : GYRO_START_MICROS),
    );
    const isOn = accel.samples.isRunning || gyro.samples.isRunning;
    thermometer.samples.setPeriod(periodOf(isOn ? THERMOMETER_HERTZ : 0));
    this.driveLines();
  }

  private driveLines(): void {
    const isActiveLow = (this.get(CTRL3_C) & H_LACTIVE) !== 0;
    const routable = this.sources.filter(({ bit }) => bit !== TDA);
    for (const [name, register] of Object.entries(INT_CTRL)) {
      const isActive = routable.some(
        ({ bit, samples }) => samples.isFresh && this.get(register) & bit,
      );
      this.context.pins.drive(name, isActive === isActiveLow ? 0 : 1);
    }
    const routed = this.get(INT_CTRL.int1) | this.get(INT_CTRL.int2);
    for (const { bit, samples } of routable) {
      samples.onceFresh(routed & bit ? () => this.driveLines() : undefined);
    }
  }

  private get step(): number {
    return this.get(CTRL3_C) & IF_INC ? 1 : 0;
  }

  override powerOn(): void {
    for (const { samples } of this.sources) samples.setPeriod(0);
    this.registers.fill(0);
    this.registers[WHO_AM_I] = CHIP_ID;
    this.registers[CTRL3_C] = IF_INC;
    this.registers.fill(0x38, CTRL9_XL, CTRL10_C + 1);
  }

  private catchUp(): void {
    let status = 0;
    for (const { bit, outputs, samples, measure } of this.sources) {
      const counts = samples.take() > 0 ? measure() : [];
      for (const [index, count] of counts.entries()) this.output(outputs[index] as number, count);
      if (samples.isFresh) status |= bit;
    }
    this.registers[STATUS_REG] = status;
  }

  private acceleration(): number[] {
    const milliG = MILLI_G_PER_COUNT[fullScale(this.get(CTRL1_XL))];
    return this.axes("accel", (milliG / 1000) * STANDARD_GRAVITY);
  }

  private rotation(): number[] {
    const control = this.get(CTRL2_G);
    const milliDps = control & FS_125 ? 4.375 : MILLI_DPS_PER_COUNT[fullScale(control)];
    return this.axes("gyro", milliDps / 1000);
  }

  private axes(quantity: string, perCount: number): number[] {
    const { sensors } = this.context;
    return ["x", "y", "z"].map((axis) => (sensors.read(`${quantity}_${axis}`) ?? 0) / perCount);
  }

  private output(register: number, counts: number): void {
    const saturated = clamp(Math.round(counts), -32_768, 32_767);
    this.view.setInt16(register, saturated, (this.get(CTRL3_C) & BLE) === 0);
  }
}
