import { encodeUtf8, toHex } from "../../../support/bytes.ts";
import type { Clock } from "../../clock.ts";

export const MAX_ADVERTISING_BYTES = 31;

const ADVERTISING_INTERVAL_MICROS = 100_000;
const FLAGS_GENERAL_DISCOVERABLE = [2, 0x01, 0x06];
const COMPLETE_LOCAL_NAME = 0x09;

export interface Advertiser {
  /** Most significant byte first, as it is written. */
  readonly address: Uint8Array;
  readonly name: string;
  readonly rssi: number;
  readonly data: Uint8Array;
}

/** Returns the flags and as much of the name as fits. */
export function advertisingData(name: string): Uint8Array {
  const room = MAX_ADVERTISING_BYTES - FLAGS_GENERAL_DISCOVERABLE.length - 2;
  const text = encodeUtf8(name).subarray(0, room);
  const named = text.length > 0 ? [text.length + 1, COMPLETE_LOCAL_NAME, ...text] : [];
  return Uint8Array.from([...FLAGS_GENERAL_DISCOVERABLE, ...named]);
}

/** Reports each advertiser once an interval. There is no queue, so a slow reader starves none. */
export class BleScanner {
  private heard: Map<string, number> | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly inRange: () => Advertiser[],
  ) {}

  get scanning(): boolean {
    return this.heard !== undefined;
  }

  start(): void {
    this.heard ??= new Map();
  }

  stop(): void {
    this.heard = undefined;
  }

  /** Returns the advertiser that has been waiting longest. */
  next(): Advertiser | undefined {
    const { heard } = this;
    if (!heard) return undefined;
    const lastHeard = ({ address }: Advertiser) =>
      heard.get(toHex(address)) ?? Number.MIN_SAFE_INTEGER;
    const [due] = this.inRange()
      .filter((each) => lastHeard(each) + ADVERTISING_INTERVAL_MICROS <= this.clock.micros)
      .sort((a, b) => lastHeard(a) - lastHeard(b));
    if (due) heard.set(toHex(due.address), this.clock.micros);
    return due;
  }
}
