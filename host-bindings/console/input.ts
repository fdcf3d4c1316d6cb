import type { Board } from "../../devices/board.ts";
import { DeviceError } from "../../devices/errno.ts";
import { ADC_CHANNELS } from "../../devices/sim/console/adc.ts";
import { findButton } from "../../devices/sim/console/buttons.ts";
import { viewOf } from "../../support/bytes.ts";
import { scoped } from "../../support/scoped.ts";
import { DOCUMENTED, family } from "../define.ts";
import { bytesOut, i32, uintOut } from "../params.ts";

const env = family("input", { needs: "input.read", since: "console" });
const akira = family("input", { ...DOCUMENTED, needs: "input.read" });

/**
 * Returns a function that lists a board's button for each bit of a mask. A bit's number is also the
 * button's id in an event.
 */
function layout(...names: string[]): (board: Board) => (string | undefined)[] {
  return scoped(({ hardware }: Board) => names.map((name) => findButton(hardware, name)));
}

const shippedLayout = layout("", "OK", "UP", "DOWN", "LEFT", "RIGHT", "A", "B", "X", "Y");
const documentedLayout = layout("A", "B", "C", "D");

function maskOf(board: Board, buttons: (string | undefined)[]): number {
  return buttons.reduce(
    (mask, name, bit) =>
      name !== undefined && board.buttons.read(name) ? mask | (1 << bit) : mask,
    0,
  );
}

const EVENT_BYTES = 8;

export const INPUT = [
  env({
    name: "input_get_buttons",
    doc: "The held buttons. Bits 1 to 9 are Home, Up, Down, Left, Right, A, B, X and Y.",
    params: {},
    run: ({ board }) => maskOf(board, shippedLayout(board)),
  }),
  env({
    name: "input_poll_event",
    doc: "Takes the oldest of the last 16 presses and releases, writes its button's bit number and 1 or 0 as two u32, and returns 1. Returns 0 if there is none.",
    params: { event: bytesOut("event_len") },
    errors: { EINVAL: "event_len is under 8" },
    run({ board }, { event }) {
      if (event.length < EVENT_BYTES) throw new DeviceError("EINVAL");
      for (let change = board.buttons.nextChange(); change; change = board.buttons.nextChange()) {
        const id = shippedLayout(board).indexOf(change.button);
        if (id < 0) continue;
        viewOf(event).setUint32(0, id, true);
        viewOf(event).setUint32(4, Number(change.pressed), true);
        return 1;
      }
      return 0;
    },
  }),
  env({
    name: "input_get_dial",
    doc: "The dial's position, from 0 to 255.",
    params: {},
    run: ({ board }) => board.dial.value,
  }),
  akira({
    name: "input_read_buttons",
    doc: "The held buttons. Bits 0 to 3 are A, B, C and D; on a console, X and Y serve as C and D.",
    params: {},
    run: ({ board }) => maskOf(board, documentedLayout(board)),
  }),
  akira({
    name: "input_read_touch",
    doc: "Writes where the screen is touched and returns 0, or returns -1 if it is not.",
    params: { x_out: uintOut, y_out: uintOut },
    run({ board }, { x_out, y_out }) {
      const point = board.touch.state();
      if (!point) return -1;
      viewOf(x_out).setUint32(0, point.x, true);
      viewOf(y_out).setUint32(0, point.y, true);
      return 0;
    },
  }),
  akira({
    name: "input_read_analog",
    doc: "An analog input, from 0 to 4095.",
    params: { channel: i32 },
    errors: { EINVAL: "the channel is not 0 to 7" },
    run({ board }, { channel }) {
      if (channel < 0 || channel >= ADC_CHANNELS) throw new DeviceError("EINVAL");
      return board.adc.read(channel);
    },
  }),
];
