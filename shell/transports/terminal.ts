import { emitKeypressEvents, type Key } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { printable } from "../../support/text.ts";
import type { Shell } from "../shell.ts";
import type { Tone } from "../tone.ts";
import { commonStart, completions } from "./completion.ts";
import { Line } from "./line.ts";
import { Screen } from "./screen.ts";
import type { Transport } from "./transport.ts";

/** Past this much unread output the log is dropped, as on a line that nobody listens to. */
const MAX_UNREAD_BYTES = 64 * 1024;
/** Past this many keys typed ahead, the input waits. */
const MAX_WAITING_KEYS = 4096;

export interface TerminalOptions {
  /** This is the user's own terminal, where Ctrl-C or Ctrl-D at an empty prompt quits. */
  readonly local?: boolean;
}

/** The shell as a board's serial line has it: echo, editing, history, completion, CR LF. */
export class Terminal implements Transport {
  readonly finished: Transport["finished"];
  private readonly screen: Screen;
  private readonly line: Line;
  private readonly keys: Key[] = [];
  private lastKey: string | undefined;
  private working = false;
  private inputEnded = false;
  private running: AbortController | undefined;
  private finish: (how: Awaited<Transport["finished"]> | Promise<never>) => void = () => undefined;

  constructor(
    private readonly shell: Shell,
    private readonly input: Readable,
    private readonly output: Writable,
    private readonly options: TerminalOptions = {},
  ) {
    const { session } = shell;
    this.screen = new Screen(output, shell.prompt, () => session.colours);
    this.line = new Line(session.history);
    session.clearScreen = () => this.screen.clear();
    const stopLog = shell.onLog((text, tone) => this.log(text, tone));
    this.finished = new Promise<Awaited<Transport["finished"]>>((resolve) => {
      this.finish = resolve;
    }).finally(stopLog);
    emitKeypressEvents(input);
    input.on("keypress", (_: unknown, key: Key) => this.receive(key));
    for (const event of ["end", "close"]) input.on(event, () => this.endInput());
    this.draw();
  }

  interject(write: () => void): void {
    this.aboveInput(() => {
      this.screen.flush();
      write();
    });
  }

  private log(text: string, tone: Tone): void {
    if (this.output.writableLength < MAX_UNREAD_BYTES) {
      this.aboveInput(() => this.screen.printLine(text, tone));
    }
  }

  private aboveInput(write: () => void): void {
    const { hasPrompt } = this.screen;
    this.screen.eraseInput();
    write();
    if (hasPrompt) this.draw();
  }

  private draw(): void {
    if (this.shell.session.echo) this.screen.showInput(this.line.before, this.line.after);
    else this.screen.showInput("", "");
  }

  private receive(key: Key): void {
    // CR LF is one end of line.
    const isSecondHalf = key.name === "enter" && this.lastKey === "return";
    this.lastKey = key.name;
    if (isSecondHalf) return;
    if (this.running && nameOf(key) === "C-c") this.running.abort();
    else if (this.keys.push(key) > MAX_WAITING_KEYS) this.input.pause();
    void this.work();
  }

  private endInput(): void {
    this.inputEnded = true;
    void this.work();
  }

  private async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    try {
      while (this.keys.length > 0) {
        for (const key of this.keys.splice(0)) await this.press(key);
        this.input.resume();
      }
      if (this.inputEnded) this.leave("ended");
    } catch (error) {
      this.finish(Promise.reject(error));
    }
    this.working = false;
  }

  private async press(key: Key): Promise<void> {
    const { line, screen } = this;
    const [name, typed] = [nameOf(key), key.sequence ?? ""];
    if (this.options.local && line.text === "" && (name === "C-c" || name === "C-d")) {
      return this.leave(name === "C-c" ? "interrupted" : "ended");
    }
    if (name === "return" || name === "enter" || name === "C-c") {
      screen.endInput();
      const text = line.take();
      if (name !== "C-c") await this.run(text);
    } else if (name === "tab") await this.complete();
    else if (name === "C-l") screen.clear();
    else if (printable(typed) === typed) line.insert(typed);
    else line.edit(name);
    this.draw();
  }

  private async run(text: string): Promise<void> {
    this.running = new AbortController();
    await this.shell.run(
      text,
      (reply, tone) => this.screen.printLine(reply, tone),
      this.running.signal,
    );
    this.running = undefined;
  }

  private async complete(): Promise<void> {
    const { line, screen } = this;
    const words = (await completions(this.shell, line.before)).filter(
      (word) => printable(word) === word,
    );
    const start = commonStart(words);
    const typed = line.before.length - line.before.search(/\S*$/);
    if (words.length > 1) {
      screen.endInput();
      screen.printLine(`  ${words.join("  ")}`, "normal");
    }
    line.insert(start.slice(typed) + (words.length === 1 && !start.endsWith("/") ? " " : ""));
  }

  private leave(how: Awaited<Transport["finished"]>): void {
    if (this.screen.hasPrompt) this.screen.endInput();
    this.screen.flush();
    this.finish(how);
  }
}

function nameOf({ name = "", ctrl, meta }: Key): string {
  return `${ctrl ? "C-" : ""}${meta ? "M-" : ""}${name}`;
}
