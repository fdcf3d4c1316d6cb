import type { Hardware } from "../../devices/hardware.ts";
import { type Check, fields } from "../../support/shape.ts";
import type { WarningCode } from "../../support/warnings.ts";
import { span } from "../format/values.ts";
import type { StepContext } from "../step-context.ts";

/** What a step can know before anything runs. */
export interface Setting {
  readonly hardware: Hardware;
  /** Resolves the path of a file that the scenario names. */
  pathOf(file: string): string;
  /** Returns the named app of the board, or else the first. Throws for an unknown name. */
  appNamed(name?: string): string;
  /** Warns of a step that can be run, but does not do what its writer must have meant. */
  warn(code: WarningCode, message: string, remedy?: string): void;
}

/** Throws `ExpectationFailed` to fail the scenario. */
export type Action = (context: StepContext) => Promise<unknown>;

/** A step that looks back on events. It starts to watch before the run, and returns its action. */
export interface Watch {
  watch(context: StepContext): () => Promise<unknown>;
}

export type Behaviour = Action | Watch;

type Options = Readonly<Record<string, Check<unknown>>>;

type Given<Declared extends Options> = {
  readonly [Name in keyof Declared]?: Declared[Name] extends Check<infer Value> ? Value : never;
};

interface Definition<Value, Declared extends Options> {
  readonly name: string;
  /** A sentence, for the schema that editors show. */
  readonly doc: string;
  readonly value: Check<Value>;
  /** Keys that may stand beside the step's own. */
  readonly options?: Declared;
  /** Called before the run. Throws an `AkiraError` for a step that could never work. */
  prepare(value: Value, options: Given<Declared>, setting: Setting): Behaviour | Promise<Behaviour>;
}

export interface StepKind extends Omit<Definition<unknown, Options>, "prepare"> {
  prepare(
    value: unknown,
    options: Record<string, unknown>,
    setting: Setting,
  ): Behaviour | Promise<Behaviour>;
}

export function step<Value, Declared extends Options = Record<never, never>>(
  definition: Definition<Value, Declared>,
): StepKind {
  const { name, value: readValue, options = {} } = definition;
  const readOptions = fields(options);
  return {
    ...definition,
    prepare: (value, given, setting) =>
      definition.prepare(readValue(value, name), readOptions(given, name), setting),
  };
}

/** What every expectation takes: how much app time it may wait. */
export const WAITS = { within: span };
