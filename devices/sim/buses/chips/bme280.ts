import { countFor, fineTemperature, pascals, percentHumidity, writeTrim } from "./bme280-trim.ts";
import type { ChipContext } from "./chip.ts";
import { RegisterFile } from "./register-file.ts";

const ID = 0xd0;
const RESET = 0xe0;
const CTRL_HUM = 0xf2;
const STATUS = 0xf3;
const CTRL_MEAS = 0xf4;
const CONFIG = 0xf5;
const PRESS_MSB = 0xf7;
const TEMP_MSB = 0xfa;
const HUM_MSB = 0xfd;

const CHIP_ID = 0x60;
const RESET_WORD = 0xb6;
const MODE_MASK = 0b11;
const [SLEEP, NORMAL] = [0b00, 0b11];

/** What a measurement that is switched off, or not yet made, reads as. */
const SKIPPED = { press: 0x80000, temp: 0x80000, hum: 0x8000 };

/** The datasheet's typical time for one measurement (9.1), from the three oversampling fields. */
function conversionMicros(temperature: number, pressure: number, humidity: number): number {
  const sampling = (field: number, settling: number): number =>
    field === 0 ? 0 : 2000 * 2 ** (Math.min(field, 5) - 1) + settling;
  return 1000 + sampling(temperature, 0) + sampling(pressure, 500) + sampling(humidity, 500);
}

/** Bosch's BME280. A result is there at once, with a warning if it is read early. There is no noise or filter. */
export class Bme280 extends RegisterFile {
  static readonly pins = [];
  /** When a real chip would have the result that the app has asked for. */
  private readyAt = 0;
  /** `ctrl_hum` takes effect only when `ctrl_meas` is next written. */
  private humidityOn = false;

  constructor(private readonly context: ChipContext) {
    super();
    this.powerOn();
  }

  override read(register: number, length: number): Uint8Array {
    const covers = (first: number, last = first): boolean =>
      register <= last && register + length > first;
    // On a real chip, a driver that polls either of these waits for as long as it must.
    if (covers(STATUS, CTRL_MEAS)) this.readyAt = 0;
    if (covers(PRESS_MSB, HUM_MSB + 1) && this.context.clock.micros < this.readyAt) {
      this.context.warn(
        "chip-not-ready",
        "The app reads the BME280 before its conversion is over, so a real one would give older values",
        "Wait for the measurement time after writing ctrl_meas, or poll the status register.",
      );
    }
    if ((this.get(CTRL_MEAS) & MODE_MASK) === NORMAL) this.measure();
    return super.read(register, length);
  }

  /** Writes do not count up: after the first value come pairs of register and value. */
  override write(register: number, data: Uint8Array): void {
    const stream = [register, ...data];
    while (stream.length >= 2) {
      const [target = 0, value = 0] = stream.splice(0, 2);
      this.store(target, value);
    }
  }

  private store(register: number, value: number): void {
    if (register === RESET && value === RESET_WORD) this.powerOn();
    if (register === CTRL_HUM || register === CONFIG) this.registers[register] = value;
    if (register !== CTRL_MEAS) return;
    const [mode, humidity] = [value & MODE_MASK, this.get(CTRL_HUM) & 0b111];
    if (mode !== SLEEP && (this.get(CTRL_MEAS) & MODE_MASK) === SLEEP) {
      const micros = conversionMicros(value >> 5, (value >> 2) & 0b111, humidity);
      this.readyAt = this.context.clock.micros + micros;
    }
    this.registers[CTRL_MEAS] = value;
    this.humidityOn = humidity !== 0;
    if (mode !== SLEEP) this.measure();
    // Forced mode goes back to sleep after its one measurement.
    if (mode !== NORMAL) this.registers[CTRL_MEAS] = value & ~MODE_MASK;
  }

  override powerOn(): void {
    this.readyAt = 0;
    this.humidityOn = false;
    this.registers.fill(0);
    this.registers[ID] = CHIP_ID;
    writeTrim(this.view);
    this.publish(SKIPPED);
  }

  private measure(): void {
    const { sensors } = this.context;
    const control = this.get(CTRL_MEAS);
    const celsius = control >> 5 ? sensors.read("temperature") : undefined;
    const hectopascals = control & 0b11100 ? sensors.read("pressure") : undefined;
    const percent = this.humidityOn ? sensors.read("humidity") : undefined;
    const counts = { ...SKIPPED };
    if (celsius !== undefined) counts.temp = countFor(celsius * 5120, 20, fineTemperature);
    const fine = fineTemperature(counts.temp);
    if (hectopascals !== undefined) {
      // Pressure falls as its count rises.
      counts.press = countFor(-hectopascals * 100, 20, (raw) => -pascals(raw, fine));
    }
    if (percent !== undefined) {
      counts.hum = countFor(percent, 16, (raw) => percentHumidity(raw, fine));
    }
    this.publish(counts);
  }

  private publish({ press, temp, hum }: typeof SKIPPED): void {
    this.registers.set([press >> 12, press >> 4, press << 4], PRESS_MSB);
    this.registers.set([temp >> 12, temp >> 4, temp << 4], TEMP_MSB);
    this.view.setUint16(HUM_MSB, hum);
  }
}
