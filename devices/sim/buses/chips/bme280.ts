import type { Sensors } from "../../../interfaces.ts";
import { countFor, fineTemperature, pascals, percentHumidity, writeTrim } from "./bme280-trim.ts";
import { RegisterFile } from "./register-file.ts";

const ID = 0xd0;
const RESET = 0xe0;
const CTRL_HUM = 0xf2;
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

/** Bosch's BME280. A conversion takes no time, and there is no noise, so no filter either. */
export class Bme280 extends RegisterFile {
  /** `ctrl_hum` takes effect only when `ctrl_meas` is next written. */
  private humidityOn = false;

  constructor(private readonly sensors: Sensors) {
    super();
    this.powerOn();
  }

  override read(register: number, length: number): Uint8Array {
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
    this.registers[CTRL_MEAS] = value;
    this.humidityOn = (this.get(CTRL_HUM) & 0b111) !== 0;
    const mode = value & MODE_MASK;
    if (mode !== SLEEP) this.measure();
    // Forced mode goes back to sleep after its one measurement.
    if (mode !== NORMAL) this.registers[CTRL_MEAS] = value & ~MODE_MASK;
  }

  private powerOn(): void {
    this.registers.fill(0);
    this.registers[ID] = CHIP_ID;
    writeTrim(this.view);
    this.publish(SKIPPED);
  }

  private measure(): void {
    const control = this.get(CTRL_MEAS);
    const celsius = control >> 5 ? this.sensors.read("temperature") : undefined;
    const hectopascals = control & 0b11100 ? this.sensors.read("pressure") : undefined;
    const percent = this.humidityOn ? this.sensors.read("humidity") : undefined;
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
