import type { Clock } from "../../devices/clock.ts";
import { decodeUtf8 } from "../../host-bindings/memory.ts";
import type { Param } from "../../host-bindings/params.ts";
import type { CallRecord } from "../events.ts";
import type { Link } from "../load/link.ts";

/** A power of two. */
const CAPACITY = 256;
const SHOWN_CHARACTERS = 60;
const SHOWN_BYTES = 12;

interface Caller {
  readonly name: string;
}

export class CallEntry {
  micros = 0;
  caller: Caller | undefined = undefined;
  link: Link | undefined = undefined;
  /** Undefined if a bad pointer kept them from being decoded, or if they are in `numbers`. */
  args: Readonly<Record<string, unknown>> | undefined = undefined;
  /** The arguments of a deferrable call, which so needs to allocate nothing. */
  readonly numbers = [0, 0, 0, 0, 0, 0, 0, 0];
  result: number | undefined = undefined;
  denied = false;

  /** Buffers show what they hold now, which is right only just after the call. */
  describe(withBytes = false): CallRecord {
    const { micros, link, args, result } = this;
    const { host, params = {} } = link?.binding ?? {};
    const shown = Object.entries(params).map(([name, param], index) => {
      if (args) return `${name}=${show(args[name], param, withBytes)}`;
      return `${name}=${host?.deferrable ? this.numbers[index] : "?"}`;
    });
    return {
      micros,
      app: this.caller?.name ?? "",
      name: link?.name ?? "",
      args: shown.join(", "),
      result: host?.result === "void" ? undefined : result,
      verdict: this.denied ? "denied" : "allowed",
    };
  }
}

/** A device's latest host calls. Entries are reused, and put into words only when someone asks. */
export class CallHistory {
  /** Calls so far. */
  count = 0;
  /** Called whenever the oldest entries are about to be reused. */
  onLap: (() => void) | undefined = undefined;
  private next = 0;
  private readonly entries = Array.from({ length: CAPACITY }, () => new CallEntry());

  constructor(private readonly clock: Clock) {}

  add(caller: Caller, link: Link): CallEntry {
    if (this.next === 0) this.onLap?.();
    const entry = this.entries[this.next] as CallEntry;
    this.next = (this.next + 1) & (CAPACITY - 1);
    this.count++;
    entry.micros = this.clock.micros;
    // Storing a reference costs a write barrier, and a busy app repeats its calls.
    if (entry.caller !== caller) entry.caller = caller;
    if (entry.link !== link) entry.link = link;
    entry.args = undefined;
    entry.result = undefined;
    entry.denied = false;
    return entry;
  }

  /** Visits the entries after the first `count` calls, as far back as they go, oldest first. */
  since(count: number, visit: (entry: CallEntry) => void): void {
    for (let at = Math.max(count, this.count - CAPACITY); at < this.count; at++) {
      visit(this.entries[at % CAPACITY] as CallEntry);
    }
  }

  /** Oldest first. */
  latest(count: number, caller?: Caller): CallRecord[] {
    const inOrder = [...this.entries.slice(this.next), ...this.entries.slice(0, this.next)];
    const wanted = inOrder.filter((entry) => entry.caller && (!caller || entry.caller === caller));
    return wanted.slice(Math.max(0, wanted.length - count)).map((entry) => entry.describe());
  }
}

function show(value: unknown, param: Param, withBytes: boolean): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "number") {
    return param.kind === "address" ? `0x${value.toString(16)}` : `${value}`;
  }
  if (!(value instanceof Uint8Array)) return value === undefined ? "<bad pointer>" : "<…>";
  if (param.kind === "string" && value.length > 0) {
    return quoted(decodeUtf8(value.subarray(0, SHOWN_CHARACTERS + 1)));
  }
  if (!withBytes || param.kind === "out" || value.length === 0) return `<${value.length} bytes>`;
  const hex = Buffer.from(value.slice(0, SHOWN_BYTES)).toString("hex");
  return `<${value.length} bytes: ${hex}${value.length > SHOWN_BYTES ? "…" : ""}>`;
}

function quoted(text: string): string {
  return JSON.stringify(
    text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text,
  );
}
