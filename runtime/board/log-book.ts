const MAX_LINES = 100_000;
const MAX_CHARACTERS = 2 ** 23;

/** A search for the next matching line. It sees each new line before the line can be dropped. */
export interface LogSearch {
  readonly line: string | undefined;
  /** How many lines had been dropped, unsearched, before the search began. */
  readonly missed: number;
  end(): void;
}

/** A device's latest log lines, and how far they have been searched. */
export class LogBook {
  lines: string[] = [];
  private characters = 0;
  private dropped = 0;
  /** How many lines, dropped ones included, have been matched or passed over by a later match. */
  private cursor = 0;
  /** A callback for each open search. It takes a line and the line's number from 0. */
  private readonly searches = new Set<(line: string, number: number) => void>();

  constructor(private readonly maxLines = MAX_LINES) {}

  add(line: string): void {
    for (const look of this.searches) look(line, this.dropped + this.lines.length);
    this.lines.push(line);
    this.characters += line.length;
    if (this.lines.length > this.maxLines || this.characters > MAX_CHARACTERS) this.dropOlderHalf();
  }

  search(pattern: string | RegExp): LogSearch {
    const look = (line: string, number: number): void => {
      if (typeof pattern === "string" ? !line.includes(pattern) : line.search(pattern) < 0) return;
      search.line = line;
      search.end();
      this.cursor = number + 1;
    };
    const search = {
      line: undefined as string | undefined,
      missed: Math.max(0, this.dropped - this.cursor),
      end: () => void this.searches.delete(look),
    };
    this.searches.add(look);
    const first = Math.max(0, this.cursor - this.dropped);
    for (let index = first; index < this.lines.length && search.line === undefined; index++) {
      look(this.lines[index] ?? "", this.dropped + index);
    }
    return search;
  }

  private dropOlderHalf(): void {
    const count = Math.ceil(this.lines.length / 2);
    this.lines = this.lines.slice(count);
    this.characters = this.lines.reduce((sum, line) => sum + line.length, 0);
    this.dropped += count;
  }
}
