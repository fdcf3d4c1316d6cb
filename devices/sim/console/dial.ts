import { fields, type ValueOf, whole } from "../../../support/shape.ts";
import type { Part } from "../../context.ts";
import { definePeripheral } from "../../peripheral.ts";

const readPosition = fields({ value: whole(0, 255) }, "value");

type DialPosition = ValueOf<typeof readPosition>;

export class Dial implements Part<DialPosition, DialPosition> {
  value = 0;

  accept({ value }: DialPosition): void {
    this.value = value;
  }

  state(): DialPosition {
    return { value: this.value };
  }
}

export const dial = definePeripheral({
  name: "dial",
  doc: "Turns the dial.",
  usedBy: /^input_get_dial$/,
  input: readPosition,
  create: () => new Dial(),
  step: { bare: "value" },
  recordAs: ({ value }) => ({ dial: value }),
  moves: [{ weight: 2 }],
});
