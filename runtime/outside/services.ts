import type { Inputs } from "../../devices/board.ts";
import type { BoardSetup } from "../setup.ts";

/** What a service is handed. */
export interface ServiceContext {
  readonly setup: BoardSetup;
  /** Brings something from outside to a part. Settles when the part has it, or the run is over. */
  send<Name extends keyof Inputs>(part: Name, input: Inputs[Name]): Promise<unknown>;
  warn(message: string, remedy?: string): void;
  /** Ends the run with this error. */
  fail(error: Error): void;
}

/** Real input and output for one board. */
export interface Service {
  /** What it has begun on behalf of no call, such as switching off the outputs of an app that ended. */
  readonly backgroundWork?: Promise<void>;
  /** The run is over. */
  shutDown?(): void | Promise<void>;
}

export type ServiceFactory = (context: ServiceContext) => Service | Promise<Service>;
