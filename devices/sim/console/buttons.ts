import { AkiraError } from "../../../support/errors.ts";
import { suggest } from "../../../support/nearest.ts";
import { fields, flag, text, type ValueOf } from "../../../support/shape.ts";
import type { Part, PeripheralContext } from "../../context.ts";
import { pick } from "../../draw.ts";
import type { Hardware } from "../../hardware.ts";
import { definePeripheral } from "../../peripheral.ts";

const readButtonInput = fields(
  {
    /** The button as the board names it, in any letter case. */
    button: text,
    pressed: flag,
    /** A release waits until the app has seen the press, so that a short tap still registers. */
    latch: flag,
  },
  "button",
  "pressed",
);

type ButtonInput = ValueOf<typeof readButtonInput>;

export interface ButtonChange {
  readonly button: string;
  readonly pressed: boolean;
}

/** Whether each of the board's buttons is held. */
export type ButtonsState = Record<string, boolean>;

interface Button {
  readonly name: string;
  pressed: boolean;
  /** How many changes wait for the app to see the one before. */
  waiting: number;
  /** In microseconds. */
  changedAt: number;
  readAt: number;
}

/** The SDK calls Home "OK"; the documents call the third and fourth buttons C and D. */
const OTHER_NAMES: Readonly<Record<string, string>> = { OK: "HOME", C: "X", D: "Y" };

const QUEUE_LENGTH = 16;

/** Returns the board's own spelling of a button's name, if it has that button. */
export function findButton({ buttons }: Hardware, written: string): string | undefined {
  const wanted = String(written).trim().toUpperCase();
  const spelled = (name?: string) => Object.keys(buttons).find((own) => own.toUpperCase() === name);
  return spelled(wanted) ?? spelled(OTHER_NAMES[wanted]);
}

export function buttonNamed(hardware: Hardware, written: string): string {
  const name = findButton(hardware, written);
  if (name !== undefined) return name;
  const names = Object.keys(hardware.buttons);
  throw new AkiraError(
    `The board has no button '${written}'`,
    names.length > 0 ? suggest(String(written), names) : "Choose a board with buttons.",
  );
}

export class Buttons implements Part<ButtonInput, ButtonsState> {
  onChange: (() => void) | undefined;
  private readonly buttons = new Map<string, Button>();
  private changes: ButtonChange[] = [];
  /** The buttons that no app has read since they last changed. */
  private readonly unseen = new Set<Button>();

  constructor(private readonly context: PeripheralContext) {
    for (const name of Object.keys(context.hardware.buttons)) {
      this.buttons.set(name, { name, pressed: false, waiting: 0, changedAt: 0, readAt: 0 });
    }
  }

  /** Reads a button for an app. */
  read(name: string): boolean {
    const button = this.buttons.get(name);
    if (!button) return false;
    if (this.unseen.size > 0) this.lookAt(button);
    button.readAt = this.context.clock.micros;
    return button.pressed;
  }

  /** As `read`, but a latched press goes on waiting. */
  isHeld(name: string): boolean {
    return this.buttons.get(name)?.pressed ?? false;
  }

  /** Takes the oldest change from the queue for an app. The queue keeps the newest 16. */
  nextChange(): ButtonChange | undefined {
    const change = this.changes.shift();
    if (change && this.isHeld(change.button) === change.pressed) this.read(change.button);
    return change;
  }

  accept({ button: written, pressed, latch }: ButtonInput): void {
    const button = this.buttons.get(buttonNamed(this.context.hardware, written));
    if (!button) return;
    if (!pressed && !latch) button.waiting = 0;
    const lastAsked = button.pressed !== (button.waiting % 2 === 1);
    if (pressed === lastAsked) return;
    if (button.waiting >= QUEUE_LENGTH) button.waiting--;
    else if (button.waiting > 0 || (latch && !pressed && this.unseen.has(button))) button.waiting++;
    else this.toggle(button);
  }

  state(): ButtonsState {
    return Object.fromEntries([...this.buttons].map(([name, { pressed }]) => [name, pressed]));
  }

  reset(): void {
    this.changes = [];
    // Taps that the old apps never saw are not for the new ones.
    for (const button of this.buttons.values()) {
      if (button.waiting % 2 === 1) button.pressed = !button.pressed;
      button.waiting = 0;
    }
  }

  /**
   * An app that reads one button again has polled all that it cares about. It has then missed the
   * others' changes, as it would on a device, and they must not turn up on a later screen.
   */
  private lookAt(button: Button): void {
    const isBack = button.readAt < this.context.clock.micros;
    for (const other of this.unseen) {
      if (other === button || (isBack && other.changedAt < button.readAt)) this.notice(other);
    }
  }

  private notice(button: Button): void {
    this.unseen.delete(button);
    if (button.waiting === 0) return;
    // The change is delayed, since an app that reads twice in one instant should get one answer.
    const { clock } = this.context;
    clock.at(clock.micros + 1, () => {
      if (button.waiting === 0 || this.unseen.has(button)) return;
      button.waiting--;
      this.toggle(button);
    });
  }

  private toggle(button: Button): void {
    button.pressed = !button.pressed;
    button.changedAt = this.context.clock.micros;
    this.unseen.add(button);
    this.changes.push({ button: button.name, pressed: button.pressed });
    if (this.changes.length > QUEUE_LENGTH) this.changes.shift();
    this.onChange?.();
  }
}

export const buttons = definePeripheral({
  name: "buttons",
  doc: "Presses a button, or lets go of it.",
  usedBy: /^(gpio_read|input_(get_buttons|poll_event|read_buttons))$/,
  input: readButtonInput,
  create: (context: PeripheralContext) => new Buttons(context),
  step: "own",
  recordAs: ({ button, pressed, latch }) =>
    pressed ? { hold: button } : { release: button, latch },
  moves: [
    {
      weight: 16,
      draw(random, hardware) {
        const button = pick(random, Object.keys(hardware.buttons));
        if (button === undefined) return undefined;
        return random.below(8) === 0 ? { press: button, for: "2s" } : { press: button };
      },
    },
  ],
  panel: "own",
});
