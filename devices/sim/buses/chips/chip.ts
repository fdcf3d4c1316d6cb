import { suggest } from "../../../../support/nearest.ts";
import type { Warn } from "../../../../support/warnings.ts";
import type { Clock } from "../../../clock.ts";
import type { ChipPins, Sensors } from "../../../interfaces.ts";
import type { RegisterFile } from "./register-file.ts";

/** All that a chip's model is handed. */
export interface ChipContext {
  readonly clock: Clock;
  readonly sensors: Sensors;
  readonly pins: ChipPins;
  readonly warn: Warn;
}

export interface ChipModel {
  new (context: ChipContext): RegisterFile;
  /** The names of the pins that can be wired to the board. */
  readonly pins: readonly string[];
}

/** Returns a fault for a pin that the model lacks, since its wire would never change. */
export function faultOfPins(
  { pins }: ChipModel,
  names: readonly string[],
  model: string,
): [message: string, remedy: string] | undefined {
  const unknown = names.find((name) => !pins.includes(name));
  if (unknown === undefined) return undefined;
  return [
    `the ${model} has no pin '${unknown}'`,
    pins.length > 0 ? suggest(unknown, pins) : "That model has none to wire.",
  ];
}
