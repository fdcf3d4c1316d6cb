/** In the order of the firmware's numbers, which start at 1. */
export const RF_CHIPS = ["nrf24", "cc1101", "lr1121", "cc1121", "lr2021", "esp32s3"] as const;

export type RfChip = (typeof RF_CHIPS)[number];

export const MODULATIONS = ["fsk", "gfsk", "ook", "msk", "lora", "ble"] as const;

export type Modulation = (typeof MODULATIONS)[number];

export interface Tuning {
  /** Hz. */
  readonly frequency: number;
  /** dBm. */
  readonly power: number;
  readonly modulation: Modulation;
  /** Bits a second, for every modulation but LoRa. */
  readonly bitrate: number;
  readonly spreadingFactor: number;
  /** Hz. */
  readonly bandwidth: number;
  /** The denominator: 5 is 4/5. */
  readonly codingRate: number;
  readonly syncWord: number;
}

const SUB_GHZ: Tuning = {
  frequency: 868_000_000,
  power: 0,
  modulation: "gfsk",
  bitrate: 38_400,
  spreadingFactor: 7,
  bandwidth: 125_000,
  codingRate: 5,
  syncWord: 0x12,
};

export function defaultTuning(chip: RfChip): Tuning {
  if (chip === "lr1121" || chip === "lr2021") return { ...SUB_GHZ, modulation: "lora" };
  if (chip === "cc1101" || chip === "cc1121") return SUB_GHZ;
  return { ...SUB_GHZ, frequency: 2_402_000_000, bitrate: 1_000_000 };
}

/** A LoRa header names its own coding rate, so that need not match. */
export function tunedAlike(a: Tuning, b: Tuning): boolean {
  const keys: (keyof Tuning)[] =
    a.modulation === "lora" ? ["spreadingFactor", "bandwidth", "syncWord"] : ["bitrate"];
  return (
    a.frequency === b.frequency &&
    a.modulation === b.modulation &&
    keys.every((key) => a[key] === b[key])
  );
}

/** Preamble, sync word, length and CRC. */
const FSK_FRAMING_BYTES = 9;
const LORA_PREAMBLE_SYMBOLS = 8 + 4.25;

/**
 * Returns a packet's microseconds on air. For LoRa it is Semtech's formula, with an explicit header
 * and a CRC.
 */
export function airtime(tuning: Tuning, bytes: number): number {
  const { modulation, bitrate, spreadingFactor: sf, bandwidth, codingRate } = tuning;
  if (modulation !== "lora") return Math.ceil(((bytes + FSK_FRAMING_BYTES) * 8e6) / bitrate);
  const symbol = (2 ** sf * 1e6) / bandwidth;
  const bitsPerSymbol = symbol > 16_000 ? sf - 2 : sf;
  const blocks = Math.max(0, Math.ceil((8 * bytes - 4 * sf + 44) / (4 * bitsPerSymbol)));
  return Math.ceil((LORA_PREAMBLE_SYMBOLS + 8 + blocks * codingRate) * symbol);
}
