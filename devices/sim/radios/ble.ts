import { fromHex } from "../../../support/bytes.ts";
import { AkiraError } from "../../../support/errors.ts";
import { scoped } from "../../../support/scoped.ts";
import { refuse, text } from "../../../support/shape.ts";
import type { Alarm } from "../../clock.ts";
import type { Part, PeripheralContext, World } from "../../context.ts";
import { junk, mostly, pick } from "../../draw.ts";
import { DeviceError } from "../../errno.ts";
import { definePeripheral } from "../../peripheral.ts";
import { excerptOf, expectedBytes, type ShownBytes, show } from "../payload.ts";
import { type Antenna, air } from "./antenna.ts";
import { type BleInput, discover, readBleInput, toAdvertiser } from "./ble-central.ts";
import { type Advertiser, advertisingData, BleScanner } from "./ble-scanner.ts";
import { type Characteristic, GattTable, PROPERTIES } from "./gatt.ts";

const QUEUE_DEPTH = 16;
/** The firmware's CONFIG_BT_RECONNECT_DELAY_MS. */
const ADVERTISE_AGAIN_MICROS = 500_000;
const DEFAULT_NAME = "AkiraOS";
const [CONNECTED, DISCONNECTED, WRITTEN] = [1, 2, 3];

export interface BleState {
  readonly name: string;
  readonly advertising: boolean;
  readonly advertisedService: string | null;
  readonly connected: boolean;
  readonly scanning: boolean;
  readonly services: {
    uuid: string;
    characteristics: ({ uuid: string; properties: string[]; subscribed: boolean } & ShownBytes)[];
  }[];
}

export type BleEvent =
  | { readonly type: "ble"; readonly action: "advertise"; readonly name: string }
  | ({ readonly type: "ble"; readonly action: "notify"; readonly uuid: string } & ShownBytes);

const peripheralsIn = scoped((_: World) => new Set<SimulatedBle>());

/** The board as a peripheral and an observer. The central is whoever sends it inputs. */
export class SimulatedBle implements Part<BleInput, BleState> {
  gatt = new GattTable();
  name = DEFAULT_NAME;
  initialised = false;
  advertising = false;
  advertisedService = -1;
  connected = false;
  readonly events: { kind: number; handle: number; data: Uint8Array }[] = [];
  readonly scanner: BleScanner;
  private advertisers: Advertiser[] = [];
  private advertiseAgain?: Alarm;

  constructor(
    private readonly context: PeripheralContext<BleEvent>,
    private readonly antenna: Antenna,
  ) {
    this.scanner = new BleScanner(context.clock, () => [
      ...this.advertisers,
      ...this.otherBoards(),
    ]);
    peripheralsIn(context.world).add(this);
  }

  advertise(): void {
    if (!this.initialised) throw new DeviceError("EINVAL");
    if (this.connected) throw new DeviceError("EBUSY");
    this.advertiseAgain?.cancel();
    this.advertising = true;
    this.context.emit({ type: "ble", action: "advertise", name: this.name });
  }

  stopAdvertising(): void {
    this.advertiseAgain?.cancel();
    this.advertising = false;
  }

  setValue(handle: number, data: Uint8Array): void {
    const characteristic = this.gatt.characteristic(handle);
    const { uuid, maxLength, subscribed, properties } = characteristic;
    if (data.length > maxLength) throw new DeviceError("EMSGSIZE");
    characteristic.value = new Uint8Array(data);
    // The firmware lets an app declare indications, but never sends one.
    if (subscribed && properties & PROPERTIES.notify) {
      this.context.emit({ type: "ble", action: "notify", uuid, ...show(data) });
    }
  }

  accept(input: BleInput): ShownBytes | undefined {
    const { advertisers, connect, subscribe, unsubscribe, write, data, read } = input;
    if (write === undefined && data) refuse("ble.write", write, "the characteristic's UUID");
    if (write !== undefined && !data) refuse("ble.data", data, "the bytes to write");
    if (advertisers) this.advertisers = advertisers.map(toAdvertiser);
    if (connect) this.connect();
    if (subscribe !== undefined) this.reach(subscribe, "subscribe to").subscribed = true;
    if (unsubscribe !== undefined) this.reach(unsubscribe, "subscribe to").subscribed = false;
    if (write !== undefined && data) this.write(this.reach(write, "write"), data);
    const reply = read === undefined ? undefined : show(this.reach(read, "read").value);
    if (connect === false) this.disconnect();
    return reply;
  }

  state(): BleState {
    const { name, advertising, connected, gatt } = this;
    const services = gatt.published.map((service) => ({
      uuid: service.uuid,
      characteristics: service.characteristics.map(({ uuid, properties, subscribed, value }) => {
        const held = Object.entries(PROPERTIES).filter(([, bit]) => properties & bit);
        return { uuid, properties: held.map(([word]) => word), subscribed, ...show(value) };
      }),
    }));
    const advertisedService = gatt.services[this.advertisedService]?.uuid ?? null;
    const { scanning } = this.scanner;
    return { name, advertising, advertisedService, connected, scanning, services };
  }

  deinitialise(): void {
    this.gatt = new GattTable();
    this.name = DEFAULT_NAME;
    this.stopAdvertising();
    this.initialised = this.connected = false;
    this.advertisedService = -1;
    this.events.length = 0;
  }

  reset(): void {
    this.deinitialise();
    this.scanner.stop();
  }

  shutDown(): void {
    peripheralsIn(this.context.world).delete(this);
  }

  private connect(): void {
    if (this.connected) return;
    if (!this.advertising) {
      throw new AkiraError(
        "The board is not advertising, so no BLE central can connect",
        "Let time pass until the app has called ble_advertise, or for 500ms after a disconnection.",
      );
    }
    this.connected = true;
    this.advertising = false;
    this.tell(CONNECTED);
  }

  private disconnect(): void {
    if (!this.connected) return;
    this.connected = false;
    for (const characteristic of this.gatt.characteristics) characteristic.subscribed = false;
    this.tell(DISCONNECTED);
    const { clock } = this.context;
    this.advertiseAgain = clock.at(clock.micros + ADVERTISE_AGAIN_MICROS, () => this.advertise());
  }

  private reach(uuid: string, action: Parameters<typeof discover>[2]): Characteristic {
    if (this.connected) return discover(this.gatt, uuid, action);
    throw new AkiraError("No BLE central is connected", "Add connect: true.");
  }

  private write(characteristic: Characteristic, data: Uint8Array): void {
    const { uuid, handle, maxLength } = characteristic;
    if (data.length > maxLength) refuse("ble.data", data, `up to ${maxLength} bytes for ${uuid}`);
    characteristic.value = data;
    this.tell(WRITTEN, handle, data);
  }

  private tell(kind: number, handle = 0, data: Uint8Array = new Uint8Array()): void {
    if (this.events.length < QUEUE_DEPTH) this.events.push({ kind, handle, data });
  }

  private otherBoards(): Advertiser[] {
    return [...peripheralsIn(this.context.world)].flatMap((other, index) => {
      if (other === this || !other.advertising) return [];
      const { name } = other;
      const address = Uint8Array.of(0xc0, 0, 0, 0, 1, index + 1);
      return [{ name, address, rssi: this.antenna.rssi, data: advertisingData(name) }];
    });
  }
}

export const ble = definePeripheral({
  name: "ble",
  doc: "A central connects, subscribes or writes, or advertisers appear.",
  usedBy: /^ble_/,
  input: readBleInput,
  create: (context: PeripheralContext<BleEvent>, partOf) => new SimulatedBle(context, partOf(air)),
  events: {
    ble: {
      expect: { what: "a BLE notification", fields: { uuid: text } },
      recordAs: (event) =>
        event.action === "notify"
          ? { "expect-ble": { uuid: event.uuid, ...expectedBytes(fromHex(event.hex)) } }
          : undefined,
      describe: (event) => [
        "ble",
        event.action === "advertise"
          ? `advertising as ${event.name}`
          : `notify ${event.uuid}  ${excerptOf(event.hex)}`,
      ],
    },
  },
  step: { early: [] },
  moves: [
    { weight: 2, draw: (random) => ({ ble: { connect: mostly(random) } }) },
    {
      when: /^ble_char_create$/,
      weight: 6,
      draw(random, _, words) {
        const write = pick(
          random,
          words.filter((word) => /^[\da-f]{8}-[\da-f-]{27}$/i.test(word)),
        );
        return write ? { ble: { connect: true, write, data: junk(random, 64) } } : undefined;
      },
    },
  ],
  panel: { title: "BLE" },
});
