import { AkiraError } from "../../../support/errors.ts";
import { fields, finite, flag, type ValueOf, whole } from "../../../support/shape.ts";
import type { Part } from "../../context.ts";
import { pick } from "../../draw.ts";
import { type Size, screenSize } from "../../hardware.ts";
import { definePeripheral } from "../../peripheral.ts";

export interface TouchPoint {
  readonly x: number;
  readonly y: number;
}

/** A release needs no position. */
const readTouchInput = fields({ x: finite, y: finite, pressed: flag }, "pressed");

type TouchInput = ValueOf<typeof readTouchInput>;

function pixelAlong(length: number, position: number | undefined, where: string): number {
  return whole(0, length - 1)(position && Math.floor(position), where);
}

export class Touch implements Part<TouchInput, TouchPoint | null> {
  private point: TouchPoint | null = null;

  constructor(private readonly screen: Size) {}

  accept(input: TouchInput): void {
    if (!input.pressed) {
      this.point = null;
      return;
    }
    const { width, height } = this.screen;
    if (width === 0) throw new AkiraError("The board has no screen", "Choose a board with one.");
    this.point = {
      x: pixelAlong(width, input.x, "touch.x"),
      y: pixelAlong(height, input.y, "touch.y"),
    };
  }

  /** Returns null when nothing touches the screen. */
  state(): TouchPoint | null {
    return this.point;
  }
}

export const touch = definePeripheral({
  name: "touch",
  doc: "Touches the screen, or lets go of it.",
  usedBy: /^input_read_touch$/,
  input: readTouchInput,
  create: ({ panel }) => new Touch(panel),
  step: "own",
  moves: [
    {
      weight: 8,
      draw(random, hardware) {
        const { width, height } = screenSize(hardware);
        const along = (length: number): number | undefined =>
          pick(random, [0, length - 1, random.below(length), random.below(length)]);
        return width > 0 ? { touch: { x: along(width), y: along(height) } } : undefined;
      },
    },
  ],
  panel: "own",
});
