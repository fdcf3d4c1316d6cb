import type { Generation } from "../../capabilities/firmware.ts";
import { DeviceError } from "../../devices/errno.ts";
import { type Modulation, RF_CHIPS, type Tuning } from "../../devices/sim/radios/tuning.ts";
import { within } from "../arguments.ts";
import type { HostFunction } from "../define.ts";
import { i32, u32 } from "../params.ts";
import { chosenRadio, NO_CHIP, radioOf, rf } from "./rf-access.ts";

const MODULATIONS = new Map<number, Modulation>([
  [1, "fsk"],
  [2, "gfsk"],
  [3, "ook"],
  [4, "msk"],
  [5, "lora"],
  [8, "ble"],
]);

interface Setting {
  readonly name: string;
  readonly doc: string;
  readonly param: string;
  readonly key: Exclude<keyof Tuning, "modulation">;
  readonly range: readonly [min: number, max: number];
  readonly since: Generation;
}

function setter({ param, key, range: [min, max], ...declaration }: Setting): HostFunction {
  return rf({
    ...declaration,
    params: { [param]: u32 },
    errors: { ENOSYS: NO_CHIP, EINVAL: `a value outside ${min} to ${max}` },
    run: (context, args) =>
      chosenRadio(context).tune({ [key]: within(args[param] ?? 0, min, max) }),
  });
}

export const RF_TUNING = [
  rf({
    name: "rf_select",
    since: "1.6.5",
    doc: "Chooses the chip: 0 none, 1 nRF24, 2 CC1101, 3 LR1121, 4 CC1121, 5 LR2021, 6 ESP32-S3.",
    params: { chip: i32 },
    errors: { EINVAL: "no such chip" },
    run: (context, { chip }) =>
      radioOf(context).select(RF_CHIPS[within(chip, 0, RF_CHIPS.length) - 1] ?? null),
  }),
  rf({
    name: "rf_set_power",
    doc: "Sets the transmit power in dBm, from the low byte.",
    params: { dbm: i32 },
    errors: { ENOSYS: NO_CHIP },
    run: (context, { dbm }) => chosenRadio(context).tune({ power: (dbm << 24) >> 24 }),
  }),
  rf({
    name: "rf_set_modulation",
    since: "1.6.5",
    doc: "Sets the modulation: 1 FSK, 2 GFSK, 3 OOK, 4 MSK, 5 LoRa, 8 BLE.",
    params: { modulation: i32 },
    errors: { ENOSYS: NO_CHIP, EINVAL: "no such modulation" },
    run(context, args) {
      const radio = chosenRadio(context);
      const modulation = MODULATIONS.get(args.modulation);
      if (!modulation) throw new DeviceError("EINVAL");
      return radio.tune({ modulation });
    },
  }),
  setter({
    name: "rf_set_frequency",
    doc: "Tunes to a frequency in Hz.",
    param: "freq_hz",
    key: "frequency",
    range: [1, 2 ** 32 - 1],
    since: "1.5.8",
  }),
  setter({
    name: "rf_set_spreading_factor",
    doc: "Sets LoRa's spreading factor.",
    param: "sf",
    key: "spreadingFactor",
    range: [6, 12],
    since: "1.6.5",
  }),
  setter({
    name: "rf_set_bandwidth",
    doc: "Sets the bandwidth in Hz.",
    param: "bw_hz",
    key: "bandwidth",
    range: [1000, 20_000_000],
    since: "1.6.5",
  }),
  setter({
    name: "rf_set_coding_rate",
    doc: "Sets LoRa's coding rate by its denominator: 5 is 4/5.",
    param: "cr",
    key: "codingRate",
    range: [5, 8],
    since: "1.6.5",
  }),
  setter({
    name: "rf_set_bitrate",
    doc: "Sets the bits a second of every modulation but LoRa.",
    param: "bps",
    key: "bitrate",
    range: [1, 2_000_000],
    since: "console",
  }),
  setter({
    name: "rf_set_sync_word",
    doc: "Sets LoRa's sync word. Only radios with the same one hear each other.",
    param: "sync",
    key: "syncWord",
    range: [0, 255],
    since: "console",
  }),
];
