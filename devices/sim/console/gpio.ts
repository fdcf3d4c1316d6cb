import { AkiraError } from "../../../support/errors.ts";
import { suggest } from "../../../support/nearest.ts";
import {
  type Check,
  converted,
  either,
  fields,
  flag,
  orNull,
  text,
  type ValueOf,
  whole,
} from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { DeviceError } from "../../errno.ts";
import type { Hardware } from "../../hardware.ts";
import type { Gpio, PinMode } from "../../interfaces.ts";
import { definePeripheral } from "../../peripheral.ts";
import { type Buttons, buttons, findButton } from "./buttons.ts";

export const LAST_PIN = 48;

/** A pin's electrical level. */
export type Level = 0 | 1;

export const pinNumber = whole(0, LAST_PIN);

const readPinInput = fields(
  {
    /** A number, or the board's name for it, such as `led`. */
    pin: either(text, pinNumber),
    /** Null stops driving the pin. */
    level: orNull(
      converted(either(flag, whole(0, 1) as Check<Level, Level>), (high): Level => (high ? 1 : 0)),
    ),
  },
  "pin",
  "level",
);

type PinInput = ValueOf<typeof readPinInput>;

type Direction = PinMode["direction"];

/** A pin that is driven low and one that floats have one level, so the direction is told apart. */
export type PinEvent =
  | { readonly type: "pin"; readonly pin: number; readonly level: Level }
  | { readonly type: "direction"; readonly pin: number; readonly direction: Direction };

export interface PinState {
  readonly direction: Direction;
  readonly level: Level;
}

/** The pins that an app has configured or the outside drives. The rest are low inputs. */
export type GpioState = Record<number, PinState>;

interface Pin {
  readonly button: string | undefined;
  mode?: PinMode;
  output: Level;
  driven?: Level;
}

export function pinNumbered({ pins }: Hardware, written: number | string): number {
  if (typeof written !== "string" || /^\d+$/.test(written)) {
    return pinNumber(Number(written), "A pin's number");
  }
  const named = Object.entries(pins).find(([name]) => name.toLowerCase() === written.toLowerCase());
  if (named) return named[1];
  const choices = [...Object.keys(pins), `0 to ${LAST_PIN}`];
  throw new AkiraError(`The board has no pin '${written}'`, suggest(written, choices));
}

function buttonOn(hardware: Hardware, pin: number): string | undefined {
  const wired = Object.entries(hardware.buttons).find(([, button]) => button.pin === pin);
  if (wired) return wired[0];
  // Apps written for firmware 1.4 look for Home on pin 2.
  const isSpare = pin === 2 && !Object.values(hardware.pins).includes(pin);
  return isSpare ? findButton(hardware, "HOME") : undefined;
}

function directionOf({ mode }: Pin): Direction {
  return mode?.direction ?? "input";
}

function inverted(level: Level, mode: PinMode | undefined): Level {
  return mode?.activeLow ? ((1 - level) as Level) : level;
}

export class SimulatedGpio implements Gpio, Part<PinInput, GpioState> {
  /** Called when the outside may have changed a level. A sleeping board wakes by it. */
  onInput: (() => void) | undefined;
  private readonly pins: Pin[];

  constructor(
    private readonly context: PeripheralContext<PinEvent>,
    private readonly buttons: Buttons,
  ) {
    this.pins = Array.from({ length: LAST_PIN + 1 }, (_, number) => ({
      button: buttonOn(context.hardware, number),
      output: 0,
    }));
    buttons.onChange = () => this.onInput?.();
  }

  level(number: number): Level {
    return this.levelOf(this.pin(number));
  }

  configure(number: number, mode: PinMode): void {
    const { output } = this.pin(number);
    this.setMode(number, mode, mode.direction === "output" ? (mode.initial ?? output) : output);
  }

  read(number: number): Level {
    const pin = this.pin(number);
    if (pin.button !== undefined) this.buttons.read(pin.button);
    return inverted(this.levelOf(pin), pin.mode);
  }

  write(number: number, value: Level): void {
    const pin = this.pin(number);
    const before = this.levelOf(pin);
    pin.output = inverted(value, pin.mode);
    this.announce(number, before);
  }

  /** Another part of the board drives an input. That is the board's own doing, so it is an event. */
  drive(number: number, level: Level | null): void {
    const before = this.level(number);
    this.accept({ pin: number, level });
    this.announce(number, before);
  }

  accept({ pin: written, level }: PinInput): void {
    const pin = this.pin(pinNumbered(this.context.hardware, written));
    pin.driven = level ?? undefined;
    this.onInput?.();
  }

  state(): GpioState {
    const state: GpioState = {};
    for (const [number, pin] of this.pins.entries()) {
      if (!pin.mode && pin.driven === undefined) continue;
      state[number] = { direction: directionOf(pin), level: this.levelOf(pin) };
    }
    return state;
  }

  reset(): void {
    for (const number of this.pins.keys()) this.setMode(number, undefined, 0);
  }

  private setMode(number: number, mode: PinMode | undefined, output: Level): void {
    const pin = this.pin(number);
    const [before, was] = [this.levelOf(pin), directionOf(pin)];
    pin.mode = mode;
    pin.output = output;
    const direction = directionOf(pin);
    if (direction !== was) this.context.emit({ type: "direction", pin: number, direction });
    if (was === "output" || direction === "output") this.announce(number, before);
  }

  private levelOf({ button, mode, output, driven }: Pin): Level {
    if (mode?.direction === "output") return output;
    if (button === undefined) return driven ?? (mode?.pull === "up" ? 1 : 0);
    // Games disagree on polarity, so a button is wired whichever way the app expects.
    return this.buttons.isHeld(button) ? inverted(1, mode) : (driven ?? inverted(0, mode));
  }

  private announce(number: number, before: Level): void {
    const level = this.levelOf(this.pin(number));
    if (level !== before) this.context.emit({ type: "pin", pin: number, level });
  }

  private pin(number: number): Pin {
    const pin = this.pins[number];
    if (!pin) throw new DeviceError("EINVAL");
    return pin;
  }
}

export const gpio = definePeripheral({
  name: "gpio",
  doc: "Drives an input pin, or lets go of it.",
  usedBy: /^gpio_/,
  input: readPinInput,
  create: (context: PeripheralContext<PinEvent>, partOf) =>
    new SimulatedGpio(context, partOf(buttons)),
  events: {
    pin: { hasOwnStep: true, recordAs: ({ pin, level }) => ({ "expect-pin": { [pin]: level } }) },
    direction: {},
  },
  step: "own",
  recordAs: ({ pin, level }) => ({ pin: { [pin]: level } }),
  moves: [
    {
      when: /^gpio_read$/,
      weight: 1,
      draw: (random) => ({ pin: { [random.below(LAST_PIN + 1)]: random.below(2) } }),
    },
  ],
  panel: "own",
});
