import { hash } from "node:crypto";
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
const MAX_UNDIGESTED = 32;

type Value = number | string | Uint8Array;

const NO_FITTING: Fitting = { begin: () => ({}) };

/** Watches the app of one name. The run needs `counters` too, unless it has coverage counters already. */
export class Witness implements Instrument {
  readonly counters: Instrument = {
    fit: (target) =>
      this.isFor(target)
        ? withCounters(target, (counter) => this.testimony.entered.add(counter))
        : NO_FITTING,
  };
  private testimony = blank();

  constructor(private readonly name: string) {}

  /** Returns what has been seen since it was last called. */
  take(): Testimony {
    const { testimony } = this;
    this.testimony = blank();
    return testimony;
  }

  fit(target: Target): Fitting {
    if (!this.isFor(target)) return NO_FITTING;
    return {
      begin: () => {
        this.testimony.blocks = blocksOf(target);
        return { watchCalls: (host) => this.watcherOf(host) };
      },
    };
  }

  private isFor({ app }: Target): boolean {
    return app.manifest.name === this.name;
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
        if (!isValue(given)) continue;
        const key = `${host.name} ${param} ${keyOf(given)}`;
        if (passed.has(key)) continue;
        if (argument.count++ >= MAX_VALUES) this.testimony.isCut = true;
        else passed.set(key, { kind, function: host.name, value: shown(kind, given) });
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

function isValue(given: unknown): given is Value {
  return typeof given === "number" || typeof given === "string" || given instanceof Uint8Array;
}

/** A short value stands for itself, since a digest costs more than most host calls do. */
function keyOf(value: Value): string {
  if (typeof value === "number") return String(value);
  if (value.length <= MAX_UNDIGESTED) return `=${typeof value === "string" ? value : value.join()}`;
  return hash("sha256", typeof value === "string" ? encodeName(value) : value, "base64");
}

function shown(kind: Passed["kind"], value: Value): string | number {
  if (typeof value === "number") return value;
  const text = textOf(typeof value === "string" ? encodeName(value) : value);
  return kind === "data" ? shortened(text, SHOWN_DATA) : text;
}
