/** A corpus on disk: a folder of ordinary scenarios, each named for a hash of its moves. */

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileError, writeFileAtomic } from "../../node/files.ts";
import { AkiraError } from "../../support/errors.ts";
import { readScenario } from "../format/load.ts";
import { formatScenario } from "../format/write.ts";
import type { Player } from "./player.ts";
import type { Steps } from "./results.ts";
import { movesIn, stepsOf } from "./sequence.ts";
import type { Start } from "./start.ts";

const EXTENSION = ".akira.yaml";
const COMMENT = "Kept by akira explore, for the code that it reaches.";

export class CorpusFolder {
  constructor(
    private readonly folder: string,
    private readonly start: Start,
  ) {}

  /** Makes the folder if need be, so that a bad path is known before the search. */
  async read(player: Player): Promise<Steps[]> {
    const { folder, start } = this;
    const before = start.scenario(folder, start.steps).steps;
    const sequences: Steps[] = [];
    for (const name of this.list()) {
      const file = join(folder, name);
      const moves = movesIn(before, readScenario(file).written.steps);
      for (const move of moves) {
        if (await player.accepts(move)) continue;
        throw new AkiraError(
          `${file} has a step that does not fit these apps: ${JSON.stringify(move).slice(0, 80)}`,
          "Remove the file, or give each app a corpus of its own.",
        );
      }
      sequences.push(moves);
    }
    return sequences;
  }

  /** Adds the sequences that the folder lacks. It never removes a file. */
  write(sequences: readonly Steps[]): void {
    const { folder, start } = this;
    for (const moves of sequences) {
      const steps = stepsOf(start.steps, moves);
      const hash = createHash("sha256").update(JSON.stringify(steps)).digest("hex").slice(0, 16);
      const file = join(folder, hash + EXTENSION);
      if (!existsSync(file))
        writeFileAtomic(file, formatScenario(start.scenario(folder, steps), COMMENT));
    }
  }

  private list(): string[] {
    try {
      mkdirSync(this.folder, { recursive: true });
      return readdirSync(this.folder)
        .filter((name) => name.endsWith(EXTENSION))
        .sort();
    } catch (error) {
      throw fileError("read", this.folder, error);
    }
  }
}
