import type { Clock } from "../../devices/clock.ts";
import { guestText } from "../../host-bindings/memory.ts";
import type { Param } from "../../host-bindings/params.ts";
import { toHex } from "../../support/bytes.ts";
import { shortened } from "../../support/text.ts";
import type { CallRecord } from "../events.ts";
import type { ResolvedImport } from "../load/link.ts";

/** How many calls the history keeps. It must be a power of two. */
const CAPACITY = 256;
const SHOWN_CHARACTERS = 60;
const SHOWN_BYTES = 12;
/** Copying a string's start costs more than keeping a string this short. */
const KEPT_CHARACTERS = 1024;

interface Named {
  readonly name: string;
}

/** Replaces a view of an app's memory once the app has ended. */
class BytesExcerpt {
  readonly length: number;
  readonly start: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.length = bytes.length;
    // A view is empty, and cannot be copied, once its memory has grown.
    this.start = bytes.length === 0 ? new Uint8Array() : bytes.slice(0, SHOWN_CHARACTERS + 1);
  }
}

/** Keeps only the start of an argument, since a string may be megabytes long. Returns the whole. */
export function keepText(values: unknown[], index: number, text: unknown): unknown {
  values[index] = typeof text === "string" ? shortened(text, KEPT_CHARACTERS) : text;
  return text;
}

export class CallEntry {
  micros = Number.NaN;
  caller: Named | undefined = undefined;
  resolved: ResolvedImport | undefined = undefined;
  /** The arguments, one for each parameter. The entry is reused, so there may be more. */
  values: unknown[] = [];
  /** False if a bad pointer kept the arguments from being decoded. */
  isDecoded = false;
  result: number | undefined = undefined;
  denied = false;

  /** Returns a copy that the history will not reuse. */
  copy(): CallEntry {
    return Object.assign(new CallEntry(), this, { values: [...this.values] });
  }

  /** Formats the call. Buffers show their present content, which is right only just after the call. */
  describe(withBytes = false): CallRecord {
    const { micros, resolved, values, result } = this;
    const { host, params = {} } = resolved?.binding ?? {};
    const shown = Object.entries(params).map(
      ([name, param], index) =>
        `${name}=${this.isDecoded ? show(values[index], param, withBytes) : "?"}`,
    );
    return {
      micros,
      app: this.caller?.name ?? "",
      name: resolved?.name ?? "",
      args: shown.join(", "),
      result: host?.result === "void" ? undefined : result,
      verdict: this.denied ? "denied" : "allowed",
    };
  }
}

/** A device's latest host calls. Entries are reused, and formatted only when someone asks. */
export class CallHistory {
  /** How many calls there have been. */
  count = 0;
  /** Called whenever the oldest entries are about to be reused. */
  onLap: (() => void) | undefined = undefined;
  private next = 0;
  private readonly entries: CallEntry[] = [];

  constructor(private readonly clock: Clock) {}

  get newest(): CallEntry {
    return this.entries[(this.next - 1) & (CAPACITY - 1)] as CallEntry;
  }

  add(caller: Named, resolved: ResolvedImport): CallEntry {
    const { next, entries } = this;
    if (next === 0) this.onLap?.();
    if (next === entries.length) entries.push(new CallEntry());
    const entry = entries[next] as CallEntry;
    this.next = (next + 1) & (CAPACITY - 1);
    this.count++;
    entry.micros = this.clock.micros;
    // Storing a reference costs a write barrier, and a busy app repeats its calls.
    if (entry.caller !== caller) entry.caller = caller;
    if (entry.resolved !== resolved) entry.resolved = resolved;
    entry.isDecoded = false;
    entry.result = undefined;
    entry.denied = false;
    return entry;
  }

  /** Drops every reference to an app that has ended, so that its memory can be freed. */
  release(caller: Named): void {
    const named = { name: caller.name };
    for (const entry of this.entries) {
      if (entry.caller === caller) entry.caller = named;
      entry.values = entry.values.map((value) =>
        value instanceof Uint8Array ? new BytesExcerpt(value) : value,
      );
    }
  }

  /** Visits the entries after the first `count` calls, as far back as they go, oldest first. */
  since(count: number, visit: (entry: CallEntry) => void): void {
    for (let at = Math.max(count, this.count - CAPACITY); at < this.count; at++) {
      visit(this.entries[at % CAPACITY] as CallEntry);
    }
  }

  /** Returns the latest calls, oldest first. */
  latest(count: number, caller?: Named): CallRecord[] {
    const inOrder = [...this.entries.slice(this.next), ...this.entries.slice(0, this.next)];
    const wanted = inOrder.filter((entry) => !caller || entry.caller === caller);
    return wanted.slice(Math.max(0, wanted.length - count)).map((entry) => entry.describe());
  }
}

function show(value: unknown, param: Param, withBytes: boolean): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "number") {
    return param.kind === "address" ? `0x${value.toString(16)}` : `${value}`;
  }
  const bytes = value instanceof Uint8Array ? new BytesExcerpt(value) : value;
  if (!(bytes instanceof BytesExcerpt)) return value === undefined ? "<bad pointer>" : "<…>";
  const { start, length } = bytes;
  if (param.kind === "string" && length > 0) return quoted(guestText(start));
  if (!withBytes || param.kind === "out" || length === 0) return `<${length} bytes>`;
  const hex = toHex(start.subarray(0, SHOWN_BYTES));
  return `<${length} bytes: ${hex}${length > SHOWN_BYTES ? "…" : ""}>`;
}

function quoted(text: string): string {
  return JSON.stringify(shortened(text, SHOWN_CHARACTERS));
}
