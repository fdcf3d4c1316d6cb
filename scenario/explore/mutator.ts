import { pick } from "../../devices/draw.ts";
import type { Random } from "../../support/random.ts";
import type { WrittenStep } from "../format/write.ts";
import type { Comparison } from "./comparison-log.ts";
import type { Choice, Entry } from "./corpus.ts";
import type { DrawMoves } from "./moves.ts";
import type { Steps } from "./results.ts";
import { inputsOf, kindOf } from "./sequence.ts";
import { aimsOf, guessBytes, interpolate, replaceSeen, solveNumber } from "./solve.ts";
import { bytesIn, numbersIn } from "./step-values.ts";

const MOST_MOVES = 120;
/** How often a draw is repeated in the hope of one that fits. */
const RETRIES = 12;
/** How many inputs back from a comparison its cause is looked for. */
const REACH = { toSolve: 4, toRedraw: 12 };
const ENDINGS = ["\n", "\n", "\r\n", "\r", "", "\0", " 1\n"];

/** Makes new sequences from those in the corpus. A step that it has changed may be invalid. */
export class Mutator {
  constructor(
    private readonly random: Random,
    private readonly draw: DrawMoves,
    private readonly words: readonly string[],
  ) {}

  /** `other` is a second entry, to take moves from. */
  mutate(choice: Choice, other: Entry): Steps {
    const { random } = this;
    const { entry, nearest } = choice;
    let changed: Steps | undefined;
    if (nearest) changed = this.advance(choice, nearest);
    else if (random.below(2) === 0) changed = this.solveAny(entry);
    if (changed) return changed.slice(0, MOST_MOVES);
    changed = entry.moves;
    do changed = this.shuffle(changed, other.moves);
    while (random.below(3) === 0);
    return changed.slice(0, MOST_MOVES);
  }

  /** Works on one comparison. The moves after it can have had no part in it. */
  private advance({ entry, others = [] }: Choice, nearest: Comparison): Steps | undefined {
    const { random } = this;
    const moves = entry.moves.slice(0, nearest.move + 1);
    if (random.below(8) === 0) return undefined;
    const sample = random.below(3) === 0 ? pick(random, others) : undefined;
    const solved =
      (sample && interpolate({ moves, comparison: nearest }, sample)) ??
      (random.below(4) > 0 ? this.solve(moves, nearest, true) : undefined);
    if (solved) return solved;
    const inputs = inputsOf(moves);
    const [[last, model] = []] = inputs;
    const more = (): Steps =>
      Array.from({ length: 1 + random.below(3) }, () => this.drawLike(model)).flat();
    const way = random.below(4);
    if (way === 0 || last === undefined) return [...moves, ...more()];
    // The comparison may be the one that the last input failed.
    if (way === 1) return [...moves.slice(0, last), ...more()];
    // Or the app may keep its last few inputs, and compare them together.
    const [at = last, move] = pick(random, inputs.slice(0, REACH.toRedraw)) ?? [];
    return moves.toSpliced(at, 1, ...this.drawLike(move).slice(0, 1));
  }

  /** Prefers a comparison whose operand stands in an input as it is. */
  private solveAny({ moves, hints }: Entry): Steps | undefined {
    const { random } = this;
    const tries = random.below(3) === 0 ? 1 : RETRIES;
    for (let left = tries; left > 0; left--) {
      const hint = pick(random, pick(random, hints) ?? []);
      const solved = hint && this.solve(moves, hint, left === 1);
      if (solved) return solved;
    }
    return undefined;
  }

  /** Changes a value in one of the last inputs before the comparison. */
  private solve(moves: Steps, comparison: Comparison, mayGuess: boolean): Steps | undefined {
    const { random } = this;
    const inputs = inputsOf(moves.slice(0, comparison.move + 1)).slice(0, REACH.toSolve);
    const aims = aimsOf(random, comparison);
    // A small operand may stand in the bytes by chance, so a guess sometimes goes first.
    for (const [at, move] of mayGuess && random.below(2) === 0 ? [] : inputs) {
      for (const slot of bytesIn(move)) {
        for (const aim of aims) {
          const bytes = replaceSeen(random, slot.value, aim);
          if (bytes !== undefined) return moves.with(at, slot.with(bytes));
        }
      }
    }
    const [at, move] = (random.below(3) > 0 ? inputs[0] : pick(random, inputs)) ?? [];
    const [aim] = aims;
    if (!mayGuess || at === undefined || move === undefined || !aim) return undefined;
    const bytes = pick(random, bytesIn(move));
    if (bytes) return moves.with(at, bytes.with(guessBytes(random, bytes.value, aim)));
    const slot = pick(random, numbersIn(move));
    const value = slot && solveNumber(random, slot.value, aim);
    return slot && value !== undefined ? moves.with(at, slot.with(value)) : undefined;
  }

  /** Makes one change that takes no account of the code. */
  private shuffle(moves: Steps, others: Steps): Steps {
    const { random } = this;
    const at = random.below(moves.length);
    const move = moves[at];
    if (move === undefined) return this.drawLike();
    const length = 1 + random.below(Math.min(4, moves.length - at));
    const stretch = moves.slice(at, at + length);
    const ways = [
      () => [...moves, ...this.drawLike()],
      () => moves.toSpliced(at, 0, ...this.drawLike()),
      () => moves.toSpliced(at + 1, 0, ...this.drawLike(move)),
      () => moves.toSpliced(at, 1, ...this.drawLike(move).slice(0, 1)),
      () => moves.toSpliced(at, length),
      () =>
        moves.toSpliced(
          at,
          0,
          ...Array<Steps>(2 ** random.below(4))
            .fill(stretch)
            .flat(),
        ),
      () => [...moves.slice(0, at + 1), ...others.slice(random.below(others.length))],
      () => moves.with(at, this.reworded(move)),
    ];
    return pick(random, ways)?.() ?? moves;
  }

  /** Draws a move, of the model's kind if there is one, with any wait that follows it. */
  private drawLike(model?: WrittenStep): Steps {
    let drawn: Steps = [];
    for (let left = RETRIES; left > 0; left--) {
      drawn = this.draw(this.random, 1);
      const [move] = drawn;
      if (move !== undefined && (model === undefined || kindOf(move) === kindOf(model))) break;
    }
    return drawn.map((move) => (this.random.below(2) === 0 ? this.reworded(move, 0) : move));
  }

  /** Gives a move's bytes one of the app's own strings, or else cuts or stretches them. */
  private reworded(move: WrittenStep, way = this.random.below(4)): WrittenStep {
    const { random } = this;
    const slot = pick(random, bytesIn(move));
    if (!slot) return move;
    const { value } = slot;
    const word = pick(random, this.words) ?? "a";
    const at = random.below(value.length);
    const ways = [
      () => word + pick(random, ENDINGS),
      () => value.slice(0, at) + word + value.slice(at),
      () => value.slice(0, at) + value.slice(at + 1 + random.below(value.length - at)),
      () => value.slice(0, at) + value.charAt(at).repeat(2 ** random.below(8)) + value.slice(at),
    ];
    return slot.with(ways[way]?.() ?? value);
  }
}
