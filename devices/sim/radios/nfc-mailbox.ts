import type { Alarm, Clock } from "../../clock.ts";
import { DeviceError } from "../../errno.ts";

export const MAILBOX_BYTES = 256;

/** The bits of the ST25DV's `MB_CTRL_Dyn`, by the side that put the message. */
const MB_EN = 0x01;
const BITS = {
  host: { put: 0x02, missed: 0x20, current: 0x40 },
  reader: { put: 0x04, missed: 0x10, current: 0x80 },
} as const;

const WATCHDOG_UNIT_MICROS = 30_000;

type Side = keyof typeof BITS;

/** Fast transfer mode: one message at a time, from either side to the other. */
export class NfcMailbox {
  control = 0;
  message: Uint8Array = new Uint8Array();
  private watchdog = 0;
  private expiry: Alarm | undefined;

  constructor(private readonly clock: Clock) {}

  get free(): boolean {
    return (this.control & (MB_EN | BITS.host.put | BITS.reader.put)) === MB_EN;
  }

  /** An unread message is given up after 2^(watchdog − 1) × 30 ms, or never for 0. */
  configure(enabled: boolean, watchdog: number): void {
    this.watchdog = watchdog;
    if (enabled) {
      this.control |= MB_EN;
      return;
    }
    this.expiry?.cancel();
    this.control = 0;
    this.message = new Uint8Array();
  }

  put(side: Side, message: Uint8Array): void {
    if (!this.free) throw new DeviceError(this.control & MB_EN ? "EBUSY" : "EIO");
    const { put, missed, current } = BITS[side];
    this.message = new Uint8Array(message);
    this.control = MB_EN | put | current;
    if (this.watchdog === 0) return;
    const patience = 2 ** (this.watchdog - 1) * WATCHDOG_UNIT_MICROS;
    this.expiry = this.clock.at(this.clock.micros + patience, () => {
      this.control = MB_EN | missed | current;
    });
  }

  /** Takes the other side's unread message, if there is one. */
  take(side: Side): Uint8Array | undefined {
    const { put } = BITS[side === "host" ? "reader" : "host"];
    if (!(this.control & put)) return undefined;
    this.expiry?.cancel();
    this.control &= ~put;
    return this.message;
  }
}
