import type { ChipContext } from "./chip.ts";
import { DataReady } from "./data-ready.ts";
import { RegisterFile } from "./register-file.ts";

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

function fullScale(control: number): 0 | 1 | 2 | 3 {
  return ((control >> 2) & 0b11) as 0 | 1 | 2 | 3;
}

/** ST's LSM6DS3. A sensor that is on always has a fresh sample. Its interrupts are data-ready only. */
export class Lsm6ds3 extends RegisterFile {
  static readonly pins = Object.keys(INT_CTRL);
  private readonly sources;

  constructor(private readonly context: ChipContext) {
    super();
    this.sources = [
      { bit: XLDA, control: CTRL1_XL, output: OUTX_L_XL },
      { bit: GDA, control: CTRL2_G, output: OUTX_L_G },
    ].map((each) => ({ ...each, ready: new DataReady(context.clock, () => this.driveLines()) }));
    this.powerOn();
    this.driveLines();
  }

  override read(register: number, length: number): Uint8Array {
    this.sample();
    const last = register + (length - 1) * this.step;
    // Reading the high byte of any axis clears that sensor's signal.
    for (const { output, ready } of this.sources) {
      const isRead = [1, 3, 5].some((high) => register <= output + high && output + high <= last);
      if (isRead && ready.isSet) ready.clear();
    }
    return Uint8Array.from({ length }, (_, index) => this.get(register + index * this.step));
  }

  override write(register: number, data: Uint8Array): void {
    const { step } = this;
    for (const [index, value] of data.entries()) {
      const target = (register + index * step) & 0xff;
      if (target === WHO_AM_I || (target >= READ_ONLY.from && target <= READ_ONLY.to)) continue;
      if (target !== CTRL3_C) this.registers[target] = value;
      else if (value & SW_RESET) this.powerOn();
      else this.registers[CTRL3_C] = value & ~BOOT;
    }
    this.changed();
  }

  override changed(): void {
    const routed = this.get(INT_CTRL.int1) | this.get(INT_CTRL.int2);
    for (const { bit, control, ready } of this.sources) {
      ready.setRate(routed & bit ? (HERTZ[this.get(control) >> 4] ?? 0) : 0);
    }
    this.driveLines();
  }

  private driveLines(): void {
    const isActiveLow = (this.get(CTRL3_C) & H_LACTIVE) !== 0;
    for (const [name, register] of Object.entries(INT_CTRL)) {
      const isActive = this.sources.some(
        ({ bit, ready }) => ready.isSet && this.get(register) & bit,
      );
      this.context.pins.drive(name, isActive === isActiveLow ? 0 : 1);
    }
  }

  private get step(): number {
    return this.get(CTRL3_C) & IF_INC ? 1 : 0;
  }

  override powerOn(): void {
    this.registers.fill(0);
    this.registers[WHO_AM_I] = CHIP_ID;
    this.registers[CTRL3_C] = IF_INC;
    this.registers.fill(0x38, CTRL9_XL, CTRL10_C + 1);
  }

  private sample(): void {
    const [accel, gyro] = [this.get(CTRL1_XL), this.get(CTRL2_G)];
    let status = 0;
    // The high half of each control register is its data rate, and 0 is power-down.
    if (accel >> 4) {
      const perCount = (MILLI_G_PER_COUNT[fullScale(accel)] / 1000) * STANDARD_GRAVITY;
      this.outputAxes(OUTX_L_XL, "accel", perCount);
      status |= XLDA | TDA;
    }
    if (gyro >> 4) {
      const milliDps = gyro & FS_125 ? 4.375 : MILLI_DPS_PER_COUNT[fullScale(gyro)];
      this.outputAxes(OUTX_L_G, "gyro", milliDps / 1000);
      status |= GDA | TDA;
    }
    if (status)
      this.output(OUT_TEMP_L, ((this.context.sensors.read("temperature") ?? 25) - 25) * 16);
    this.registers[STATUS_REG] = status;
  }

  private outputAxes(first: number, quantity: string, perCount: number): void {
    for (const [index, axis] of ["x", "y", "z"].entries()) {
      this.output(
        first + 2 * index,
        (this.context.sensors.read(`${quantity}_${axis}`) ?? 0) / perCount,
      );
    }
  }

  private output(register: number, counts: number): void {
    const saturated = Math.max(-32_768, Math.min(32_767, Math.round(counts)));
    this.view.setInt16(register, saturated, (this.get(CTRL3_C) & BLE) === 0);
  }
}
