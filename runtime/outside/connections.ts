import type { Board, BoardEvent, Parts } from "../../devices/board.ts";
import type { PeripheralContext } from "../../devices/context.ts";
import type { BoardSetup } from "../setup.ts";
import type { ServiceHost } from "./service-host.ts";

/** A board's ways to the real world. */
export interface Connections {
  readonly services: ServiceHost;
  /** Returns the devices that serial ports stand in for. */
  readonly attach?: (parts: Parts, context: PeripheralContext<BoardEvent>) => Partial<Board>;
}

/** Finds the board on the serial port, if the run has one. Sockets and MQTT connect on first use. */
export async function connect(setup: BoardSetup, services: ServiceHost): Promise<Connections> {
  if (setup.tape || !(setup.serial ?? setup.uarts)) return { services };
  const { openSerial } = await import("./serial/attach.ts");
  return { services, attach: await openSerial(setup, services) };
}
