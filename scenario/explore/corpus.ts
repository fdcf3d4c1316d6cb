/** The sequences that are worth changing: each is the best yet at reaching something in the code. */

import type { Random } from "../../support/random.ts";
import { type Comparison, digitsApart, distanceOf } from "./comparison-log.ts";
import type { Observation } from "./observer.ts";
import type { Steps } from "./results.ts";

/** Counts up to this are told apart exactly, and greater ones by their power of two. */
const EXACT_COUNTS = 4;
const COUNT_CLASSES = 12;
/** Operands that match at a value under this are taken for a character or a state. */
const SMALL = 256;
/** An entry keeps the last few pairs of a site, where a loop that matches text has stopped. */
const HINTS = { ofASite: 4, sites: 128 };
/** Attention falls off with the tries since something was learned: to a quarter after this many. */
const PATIENCE = 24;
const MOST_SAMPLES = 4;
const [LESS, EQUAL, GREATER] = [1, 2, 4];

export interface Entry {
  readonly moves: Steps;
  /** The length of the moves as text. */
  readonly size: number;
  /** For each site, pairs that differed after some move. */
  readonly hints: readonly (readonly Comparison[])[];
  /** How many features and sites it is the best at. It is dropped at none. */
  claims: number;
  tries: number;
}

export interface Sample {
  readonly moves: Steps;
  readonly comparison: Comparison;
}

/** A comparison that has not yet come out in every way, and the run that came nearest to another. */
interface Frontier {
  entry: Entry;
  nearest: Comparison;
  distance: number;
  /** The outcomes that any run has had, as bits. */
  outcomes: number;
  readonly others: Sample[];
  tries: number;
}

/** What to change next. With `nearest`, the aim is to take that comparison further. */
export interface Choice {
  readonly entry: Entry;
  readonly nearest?: Comparison;
  /** The latest runs that came less near, to tell how the operands depend on an input. */
  readonly others?: readonly Sample[];
}

/** Its size is bounded by the code's, however long the search goes on. */
export class Corpus {
  readonly entries = new Set<Entry>();
  /** The shortest entry with each feature. */
  private readonly owners = new Map<number, Entry>();
  private readonly frontiers = new Map<number, Frontier>();

  /** Keeps the sequence if it is the best at anything. Returns whether it ran code that none had. */
  consider(moves: Steps, { counts, comparisons }: Observation): boolean {
    const hints: Comparison[][] = [];
    // One that is only shorter than another has nothing new to try.
    const entry: Entry = {
      moves,
      size: JSON.stringify(moves).length,
      hints,
      claims: 0,
      tries: 4 * PATIENCE,
    };
    let isNewCode = false;
    for (const [counter, count] of counts) {
      const first = 2 * counter * COUNT_CLASSES;
      if (this.claim(first, entry, 0)) isNewCode = true;
      this.claim(first + 2 * classOf(count), entry, PATIENCE);
    }
    for (const [site, pairs] of comparisons) {
      this.approach(2 * site, pairs, entry, distanceOf);
      this.approach(2 * site + 1, pairs, entry, digitsApart);
      for (const { a, b } of pairs) {
        const isSmallMatch = a === b && Number.isInteger(a) && Number(a) > 0 && Number(a) < SMALL;
        if (isSmallMatch) this.claim(2 * (site * SMALL + Number(a)) + 1, entry, 0);
      }
    }
    if (entry.claims === 0) return false;
    this.entries.add(entry);
    const differing = [...comparisons.values()]
      .map((pairs) => pairs.filter(({ a, b, move }) => a !== b && move >= 0).slice(-HINTS.ofASite))
      .filter((pairs) => pairs.length > 0);
    hints.push(...differing.slice(-HINTS.sites));
    return isNewCode;
  }

  choose(random: Random): Choice | undefined {
    const frontier =
      random.below(2) === 0 ? drawWeighted(random, this.frontiers.values(), promiseOf) : undefined;
    if (frontier) {
      frontier.tries++;
      return frontier;
    }
    const entry = drawWeighted(random, this.entries, attentionFor);
    if (entry) entry.tries++;
    return entry && { entry };
  }

  /** Returns whether the feature is new. The entry then counts as tried no more than `tries` times. */
  private claim(feature: number, entry: Entry, tries: number): boolean {
    const owner = this.owners.get(feature);
    if (owner && owner.size <= entry.size) return false;
    this.owners.set(feature, entry);
    entry.tries = Math.min(entry.tries, owner?.tries ?? tries);
    this.handOver(owner, entry);
    return !owner;
  }

  /** `key` names the site and the measure together. */
  private approach(
    key: number,
    pairs: readonly Comparison[],
    entry: Entry,
    measure: (pair: Comparison) => number | undefined,
  ): void {
    const known = this.frontiers.get(key);
    const { outcomes: before = 0, others = [] } = known ?? {};
    if (before === (LESS | EQUAL | GREATER)) return;
    let [outcomes, distance] = [before, Number.POSITIVE_INFINITY];
    let nearest: Comparison | undefined;
    for (const pair of pairs) {
      outcomes |= pair.a === pair.b ? EQUAL : pair.a < pair.b ? LESS : GREATER;
      const own = measure(pair) ?? distance;
      if (own < distance) [nearest, distance] = [pair, own];
    }
    if (!nearest) return;
    const isSmaller = known?.distance === distance && entry.size < known.entry.size;
    if (!known || distance < known.distance || isSmaller) {
      if (known && !isSmaller) addSample(others, known.entry, known.nearest);
      const tries = isSmaller ? known.tries : 0;
      this.frontiers.set(key, { entry, nearest, distance, outcomes, others, tries });
      this.handOver(known?.entry, entry);
      return;
    }
    known.outcomes = outcomes;
    if (distance > known.distance) addSample(others, entry, pairs.at(-1) ?? nearest);
    // The far side of a threshold may run no new code yet, as when it only sets a flag.
    if (outcomes !== before) this.claim(-1 - (8 * key + outcomes), entry, PATIENCE);
  }

  private handOver(from: Entry | undefined, to: Entry): void {
    to.claims++;
    if (from && --from.claims === 0) this.entries.delete(from);
  }
}

function addSample(samples: Sample[], { moves }: Entry, comparison: Comparison): void {
  if (comparison.move < 0 || samples.some((each) => each.comparison.a === comparison.a)) return;
  if (samples.push({ moves, comparison }) > MOST_SAMPLES) samples.shift();
}

function classOf(count: number): number {
  const grade =
    count <= EXACT_COUNTS ? count : EXACT_COUNTS + Math.ceil(Math.log2(count / EXACT_COUNTS));
  return Math.min(grade, COUNT_CLASSES - 1);
}

function attentionFor({ tries }: { tries: number }): number {
  return 1 / (PATIENCE + tries) ** 2;
}

/** A comparison that no move has brought nearer may not depend on any input. */
function promiseOf(frontier: Frontier): number {
  const { outcomes, nearest } = frontier;
  if (outcomes === (LESS | EQUAL | GREATER)) return 0;
  return attentionFor(frontier) / (nearest.move < 0 ? 16 : 1) / (outcomes & EQUAL ? 4 : 1);
}

function drawWeighted<Item>(
  random: Random,
  items: Iterable<Item>,
  weightOf: (item: Item) => number,
): Item | undefined {
  let [chosen, total]: [Item | undefined, number] = [undefined, 0];
  for (const item of items) {
    const weight = weightOf(item);
    total += weight;
    if (random.next() * total < weight) chosen = item;
  }
  return chosen;
}
