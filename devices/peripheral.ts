/** What a peripheral declares. It is all that scenarios, recordings, `explore` and the viewer know of it. */

import type { Random } from "../support/random.ts";
import type { Check, Shapes } from "../support/shape.ts";
import type { Warning } from "../support/warnings.ts";
import type { Part, PeripheralContext } from "./context.ts";
import type { Hardware } from "./hardware.ts";

/** A scenario step, as it is written in a file. */
export type Step = Readonly<Record<string, unknown>>;

export interface PartEvent {
  readonly type: string;
}

/** With nothing set, `expect-event` waits for the event, and recordings and Traffic list its fields. */
export interface EventKind<Event> {
  /** Makes the step `expect-TYPE`, which finds text or bytes in the event and compares these fields. */
  readonly expect?: { readonly what: string; readonly fields: Shapes };
  /** Another step sees all of the event, so `expect-event` does not take it. */
  readonly hasOwnStep?: boolean;
  /** The event's bytes continue from write to write, in the stream that the field `key` numbers. */
  readonly stream?: { readonly key: string; readonly when?: Step };
  /** Returns the step that a recording holds for the event. Undefined leaves that to the default. */
  recordAs?(event: Event): Step | undefined;
  /** Returns the event's line in the viewer's Traffic. */
  describe?(event: Event): [source: string, text: string];
}

/** The scenario step whose value is the peripheral's input. */
export interface InputStep<Written, State> {
  /** The step's name. Default: the peripheral's. */
  readonly name?: string;
  /** The key that a lone text or number stands for, as in `uart: hello`. */
  readonly bare?: string;
  /**
   * Given for a peer, which acts on a running app, so that what is due runs first. These keys are
   * surroundings that the app can meet in its very first call, and are set before that.
   */
  readonly early?: readonly string[];
  /** Returns a warning if the input will be accepted but do nothing in this state. */
  warningFor?(input: Written, state: State): Warning | undefined;
}

/** Something that `explore` may do to an app. */
export interface Move {
  /** How often the move is drawn. Waiting has the weight 4. */
  readonly weight: number;
  /** Matches the imports that make the move worth trying. Default: `usedBy`. */
  readonly when?: RegExp;
  /** Default: an input drawn from the shape, mostly at its edges. `words` are the strings in the app's data. */
  draw?(random: Random, hardware: Hardware, words: readonly string[]): Step | undefined;
}

export interface PlainPanel<Instance> {
  /** Default: the peripheral's name. */
  readonly title?: string;
  /** What to show in place of `state()`, where that is too large to fetch ten times a second. */
  summary?(part: Instance): unknown;
}

/** Returns this board's part for another peripheral. */
export type PartOf = <Instance>(peripheral: { create(...args: never[]): Instance }) => Instance;

type StateOf<Instance> = Instance extends { state(): infer State } ? State : never;

export interface Peripheral<
  Name extends string = string,
  Instance = Part,
  Event extends PartEvent = PartEvent,
  Input = unknown,
  Written = unknown,
> {
  /** The name that `send`, `inspect` and the scenario step use. */
  readonly name: Name;
  /**
   * A sentence on what an input does, or else on what the peripheral is. Editors and the viewer show
   * it.
   */
  readonly doc: string;
  /** Matches the imports that reach the peripheral. Without it, every app is taken to use it. */
  readonly usedBy?: RegExp;
  /** The input's shape. The part's `accept` gets only values that have passed it. */
  readonly input?: Check<Input, Written>;
  /** The type of `context` says which events it emits. */
  create(context: PeripheralContext<Event>, partOf: PartOf): Instance;
  readonly events?: EventKinds<NoInfer<Event>>;
  /** "own" if scenario/steps/ has steps for it, in place of the one that is made from `input`. */
  readonly step?: "own" | InputStep<NoInfer<Written>, StateOf<NoInfer<Instance>>>;
  /** Returns the step that a recording holds for an input, in place of `send`. Null records nothing. */
  recordAs?(input: NoInfer<Written>): Step | null | undefined;
  readonly moves?: readonly Move[];
  /** "own" if the viewer's page has a panel for it, in place of the plain one. */
  readonly panel?: "own" | PlainPanel<NoInfer<Instance>>;
}

export type EventKinds<Event extends PartEvent> = {
  readonly [Type in Event["type"]]: EventKind<Event & { readonly type: Type }>;
};

/** The compiler holds a declaration to its part: `accept` takes the input, and each event has a kind. */
export function definePeripheral<
  const Name extends string,
  Instance extends Part<Input>,
  Event extends PartEvent = never,
  Input = never,
  Written = never,
>(
  declaration: Peripheral<Name, Instance, Event, Input, Written> &
    NoInfer<[Event] extends [never] ? unknown : { readonly events: object }>,
): Peripheral<Name, Instance, Event, Input, Written> {
  return declaration;
}

export function isUsed(
  { usedBy }: Pick<Peripheral, "usedBy">,
  imports: readonly string[],
): boolean {
  return !usedBy || imports.some((name) => usedBy.test(name));
}

/** Wraps `accept` so that it takes an input as users write it, and is called with the checked value. */
export function checking<Input>(
  name: string,
  shape: Check<Input>,
  accept: (input: Input) => unknown,
  context: Pick<PeripheralContext, "warn">,
): (written: unknown) => unknown {
  return (written) =>
    accept(
      shape(written, name, (message, remedy) => context.warn("input-key-ignored", message, remedy)),
    );
}
