import { equalBytes } from "../../../support/bytes.ts";
import { refuse } from "../../../support/shape.ts";
import type { Alarm } from "../../clock.ts";
import type { PeripheralContext } from "../../context.ts";
import { formatAddress, type ShownBytes, show } from "../payload.ts";
import type { MatterInbox } from "./matter-inbox.ts";
import type { DeviceInput } from "./matter-inputs.ts";

/** Replies that are on their way. A device that has this many answers no more. */
const MAX_PENDING = 256;

export type FabricEvent =
  | { readonly type: "matter"; readonly action: "commissioned"; readonly eui64: string }
  | ({ readonly type: "matter-send"; readonly eui64: string } & ShownBytes);

export interface RemoteDeviceState {
  readonly eui64: string;
  readonly commissioned: boolean;
  readonly subscriptions: number[];
  readonly attributes: ({ readonly attribute: number } & ShownBytes)[];
}

/** The scripted devices, as the co-processor knows them. Each is keyed by its address as text. */
export class Fabric {
  private inRange = new Map<string, DeviceInput & { values: Map<number, Uint8Array> }>();
  /** The commissioned devices, each with the attributes that the board follows. One out of range stays. */
  private readonly members = new Map<string, Set<number>>();
  private readonly pending = new Set<Alarm>();

  constructor(
    private readonly context: PeripheralContext<FabricEvent>,
    private readonly inbox: MatterInbox,
  ) {}

  /** Throws for a list in which two have one address. */
  setDevices(devices: readonly DeviceInput[]): void {
    const inRange: typeof this.inRange = new Map();
    for (const device of devices) {
      const address = formatAddress(device.eui64);
      if (inRange.has(address))
        refuse("matter.devices", address, "each device an eui64 of its own");
      const values = new Map(device.attributes?.map(({ attribute, data }) => [attribute, data]));
      inRange.set(address, { ...device, values });
    }
    this.inRange = inRange;
    for (const [address, { commissioned }] of inRange) {
      if (commissioned) this.admit(address);
      if (commissioned === false) this.members.delete(address);
    }
  }

  isMember(eui64: Uint8Array): boolean {
    return this.members.has(formatAddress(eui64));
  }

  isInRange(eui64: Uint8Array): boolean {
    return this.inRange.has(formatAddress(eui64));
  }

  /** Returns the address of the first device that has this passcode and is not on the fabric yet. */
  commission(passcode: string): Uint8Array | undefined {
    for (const [address, device] of this.inRange) {
      if (device.passcode !== passcode || this.members.has(address)) continue;
      this.admit(address);
      this.context.emit({ type: "matter", action: "commissioned", eui64: address });
      return device.eui64;
    }
    return undefined;
  }

  send(eui64: Uint8Array, sent: Uint8Array): void {
    const { clock } = this.context;
    const address = formatAddress(eui64);
    const device = this.inRange.get(address);
    if (!device) return;
    this.context.emit({ type: "matter-send", eui64: address, ...show(sent) });
    for (const { when, attribute, data, after = 0 } of device.replies ?? []) {
      if (when && !equalBytes(when, sent)) continue;
      if (this.pending.size === MAX_PENDING) {
        this.context.warn(
          "data-dropped",
          `Matter devices have ${MAX_PENDING} replies to make, and drop more`,
        );
        return;
      }
      const alarm = clock.at(clock.micros + after, () => {
        this.pending.delete(alarm);
        this.change(device.eui64, attribute, data);
      });
      this.pending.add(alarm);
    }
  }

  /** As in Matter, a subscription starts with a report of the present value. */
  subscribe(eui64: Uint8Array, attribute: number): void {
    const address = formatAddress(eui64);
    const data = this.inRange.get(address)?.values.get(attribute);
    this.members.get(address)?.add(attribute);
    if (data) this.change(eui64, attribute, data);
  }

  change(eui64: Uint8Array, attribute: number, data: Uint8Array): void {
    const address = formatAddress(eui64);
    const device = this.inRange.get(address);
    device?.values.set(attribute, data);
    if (!device || !this.members.get(address)?.has(attribute)) return;
    this.inbox.add({ kind: "report", eui64: device.eui64, attribute, data });
  }

  state(): RemoteDeviceState[] {
    return [...this.inRange].map(([eui64, { values }]) => ({
      eui64,
      commissioned: this.members.has(eui64),
      subscriptions: [...(this.members.get(eui64) ?? [])],
      attributes: [...values].map(([attribute, data]) => ({ attribute, ...show(data) })),
    }));
  }

  reset(): void {
    for (const subscriptions of this.members.values()) subscriptions.clear();
  }

  private admit(address: string): void {
    if (!this.members.has(address)) this.members.set(address, new Set());
  }
}
