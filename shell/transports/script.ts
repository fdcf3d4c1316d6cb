import type { Readable, Writable } from "node:stream";
import { decodeText, printable } from "../../support/text.ts";
import type { Shell } from "../shell.ts";
import type { Transport } from "./transport.ts";

/** Longer than any command. The rest of such a line is not kept. */
const MAX_LINE_LENGTH = 8192;

/** Runs lines one by one, each echoed after the prompt, so that the output reads as a session. */
export class Script implements Transport {
  readonly finished: Transport["finished"];
  private atPrompt = false;

  constructor(
    private readonly shell: Shell,
    input: Readable,
    private readonly output: Writable,
  ) {
    const stopLog = shell.onLog((line) => this.print(line));
    this.finished = this.play(input).finally(stopLog);
  }

  interject(write: () => void): void {
    if (this.atPrompt) this.output.write("\n");
    this.atPrompt = false;
    write();
  }

  private async play(input: Readable): Promise<"ended"> {
    await this.shell.system.pace.settle();
    this.prompt();
    for await (const line of linesOf(input)) {
      if (line.trimStart().startsWith("#")) continue;
      this.prompt();
      this.output.write(`${printable(line)}\n`);
      this.atPrompt = false;
      await this.shell.run(line, (reply) => this.print(reply));
      this.prompt();
    }
    this.interject(() => undefined);
    return "ended";
  }

  private prompt(): void {
    if (!this.atPrompt) this.output.write(this.shell.prompt);
    this.atPrompt = true;
  }

  private print(line: string): void {
    this.interject(() => this.output.write(`${line}\n`));
  }
}

/** Yields the lines of input in UTF-8 or UTF-16, with any line ending. */
export async function* linesOf(input: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let [rest, endedInReturn] = ["", false];
  for await (const chunk of input) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    const text: string = decoder.decode(chunk, { stream: true });
    if (text === "") continue;
    const lines = (rest + (endedInReturn ? text.replace(/^\n/, "") : text)).split(/\r\n?|\n/);
    endedInReturn = text.endsWith("\r");
    rest = (lines.pop() ?? "").slice(0, MAX_LINE_LENGTH);
    for (const line of lines) yield line.slice(0, MAX_LINE_LENGTH);
  }
  if (rest !== "") yield rest;
}

function encodingOf(start: Uint8Array): string {
  const { encoding } = decodeText(start.subarray(0, 2));
  return encoding.startsWith("utf-16") ? encoding : "utf-8";
}
