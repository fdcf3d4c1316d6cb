import type { Hardware } from "../../../devices/hardware.ts";

/**
 * Each button's keys, as `KeyboardEvent.key` in lower case. I, J, K and L are where the firmware's
 * simulator has them.
 */
const KEYS: Readonly<Record<string, readonly string[]>> = {
  UP: ["w", "arrowup"],
  DOWN: ["s", "arrowdown"],
  LEFT: ["a", "arrowleft"],
  RIGHT: ["d", "arrowright"],
  A: ["z", "l"],
  B: ["x", "k"],
  X: ["c", "i"],
  Y: ["q", "j"],
  HOME: ["h", "escape"],
};

export const SHORTCUTS = { pause: "p", step: "n", back: "b", restart: "r" } as const;

const OTHER_NAMES: Readonly<Record<string, string>> = { OK: "HOME", C: "X", D: "Y" };

export interface Binding {
  /** The button's name as the board spells it. */
  readonly button: string;
  /** The button's place on a console, if it has one. */
  readonly role?: string;
  /** The first key is the one shown. */
  readonly keys: readonly string[];
}

/** A key that the board names comes first, and a button with no usual key gets a digit. */
export function bindingsFor(buttons: Hardware["buttons"]): Binding[] {
  const chosen = Object.values(buttons).flatMap(({ key }) => keyNamed(key));
  const digits = [..."1234567890"].filter((digit) => !chosen.includes(digit));
  const roles = new Set(Object.keys(KEYS));
  const names = Object.keys(buttons).map((button) => button.toUpperCase());
  return Object.entries(buttons).map(([button, { key }]) => {
    const name = button.toUpperCase();
    const other = OTHER_NAMES[name];
    const wanted = other === undefined || names.includes(other) ? name : other;
    const role = roles.delete(wanted) ? wanted : undefined;
    const usual = (KEYS[role ?? ""] ?? []).filter((each) => !chosen.includes(each));
    const keys = [...keyNamed(key), ...usual];
    return { button, role, keys: keys.length > 0 ? keys : digits.splice(0, 1) };
  });
}

function keyNamed(written: string | undefined): string[] {
  return written === undefined ? [] : [written.toLowerCase().replace(/^ $/, "space")];
}

/**
 * Returns the key's name. On a layout without Latin letters, that is the letter that a US keyboard
 * has in that place.
 */
export function keyOf({ key, code }: KeyboardEvent): string {
  if (/^[^ -~]$/.test(key)) return code.replace(/^Key|^Digit/, "").toLowerCase();
  return keyNamed(key)[0] ?? "";
}
