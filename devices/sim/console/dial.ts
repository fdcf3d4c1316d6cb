import type { Part } from "../../context.ts";
import { wholeNumberUpTo } from "./checks.ts";

export interface DialPosition {
  /** 0 to 255. */
  readonly value: number;
}

export class Dial implements Part<DialPosition, DialPosition> {
  value = 0;

  accept({ value }: DialPosition): void {
    this.value = wholeNumberUpTo(255, value, "The dial's value");
  }

  state(): DialPosition {
    return { value: this.value };
  }
}
