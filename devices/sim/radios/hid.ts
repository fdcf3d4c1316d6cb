import { fields, flag, type ValueOf } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { mostly } from "../../draw.ts";
import { DeviceError } from "../../errno.ts";
import { definePeripheral } from "../../peripheral.ts";
import { payload } from "../payload.ts";
import { keepRecent } from "../recent.ts";
import {
  describeReport,
  GAMEPAD_AT_REST,
  type GamepadReport,
  type HidEvent,
  HidHost,
  type HidHostState,
  type MouseReport,
  NO_KEYS,
} from "./hid-host.ts";

export const MAX_REPORT_BYTES = 64;

/** In the order of the firmware's numbers, which start at 1. */
export const HID_TRANSPORTS = ["ble", "usb", "simulated"] as const;

export const HID_TYPES = { keyboard: 1, gamepad: 2, mouse: 4 } as const;

const MAX_KEYS_DOWN = 6;
const QUEUE_DEPTH = 16;

export interface HidState extends HidHostState {
  readonly enabled: boolean;
  readonly connected: boolean;
  readonly transport: (typeof HID_TRANSPORTS)[number] | null;
}

const report = payload(1, MAX_REPORT_BYTES);
const readHidInput = fields({
  /** Whether a computer is there to connect once the app enables HID. One is, at first. */
  connected: flag,
  /** The computer sends a raw report. */
  raw: report,
  /** The computer sends a FIDO packet. */
  fido: report,
});

type HidInput = ValueOf<typeof readHidInput>;

/** The board as a keyboard, mouse and gamepad. Its reports go to a `HidHost` and nowhere else. */
export class SimulatedHid implements Part<HidInput, HidState> {
  transport: HidState["transport"] = null;
  types: number = HID_TYPES.keyboard;
  enabled = false;
  gamepad = GAMEPAD_AT_REST;
  mouseButtons = 0;
  readonly incoming = { raw: [] as Uint8Array[], fido: [] as Uint8Array[] };
  private keyboard = NO_KEYS;
  private computerPresent = true;
  private readonly host: HidHost;

  constructor(context: PeripheralContext<HidEvent>) {
    this.host = new HidHost((event) => context.emit(event));
  }

  get connected(): boolean {
    return this.enabled && this.computerPresent;
  }

  /** The computer. Throws if a report would not reach it. */
  get computer(): HidHost {
    if (!this.transport) throw new DeviceError("ENODEV");
    if (!this.enabled) throw new DeviceError("EINVAL");
    if (!this.computerPresent) throw new DeviceError("ENOTCONN");
    return this.host;
  }

  enable(): void {
    this.transport ??= "usb";
    this.enabled = true;
  }

  disable(): void {
    this.enabled = false;
    this.host.unplug();
  }

  setTypes(types: number): void {
    if (this.enabled) throw new DeviceError("EBUSY");
    this.types = types;
  }

  press(key: number): void {
    const { keys, modifiers } = this.keyboard;
    if (!(this.types & HID_TYPES.keyboard)) throw new DeviceError("EINVAL");
    const fits = key !== 0 && !keys.includes(key) && keys.length < MAX_KEYS_DOWN;
    this.setKeys(fits ? [...keys, key] : keys, modifiers);
  }

  release(key: number): void {
    this.setKeys(this.keyboard.keys.filter((held) => held !== key));
  }

  setModifiers(modifiers: number): void {
    this.setKeys(this.keyboard.keys, modifiers);
  }

  releaseAll(): void {
    this.setKeys([], 0);
  }

  setGamepad(change: Partial<GamepadReport>): void {
    this.gamepad = { ...this.gamepad, ...change };
    this.computer.gamepad(this.gamepad);
  }

  setMouse({ buttons = this.mouseButtons, dx = 0, dy = 0, wheel = 0 }: Partial<MouseReport>): void {
    this.mouseButtons = buttons;
    this.computer.mouse({ buttons, dx, dy, wheel });
  }

  accept(input: HidInput): void {
    const { connected, raw, fido } = input;
    this.computerPresent = connected ?? this.computerPresent;
    if (connected === false) this.host.unplug();
    if (raw) keepRecent(this.incoming.raw, raw, QUEUE_DEPTH);
    if (fido) keepRecent(this.incoming.fido, fido, QUEUE_DEPTH);
  }

  state(): HidState {
    const { enabled, connected, transport } = this;
    return { enabled, connected, transport, ...this.host.state() };
  }

  reset(): void {
    this.disable();
    this.transport = null;
    this.types = HID_TYPES.keyboard;
    this.keyboard = NO_KEYS;
    this.gamepad = GAMEPAD_AT_REST;
    this.mouseButtons = 0;
    for (const queue of Object.values(this.incoming)) queue.length = 0;
  }

  private setKeys(keys: readonly number[], modifiers = this.keyboard.modifiers): void {
    this.keyboard = { keys, modifiers };
    this.computer.keyboard(this.keyboard);
  }
}

export const hid = definePeripheral({
  name: "hid",
  doc: "The computer connects, leaves or sends a report.",
  usedBy: /^hid_/,
  input: readHidInput,
  create: (context: PeripheralContext<HidEvent>) => new SimulatedHid(context),
  events: { hid: { describe: (event) => [event.device, describeReport(event)] } },
  step: { early: ["connected"] },
  moves: [{ weight: 1, draw: (random) => ({ hid: { connected: !mostly(random) } }) }],
  panel: { title: "HID" },
});
