/** USB's keyboard page, as a computer set to the US layout reads it. */
const FIRST_CHARACTER_KEY = 0x04;
/** From that key on. A NUL marks a key that types nothing. */
const PLAIN = "abcdefghijklmnopqrstuvwxyz1234567890\n\0\0\t -=[]\\\0;'`,./";
const SHIFTED = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ!@#$%^&*()\n\0\0\t _+{}|\0:"~<>?';

const FIRST_MODIFIER_KEY = 0xe0;
const MODIFIERS = ["Ctrl", "Shift", "Alt", "Meta"];
const SHIFT = 0x22;
const LEFT_SHIFT = 0x02;
export const [BACKSPACE, CAPS_LOCK] = [0x2a, 0x39];

/** Runs of named keys, by the usage of the first. */
const NAMED: readonly [first: number, names: string][] = [
  [0x28, "Enter Escape Backspace Tab Space"],
  [0x39, "CapsLock F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12 PrintScreen ScrollLock Pause"],
  [0x49, "Insert Home PageUp Delete End PageDown Right Left Down Up NumLock"],
  [0x65, "Menu"],
  [FIRST_MODIFIER_KEY, "Ctrl Shift Alt Meta Ctrl Shift Alt Meta"],
];

const MEDIA = new Map([
  [0x6f, "BrightnessUp"],
  [0x70, "BrightnessDown"],
  [0xb5, "NextTrack"],
  [0xb6, "PreviousTrack"],
  [0xb7, "Stop"],
  [0xcd, "PlayPause"],
  [0xe2, "Mute"],
  [0xe9, "VolumeUp"],
  [0xea, "VolumeDown"],
]);

export interface Stroke {
  readonly modifiers: number;
  readonly key: number;
}

function unnamed(usage: number): string {
  return `0x${usage.toString(16).padStart(2, "0")}`;
}

function characterOf(layout: string, key: number): string {
  return (layout[key - FIRST_CHARACTER_KEY] ?? "").replace("\0", "");
}

/** Returns the bit that a key sets in the modifier mask, or 0. */
export function modifierOf(key: number): number {
  return key >= FIRST_MODIFIER_KEY ? (1 << (key - FIRST_MODIFIER_KEY)) & 0xff : 0;
}

export function keyName(key: number): string {
  const named = NAMED.map(([first, names]) => names.split(" ")[key - first]).find(Boolean);
  return named ?? (characterOf(PLAIN, key).toUpperCase() || unnamed(key));
}

export function mediaName(usage: number): string {
  return MEDIA.get(usage) ?? unnamed(usage);
}

/** Names the modifiers in a mask. Left and right are not told apart. */
export function modifierNames(mask: number): string[] {
  return MODIFIERS.filter((_, bit) => (mask | (mask >> 4)) & (1 << bit));
}

/** Returns what the stroke types: nothing for a shortcut, or for a key such as F1. */
export function typedBy({ modifiers, key }: Stroke, capsLock: boolean): string {
  if (modifiers & ~SHIFT) return "";
  const inverted = capsLock && /[a-z]/.test(characterOf(PLAIN, key));
  return characterOf((modifiers !== 0) !== inverted ? SHIFTED : PLAIN, key);
}

export function strokeFor(character: string): Stroke | undefined {
  const [plain, shifted] = [PLAIN.indexOf(character), SHIFTED.indexOf(character)];
  if (plain >= 0) return { modifiers: 0, key: FIRST_CHARACTER_KEY + plain };
  return shifted < 0 ? undefined : { modifiers: LEFT_SHIFT, key: FIRST_CHARACTER_KEY + shifted };
}
