import { keepRecent } from "../../devices/sim/recent.ts";
import { formatTime } from "../../runtime/explain.ts";
import { equalBytes } from "../../support/bytes.ts";
import { EVENTS_SHOWN, showBytes, showValue } from "../wording.ts";
import { type Group, instantsOf, OutputHash } from "./groups.ts";
import { identityOf, type Output, sizeOf, writtenStepOf } from "./outputs.ts";
import type { RecordedStep, Recording } from "./recording.ts";
import { timeOf } from "./transcript.ts";

/** When two long texts differ, this much of their common start is shown. */
const CONTEXT_CHARACTERS = 60;

export interface Difference {
  readonly kind: "early" | "late" | "extra" | "missing" | "different";
  /** When the run first differed from the recording. */
  readonly micros: number;
  readonly line: number;
  readonly expected: string;
  readonly seen: string;
  /** The last outputs that agreed. */
  readonly before: readonly Output[];
}

/** What should come at one time: a listed output, or one instant of a group. */
interface Due {
  readonly line: number;
  readonly micros: number;
  readonly size: number;
  readonly output?: Output;
  readonly group?: Group;
  /** This is the group's last instant. */
  readonly isLast?: boolean;
}

/** Compares one lane's outputs with the recording as they come, up to the first difference. */
export class Comparison {
  /** Every recorded output has come, and then more that the end of the recording may have hidden. */
  hasGoneOn = false;
  private difference?: Difference;
  private readonly dues: Generator<Due, undefined>;
  private due?: Due;
  /** How much of `due` has come. */
  private used = 0;
  private hash = new OutputHash();
  private readonly agreed: Output[] = [];

  constructor(
    private readonly recording: Recording,
    steps: readonly RecordedStep[],
  ) {
    this.dues = this.duesOf(steps);
    this.due = this.dues.next().value;
  }

  /** The latest time at which the next output may come, if one is still due. */
  get deadline(): number | undefined {
    return this.due && this.due.micros + this.recording.tolerance;
  }

  /** When the first difference was, if one has been seen. An output that is overdue may yet come late. */
  get differedAt(): number | undefined {
    return this.difference?.micros;
  }

  /** Whether what is still to come can no longer show a difference at or before that time. */
  isSettledBy(micros: number): boolean {
    const since = this.due?.group?.micros ?? this.due?.micros ?? Number.POSITIVE_INFINITY;
    return this.difference !== undefined || since > micros;
  }

  /** Returns the first difference, given that every output up to `now` has been added. */
  differenceBy(now: number): Difference | undefined {
    const { due, deadline = Number.POSITIVE_INFINITY } = this;
    if (this.difference || !due || now < deadline) return this.difference;
    return this.describe("missing", due.micros, `nothing up to ${formatTime(now)}`);
  }

  add(output: Output): void {
    for (let offset = 0; !this.difference && offset < sizeOf(output); ) {
      const { due, used } = this;
      const rest = sliceOf(output, offset);
      if (!due) {
        if (this.isCovered(output.micros)) this.differ("extra", rest);
        else this.hasGoneOn = true;
        return;
      }
      const size = Math.min(due.size - used, sizeOf(rest));
      const piece = sliceOf(rest, 0, size);
      const isSame = !due.output || isSameOutput(sliceOf(due.output, used, size), piece);
      const lateness = output.micros - due.micros;
      const isOnTime = Math.abs(lateness) <= this.recording.tolerance;
      if (isSame && isOnTime) this.accept(due, piece);
      else if (isOnTime) this.differ("different", rest);
      else if (isSame && due.output) this.differ(lateness < 0 ? "early" : "late", rest);
      else this.differ(lateness < 0 ? "extra" : "missing", rest);
      offset += size;
    }
  }

  private *duesOf(steps: readonly RecordedStep[]): Generator<Due, undefined> {
    for (const step of steps) {
      const { line } = step;
      if ("output" in step) {
        yield { line, micros: step.output.micros, size: sizeOf(step.output), output: step.output };
        continue;
      }
      const { group } = step;
      const instants = instantsOf(group);
      if (!instants) {
        this.differInGroup(group, line, "the times of a group of outputs", "damaged ones");
        return;
      }
      for (const instant of instants) {
        yield { line, ...instant, group, isLast: instant === instants.at(-1) };
      }
    }
  }

  private differInGroup({ micros }: Group, line: number, expected: string, seen: string): void {
    this.difference ??= { kind: "different", micros, line, expected, seen, before: [] };
  }

  /**
   * Whether the recording covers this time. Near its end, an output may be one that the recorded run
   * was about to make.
   */
  private isCovered(micros: number): boolean {
    const { until, tolerance, ended } = this.recording;
    return ended ? micros <= until : micros < until - tolerance;
  }

  private accept(due: Due, piece: Output): void {
    if (due.output) keepRecent(this.agreed, piece, EVENTS_SHOWN);
    else this.hash.add(piece);
    this.used += sizeOf(piece);
    if (this.used < due.size) return;
    const closed = due.isLast ? due.group : undefined;
    if (closed && closed.checksum !== this.hash.digest()) {
      const { micros } = closed;
      const expected = `the outputs recorded from ${formatTime(micros)} to ${formatTime(due.micros)}`;
      this.differInGroup(closed, due.line, expected, "others, at the same times");
    }
    if (closed) [this.hash, this.agreed.length] = [new OutputHash(), 0];
    [this.due, this.used] = [this.dues.next().value, 0];
  }

  private differ(kind: Difference["kind"], output: Output): void {
    const { due } = this;
    const wanted = due?.output && sliceOf(due.output, this.used);
    const from = kind === "different" && wanted ? sharedStart(wanted, output) : 0;
    const off = Math.abs(output.micros - (due?.micros ?? 0));
    const by = kind === "early" || kind === "late" ? `, ${timeOf(off)} ${kind}` : "";
    const micros = Math.min(output.micros, due?.micros ?? output.micros);
    this.difference = this.describe(kind, micros, showOutput(output, from) + by, from);
  }

  private describe(kind: Difference["kind"], micros: number, seen: string, from = 0): Difference {
    const { due, recording } = this;
    const next = due?.output
      ? showOutput(sliceOf(due.output, this.used), from)
      : due && `an output at ${formatTime(due.micros)}`;
    const expected = !next
      ? `nothing more up to ${formatTime(recording.until)}`
      : kind === "extra"
        ? `nothing before ${next}`
        : next;
    const line = due?.line ?? recording.line;
    return { kind, micros, line, expected, seen, before: [...this.agreed] };
  }
}

function sliceOf(output: Output, offset: number, size = Number.POSITIVE_INFINITY): Output {
  return output.bytes ? { ...output, bytes: output.bytes.subarray(offset, offset + size) } : output;
}

function isSameOutput(first: Output, second: Output): boolean {
  if (identityOf(first.step) !== identityOf(second.step)) return false;
  return first.bytes && second.bytes
    ? equalBytes(first.bytes, second.bytes)
    : first.bytes === second.bytes;
}

/**
 * Returns how much to leave out at the start of both outputs, so that their first difference is in
 * view.
 */
function sharedStart(first: Output, second: Output): number {
  const [a, b] =
    first.bytes && second.bytes ? [first.bytes, second.bytes] : [wordsOf(first), wordsOf(second)];
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return shared > 1.5 * CONTEXT_CHARACTERS ? shared - CONTEXT_CHARACTERS : 0;
}

function wordsOf(output: Output): string {
  const parts = Object.entries(writtenStepOf(output)).flatMap(([key, value]) => {
    if (value === undefined) return [];
    if (key !== "expect-event") return `${key.replace("expect-", "")} ${JSON.stringify(value)}`;
    const { type, ...fields } = value as Record<string, unknown>;
    return `${type} ${JSON.stringify(fields)}`;
  });
  return parts.join(", ");
}

/** Formats an output. `from` is how many bytes or characters to leave out at the start. */
export function showOutput(output: Output, from = 0): string {
  const { bytes, kind, step, micros } = output;
  const skipped = from > 0 ? "…" : "";
  const words = bytes
    ? `${kind} ${showValue(step[`expect-${kind}`])} ${skipped}${showBytes(bytes.subarray(from))}`
    : skipped +
      wordsOf(output)
        .slice(from)
        .replace(/^(.{200}).+/s, "$1…");
  return `${words} at ${formatTime(micros)}`;
}
