const MAX_LINES = 100_000;
const MAX_CHARACTERS = 2 ** 23;

/** A device's latest log lines, and how far they have been searched. */
export class LogBook {
  lines: string[] = [];
  private characters = 0;
  private dropped = 0;
  /** Lines before this have been matched already, or passed over by a later match. */
  private cursor = 0;

  constructor(private readonly maxLines = MAX_LINES) {}

  add(line: string): void {
    this.lines.push(line);
    this.characters += line.length;
    if (this.lines.length > this.maxLines || this.characters > MAX_CHARACTERS) this.dropOlderHalf();
  }

  /** Makes a search that finds the next matching line, and looks at no line twice. */
  search(pattern: string | RegExp): () => string | undefined {
    let seen = this.dropped + this.cursor;
    return () => {
      for (let index = Math.max(0, seen - this.dropped); index < this.lines.length; index++) {
        const line = this.lines[index] ?? "";
        if (typeof pattern === "string" ? !line.includes(pattern) : line.search(pattern) < 0) {
          continue;
        }
        this.cursor = index + 1;
        return line;
      }
      seen = this.dropped + this.lines.length;
      return undefined;
    };
  }

  private dropOlderHalf(): void {
    const count = Math.ceil(this.lines.length / 2);
    this.lines = this.lines.slice(count);
    this.characters = this.lines.reduce((sum, line) => sum + line.length, 0);
    this.cursor = Math.max(0, this.cursor - count);
    this.dropped += count;
  }
}
