import type { Eventual } from "../support/eventually.ts";
import type { PeripheralContext } from "./context.ts";
import type { Hardware } from "./hardware.ts";
import type { Adc, Gpio, I2c, Pwm, Sensors, Uart } from "./interfaces.ts";
import { type BusEvent, type BusParts, createBusParts } from "./sim/buses/index.ts";
import { type ConsoleEvent, type ConsoleParts, createConsoleParts } from "./sim/console/index.ts";
import { createNetworkParts, type NetworkEvent, type NetworkParts } from "./sim/network/index.ts";
import { createRadioParts, type RadioEvent, type RadioParts } from "./sim/radios/index.ts";
import { createSystemParts, type SystemEvent, type SystemParts } from "./sim/system/index.ts";
import type { AnswerEvent } from "./tape.ts";

/** The parts that providers add. Declare yours here, and `send` and `inspect` take their types. */
// biome-ignore lint/suspicious/noEmptyInterface: it is there to be merged into
export interface CustomParts {}

/** Every simulated device, by the name that scenarios and the library reach it by. */
export type Parts = ConsoleParts & BusParts & RadioParts & SystemParts & NetworkParts & CustomParts;

export type BoardEvent =
  ConsoleEvent | BusEvent | RadioEvent | SystemEvent | NetworkEvent | AnswerEvent;

/** What each part accepts from outside. */
export type Inputs = {
  [Name in keyof Parts as Parts[Name] extends { accept(input: never): unknown }
    ? Name
    : never]: Parts[Name] extends { accept(input: infer Input): unknown } ? Input : never;
};

/** What each part shows of itself. */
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
}

export const REPLACEABLE = ["gpio", "sensors", "adc", "pwm", "i2c", "uart"] as const;

type RadioActions = "select" | "tune" | "send" | "rssi";

export type Radio = Omit<Parts["rf"], RadioActions> & Eventual<Pick<Parts["rf"], RadioActions>>;

/** The devices as bindings see them. A real one answers later, and nothing else tells it apart. */
export type Board = Omit<Parts, keyof Replaceable | "rf"> & {
  readonly [Name in keyof Replaceable]: Eventual<Replaceable[Name]>;
} & { readonly rf: Radio; readonly hardware: Hardware };

export function createParts(context: PeripheralContext<BoardEvent>): Parts {
  const consoleParts = createConsoleParts(context);
  return {
    ...consoleParts,
    ...createBusParts(context, consoleParts.sensors),
    ...createRadioParts(context),
    ...createSystemParts(context, consoleParts),
    ...createNetworkParts(context),
  };
}
