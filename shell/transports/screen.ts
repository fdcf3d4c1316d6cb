import type { Writable } from "node:stream";
import type { Tone } from "../tone.ts";

/** Zephyr's colours. */
const COLOURS = { prompt: 32, error: 31, warning: 33 } as const;

/** What Zephyr assumes of a serial terminal. */
const DEFAULT_COLUMNS = 80;

const WIDE = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/gu;

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/\p{Mn}/gu, "").replace(WIDE, "  ")].length;
}

/** A VT100 with a prompt on its last line. Output is gathered, and written in one piece. */
export class Screen {
  private pending = "";
  /** The input that is shown after the prompt. Undefined while there is no prompt. */
  private shown: { text: string; cursor: number } | undefined;

  constructor(
    private readonly output: Writable & { columns?: number },
    private readonly prompt: string,
    private readonly hasColour: () => boolean,
  ) {}

  get hasPrompt(): boolean {
    return this.shown !== undefined;
  }

  private get columns(): number {
    return this.output.columns || DEFAULT_COLUMNS;
  }

  /** Shows the prompt and this input. Plain typing comes out as a plain echo. */
  showInput(before: string, after: string): void {
    const origin = widthOf(this.prompt);
    if (!this.shown) this.write(this.painted("prompt", this.prompt));
    const old = this.shown ?? { text: "", cursor: origin };
    const text = before + after;
    const cursor = origin + widthOf(before);
    this.shown = { text, cursor };
    if (text === old.text) {
      this.move(old.cursor, cursor);
      return;
    }
    const kept = text.startsWith(old.text) ? old.text : "";
    const end = origin + widthOf(text);
    this.move(old.cursor, origin + widthOf(kept));
    if (kept !== old.text) this.write("\x1b[J");
    // A terminal holds the cursor in its last column until the next character comes.
    this.write(text.slice(kept.length) + (end % this.columns === 0 ? "\r\n" : ""));
    this.move(end, cursor);
  }

  /** Leaves the input on the screen, and moves the cursor to the line below. */
  endInput(): void {
    const { text = "" } = this.shown ?? {};
    this.showInput(text, "");
    if (!this.shown || this.shown.cursor % this.columns !== 0) this.write("\r\n");
    this.shown = undefined;
  }

  eraseInput(): void {
    if (!this.shown) return;
    this.move(this.shown.cursor, 0);
    this.write("\x1b[J");
    this.shown = undefined;
  }

  printLine(text: string, tone: Tone): void {
    this.write(`${tone === "normal" ? text : this.painted(tone, text)}\r\n`);
  }

  clear(): void {
    this.write("\x1b[H\x1b[2J");
    this.shown = undefined;
  }

  flush(): void {
    if (this.pending !== "" && this.output.writable) this.output.write(this.pending);
    this.pending = "";
  }

  private write(text: string): void {
    if (this.pending === "") process.nextTick(() => this.flush());
    this.pending += text;
  }

  /** Moves the cursor between two offsets, counted from the start of the prompt. */
  private move(from: number, to: number): void {
    const { columns } = this;
    const rows = Math.floor(to / columns) - Math.floor(from / columns);
    const across = (to % columns) - (from % columns);
    if (rows !== 0) this.write(`\x1b[${Math.abs(rows)}${rows < 0 ? "A" : "B"}`);
    if (across !== 0) this.write(`\x1b[${Math.abs(across)}${across < 0 ? "D" : "C"}`);
  }

  private painted(colour: keyof typeof COLOURS, text: string): string {
    return this.hasColour() ? `\x1b[1;${COLOURS[colour]}m${text}\x1b[m` : text;
  }
}
