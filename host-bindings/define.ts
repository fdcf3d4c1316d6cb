import type { Capability } from "../capabilities/catalogue.ts";
import type { Firmware, Generation } from "../capabilities/firmware.ts";
import type { Need } from "../capabilities/grant.ts";
import type { Errno } from "../devices/errno.ts";
import type { Eventually } from "../support/eventually.ts";
import type { Computation } from "./computation.ts";
import type { Context } from "./context.ts";
import type { GuestCall } from "./guest-call.ts";
import type { Param } from "./params.ts";
import type { Wait } from "./wait.ts";

export type Params = Readonly<Record<string, Param>>;

export type Args<Declared extends Params> = {
  readonly [Name in keyof Declared]: Declared[Name] extends Param<infer Value> ? Value : never;
};

/**
 * How far the model can be trusted. `exact`: as the firmware's code. `modelled`: real work on a
 * simulated device. `inert`: gated and traced, but kept from every radio on purpose.
 */
export type Fidelity = "exact" | "modelled" | "inert";

/** The row of `CALL_COSTS` that a call is priced by. A shape is several units of work. */
export type CallCost = "work" | "shape" | "poll" | "frame" | "piece";

// biome-ignore lint/suspicious/noConfusingVoidType: a body with nothing to say returns 0
export type HostResult = number | Wait | GuestCall | Computation | void;

/** The kinds of thing that an argument can name. */
export const NAMED_KINDS = [
  "host",
  "port",
  "url",
  "path",
  "pin",
  "topic",
  "setting",
  "app",
  "i2c address",
] as const;

export type NamedKind = (typeof NAMED_KINDS)[number];

/**
 * What an argument or a result is to an audit. A `source` is data that the app learns of the device or its owner. A
 * `sink` leaves the device. A `handover` can be read by other apps, through the source of the same family.
 */
export type Role = NamedKind | "source" | "sink" | "handover";

/** What the functions of a family usually share. Each may set its own. */
export interface Traits {
  readonly module: string;
  /** One capability, or several of which any will do, the least powerful first. Empty is ungated. */
  readonly needs: Capability | Need;
  /** The result of a refused call. */
  readonly denied: number;
  /** The result of a refused call in each older generation where it differs. */
  readonly deniedIn?: Readonly<Partial<Record<Generation, number>>>;
  readonly since: Generation;
  readonly fidelity: Fidelity;
  readonly cost: CallCost;
}

export interface Definition<Declared extends Params> extends Partial<Traits> {
  readonly name: string;
  /** The contract in a sentence or two, for the API reference and the headers. */
  readonly doc: string;
  readonly params: Declared;
  /** Default `i32`. */
  readonly result?: "i32" | "i64" | "void";
  /** Each error that the function can return, and its cause. */
  readonly errors?: Readonly<Partial<Record<Errno, string>>>;
  readonly roles?: Readonly<Partial<Record<(keyof Declared & string) | "result", Role>>>;
  /** Another capability takes the place of `needs` for some values of one integer parameter. */
  readonly needsInstead?: {
    readonly capability: Capability;
    readonly param: keyof Declared & string;
    when(value: number): boolean;
  };
  /** An older generation's parameters, which link as well. They include those the body uses. */
  readonly olderParams?: Params;
  /**
   * The call always takes microseconds, and affects only the screen, so the wall clock is not read
   * for it.
   */
  readonly brief?: boolean;
  /**
   * A `DeviceError` thrown here, or from the `poll` of a wait, becomes the negated errno. The app is
   * suspended while a promise is pending.
   */
  run(context: Context, args: Args<Declared>): Eventually<HostResult>;
}

export interface HostFunction extends Omit<Definition<Params>, keyof Traits>, Traits {
  readonly family: string;
  readonly needs: Need;
  readonly result: "i32" | "i64" | "void";
}

const USUAL: Traits = {
  module: "env",
  needs: [],
  denied: -1,
  since: "1.5.8",
  fidelity: "modelled",
  cost: "poll",
};

/** The traits of module `akira`, which only AkiraOS's documents describe. */
export const DOCUMENTED = { module: "akira", denied: -13, since: "docs" } as const;

/** Starts a family of imports. Returns a function that declares one of them. */
export function family(
  name: string,
  traits: Partial<Traits> = {},
): <Declared extends Params>(definition: Definition<Declared>) => HostFunction {
  const shared = { ...USUAL, ...traits, family: name, result: "i32" as const };
  return (definition) => {
    // The table holds every parameter list under one type; the gate pairs each with its own body.
    const own = definition as unknown as Definition<Params>;
    const needs = own.needs ?? shared.needs;
    // Every run builds the table, and spreading would take several times as long.
    return Object.assign({}, shared, own, { needs: typeof needs === "string" ? [needs] : needs });
  };
}

/** Returns the kind of thing that a parameter names, if it names one. */
export function namedKindOf({ roles }: HostFunction, param: string): NamedKind | undefined {
  return NAMED_KINDS.find((kind) => kind === roles?.[param]);
}

export function hasRole({ roles = {} }: HostFunction, role: Role): boolean {
  return Object.values(roles).includes(role);
}

/** Returns the result of a denied call under this firmware. */
export function denialResult(
  { denied, deniedIn }: HostFunction,
  { denialCodes }: Firmware,
): number {
  return (denialCodes && deniedIn?.[denialCodes]) ?? denied;
}

const RESULT_LETTERS = { i32: "i", i64: "I", void: "" } as const;

/** Returns the signature in WAMR's notation, such as `(i*~)i`. */
export function signatureOf(host: HostFunction, params: Params = host.params): string {
  const letters = Object.values(params).map((param) => param.signature);
  return `(${letters.join("")})${RESULT_LETTERS[host.result]}`;
}

/** Returns the signature as WebAssembly sees it, where a pointer is just an `i`. */
export function wasmTypeOf(host: HostFunction, params: Params = host.params): string {
  return signatureOf(host, params).replace(/[*~$]/g, "i");
}

/** Returns one name for each WebAssembly argument. */
export function argumentNames({ params }: HostFunction): string[] {
  return Object.entries(params).flatMap(([name, { lengthName }]) =>
    lengthName === undefined ? [name] : [name, lengthName],
  );
}
