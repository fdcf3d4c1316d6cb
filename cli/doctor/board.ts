/** What the board on a port is and offers. Only queries are sent, so no output is driven. */
import { audit } from "../../audit/index.ts";
import { upTo } from "../../devices/serial/driver.ts";
import { routesFor } from "../../devices/serial/routes.ts";
import { LAST_PIN } from "../../devices/sim/console/gpio.ts";
import { describeWiring } from "../../node/serial/describe.ts";
import { Session } from "../../node/serial/session.ts";
import type { WireLogOptions } from "../../node/serial/wire-log.ts";
import { resolveBoard } from "../../project/resolve.ts";
import type { Connection } from "../../runtime/outside/services.ts";
import type { PortOptions } from "../../runtime/setup.ts";
import { AkiraError } from "../../support/errors.ts";
import { unique } from "../../support/lists.ts";

const ROUND_TRIPS = 9;

export interface BoardFlags extends PortOptions, WireLogOptions {
  readonly board?: string;
}

export interface PinPlace {
  /** The app's number. */
  readonly pin: number;
  /** The board's number, or null if the pin stays simulated. */
  readonly onBoard: number | null;
  /** The firmware's name for it, such as `gpio@d8200 pin 1`. */
  readonly name?: string;
}

export interface BoardReport extends Omit<Connection, "routes"> {
  /** The board definition that was applied. */
  readonly definition: string;
  /** What is real and what is simulated, as a run prints it. */
  readonly wiring: readonly string[];
  /** The pins that the app names, or all where there is no app or it computes them. */
  readonly pins: readonly PinPlace[];
  /** The median for a request that changes nothing. */
  readonly roundTripMs: number;
  readonly warnings: readonly { code: string; message: string; remedy?: string }[];
}

/** Returns the pins that an app passes as constants, or undefined if it may use others. */
async function pinsOf(app: string, board?: string): Promise<number[] | undefined> {
  const { apps, errors } = await audit(app, { board });
  for (const { message, remedy } of errors) throw new AkiraError(message, remedy);
  const uses = apps.flatMap(({ constants }) => constants).filter(({ kind }) => kind === "pin");
  const isFollowed = apps.every(({ analysis }) => analysis === "call-graph");
  if (!isFollowed || uses.some(({ computed }) => computed)) return undefined;
  return unique(uses.flatMap(({ values }) => values.map(Number))).sort((a, b) => a - b);
}

async function roundTripMillis(session: Session): Promise<number> {
  const times: number[] = [];
  while (times.length < ROUND_TRIPS) {
    const start = performance.now();
    await session.use((driver) => driver.ping());
    times.push(performance.now() - start);
  }
  return Number(times.sort((a, b) => a - b)[ROUND_TRIPS >> 1]?.toFixed(1));
}

export async function examineBoard(flags: BoardFlags, app?: string): Promise<BoardReport> {
  const { id, hardware } = await resolveBoard(flags, app === undefined ? [] : [app]);
  const named = app === undefined ? undefined : await pinsOf(app, flags.board);
  const warnings: BoardReport["warnings"][number][] = [];
  const session = new Session(flags, hardware.serial, {
    warn: (code, message, remedy) => warnings.push({ code, message, remedy }),
    fail: () => undefined,
    restore: async () => undefined,
  });
  try {
    const { port, protocol, driver } = await session.open();
    const routes = routesFor(driver, hardware.serial.map);
    const found = { port: port.path, baud: port.baud, protocol, firmware: driver.firmware };
    const pins = (named ?? upTo(LAST_PIN + 1)).map((pin) => {
      const onBoard = routes.pins.get(pin) ?? null;
      return { pin, onBoard, name: onBoard === null ? undefined : driver.pins?.nameOf?.(onBoard) };
    });
    const roundTripMs = await roundTripMillis(session).catch((error) => {
      throw port.failure ?? error;
    });
    const wiring = describeWiring({ hardware }, { ...found, routes });
    return { ...found, definition: id, wiring, pins, roundTripMs, warnings };
  } finally {
    await session.close();
  }
}
