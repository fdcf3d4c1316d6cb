import type { Alarm } from "../../devices/clock.ts";
import { DeviceError } from "../../devices/errno.ts";
import type { SimulatedHid } from "../../devices/sim/radios/hid.ts";
import { type Stroke, strokeFor } from "../../devices/sim/radios/keymap.ts";
import { scoped } from "../../support/scoped.ts";
import { within } from "../arguments.ts";
import type { CallingApp, Context } from "../context.ts";
import { guestText, MAX_STRING_BYTES } from "../memory.ts";
import { cBytes, cString, i32 } from "../params.ts";
import { sleep, type Wait } from "../wait.ts";
import { hid, hidOf, REPORT_ERRORS } from "./hid.ts";

const STROKE_MICROS = 20_000;
const MAX_ACTIONS = 8;
const MAX_ACTION_NAME = 31;

/** Matches the characters that the firmware's table has no key for. */
const UNTYPABLE = /[^\w \n\t!@#$%^&*()\-=+.,/?]/g;

const actionsOf = scoped((_: CallingApp) => new Map<string, Stroke>());

const typingOf = scoped((app: CallingApp) => {
  const typing: { next?: Alarm } = {};
  app.onExit(() => typing.next?.cancel());
  return typing;
});

/** Presses and releases a key. The firmware reports no failure: with no computer, the keys are lost. */
function tap(device: SimulatedHid, { modifiers, key }: Stroke): void {
  try {
    if (!device.connected) return;
    if (modifiers) device.setModifiers(modifiers);
    device.press(key);
    device.release(key);
    if (modifiers) device.setModifiers(0);
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
  }
}

function type(context: Context, text: string): Wait {
  const { app, clock } = context;
  const typable = text.replace(UNTYPABLE, "");
  if (typable !== text) {
    app.warn(
      "data-dropped",
      "hid_type_string skips [ ] { } \\ | ; : ' \" ` ~ < > and all that is not ASCII, as on a device",
      "Type those with hid_key_press.",
    );
  }
  const typeFrom = (index: number): void => {
    const stroke = index < typable.length ? strokeFor(typable.charAt(index)) : undefined;
    if (!stroke) return;
    tap(hidOf(context), stroke);
    typingOf(app).next = clock.at(clock.micros + STROKE_MICROS, () => typeFrom(index + 1));
  };
  typeFrom(0);
  return sleep(clock, typable.length * STROKE_MICROS);
}

export const HID_KEYBOARD = [
  hid({
    name: "hid_key_press",
    doc: "Holds a key down, by its USB usage. A seventh key is ignored.",
    params: { keycode: i32 },
    roles: { keycode: "sink" },
    errors: REPORT_ERRORS,
    run: (context, { keycode }) => hidOf(context).press(within(keycode, 0, 0xff)),
  }),
  hid({
    name: "hid_key_release",
    doc: "Lets a key go.",
    params: { keycode: i32 },
    errors: REPORT_ERRORS,
    run: (context, { keycode }) => hidOf(context).release(within(keycode, 0, 0xff)),
  }),
  hid({
    name: "hid_key_release_all",
    doc: "Lets go of every key and modifier.",
    params: {},
    errors: REPORT_ERRORS,
    run: (context) => hidOf(context).releaseAll(),
  }),
  hid({
    name: "hid_set_modifiers",
    since: "1.6.5",
    doc: "Holds exactly these: Ctrl 1, Shift 2, Alt 4, GUI 8, and the right-hand ones 16 to 128.",
    params: { mod_mask: i32 },
    errors: REPORT_ERRORS,
    run: (context, { mod_mask }) => hidOf(context).setModifiers(within(mod_mask, 0, 0xff)),
  }),
  hid({
    name: "hid_type_string",
    doc:
      "Types on a US layout, 20 ms a character, and returns 0 even with no computer. Brackets, " +
      "quotes, colons and other characters that the firmware has no key for are skipped.",
    params: { str: cBytes },
    roles: { str: "sink" },
    errors: { E2BIG: "it is over 64 KiB" },
    run(context, { str }) {
      within(str.length, 0, MAX_STRING_BYTES, "E2BIG");
      return type(context, guestText(str));
    },
  }),
  hid({
    name: "hid_consumer_send",
    doc: "Presses and releases a media key, by its 16-bit usage.",
    params: { usage_code: i32 },
    errors: REPORT_ERRORS,
    run(context, { usage_code }) {
      within(usage_code, 0, 0xffff);
      hidOf(context).computer.media(usage_code);
    },
  }),
  hid({
    name: "hid_action_register",
    doc: "Names a shortcut, for as long as the app runs.",
    params: { name: cString, modifier: i32, keycode: i32 },
    errors: { EINVAL: "no name, or a value over 255", ENOMEM: "there are 8 already" },
    run({ app }, { name, modifier, keycode }) {
      within(name.length, 1, Infinity);
      const stroke = { modifiers: within(modifier, 0, 0xff), key: within(keycode, 0, 0xff) };
      const actions = actionsOf(app);
      const kept = name.slice(0, MAX_ACTION_NAME);
      if (!actions.has(kept) && actions.size >= MAX_ACTIONS) throw new DeviceError("ENOMEM");
      actions.set(kept, stroke);
    },
  }),
  hid({
    name: "hid_action_trigger",
    doc: "Presses a named shortcut, then lets go of every key. Returns 0 even with no computer.",
    params: { name: cString },
    errors: { EINVAL: "no name", ENOENT: "no such shortcut" },
    run(context, { name }) {
      const stroke = actionsOf(context.app).get(name);
      if (!stroke) throw new DeviceError(name ? "ENOENT" : "EINVAL");
      const device = hidOf(context);
      tap(device, stroke);
      if (device.connected) device.releaseAll();
    },
  }),
];
