import type { Device } from "../../runtime/device.ts";
import type { EventOf, EventType } from "../../runtime/events.ts";
import { LONGEST_STEP_MICROS } from "../playback.ts";
import { MARK_COLUMNS, MARKS, type MarkKind, type Skip, type TimelineStatus } from "../protocol.ts";
import { type Picture, Pictures } from "./pictures.ts";
import { Trail } from "./trail.ts";

const FNV_PRIME = 0x0100_0193;

/** Returns the digest of a log that has grown by this line. An empty log's is 0. */
export function digestWith(digest: number, { micros, app, text }: EventOf<"log">): number {
  const line = `${micros} ${app} ${text}`;
  let hash = digest;
  for (let at = 0; at < line.length; at++) hash = Math.imul(hash ^ line.charCodeAt(at), FNV_PRIME);
  return hash;
}

export function checksumNumber(hex: string): number {
  return Number.parseInt(hex, 16);
}

/** What a run has shown and logged, and when: enough to draw its timeline, and to check a replay by. */
export class History {
  /** The checksum of each frame. */
  private readonly screens = new Trail();
  /** The values of `log` are its digests. */
  private readonly marks: Record<MarkKind, Trail> = {
    input: new Trail(),
    log: new Trail(),
    denial: new Trail(),
    trap: new Trail(),
  };
  private readonly pictures: Pictures;
  private readonly blank: Uint16Array;
  private listeners: (() => void)[] = [];

  /** The device must not have run yet. Flat out, copying every frame would slow it. */
  constructor(
    private device: Device,
    private readonly isFlatOut: boolean,
  ) {
    this.pictures = new Pictures(device.display.size);
    this.blank = device.display.copyPixels();
    this.listen();
  }

  /** The earliest time at which a replay can still be checked. */
  get start(): number {
    return Math.max(this.screens.start, this.marks.log.start);
  }

  get end(): number {
    return this.device.clock.micros;
  }

  /** Forgets all that came after the time of a replayed device, and follows that from now on. */
  continueOn(device: Device): void {
    for (const stop of this.listeners) stop();
    for (const store of [this.screens, this.pictures, ...Object.values(this.marks)]) {
      store.forgetAfter(device.clock.micros);
    }
    this.device = device;
    this.listen();
  }

  /** The checksum of the screen, if a frame had come by then, and the digest of the log. */
  outputsAt(micros: number): { screen?: number; log: number } {
    return { screen: this.screens.valueAt(micros), log: this.marks.log.valueAt(micros) ?? 0 };
  }

  /** Returns the screen at that time if it has been kept, or else an earlier one. */
  pictureAt(micros: number): Uint16Array | undefined {
    const checksum = this.screens.valueAt(micros);
    return checksum === undefined ? this.blank : this.pictures.find(micros, checksum);
  }

  flushBefore(micros: number): ReturnType<Pictures["flushBefore"]> {
    return this.pictures.flushBefore(micros);
  }

  /** Keeps a device's frames among the recent ones, until the result is called. */
  keepFramesOf(device: Device): () => void {
    const { display } = device;
    let { frames } = display;
    return device.on("screen", ({ checksum }) => {
      // After two frames in one host call, the panel holds only the second.
      if (++frames < display.frames) return;
      this.pictures.addRecent(checksumNumber(checksum), () => display.copyPixels());
    });
  }

  /** Returns the time that a skip from `micros` leads to. It may lie beyond either end. */
  after({ to, way }: Skip, micros: number): number {
    const { screens } = this;
    const marks = Object.values(this.marks);
    if (to === "mark") {
      return way === "on"
        ? Math.min(...marks.map((trail) => trail.next(micros) ?? this.end))
        : Math.max(...marks.map((trail) => trail.latest(micros - 1) ?? 0));
    }
    if (way === "on")
      return Math.min(screens.next(micros) ?? this.end, micros + LONGEST_STEP_MICROS);
    const shownSince = screens.latest(micros) ?? 0;
    return Math.max(screens.latest(shownSince - 1) ?? 0, micros - LONGEST_STEP_MICROS);
  }

  /** Returns the columns of the timeline that hold each kind of mark. */
  columns(): TimelineStatus["marks"] {
    const { start, end } = this;
    const width = Math.max(end - start, 1) / (MARK_COLUMNS - 1);
    const columnsOf = (trail: Trail): number[] => {
      const columns: number[] = [];
      for (let at = trail.next(start - 1); at !== undefined; ) {
        const column = Math.round((at - start) / width);
        columns.push(column);
        at = trail.next(Math.max(at, start + (column + 0.5) * width));
      }
      return columns;
    };
    const entries = MARKS.map((kind) => [kind, columnsOf(this.marks[kind])]);
    return Object.fromEntries(entries);
  }

  private listen(): void {
    const { device, screens, pictures, marks } = this;
    const { display } = device;
    const copy = (): Picture => display.copyLastFlush() ?? { pixels: display.copyPixels() };
    // What closing the device causes is no part of the run, and no replay would give it.
    const on = <Type extends EventType>(type: Type, listener: (event: EventOf<Type>) => void) =>
      device.on(type, (event) => device.lifetime.isOpen && listener(event));
    let digest = this.outputsAt(this.end).log;
    this.listeners = [
      on("screen", ({ micros, checksum }) => {
        screens.add(micros, checksumNumber(checksum));
        pictures.addToSpread(device.clock.micros, copy);
      }),
      on("log", (event) => {
        digest = digestWith(digest, event);
        marks.log.add(event.micros, digest);
      }),
      on("change", ({ micros }) => marks.input.add(micros)),
      on("denied", ({ micros }) => marks.denial.add(micros)),
      on("app", ({ micros, end }) => end?.trap && marks.trap.add(micros)),
      ...(this.isFlatOut ? [] : [this.keepFramesOf(device)]),
    ];
  }
}
