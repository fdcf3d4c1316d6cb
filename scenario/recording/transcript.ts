import { concatBytes } from "../../support/bytes.ts";
import { formatDuration } from "../../support/units.ts";
import { GroupWriter, MAX_GROUP_INSTANTS } from "./groups.ts";
import {
  identityOf,
  isSetUp,
  isTrap,
  type Lane,
  laneOf,
  type Output,
  type Step,
  writtenStepOf,
} from "./outputs.ts";

/** Past these limits, a lane's outputs go into groups. */
const MAX_LISTED = {
  other: { steps: 2000, bytes: 2 ** 18 },
  screen: { steps: 250, bytes: 2 ** 18 },
} as const;
const MAX_LISTED_WRITE_BYTES = 4096;
/** Small groups locate a difference more closely. Their size doubles after every `ofOneSize` groups. */
const GROUPS = { firstInstants: 100, ofOneSize: 50 };
/** What a step takes in a file beyond its JSON, such as its time. */
export const STEP_OVERHEAD_BYTES = 20;

export interface TimedStep {
  readonly micros: number;
  readonly step: Step;
}

/** A listed output, or a group's step. */
type Entry = Output | (TimedStep & { readonly kind?: undefined });

interface LaneState {
  listed: { steps: number; bytes: number };
  groups: number;
  open?: GroupWriter;
}

/** Turns a run's outputs into steps: the first one by one, and the rest in groups. */
export class Transcript {
  /** Roughly what the steps will take in a file. */
  bytes = 0;
  /** Whether any output is more than the setting up of a pin. */
  hasBehaviour = false;
  private readonly entries: Entry[] = [];
  private readonly lanes: Record<Lane, LaneState> = {
    other: { listed: { steps: 0, bytes: 0 }, groups: 0 },
    screen: { listed: { steps: 0, bytes: 0 }, groups: 0 },
  };

  add(output: Output): void {
    this.hasBehaviour ||= !isSetUp(output);
    const name = laneOf(output);
    const lane = this.lanes[name];
    // A trap is always listed, so that the user can take it out.
    if (isTrap(output) || this.hasRoomToList(output, name)) {
      this.closeGroup(lane);
      this.list(output, lane);
      return;
    }
    const { firstInstants, ofOneSize } = GROUPS;
    const most = Math.min(
      MAX_GROUP_INSTANTS,
      firstInstants * 2 ** Math.floor(lane.groups / ofOneSize),
    );
    const instants = lane.open?.instants ?? [];
    if (instants.length >= most && instants.at(-1)?.micros !== output.micros) this.closeGroup(lane);
    lane.open ??= new GroupWriter(name, output.micros);
    lane.open.add(output);
  }

  /** Returns the steps in order of time, each with the key `recorded`. More can be added afterwards. */
  steps(): TimedStep[] {
    const open: Entry[] = Object.values(this.lanes).flatMap(({ open: group }) =>
      group ? { micros: group.micros, step: group.step() } : [],
    );
    return [...this.entries, ...open]
      .map((entry) => {
        const step = entry.kind ? writtenStepOf(entry) : entry.step;
        return { micros: entry.micros, step: { ...step, recorded: timeOf(entry.micros) } };
      })
      .sort((a, b) => a.micros - b.micros);
  }

  private hasRoomToList({ step, bytes }: Output, name: Lane): boolean {
    const { listed, open } = this.lanes[name];
    const most = MAX_LISTED[name];
    if (open || listed.steps >= most.steps) return false;
    const data = bytes?.length ?? 0;
    return listed.bytes + JSON.stringify(step).length + 2 * data <= most.bytes;
  }

  private list(output: Output, { listed }: LaneState): void {
    const last = this.entries.at(-1);
    const joined = last?.kind ? join(last, output) : undefined;
    const data = 2 * (output.bytes?.length ?? 0);
    const size = data + (joined ? 0 : JSON.stringify(output.step).length + STEP_OVERHEAD_BYTES);
    if (joined) this.entries.pop();
    else listed.steps++;
    this.entries.push(joined ?? output);
    listed.bytes += size;
    this.bytes += size;
  }

  private closeGroup(lane: LaneState): void {
    if (!lane.open) return;
    const step = lane.open.step();
    this.entries.push({ micros: lane.open.micros, step });
    this.bytes += JSON.stringify(step).length + STEP_OVERHEAD_BYTES;
    lane.groups++;
    lane.open = undefined;
  }
}

/** Two writes to one stream in one instant read better as one. */
function join(first: Output, second: Output): Output | undefined {
  if (!first.bytes || !second.bytes || first.micros !== second.micros) return undefined;
  if (first.bytes.length + second.bytes.length > MAX_LISTED_WRITE_BYTES) return undefined;
  if (identityOf(first.step) !== identityOf(second.step)) return undefined;
  return { ...first, bytes: concatBytes([first.bytes, second.bytes]) };
}

export function timeOf(micros: number): string {
  return formatDuration(micros / 1000);
}

/** Puts each output after the steps of its time and before later ones. Neither list changes its order. */
export function interleave<Item extends { readonly micros: number }>(
  steps: readonly Item[],
  outputs: readonly Item[],
): Item[] {
  const merged: Item[] = [];
  let placed = 0;
  for (const step of steps) {
    for (let next = outputs[placed]; next && next.micros < step.micros; next = outputs[++placed]) {
      merged.push(next);
    }
    merged.push(step);
  }
  return merged.concat(outputs.slice(placed));
}
