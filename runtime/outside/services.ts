import type { Board, BoardEvent, Inputs, Parts } from "../../devices/board.ts";
import type { PeripheralContext } from "../../devices/context.ts";
import type { Protocol } from "../../devices/serial/driver.ts";
import type { Routes } from "../../devices/serial/routes.ts";
import type { SocketService } from "../../devices/sim/network/sockets.ts";
import type { MqttService } from "../../devices/sim/system/mqtt-broker.ts";
import type { Eventually } from "../../support/eventually.ts";
import type { WarningCode } from "../../support/warnings.ts";
import type { BoardSetup } from "../setup.ts";

/** What a service is handed. */
export interface ServiceContext {
  readonly setup: BoardSetup;
  /** Sends an input from outside to a part. Settles when the part has it, or the run is over. */
  send<Name extends keyof Inputs>(part: Name, input: Inputs[Name]): Promise<unknown>;
  warn(code: WarningCode, message: string, remedy?: string): void;
  /** Ends the run with this error. */
  fail(error: Error): void;
}

/** Real input and output for one board. */
export interface Service {
  /**
   * Work that the service started outside any call, such as switching off the outputs of an app that
   * ended.
   */
  readonly backgroundWork?: Promise<void>;
  /** Called when the run is over. */
  shutDown?(): void | Promise<void>;
}

export type ServiceFactory<Made extends Service = Service> = (
  context: ServiceContext,
) => Eventually<Made>;

export interface Services {
  readonly sockets: SocketService & Service;
  readonly mqtt: MqttService & Service;
  readonly serial: SerialService;
}

export type ServiceFactories = {
  readonly [Name in keyof Services]: ServiceFactory<Services[Name]>;
};

/** The board that was found on the port. */
export interface Connection {
  readonly port: string;
  readonly baud: number;
  readonly protocol: Protocol;
  readonly firmware: string;
  readonly routes: Routes;
}

/** The serial ports of one board. */
export interface SerialService extends Service {
  /** Finds the board, if the run has a port for one. */
  connection(): Promise<Connection | undefined>;
  /** Returns the devices that the ports stand in for. Call it once `connection` has settled. */
  attach(parts: Parts, context: PeripheralContext<BoardEvent>): Partial<Board>;
}
