import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { coreOf } from "../../runtime/load/core.ts";
import type { Random } from "../../support/random.ts";
import { Corpus } from "./corpus.ts";
import { type DrawMoves, movesFor } from "./moves.ts";
import { Mutator } from "./mutator.ts";
import { hasHung } from "./oracles.ts";
import type { Player } from "./player.ts";
import type { Steps } from "./results.ts";
import type { Played } from "./trial.ts";
import { wordsIn } from "./words.ts";

const MOST_FRESH_MOVES = 60;
/** One sequence in this many is drawn afresh, and the rest are changed copies of those in the corpus. */
const FRESH_EVERY = 8;

/** Chooses each sequence from what the runs before it have shown. */
export class Guide {
  readonly corpus = new Corpus();
  /** The names of the functions that the apps import. */
  readonly imports: readonly string[];
  private readonly draw: DrawMoves;
  private readonly mutator: Mutator;
  /** The places whose call has been made to fail, or is queued to. */
  private readonly failedSites = new Set<number>();
  private drawn = 0;

  /** `queue` holds sequences to try before any others. */
  constructor(
    private readonly player: Player,
    private readonly random: Random,
    private readonly queue: Steps[],
  ) {
    const { apps, installed = [], hardware = DEFAULT_HARDWARE } = player.board;
    const cores = [...apps, ...installed].map(coreOf);
    const words = wordsIn(cores.map(({ module }) => module));
    const hosts = [...player.ids.targets.values()].flatMap(({ imports }) =>
      imports.flatMap(({ binding }) => binding?.host ?? []),
    );
    this.imports = cores.flatMap(({ imports }) => imports.map(({ name }) => name));
    this.draw = movesFor(this.imports, hosts, hardware, words);
    this.mutator = new Mutator(random, this.draw, words);
  }

  async next(): Promise<Steps> {
    const { random, corpus } = this;
    const queued = this.queue.shift();
    if (queued) return queued;
    const isFresh = ++this.drawn % FRESH_EVERY === 0 || corpus.entries.size < 2;
    const choice = isFresh ? undefined : corpus.choose(random);
    // Short sequences first: they are quick, and what they find is nearly shrunk already.
    const most = Math.min(MOST_FRESH_MOVES, 4 + this.drawn);
    if (!choice) return this.draw(random, 1 + random.below(1 + random.below(most)));
    const other = [...corpus.entries][random.below(corpus.entries.size)] ?? choice.entry;
    const known = new Set([...choice.entry.moves, ...other.moves]);
    const moves = [];
    for (const move of this.mutator.mutate(choice, other))
      if (known.has(move) || (await this.player.accepts(move))) moves.push(move);
    return moves;
  }

  /** Returns whether the run reached code that none had. One that trapped or hung teaches nothing. */
  learn(tried: Steps, { passed, report, observation }: Played): boolean {
    if (hasHung(report) || report.trap) return false;
    // The board has refused the last move, as it does data for a socket that is not open.
    const moves = passed ? tried : tried.slice(0, Math.max(0, observation.lastMove));
    for (const [site, { name, ordinal }] of observation.fallible) {
      // A second fault for a function would take the place of the first.
      if (this.failedSites.has(site) || JSON.stringify(moves).includes(`"${name}":`)) continue;
      this.failedSites.add(site);
      this.queue.push([{ fault: { call: { [name]: ordinal } } }, ...moves]);
    }
    return this.corpus.consider(moves, observation);
  }
}
