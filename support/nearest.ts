import { libraries } from "#libraries";

const MAX_WORD_LENGTH = 100;

/** Returns the candidate that `word` is probably a misspelling of, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_WORD_LENGTH) return undefined;
  const written = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const abbreviates = written.length > 2 && known.startsWith(written);
    const edits = Math.min(
      libraries.editDistance(written, known),
      abbreviates ? 2 : Number.POSITIVE_INFINITY,
    );
    if (edits < bestDistance && edits < Math.max(written.length, known.length)) {
      [best, bestDistance] = [candidate, edits];
    }
  }
  return best;
}

/** Returns a remedy for an unknown word: the nearest spelling, or else the choices. */
export function suggest(word: string, candidates: Iterable<string>): string {
  const choices = [...candidates];
  const match = nearest(word, choices);
  return match === undefined ? `Choose from: ${choices.join(", ")}.` : `Did you mean '${match}'?`;
}
