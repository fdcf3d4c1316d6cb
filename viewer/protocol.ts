/**
 * What the host and the page say to each other: JSON, and frames as binary RGB565. The page answers
 * each frame and each status, and gets no more until it has, so a stalled tab holds nothing up.
 */

import type { Inputs } from "../devices/board.ts";
import type { Hardware, Size } from "../devices/hardware.ts";
import type { ArmedCut } from "../devices/power-supply.ts";
import type { SensorInfo } from "../devices/sensor-catalogue.ts";
import type { AppSummary } from "../host-bindings/context.ts";
import type { BoardStatus } from "../runtime/board/operations/status.ts";
import type { RecentCost } from "../runtime/profiler/recent-costs.ts";
import type { MemoryReport } from "../runtime/report.ts";
import type { UsageReport } from "../runtime/usage.ts";
import type { ScenarioFailure } from "../scenario/result.ts";

export const MAX_MESSAGE_BYTES = 4096;

export const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 10] as const;

/** What the page can do to this device. */
export type Ability = "pace" | "speed" | "deny" | "test" | "device-time" | "drive";

export type SensorKind = Pick<SensorInfo, "unit" | "min" | "max">;

/** All that stays the same while one device is on show. */
export interface Opening {
  readonly type: "opening";
  readonly screen: Size;
  readonly hardware: Pick<Hardware, "buttons" | "pins" | "sensors">;
  /** Every kind of sensor, in the order to show them in. */
  readonly sensorKinds: Readonly<Record<string, SensorKind>>;
  readonly abilities: readonly Ability[];
  /** Apps come and go, as in the shell. */
  readonly hostsApps: boolean;
}

/** Something that went wrong, or how an app ended. */
export interface Notice {
  readonly tone: "error" | "warning" | "plain";
  readonly title: string;
  readonly message?: string;
  readonly remedy?: string;
  /** Lines to show as they are. */
  readonly detail?: string;
}

export interface CapabilityStatus {
  /** The capability's name as the manifest writes it, or should. */
  readonly name: string;
  readonly reason: string;
  readonly standing: "granted" | "withheld" | "undeclared";
  /** How many calls were allowed. */
  readonly calls: number;
  readonly denial?: { readonly count: number; readonly calls: string; readonly remedy: string };
}

export interface AppStatus {
  readonly name: string;
  readonly version: string;
  readonly running: boolean;
  readonly capabilities: readonly CapabilityStatus[];
  readonly memory: MemoryReport;
  readonly usage: UsageReport;
}

export type InstalledStatus = Pick<AppSummary, "name" | "version" | "state">;

export interface Line {
  readonly micros: number;
  /** Who or what the line is from. */
  readonly source: string;
  readonly text: string;
  readonly tone?: "error" | "warning" | "quiet";
}

export const FEEDS = ["log", "calls", "traffic"] as const;

export type FeedName = (typeof FEEDS)[number];

export interface StoredFile {
  readonly app: string;
  readonly path: string;
  readonly size: number;
}

export interface Snapshot extends Omit<BoardStatus, "apps"> {
  /**
   * `stuck`: the app has computed for a while without waiting, so inputs cannot reach it. `frozen`: a
   * debugger has it stopped.
   */
  readonly phase: "running" | "paused" | "stuck" | "frozen" | "ended";
  readonly micros: number;
  readonly frames: number;
  readonly speed: number;
  readonly filming: boolean;
  readonly deviceTime: boolean;
  /** The functions that took most of the last second's work. */
  readonly costliest: readonly RecentCost[];
  /** The apps that have run. */
  readonly apps: readonly AppStatus[];
  readonly installed: readonly InstalledStatus[];
  /** What the accelerometer reads on each axis, whether or not an app has looked. */
  readonly acceleration: readonly [x: number, y: number, z: number];
  /** The families of host functions that the apps import, and the functions' names. */
  readonly uses: readonly string[];
  readonly files: readonly StoredFile[];
  readonly fileCount: number;
  /** The power cut that has yet to come, and how many there have been. */
  readonly armedCut?: ArmedCut;
  readonly powerCuts: number;
  readonly ending?: Notice;
  /** Of the scenario that drives the device. */
  readonly scenario?: ScenarioStatus;
}

export interface ScenarioStatus {
  readonly name: string;
  readonly file: string;
  /** The steps around the one under way. `first` is the index of the first of them. */
  readonly steps: readonly { readonly line: number; readonly text: string }[];
  readonly first: number;
  readonly count: number;
  /** The index of the step that is under way, or has failed. It is `count` after the last. */
  readonly at: number;
  readonly verdict?: "passed" | "failed";
  readonly failure?: ScenarioFailure;
  /** The failure is of a screen, and `picture?of=expected` and `picture?of=seen` serve the two. */
  readonly hasPictures: boolean;
  /** No other scenario follows. */
  readonly isLast: boolean;
}

export const MARKS = ["log", "input", "denial", "trap"] as const;

export type MarkKind = (typeof MARKS)[number];

/** Marks that are closer than this share of the timeline are drawn as one. */
export const MARK_COLUMNS = 300;

/** Times are in microseconds. */
export interface TimelineStatus {
  readonly start: number;
  readonly end: number;
  /** The moment that is on show, or is being sought. */
  readonly at: number;
  readonly isSeeking: boolean;
  /** The columns that hold each kind. */
  readonly marks: Readonly<Partial<Record<MarkKind, readonly number[]>>>;
  /** How far a replay under way has got, from 0 to 1. */
  readonly replayed?: number;
  /** Why the run cannot be rewound. */
  readonly obstacle?: string;
}

/** A move along the timeline, to the next frame or mark either way. */
export interface Skip {
  readonly to: "frame" | "mark";
  readonly way: "back" | "on";
}

export interface Status extends Snapshot {
  readonly type: "status";
  readonly timeline: TimelineStatus;
  /** The new lines since the last status. */
  readonly lines: Readonly<Record<FeedName, readonly Line[]>>;
  /** Why the latest version of the app is not the one that runs. */
  readonly problem?: Notice;
  /** The filter that the calls among `lines` have passed. It lags behind the one that the page last sent. */
  readonly tracedWith?: string;
}

export type ToPage =
  | Opening
  | Status
  /** In place of a status, and answered as one, while the moment on show is being replayed. */
  | { readonly type: "seeking"; readonly timeline: TimelineStatus }
  /** In place of a frame, and answered as one, when its pixels are those that were sent last. */
  | { readonly type: "same-frame" }
  | { readonly type: "refusal"; readonly message: string }
  | { readonly type: "farewell"; readonly message?: string };

/** The parts that the page's own panels and controls give inputs to. */
export const DRIVEN_PARTS = ["buttons", "touch", "sensors", "gpio", "adc"] as const;

export type PageInputs = Pick<Inputs, (typeof DRIVEN_PARTS)[number]>;

export type PageInput = {
  [Part in keyof PageInputs]: { type: "input"; part: Part; input: PageInputs[Part] };
}[keyof PageInputs];

export type FromPage =
  | PageInput
  /** An input from a plain panel. It holds what the user typed, which the part may refuse. */
  | { type: "form"; part: string; input: unknown }
  | { type: "seen"; what: "frame" | "status" }
  | { type: "pause" | "resume" | "step" | "restart" | "film" | "power-cut" }
  /** A time past the end means the end. */
  | { type: "seek"; micros: number }
  | ({ type: "skip" } & Skip)
  /** Runs a scenario flat out to its verdict, or goes on from the verdict. */
  | { type: "hurry" | "continue" }
  /** 0 calls the cut off. */
  | { type: "arm-power-cut"; after: number }
  | { type: "speed"; speed: number }
  | { type: "start" | "stop"; app: string }
  /** Restarts with or without device time. */
  | { type: "device-time"; on: boolean }
  /** Restarts with or without the capability. */
  | { type: "grant"; capability: string; granted: boolean }
  /** Null ends the trace. */
  | { type: "trace"; filter: string | null };
