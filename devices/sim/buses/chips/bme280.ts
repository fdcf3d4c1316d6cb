import { countFor, fineTemperature, pascals, percentHumidity, writeTrim } from "./bme280-trim.ts";
import type { ChipContext } from "./chip.ts";
import { RegisterFile } from "./register-file.ts";
import { SampleClock } from "./sample-clock.ts";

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
const MEASURING = 0b1000;
/** The pause between measurements in normal mode, by the top three bits of `config`. */
const STANDBY_MICROS = [500, 62_500, 125_000, 250_000, 500_000, 1_000_000, 10_000, 20_000];

/** What a measurement that is switched off, or not yet made, reads as. */
const SKIPPED = { press: 0x80000, temp: 0x80000, hum: 0x8000 };

type Counts = typeof SKIPPED;

/** The datasheet's typical time for one measurement (9.1), from the three oversampling fields. */
function conversionMicros(temperature: number, pressure: number, humidity: number): number {
  const sampling = (field: number, settling: number): number =>
    field === 0 ? 0 : 2000 * 2 ** (Math.min(field, 5) - 1) + settling;
  return 1000 + sampling(temperature, 0) + sampling(pressure, 500) + sampling(humidity, 500);
}

/** Bosch's BME280, without noise. */
export class Bme280 extends RegisterFile {
  static readonly pins = [];
  private readonly samples: SampleClock;
  private conversionMicros = 0;
  /** What the measurement of forced mode will show, once it is over. */
  private forced: Counts | undefined;
  /** The IIR filter's state. It is empty until a measurement has passed through it. */
  private filtered: Counts | undefined;
  /** `ctrl_hum` takes effect only when `ctrl_meas` is next written. */
  private humidityOn = false;

  constructor(private readonly context: ChipContext) {
    super();
    this.samples = new SampleClock(context.clock);
    this.powerOn();
  }

  override read(register: number, length: number): Uint8Array {
    const { samples } = this;
    this.catchUp();
    const readsData = register <= HUM_MSB + 1 && register + length > PRESS_MSB;
    const readsStatus = register <= STATUS && register + length > STATUS;
    if (readsData && !readsStatus && samples.isRunning && samples.count === 0) {
      this.context.warn(
        "chip-not-ready",
        "The app reads the BME280 before its conversion is over, so it gets older values",
        "Wait for the measurement time after writing ctrl_meas, or poll the status register.",
      );
    }
    const isMeasuring = samples.isRunning && samples.microsToNext <= this.conversionMicros;
    this.registers[STATUS] = isMeasuring ? MEASURING : 0;
    return super.read(register, length);
  }

  /** Writes do not count up: after the first value come pairs of register and value. */
  override write(register: number, data: Uint8Array): void {
    this.catchUp();
    const stream = [register, ...data];
    while (stream.length >= 2) {
      const [target = 0, value = 0] = stream.splice(0, 2);
      this.store(target, value);
    }
  }

  private store(register: number, value: number): void {
    if (register === RESET && value === RESET_WORD) this.powerOn();
    if (register === CTRL_HUM || register === CONFIG) this.registers[register] = value;
    if (register === CONFIG) this.filtered = undefined;
    if (register !== CTRL_MEAS) return;
    const [mode, humidity] = [value & MODE_MASK, this.get(CTRL_HUM) & 0b111];
    this.registers[CTRL_MEAS] = value;
    this.humidityOn = humidity !== 0;
    this.conversionMicros = conversionMicros(value >> 5, (value >> 2) & 0b111, humidity);
    this.forced = mode === SLEEP || mode === NORMAL ? undefined : this.measure();
    const standby = mode === NORMAL ? (STANDBY_MICROS[this.get(CONFIG) >> 5] ?? 0) : 0;
    const period = mode === SLEEP ? 0 : this.conversionMicros + standby;
    this.samples.setPeriod(period, this.conversionMicros);
  }

  /** Publishes what has been measured by now. Forced mode goes back to sleep after its one measurement. */
  private catchUp(): void {
    const { samples, forced } = this;
    const count = samples.take();
    if (count === 0) return;
    this.publish(this.filter(forced ?? this.measure(), forced ? 1 : count));
    if (!forced) return;
    this.forced = undefined;
    this.registers[CTRL_MEAS] = this.get(CTRL_MEAS) & ~MODE_MASK;
    samples.setPeriod(0);
  }

  /** Passes the same measurement that many times through the filter (3.4.4), which leaves humidity alone. */
  private filter(counts: Counts, times: number): Counts {
    const coefficient = 2 ** Math.min((this.get(CONFIG) >> 2) & 0b111, 4);
    const kept = (1 - 1 / coefficient) ** times;
    const mixed = (name: "press" | "temp"): number => {
      const [old, now] = [this.filtered?.[name] ?? SKIPPED[name], counts[name]];
      return [old, now].includes(SKIPPED[name]) ? now : now + (old - now) * kept;
    };
    this.filtered = { ...counts, press: mixed("press"), temp: mixed("temp") };
    return this.filtered;
  }

  override powerOn(): void {
    this.samples.setPeriod(0);
    this.forced = this.filtered = undefined;
    this.humidityOn = false;
    this.registers.fill(0);
    this.registers[ID] = CHIP_ID;
    writeTrim(this.view);
    this.publish(SKIPPED);
  }

  private measure(): Counts {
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
    return counts;
  }

  private publish({ press, temp, hum }: Counts): void {
    this.registers.set([press >> 12, press >> 4, press << 4], PRESS_MSB);
    this.registers.set([temp >> 12, temp >> 4, temp << 4], TEMP_MSB);
    this.view.setUint16(HUM_MSB, hum);
  }
}
