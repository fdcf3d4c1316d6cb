import { toHex } from "../../../support/bytes.ts";
import type { Random } from "../../../support/random.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import type { Cryptography } from "../../cryptography.ts";
import { DeviceError } from "../../errno.ts";
import { definePeripheral } from "../../peripheral.ts";

export interface CryptoState {
  /** Whether random bytes come from the run's seed. */
  readonly seeded: boolean;
  /** The public key in each of the secure element's slots, in hex. */
  readonly slots: Record<number, string>;
}

/** The random number generator, and a secure element whose keys last for the run. */
export class CryptoHardware implements Part<never, CryptoState> {
  readonly algorithms: Cryptography;
  private readonly seeded: Random | undefined;
  private readonly slots = new Map<number, Uint8Array>();

  constructor({ cryptography, repeatable, random }: PeripheralContext) {
    this.algorithms = cryptography;
    this.seeded = repeatable ? random.fork("crypto") : undefined;
  }

  randomBytes(length: number): Uint8Array {
    const { seeded } = this;
    if (!seeded) return this.algorithms.randomBytes(length);
    return new Uint8Array(length).map(() => seeded.below(256));
  }

  newP256Key(): Uint8Array {
    const key = this.randomBytes(32);
    return this.algorithms.isP256Key(key) ? key : this.newP256Key();
  }

  /** Replaces the slot's key, and returns the public half. */
  generateIn(slot: number): Uint8Array {
    const key = this.newP256Key();
    this.slots.set(slot, key);
    return this.algorithms.p256PublicKey(key);
  }

  signWith(slot: number, digest: Uint8Array): Uint8Array {
    const key = this.slots.get(slot);
    if (!key) throw new DeviceError("ENOENT");
    return this.algorithms.p256Sign(key, digest);
  }

  state(): CryptoState {
    const slots = [...this.slots].map(([slot, key]) => [
      slot,
      toHex(this.algorithms.p256PublicKey(key)),
    ]);
    return { seeded: this.seeded !== undefined, slots: Object.fromEntries(slots) };
  }
}

export const crypto = definePeripheral({
  name: "crypto",
  doc: "The random number generator and the secure element.",
  usedBy: /^crypto_/,
  create: (context: PeripheralContext) => new CryptoHardware(context),
});
