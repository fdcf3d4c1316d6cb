import { DeviceError } from "../../devices/errno.ts";
import { HID_TYPES } from "../../devices/sim/radios/hid.ts";
import { GAMEPAD_AT_REST } from "../../devices/sim/radios/hid-host.ts";
import { clamp } from "../../support/clamp.ts";
import { within } from "../arguments.ts";
import { i32 } from "../params.ts";
import { REPORT_ERRORS as errors, hid, hidOf } from "./hid.ts";

const motion = (delta: number) => clamp(delta, -127, 127);
const position = (value: number) => within(value, -32_768, 32_767);
const direction = (value: number) => within(value, 0, 8);

export const HID_POINTERS = [
  hid({
    name: "hid_mouse_move",
    doc: "Moves the pointer, by up to 127 each way.",
    params: { dx: i32, dy: i32 },
    errors,
    run: (context, { dx, dy }) => hidOf(context).setMouse({ dx: motion(dx), dy: motion(dy) }),
  }),
  hid({
    name: "hid_mouse_scroll",
    doc: "Turns the wheel, by up to 127 either way.",
    params: { delta: i32 },
    errors,
    run: (context, { delta }) => hidOf(context).setMouse({ wheel: motion(delta) }),
  }),
  hid({
    name: "hid_mouse_btn_press",
    doc: "Holds mouse buttons down: left 1, right 2, middle 4.",
    params: { button: i32 },
    errors,
    run(context, { button }) {
      const device = hidOf(context);
      device.setMouse({ buttons: device.mouseButtons | within(button, 0, 0xff) });
    },
  }),
  hid({
    name: "hid_mouse_btn_release",
    doc: "Lets mouse buttons go.",
    params: { button: i32 },
    errors,
    run(context, { button }) {
      const device = hidOf(context);
      device.setMouse({ buttons: device.mouseButtons & ~within(button, 0, 0xff) });
    },
  }),
  hid({
    name: "hid_gamepad_press",
    doc: "Holds gamepad buttons down, by a 16-bit mask. The device types must include a gamepad.",
    params: { btn_mask: i32 },
    errors,
    run(context, { btn_mask }) {
      const device = hidOf(context);
      if (!(device.types & HID_TYPES.gamepad)) throw new DeviceError("EINVAL");
      device.setGamepad({ buttons: (device.gamepad.buttons | btn_mask) & 0xffff });
    },
  }),
  hid({
    name: "hid_gamepad_release",
    doc: "Lets gamepad buttons go.",
    params: { btn_mask: i32 },
    errors,
    run(context, { btn_mask }) {
      const device = hidOf(context);
      device.setGamepad({ buttons: device.gamepad.buttons & ~btn_mask });
    },
  }),
  hid({
    name: "hid_gamepad_set_axis",
    doc: "Sets axis 0 to 5, from -32768 to 32767.",
    params: { axis: i32, value: i32 },
    errors,
    run(context, { axis, value }) {
      const device = hidOf(context);
      device.setGamepad({ axes: device.gamepad.axes.with(within(axis, 0, 5), position(value)) });
    },
  }),
  hid({
    name: "hid_gamepad_set_dpad",
    doc: "Sets the D-pad: 0 is centred, and 1 to 8 run clockwise from north.",
    params: { direction: i32 },
    errors,
    run: (context, args) => hidOf(context).setGamepad({ dpad: direction(args.direction) }),
  }),
  hid({
    name: "hid_gamepad_reset",
    doc: "Lets every gamepad button go, and centres the D-pad and the axes.",
    params: {},
    errors,
    run: (context) => hidOf(context).setGamepad(GAMEPAD_AT_REST),
  }),
  hid({
    name: "hid_gamepad_send_report",
    since: "console",
    doc: "Sets the buttons, the D-pad and all six axes in one report.",
    params: { buttons: i32, hat: i32, a0: i32, a1: i32, a2: i32, a3: i32, a4: i32, a5: i32 },
    errors,
    run: (context, { buttons, hat, a0, a1, a2, a3, a4, a5 }) =>
      hidOf(context).setGamepad({
        buttons: buttons & 0xffff,
        dpad: direction(hat),
        axes: [a0, a1, a2, a3, a4, a5].map(position),
      }),
  }),
];
