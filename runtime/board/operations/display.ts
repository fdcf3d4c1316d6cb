import { DeviceError } from "../../../devices/errno.ts";
import type { Display } from "../../../devices/sim/console/display/display.ts";
import { line } from "../../../devices/sim/console/display/lines.ts";
import type { Rectangle, Segment } from "../../changes.ts";
import type { Machine } from "../machine.ts";

function displayOf({ board }: Machine): Display {
  if (!board.hardware.display) throw new DeviceError("ENODEV", "the board has no display");
  return board.display;
}

/** Fills the rectangles, and flushes the display. */
export function displayFill(machine: Machine, rectangles: readonly Rectangle[]): void {
  const display = displayOf(machine);
  for (const rectangle of rectangles) display.canvas.rect(...rectangle);
  display.flush();
}

export function displayLine(machine: Machine, segment: Segment): void {
  const display = displayOf(machine);
  line(display.canvas, ...segment);
  display.flush();
}

export function displayBrightness(machine: Machine, percent: number): void {
  displayOf(machine).brightness = percent;
}

export function displayBlank(machine: Machine, blanked: boolean): void {
  const display = displayOf(machine);
  display.blanked = blanked;
  display.flush();
}
