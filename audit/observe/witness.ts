import { createHash } from "node:crypto";
import type { Need } from "../../capabilities/grant.ts";
import { type HostFunction, type NamedKind, namedKindOf } from "../../host-bindings/define.ts";
import { mapOf, withCounters } from "../../runtime/coverage/counters.ts";
import type { CallWatcher, Fitting, Instrument, Target } from "../../runtime/instrument.ts";
import { encodeName } from "../../support/byte-names.ts";
import { shortened } from "../../support/text.ts";
import { textOf } from "../code/constants.ts";

/** A value that a run passed to a host function. `data` is what it sent, or left for another app. */
export interface Passed {
  readonly kind: NamedKind | "data";
  readonly function: string;
  /** Of data, only the start. */
  readonly value: string | number;
  readonly steps?: readonly string[];
}

/** What one app did in one run. */
export interface Testimony {
  /** By a key that stands for the whole value. */
  readonly passed: Map<string, Passed>;
  /** What its calls needed by their arguments. */
  readonly exercised: Set<Need>;
  /** The coverage counters that rose, and those of them all that stand for a run of straight code. */
  readonly entered: Set<number>;
  blocks: ReadonlySet<number>;
  /** An argument had more values than are kept. */
  isCut: boolean;
}

/** For each argument of each function. */
const MAX_VALUES = 4096;
const SHOWN_DATA = 48;

/** Watches the app of one name. */
export class Witness implements Instrument {
  private testimony = blank();

  constructor(private readonly name: string) {}

  /** Returns what has been seen since it was last called. */
  take(): Testimony {
    const { testimony } = this;
    this.testimony = blank();
    return testimony;
  }

  fit(target: Target): Fitting {
    if (target.app.manifest.name !== this.name) return { begin: () => ({}) };
    const counters = withCounters(target, (counter) => this.testimony.entered.add(counter));
    return {
      ...counters,
      begin: (run) => {
        this.testimony.blocks = blocksOf(target);
        return { ...counters.begin(run), watchCalls: (host) => this.watcherOf(host) };
      },
    };
  }

  private watcherOf(host: HostFunction): CallWatcher | undefined {
    const { roles = {}, needs, needsInstead } = host;
    const watched = Object.keys(host.params).flatMap((param) => {
      const isData = roles[param] === "sink" || roles[param] === "handover";
      const kind = isData ? "data" : namedKindOf(host, param);
      return kind ? { param, kind: kind as Passed["kind"], count: 0 } : [];
    });
    if (watched.length === 0) return undefined;
    const instead = needsInstead ? [needsInstead.capability] : needs;
    return ({ app }, args) => {
      const { passed, exercised } = this.testimony;
      if (needsInstead)
        exercised.add(needsInstead.when(Number(args[needsInstead.param])) ? instead : needs);
      for (const argument of watched) {
        const { param, kind } = argument;
        // A bare address has its length in `len`. A socket's ring has none, and is not read.
        const given =
          host.params[param]?.kind === "address"
            ? app.memory.trySpan(Number(args[param]), Number(args.len ?? 0))
            : args[param];
        const whole = typeof given === "string" ? encodeName(given) : given;
        if (typeof whole !== "number" && !(whole instanceof Uint8Array)) continue;
        const key = `${host.name} ${param} ${typeof whole === "number" ? whole : digestOf(whole)}`;
        if (passed.has(key)) continue;
        if (argument.count++ >= MAX_VALUES) this.testimony.isCut = true;
        else passed.set(key, { kind, function: host.name, value: shown(kind, whole) });
      }
    };
  }
}

const blocksByModule = new WeakMap<WebAssembly.Module, ReadonlySet<number>>();

function blocksOf(target: Target): ReadonlySet<number> {
  const blocks =
    blocksByModule.get(target.guest) ??
    new Set(mapOf(target).spans.map(([, , counter]) => counter));
  blocksByModule.set(target.guest, blocks);
  return blocks;
}

function blank(): Testimony {
  return {
    passed: new Map(),
    exercised: new Set(),
    entered: new Set(),
    blocks: new Set(),
    isCut: false,
  };
}

function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("base64");
}

function shown(kind: Passed["kind"], whole: number | Uint8Array): string | number {
  if (typeof whole === "number") return whole;
  return kind === "data" ? shortened(textOf(whole), SHOWN_DATA) : textOf(whole);
}
