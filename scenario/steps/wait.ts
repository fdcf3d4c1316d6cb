import { span } from "../format/values.ts";
import { step } from "./define.ts";

export const wait = step({
  name: "wait",
  doc: "Lets this much app time pass.",
  value: span,
  prepare: (micros) => (context) => context.wait(micros),
});
