import { DeviceError, type Errno } from "../devices/errno.ts";
import type { Eventually } from "../support/eventually.ts";
import type { CallingApp } from "./context.ts";

/** Numbered things, such as ports, that one app at a time may use. A claim ends with its app. */
export class Claims {
  private readonly claims = new Map<number, { owner: CallingApp; release: () => void }>();

  constructor(
    /** The resource's name in messages, such as "UART". */
    private readonly kind: string,
    private readonly release: (key: number) => Eventually<void>,
  ) {}

  has(key: number): boolean {
    return this.claims.has(key);
  }

  /** Throws `foreign` if another app has claimed it. */
  check(app: CallingApp, key: number, foreign: Errno): void {
    const claim = this.claims.get(key);
    if (claim && claim.owner !== app) throw new DeviceError(foreign);
  }

  /** Claims the resource, unless it is claimed already. */
  take(owner: CallingApp, key: number): void {
    if (this.claims.has(key)) return;
    const release = owner.hold(this.kind, () => {
      this.claims.delete(key);
      void this.release(key);
    });
    this.claims.set(key, { owner, release });
  }

  /** Releases the resource, whether or not any app has claimed it. */
  drop(key: number): Eventually<void> {
    this.claims.get(key)?.release();
    this.claims.delete(key);
    return this.release(key);
  }
}
