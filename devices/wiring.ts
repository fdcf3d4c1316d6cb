import type { Random } from "../support/random.ts";
import type { Clock } from "./clock.ts";
import type { Hardware, Size } from "./hardware.ts";

/**
 * One simulated device. Inputs, states and events are plain data, since they cross between threads
 * and into recordings.
 */
export interface Part<Input = never, State = unknown> {
  /** The one way in for the outside world. Refuses nonsense with an `AkiraError`. May reply. */
  accept?(input: Input): unknown;
  state?(): State;
  /** The board reboots: forget what RAM held, and keep what flash or the outside world holds. */
  reset?(): void;
  /** The run is over. */
  shutDown?(): void;
}

/** An asynchronous service as a blocked kernel sees it. */
export type Blocking<Service> = {
  readonly [Method in keyof Service]: Service[Method] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Awaited<Result>
    : never;
};

/** Sockets and serial ports, which live on the main thread's event loop. */
export interface Outside {
  /** Each call waits for its answer, and takes no app time. */
  service<Service>(name: string): Blocking<Service>;
  /** Keeps virtual time from outrunning the wall clock, for a real peer's sake, until released. */
  holdRealTime(): () => void;
}

/** What the boards of one run share. Use it as the owner of `scoped` state, such as the air. */
export interface World {
  readonly clock: Clock;
  readonly random: Random;
}

/** What the screen shows. Other threads read it at any time. */
export interface Panel extends Size {
  /** RGB565, row by row, in shared memory: quick to copy into and slow to fill. */
  readonly pixels: Uint16Array;
  /** Counts a frame, once `pixels` holds it. */
  present(): void;
}

/** All that a part is handed. */
export interface Wiring<Event = never> {
  readonly world: World;
  readonly clock: Clock;
  readonly hardware: Hardware;
  /** This board's stream. Fork it by the part's name. */
  readonly random: Random;
  /** False in real time, where secrets must not come from the seed. */
  readonly repeatable: boolean;
  readonly panel: Panel;
  readonly outside: Outside;
  /** Where files and settings persist. Without it they last for the run. */
  readonly dataFolder?: string;
  /** A real broker to use in place of the simulated one. */
  readonly mqttUrl?: string;
  /** No socket is opened: network peers are scripted. */
  readonly offline?: boolean;
  /** Microseconds since the board last booted. */
  uptime(): number;
  /** Tells scenarios, recordings and the viewer what the board did. */
  emit(event: Event): void;
  /** Tells the user, once for each message. */
  warn(message: string, remedy?: string): void;
  /** Ends every app, resets every part and boots again, as soon as the running app's call is over. */
  reboot(reason: string): void;
  /** No app runs until the result is called. */
  suspendApps(): () => void;
}
