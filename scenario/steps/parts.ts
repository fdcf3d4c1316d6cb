/** Steps whose value is a peripheral's own input. */
import { PERIPHERALS } from "../../devices/board.ts";
import type { InputStep, Peripheral } from "../../devices/peripheral.ts";
import { isRecord } from "../../support/json.ts";
import {
  anything,
  type Check,
  described,
  mapOf,
  type Schema,
  unionOf,
} from "../../support/shape.ts";
import { type StepKind, step } from "./define.ts";

function schemaOf({ schema = {} }: Check<unknown>, bare: string | undefined): Schema {
  if (bare === undefined) return schema;
  const field = schema.properties?.[bare];
  return unionOf(schema, typeof field?.type === "string" ? field : { type: ["string", "number"] });
}

function inputStep(
  { name: part, doc }: Peripheral,
  shape: Check<unknown>,
  { name = part, bare, early, warningFor }: InputStep<unknown, unknown> = {},
): StepKind {
  const value = described(schemaOf(shape, bare), (written, where) => {
    const input = bare && !isRecord(written) ? { [bare]: written } : written;
    shape(input, where);
    return input;
  });
  return step({
    name,
    doc,
    value,
    prepare: (input) => async (context) => {
      const { device, run } = context;
      const entries = Object.entries(isRecord(input) ? input : {});
      const surroundings = entries.filter(([key]) => !early || early.includes(key));
      if (surroundings.length < entries.length) {
        if (surroundings.length > 0)
          await device.sendByName(part, Object.fromEntries(surroundings));
        await context.wait(0);
      }
      const warning = warningFor?.(input, await device.inspectByName(part));
      if (warning) run.warn(warning.code, warning.message, warning.remedy);
      await device.sendByName(part, input);
    },
  });
}

export const PART_STEPS: readonly StepKind[] = [
  ...PERIPHERALS.flatMap((each) =>
    each.input && each.step !== "own" ? [inputStep(each, each.input, each.step)] : [],
  ),
  step({
    name: "send",
    doc: "Gives any part an input, as the library's send does.",
    value: mapOf(anything),
    prepare: (inputs) => async (context) => {
      for (const [part, input] of inputs) await context.device.sendByName(part, input);
    },
  }),
];
