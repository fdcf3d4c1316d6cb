import { AkiraError } from "../../support/errors.ts";
import { fields, oneOf, text, words } from "../../support/shape.ts";
import { LANES } from "../recording/outputs.ts";
import { step } from "./define.ts";

export const readGroup = fields(
  { of: oneOf(LANES), checksum: text, times: words(2 ** 20) },
  "of",
  "checksum",
  "times",
);

export const expectOutputs = step({
  name: "expect-outputs",
  doc: "Stands for many outputs of a long recording. `akira test --update` writes it.",
  value: readGroup,
  prepare() {
    throw new AkiraError("expect-outputs needs 'recorded'", "Only a recording can hold it.");
  },
});
