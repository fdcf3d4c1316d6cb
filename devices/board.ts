import type { Eventual } from "../support/eventually.ts";
import type { WrittenOf } from "../support/shape.ts";
import type { Part, PeripheralContext } from "./context.ts";
import type { Hardware } from "./hardware.ts";
import type { Adc, Gpio, I2c, Pwm, Radio, Sensors, Uart } from "./interfaces.ts";
import {
  checking,
  type EventKind,
  type PartEvent,
  type PartOf,
  type Peripheral,
} from "./peripheral.ts";
import * as declarations from "./sim/index.ts";
import type { AnswerEvent } from "./tape.ts";

type Declared = (typeof declarations)[keyof typeof declarations];

/** A reboot resets parts in order. Stored recordings hold these parts' events in this one. */
const RESET_FIRST = ["display", "buttons", "gpio", "pwm", "power", "ota"];

function rankOf({ name }: Peripheral): number {
  return RESET_FIRST.includes(name) ? RESET_FIRST.indexOf(name) : RESET_FIRST.length;
}

/** Every peripheral. Bundlers differ in how they order a module's exports, so the rest go by name. */
export const PERIPHERALS: readonly Peripheral[] = (
  Object.values(declarations) as unknown as Peripheral[]
).sort((a, b) => rankOf(a) - rankOf(b) || (a.name < b.name ? -1 : 1));

const PERIPHERALS_BY_NAME = new Map(PERIPHERALS.map((each) => [each.name, each]));

export function peripheralNamed(name: string): Peripheral | undefined {
  return PERIPHERALS_BY_NAME.get(name);
}

export type PeripheralEvent = Declared extends infer Each
  ? Each extends { create(context: PeripheralContext<infer Event>, partOf: PartOf): unknown }
    ? Event
    : never
  : never;

/** By the type of event. */
export const EVENT_KINDS = new Map(
  PERIPHERALS.flatMap(({ events = {} }) => Object.entries(events)),
) as ReadonlyMap<string, EventKind<PartEvent>>;

export const PERIPHERAL_EVENTS = [...EVENT_KINDS.keys()] as readonly PeripheralEvent["type"][];

/** On a board, a part's `accept` takes an input as users write it. */
type Fitted<Instance, Written> = [Written] extends [never]
  ? Instance
  : Instance & { accept(input: Written): unknown };

/** The parts that providers add. Declare yours here, and `send` and `inspect` take their types. */
// biome-ignore lint/suspicious/noEmptyInterface: it is there to be merged into
export interface CustomParts {}

/** Every simulated device, by the name that scenarios and the library reach it by. */
export type Parts = {
  readonly [Each in Declared as Each["name"]]: Fitted<
    ReturnType<Each["create"]>,
    WrittenOf<NonNullable<Each["input"]>>
  >;
} & CustomParts;

export type BoardEvent = PeripheralEvent | AnswerEvent;

/** What each part accepts from outside. */
export type Inputs = {
  [Name in keyof Parts as Parts[Name] extends { accept(input: never): unknown }
    ? Name
    : never]: Parts[Name] extends { accept(input: infer Input): unknown } ? Input : never;
};

/** The state that each part shows. */
export type States = {
  [Name in keyof Parts as Parts[Name] extends { state(): unknown }
    ? Name
    : never]: Parts[Name] extends { state(): infer State } ? State : never;
};

export interface Replaceable {
  readonly gpio: Gpio;
  readonly sensors: Sensors;
  readonly adc: Adc;
  readonly pwm: Pwm;
  readonly i2c: I2c;
  readonly uart: Uart;
  readonly rf: Radio;
}

export const REPLACEABLE = ["gpio", "sensors", "adc", "pwm", "i2c", "uart", "rf"] as const;

/** The devices as host functions see them. A real one returns promises, and differs in nothing else. */
export type Board = Omit<Parts, keyof Replaceable> & {
  readonly [Name in keyof Replaceable]: Eventual<Replaceable[Name]>;
} & { readonly hardware: Hardware };

export function createParts(context: PeripheralContext<BoardEvent>): Parts {
  const made = new Map<Peripheral, Part>();
  const partOf = (peripheral: Peripheral): Part => {
    const known = made.get(peripheral);
    if (known) return known;
    const { name, input } = peripheral;
    const part: Part<unknown> = peripheral.create(context, partOf as PartOf);
    // The check wraps the part itself, so that the inputs of providers and serial boards are checked
    // too.
    if (input && part.accept) part.accept = checking(name, input, part.accept.bind(part), context);
    made.set(peripheral, part);
    return part;
  };
  return Object.fromEntries(
    PERIPHERALS.map((each) => [each.name, partOf(each)]),
  ) as unknown as Parts;
}
