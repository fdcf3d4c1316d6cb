import { toHex } from "../../../support/bytes.ts";
import { excerptOf } from "../payload.ts";
import {
  BACKSPACE,
  CAPS_LOCK,
  keyName,
  mediaName,
  modifierNames,
  modifierOf,
  typedBy,
} from "./keymap.ts";

const KEPT_CHARACTERS = 4096;

export interface KeyboardReport {
  readonly modifiers: number;
  readonly keys: readonly number[];
}

export interface MouseReport {
  readonly buttons: number;
  readonly dx: number;
  readonly dy: number;
  readonly wheel: number;
}

export interface GamepadReport {
  readonly buttons: number;
  /** 0 is centred, and 1 to 8 run clockwise from north. */
  readonly dpad: number;
  readonly axes: readonly number[];
}

export const NO_KEYS: KeyboardReport = { modifiers: 0, keys: [] };
export const GAMEPAD_AT_REST: GamepadReport = { buttons: 0, dpad: 0, axes: [0, 0, 0, 0, 0, 0] };

/** A key event comes with each press: its name, such as `Ctrl+C`, and what it typed, if anything. */
export type HidEvent = { readonly type: "hid" } & (
  | { readonly device: "keyboard" | "media"; readonly key: string; readonly text: string }
  | ({ readonly device: "mouse" } & MouseReport)
  | ({ readonly device: "gamepad" } & GamepadReport)
  | { readonly device: "raw" | "fido"; readonly report?: number; readonly hex: string }
);

export function describeReport(event: HidEvent): string {
  if ("key" in event) return event.key;
  if ("hex" in event) return excerptOf(event.hex);
  return event.device === "mouse"
    ? `buttons ${event.buttons}, by ${event.dx}, ${event.dy}, wheel ${event.wheel}`
    : `buttons ${event.buttons}, pad ${event.dpad}, axes ${event.axes.join(" ")}`;
}

export interface HidHostState {
  /** What a text box would hold. */
  readonly typed: string;
  readonly held: string[];
  /** Motion and scrolling, summed. */
  readonly mouse: { x: number; y: number; wheel: number; buttons: number };
  readonly gamepad: GamepadReport;
}

/** The computer at the other end, which makes sense of reports. It exists only in memory. */
export class HidHost {
  private typed = "";
  private capsLock = false;
  private keys = NO_KEYS;
  private pointer = { x: 0, y: 0, wheel: 0, buttons: 0 };
  private pad = GAMEPAD_AT_REST;

  constructor(private readonly emit: (event: HidEvent) => void) {}

  keyboard(report: KeyboardReport): void {
    const modifiers = report.keys.reduce((mask, key) => mask | modifierOf(key), report.modifiers);
    const keys = report.keys.filter((key) => !modifierOf(key));
    const pressed = keys.filter((key) => !this.keys.keys.includes(key));
    this.keys = { modifiers, keys };
    for (const key of pressed) {
      if (key === CAPS_LOCK) this.capsLock = !this.capsLock;
      const text = typedBy({ modifiers, key }, this.capsLock);
      const edited = key === BACKSPACE ? this.typed.slice(0, -1) : this.typed + text;
      this.typed = edited.slice(-KEPT_CHARACTERS);
      const name = [...modifierNames(modifiers), keyName(key)].join("+");
      this.emit({ type: "hid", device: "keyboard", key: name, text });
    }
  }

  media(usage: number): void {
    this.emit({ type: "hid", device: "media", key: mediaName(usage), text: "" });
  }

  mouse(report: MouseReport): void {
    const { x, y, wheel } = this.pointer;
    const { buttons, dx, dy } = report;
    this.pointer = { x: x + dx, y: y + dy, wheel: wheel + report.wheel, buttons };
    this.emit({ type: "hid", device: "mouse", ...report });
  }

  gamepad(report: GamepadReport): void {
    this.pad = report;
    this.emit({ type: "hid", device: "gamepad", ...report });
  }

  raw(report: number, data: Uint8Array): void {
    this.emit({ type: "hid", device: "raw", report, hex: toHex(data) });
  }

  fido(data: Uint8Array): void {
    this.emit({ type: "hid", device: "fido", hex: toHex(data) });
  }

  /** Releases all that the device held, as a computer does when a device is unplugged. */
  unplug(): void {
    this.keys = NO_KEYS;
    this.pointer = { ...this.pointer, buttons: 0 };
    this.pad = GAMEPAD_AT_REST;
  }

  state(): HidHostState {
    const held = [...modifierNames(this.keys.modifiers), ...this.keys.keys.map(keyName)];
    return { typed: this.typed, held, mouse: this.pointer, gamepad: this.pad };
  }
}
