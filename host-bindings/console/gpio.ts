import type { PinMode } from "../../devices/interfaces.ts";
import { family } from "../define.ts";
import { u32 } from "../params.ts";

const env = family("gpio", { needs: "gpio.read" });

const OUTPUT = 2;
const START_LOW = 4;
const START_HIGH = 8;
const PULL_UP = 16;
const PULL_DOWN = 32;
const ACTIVE_LOW = 64;

const NO_SUCH_PIN = { EINVAL: "the pin is not 0 to 48" };

function modeOf(flags: number): PinMode {
  return {
    direction: flags & OUTPUT ? "output" : "input",
    pull: flags & PULL_UP ? "up" : flags & PULL_DOWN ? "down" : undefined,
    activeLow: (flags & ACTIVE_LOW) !== 0,
    initial: flags & START_HIGH ? 1 : flags & START_LOW ? 0 : undefined,
  };
}

export const GPIO = [
  env({
    name: "gpio_configure",
    doc: "Sets a pin up. Flags: input 1, output 2, start low 4, start high 8, pull-up 16, pull-down 32, active-low 64, active-high 128.",
    params: { pin: u32, flags: u32 },
    roles: { pin: "pin" },
    needsInstead: {
      capability: "gpio.write",
      param: "flags",
      when: (flags) => (flags & OUTPUT) !== 0,
    },
    errors: NO_SUCH_PIN,
    run: ({ board }, { pin, flags }) => board.gpio.configure(pin, modeOf(flags)),
  }),
  env({
    name: "gpio_read",
    doc: "A pin's logical value, so active-low inverts it. A held button reads 1 with either polarity.",
    params: { pin: u32 },
    roles: { pin: "pin" },
    errors: NO_SUCH_PIN,
    run: ({ board }, { pin }) => board.gpio.read(pin),
  }),
  env({
    name: "gpio_write",
    doc: "Sets an output's logical value. Anything but 0 is 1.",
    params: { pin: u32, value: u32 },
    roles: { pin: "pin" },
    needs: "gpio.write",
    errors: NO_SUCH_PIN,
    run: ({ board }, { pin, value }) => board.gpio.write(pin, value === 0 ? 0 : 1),
  }),
];
