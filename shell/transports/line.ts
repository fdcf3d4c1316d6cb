import { maxLineBytes } from "../shell.ts";

const lastCharacter = (text: string): string => /.$/su.exec(text)?.[0] ?? "";
const firstCharacter = (text: string): string => /^./su.exec(text)?.[0] ?? "";

/** The line being typed, on either side of the cursor. */
export class Line {
  before = "";
  after = "";
  /** How many steps back in the history the line is. `draft` is what was typed before the first step. */
  private recalled = 0;
  private draft = "";

  constructor(private readonly history: readonly string[]) {}

  get text(): string {
    return this.before + this.after;
  }

  /** Inserts text at the cursor. As on the device, what does not fit is dropped. */
  insert(text: string): void {
    for (const character of text) {
      if (Buffer.byteLength(this.text + character) <= maxLineBytes(this.text)) {
        this.before += character;
      }
    }
  }

  take(): string {
    const { text } = this;
    [this.before, this.after, this.recalled] = ["", "", 0];
    return text;
  }

  /** Keys are named as `node:readline` names them, after `C-` for Ctrl or `M-` for Alt. */
  edit(key: string): void {
    const { before, after, text } = this;
    const left = before.length - lastCharacter(before).length;
    const right = before.length + firstCharacter(after).length;
    const wordStart = before.replace(/\S*\s*$/, "").length;
    const wordEnd = text.length - after.replace(/^\s*\S*/, "").length;
    const is = (...names: string[]): boolean => names.includes(key);
    if (is("left", "C-b")) this.cut(left, left);
    else if (is("right", "C-f")) this.cut(right, right);
    else if (is("home", "C-a")) this.cut(0, 0);
    else if (is("end", "C-e")) this.cut(text.length, text.length);
    else if (is("M-b", "C-left")) this.cut(wordStart, wordStart);
    else if (is("M-f", "C-right")) this.cut(wordEnd, wordEnd);
    else if (is("backspace")) this.cut(left, before.length);
    else if (is("delete", "C-d")) this.cut(before.length, right);
    else if (is("C-w")) this.cut(wordStart, before.length);
    else if (is("C-k")) this.cut(before.length, text.length);
    else if (is("C-u")) this.cut(0, text.length);
    else if (is("up", "C-p")) this.recall(this.recalled + 1);
    else if (is("down", "C-n")) this.recall(this.recalled - 1);
  }

  /** Removes this range of the line, and leaves the cursor in its place. */
  private cut(from: number, to: number): void {
    const { text } = this;
    [this.before, this.after] = [text.slice(0, from), text.slice(to)];
  }

  private recall(steps: number): void {
    if (steps < 0 || steps > this.history.length) return;
    if (this.recalled === 0) this.draft = this.text;
    this.recalled = steps;
    [this.before, this.after] = [this.history[this.history.length - steps] ?? this.draft, ""];
  }
}
