import type { Hardware } from "../devices/hardware.ts";
import type { Protocol } from "../devices/serial/driver.ts";
import type { Tape } from "../devices/tape.ts";
import type { App } from "../manifest/types.ts";
import type { EventType } from "./events.ts";

/**
 * `virtual`: a wait jumps ahead, and a run is a pure function of its inputs. `paced`: the same, but
 * never ahead of the wall clock. `real`: the wall clock, so an app's own work takes time too.
 */
export type TimeMode = "virtual" | "paced" | "real";

export interface PortOptions {
  /** A serial port, such as `/dev/ttyUSB0` or `COM3`, whose board supplies the pins and sensors. */
  readonly port: string;
  /** Default: detected. */
  readonly baud?: number;
  /** Default: the board definition's, else detected. */
  readonly protocol?: Protocol;
  /** Wait for a board that is unplugged, rather than end the run. */
  readonly reconnect?: boolean;
}

/** One board of a run. */
export interface BoardSetup {
  readonly hardware: Hardware;
  /** The apps that start at each boot, in this order. */
  readonly apps: readonly App[];
  /** Apps that are only installed, for other apps to start. */
  readonly installed: readonly App[];
  readonly firmware?: string;
  readonly deviceTime?: boolean;
  readonly sanitize?: boolean;
  /** Capability names to take from every app. */
  readonly deny: readonly string[];
  /** How long the board has been up when the run begins. */
  readonly uptimeMicros: number;
  readonly dataFolder?: string;
  readonly mqttUrl?: string;
  /** `HOST` or `HOST:PORT`. */
  readonly allowNet: readonly string[];
  readonly offline?: boolean;
  readonly tape?: Tape;
  readonly serial?: PortOptions;
  /** Paths of serial ports, by the number of the UART that each is. */
  readonly uarts?: Readonly<Record<string, string>>;
  /** A file that gets all bytes that cross those ports. */
  readonly wireLog?: string;
  /** Emit a `call` event for each host call. */
  readonly trace: boolean;
}

export interface RunSetup {
  readonly time: TimeMode;
  readonly seed: number;
  /** Pre-empt an app that computes, so that none can stall the device. */
  readonly isolate: boolean;
  /** Without `isolate`, how long an app may go without a host call, by the wall clock. */
  readonly hangAfterMillis?: number;
}

/** How far to run. The first condition that holds ends it. */
export interface Goal {
  /** The app time to stop at, in microseconds. All that is due at that very time happens. */
  readonly until?: number;
  /** The board's count of frames to stop at. */
  readonly frames?: number;
  /** Stop once no app is left running, or none can ever wake. */
  readonly whileBusy?: boolean;
  /** Stop at the end of the instant in which one of these is emitted. */
  readonly breakOn?: readonly EventType[];
}

/** `idle`: every app waits for something that will never come. `paused`: another run took over. */
export type StopReason = "time" | "frames" | "ended" | "idle" | "event" | "paused" | "closed";

export interface InstallOptions {
  /** The name to install under, in place of the manifest's. */
  readonly name?: string;
  /** Stop and replace an app of that name, rather than refuse. */
  readonly replace?: boolean;
}
