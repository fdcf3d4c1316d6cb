import { scoped } from "../../../support/scoped.ts";
import {
  between,
  fields,
  flag,
  listOf,
  oneOf,
  orNull,
  text,
  type ValueOf,
  whole,
} from "../../../support/shape.ts";
import type { Part, PeripheralContext, World } from "../../context.ts";
import { junk, mostly } from "../../draw.ts";
import { DeviceError } from "../../errno.ts";
import type { Radio } from "../../interfaces.ts";
import { definePeripheral } from "../../peripheral.ts";
import { excerptOf, payload, type ShownBytes, show } from "../payload.ts";
import { keepRecent } from "../recent.ts";
import { type Antenna, air, dBm } from "./antenna.ts";
import {
  airtime,
  defaultTuning,
  RF_CHIPS,
  type RfChip,
  type Tuning,
  tunedAlike,
} from "./tuning.ts";

export const MAX_PACKET_BYTES = 256;
export const MAX_RAW_BYTES = 8192;

const QUEUE_DEPTH = 16;
const NOISE_FLOOR_DBM = -110;

export interface RfState {
  readonly chip: RfChip | null;
  readonly tuning: Tuning | null;
  readonly connected: boolean;
  readonly sent: number;
  /** Packets that the app has yet to read. */
  readonly waiting: number;
}

/** The board transmitted. */
export interface PacketEvent extends ShownBytes {
  readonly type: "packet";
  readonly frequency: number;
  readonly modulation: Tuning["modulation"] | "raw";
}

const hertz = whole(1, 2 ** 32 - 1);
const readSignal = fields({ frequency: hertz, rssi: dBm, width: hertz }, "frequency", "rssi");
const readRfInput = fields({
  /** Chooses the chip, as the shell's `rf init` does. Null leaves the board with none. */
  chip: orNull(oneOf(RF_CHIPS)),
  /** A packet arrives. */
  data: payload(1, MAX_PACKET_BYTES),
  /** A burst of one-bit samples arrives, for `rf_raw_capture`. */
  raw: payload(1, MAX_RAW_BYTES),
  /** The frequency of `data` or `raw`, in Hz. Without it they arrive however the radio is tuned. */
  frequency: hertz,
  /** The strength of `data`, in dBm. */
  rssi: dBm,
  /** Steady transmitters, which `rf_get_rssi` measures. `width` is 200 kHz unless given. */
  signals: listOf(readSignal, 256),
  /** False takes the link down, so that sends fail. */
  connected: flag,
});

type RfInput = ValueOf<typeof readRfInput>;

const radiosIn = scoped((_: World) => new Set<SimulatedRf>());

/** A packet radio. It receives from the other boards of its world that are tuned as it is. */
export class SimulatedRf implements Radio, Part<RfInput, RfState> {
  connected = true;
  private active: { chip: RfChip; tuning: Tuning } | undefined;
  /** The chip that the user chose, which outlasts any app's choice. */
  private standing: RfChip | null = null;
  private signals: ReturnType<typeof readSignal>[] = [];
  private lastRssi = NOISE_FLOOR_DBM;
  private sent = 0;
  readonly packets: Uint8Array[] = [];
  readonly bursts: Uint8Array[] = [];

  constructor(
    private readonly context: PeripheralContext<PacketEvent>,
    private readonly antenna: Antenna,
  ) {
    radiosIn(context.world).add(this);
  }

  get chip(): RfChip | null {
    return this.active?.chip ?? null;
  }

  select(chip: RfChip | null): void {
    if (chip !== this.chip) this.active = chip ? { chip, tuning: defaultTuning(chip) } : undefined;
  }

  tune(change: Partial<Tuning>): void {
    const active = this.radio();
    const { frequency = active.tuning.frequency } = change;
    if (frequency !== active.tuning.frequency) this.lastRssi = NOISE_FLOOR_DBM;
    active.tuning = { ...active.tuning, ...change };
  }

  /** Returns the strongest of the steady signals and the last packet on this frequency. */
  rssi(): number {
    const tuned = this.radio().tuning.frequency;
    const audible = this.signals.filter(
      ({ frequency, width = 200_000 }) => Math.abs(frequency - tuned) <= width / 2,
    );
    return Math.max(this.lastRssi, ...audible.map(({ rssi }) => rssi));
  }

  /** Returns the microseconds that the packet is on the air. */
  send(data: Uint8Array): number {
    const { tuning } = this.radio();
    const micros = airtime(tuning, data.length);
    const packet = new Uint8Array(data);
    for (const other of this.transmit(tuning.modulation, packet)) {
      if (!other.active || !tunedAlike(tuning, other.active.tuning)) continue;
      other.antenna.carry(micros, () => other.hear(packet, other.antenna.rssi));
    }
    return micros;
  }

  sendRaw(samples: Uint8Array, micros: number): void {
    const { frequency } = this.radio().tuning;
    const burst = new Uint8Array(samples);
    for (const other of this.transmit("raw", burst)) {
      if (other.active?.tuning.frequency !== frequency) continue;
      other.antenna.carry(micros, () => keepRecent(other.bursts, burst, QUEUE_DEPTH));
    }
  }

  accept(input: RfInput): void {
    const { chip, data, raw, frequency, rssi, signals, connected } = input;
    if (chip !== undefined) {
      this.standing = chip;
      this.select(chip);
    }
    this.signals = signals ?? this.signals;
    this.connected = connected ?? this.connected;
    if (frequency !== undefined && frequency !== this.active?.tuning.frequency) return;
    if (data) this.antenna.carry(0, () => this.hear(data, rssi ?? this.antenna.rssi));
    if (raw) this.antenna.carry(0, () => keepRecent(this.bursts, raw, QUEUE_DEPTH));
  }

  state(): RfState {
    const { chip, connected, sent } = this;
    const tuning = this.active?.tuning ?? null;
    return { chip, tuning, connected, sent, waiting: this.packets.length };
  }

  /** Returns the radio to the chip that the user chose, with nothing waiting. */
  reset(): void {
    this.active = undefined;
    this.select(this.standing);
    this.lastRssi = NOISE_FLOOR_DBM;
    this.packets.length = 0;
    this.bursts.length = 0;
  }

  shutDown(): void {
    radiosIn(this.context.world).delete(this);
  }

  private radio(): { tuning: Tuning } {
    if (!this.active) throw new DeviceError("ENODEV");
    return this.active;
  }

  /** Returns the radios that may receive the packet. */
  private transmit(modulation: PacketEvent["modulation"], data: Uint8Array): SimulatedRf[] {
    if (!this.connected) throw new DeviceError("EIO");
    const { frequency } = this.radio().tuning;
    this.sent++;
    this.context.emit({ type: "packet", frequency, modulation, ...show(data) });
    return [...radiosIn(this.context.world)].filter((other) => other !== this);
  }

  private hear(packet: Uint8Array, rssi: number): void {
    if (!this.connected) return;
    this.lastRssi = rssi;
    keepRecent(this.packets, packet, QUEUE_DEPTH);
  }
}

export const rf = definePeripheral({
  name: "rf",
  doc: "A packet arrives, or the radio's surroundings change.",
  usedBy: /^rf_/,
  input: readRfInput,
  create: (context: PeripheralContext<PacketEvent>, partOf) =>
    new SimulatedRf(context, partOf(air)),
  events: {
    packet: {
      expect: {
        what: "a radio packet",
        fields: { frequency: between(1, 2 ** 32), modulation: text },
      },
      hasOwnStep: true,
      describe: ({ frequency, modulation, hex }) => [
        "radio",
        `${frequency / 1e6} MHz ${modulation}  ${excerptOf(hex)}`,
      ],
    },
  },
  step: { name: "radio", bare: "data", early: ["chip", "signals", "connected"] },
  moves: [
    {
      when: /^rf_(recv|receive)/,
      weight: 6,
      draw: (random) => ({ radio: { data: junk(random, 255) } }),
    },
    { weight: 1, draw: () => ({ radio: { chip: "lr1121" } }) },
    { when: /^rf_send$/, weight: 1, draw: (random) => ({ radio: { connected: !mostly(random) } }) },
  ],
  panel: { title: "Radio" },
});
