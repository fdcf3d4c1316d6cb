import type { Random } from "../../../support/random.ts";
import { between, duration, fields, type ValueOf, whole } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { definePeripheral } from "../../peripheral.ts";

/** The most packets that may be on their way to one board. Further ones are lost. */
const MAX_IN_FLIGHT = 256;

export const dBm = whole(-127, 0);

export interface AirState {
  readonly loss: number;
  readonly delayMs: number;
  readonly jitterMs: number;
  readonly rssi: number;
  readonly lost: number;
}

/** This board's reception, for `rf` and `mesh` alike. */
const readAirInput = fields({
  /** The chance that a packet is lost, from 0 to 1. The run's seed decides which. */
  loss: between(0, 1),
  /** Loses exactly this many of the next packets. */
  drop: whole(0, 1_000_000),
  /** Added to each packet's time on air. */
  delay: duration,
  /** Up to this much more delay, drawn from the seed, so packets may overtake each other. */
  jitter: duration,
  /** The strength of other boards' signals, in dBm. */
  rssi: dBm,
});

type AirInput = ValueOf<typeof readAirInput>;

/** A board's end of the shared medium: what gets through to it, and when. */
export class Antenna implements Part<AirInput, AirState> {
  private conditions = { loss: 0, drop: 0, delay: 0, jitter: 0, rssi: -60 };
  private lost = 0;
  private inFlight = 0;
  private readonly random: Random;

  constructor(private readonly context: PeripheralContext) {
    this.random = context.random.fork("air");
  }

  get rssi(): number {
    return this.conditions.rssi;
  }

  /**
   * Decides the fate of one packet. Returns its extra delay in microseconds, or undefined if it is
   * lost.
   */
  attempt(): number | undefined {
    const { loss, drop, delay, jitter } = this.conditions;
    if (drop > 0) this.conditions.drop--;
    if (drop > 0 || this.inFlight >= MAX_IN_FLIGHT || this.random.next() < loss) {
      this.lost++;
      return undefined;
    }
    return delay + this.random.below(jitter + 1);
  }

  /** Calls back when a packet that got through arrives. */
  after(micros: number, arrive: () => void): void {
    if (micros === 0) {
      arrive();
      return;
    }
    const { clock } = this.context;
    this.inFlight++;
    clock.at(clock.micros + micros, () => {
      this.inFlight--;
      arrive();
    });
  }

  /** Carries a packet over one hop, with no retry. */
  carry(airtime: number, arrive: () => void): void {
    const delay = this.attempt();
    if (delay !== undefined) this.after(airtime + delay, arrive);
  }

  accept(input: AirInput): void {
    this.conditions = { ...this.conditions, ...input };
  }

  state(): AirState {
    const { loss, delay, jitter, rssi } = this.conditions;
    return { loss, delayMs: delay / 1000, jitterMs: jitter / 1000, rssi, lost: this.lost };
  }
}

export const air = definePeripheral({
  name: "air",
  doc: "Sets the loss and delay of packets to this board.",
  usedBy: /^(rf|mesh)_/,
  input: readAirInput,
  create: (context: PeripheralContext) => new Antenna(context),
});
