import { AkiraError } from "../../../support/errors.ts";
import type { Part } from "../../context.ts";
import type { Size } from "../../hardware.ts";
import { wholeNumberUpTo } from "./checks.ts";

export interface TouchPoint {
  readonly x: number;
  readonly y: number;
}

/** A release needs no position. */
export type TouchInput = (TouchPoint & { readonly pressed: boolean }) | { readonly pressed: false };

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
      x: wholeNumberUpTo(width - 1, Math.floor(input.x), "A touch's x"),
      y: wholeNumberUpTo(height - 1, Math.floor(input.y), "A touch's y"),
    };
  }

  /** Null when nothing touches the screen. */
  state(): TouchPoint | null {
    return this.point;
  }
}
