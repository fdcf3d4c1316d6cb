import { expect } from "vitest";
import { wat } from "../support/guest.ts";
import { eventually } from "./support.ts";

export const FRAME_MICROS = 20_000;

/**
 * Fills the screen with the count of frames before this one. It logs the buttons that go down, and
 * appends a byte to its file for each. Y makes it trap.
 */
export const COUNTER = wat(
  `(data (i32.const 16) "buttons %d\\n\\00") (data (i32.const 32) "presses\\00")
  (func (export "main") (local $count i32) (local $mask i32) (local $last i32) (local $file i32)
    (loop $ever
      (local.set $mask (call $input_get_buttons))
      (if (i32.and (local.get $mask) (i32.const 512)) (then unreachable))
      (if (i32.gt_u (local.get $mask) (local.get $last))
        (then (i32.store (i32.const 0) (local.get $mask))
          (drop (call $printf (i32.const 16) (i32.const 0)))
          (local.set $file (call $storage_open (i32.const 32) (i32.const 2)))
          (drop (call $storage_write (local.get $file) (i32.const 0) (i32.const 1)))
          (call $storage_close (local.get $file))))
      (local.set $last (local.get $mask))
      (drop (call $display_clear (local.get $count)))
      (drop (call $display_flush))
      (local.set $count (i32.add (local.get $count) (i32.const 1)))
      (drop (call $delay (i32.const ${FRAME_MICROS})))
      (br $ever)))`,
  {
    name: "counter",
    capabilities: ["display.write", "input.read", "storage.read", "storage.write"],
  },
);

/** Sends a tab's order, and waits until a status shows that moment. */
export async function goTo(tab, micros, order = { type: "seek", micros }) {
  tab.send(order);
  await eventually(() => tab.refusal?.message ?? tab.status.micros).toBe(micros);
  expect(tab.status.timeline.at).toBe(micros);
}

export const runsPast = (tab, micros) =>
  eventually(() => tab.status.micros).toBeGreaterThan(micros);

export async function pause(tab) {
  tab.send({ type: "pause" });
  await eventually(() => tab.status.phase).toBe("paused");
  return tab.status.micros;
}

export const button = (name, pressed) => ({
  type: "input",
  part: "buttons",
  input: { button: name, pressed },
});
