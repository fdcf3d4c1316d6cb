import type { Eventually } from "../support/eventually.ts";
import type { Random } from "../support/random.ts";
import type { WarningCode } from "../support/warnings.ts";
import type { Clock } from "./clock.ts";
import type { Cryptography } from "./cryptography.ts";
import type { Hardware, Size } from "./hardware.ts";
import type { PowerSupply } from "./power-supply.ts";
import type { SocketService } from "./sim/network/sockets.ts";
import type { MqttService } from "./sim/system/mqtt-broker.ts";
import type { Storage } from "./storage.ts";
import type { Workload } from "./workload.ts";

/**
 * One simulated device. Inputs, states and events are plain data, since they are copied, and go
 * into recordings.
 */
export interface Part<Input = never, State = unknown> {
  /** In a provider's part, the shape that each input is checked against before `accept` gets it. */
  readonly input?: unknown;
  /** Takes an input from outside, and may return a reply. Throws an `AkiraError` for a bad one. */
  accept?(input: Input): unknown;
  state?(): State;
  /** Called on a reboot: forget what RAM held, and keep what flash or the outside world holds. */
  reset?(): void;
  /** Called on a power cut, before the apps end and before `reset`: lose what only a reboot keeps. */
  losePower?(): void;
  /** Called when the run is over. */
  shutDown?(): void;
}

/** Real sockets and a real broker. Each is loaded when it is first asked for. */
export interface Outside {
  sockets(): Eventually<SocketService>;
  mqtt(): Eventually<MqttService>;
  /**
   * Keeps virtual time from outrunning the wall clock, for a real peer's sake, until the returned
   * function is called.
   */
  holdRealTime(): () => void;
}

/** What the boards of one run share. Use it as the owner of `scoped` state, such as the air. */
export interface World {
  readonly clock: Clock;
  readonly random: Random;
}

/** What the screen shows. */
export interface Panel extends Size {
  /** RGB565, row by row. */
  readonly pixels: Uint16Array;
  /** Counts a frame, once `pixels` holds it. `sent` is how many pixels crossed the bus. */
  present(sent: number): void;
}

/** All that a part is handed. */
export interface PeripheralContext<Event = never> {
  readonly world: World;
  readonly clock: Clock;
  readonly hardware: Hardware;
  /** This board's random stream. Fork it by the part's name. */
  readonly random: Random;
  /** False in real time, where secrets must not come from the seed. */
  readonly repeatable: boolean;
  readonly panel: Panel;
  /** A part adds to it what each of an app's calls would take on the board. */
  readonly workload: Workload;
  readonly outside: Outside;
  /** Where files and settings persist. Without it they last for the run. */
  readonly storage?: Storage;
  /** Counts the changes that apps make to flash. */
  readonly supply: Pick<PowerSupply, "isOn" | "note">;
  readonly cryptography: Cryptography;
  /** A real broker to use in place of the simulated one. */
  readonly mqttUrl?: string;
  /** No socket is opened: network peers are scripted. */
  readonly offline?: boolean;
  /** Microseconds since the board last booted. */
  uptime(): number;
  /** Tells scenarios, recordings and the viewer what the board did. */
  emit(event: Event): void;
  /** Emits a warning, once for each distinct message. */
  warn(code: WarningCode, message: string, remedy?: string): void;
  /**
   * Ends every app, resets every part and boots again, as soon as the running app's call is over.
   * Writes to files that are not closed are lost.
   */
  reboot(reason: string): void;
  /** No app runs until the returned function is called. */
  suspendApps(): () => void;
}
