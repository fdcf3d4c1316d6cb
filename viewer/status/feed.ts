import { printable, printableLines } from "../../support/text.ts";
import type { Line } from "../protocol.ts";

export const MAX_LINES = 500;
const MAX_CHARACTERS = 1000;

/** The newest lines of an endless stream. A reader keeps its own place, by `count`. */
export class Feed {
  /** How many lines there have been. */
  count = 0;
  /** The number of the first line that can still be read. */
  private start = 0;
  private readonly ring: Line[] = [];

  add(line: Line): void {
    const { text } = line;
    const cut = text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text;
    this.ring[this.count++ % MAX_LINES] = { ...line, text: cut };
  }

  clear(): void {
    this.start = this.count;
  }

  since(count: number): Line[] {
    const first = Math.max(count, this.start, this.count - MAX_LINES);
    return Array.from({ length: this.count - first }, (_, at) => {
      const line = this.ring[(first + at) % MAX_LINES] as Line;
      return { ...line, source: printable(line.source), text: printableLines(line.text) };
    });
  }
}
