import { decodeLatin1, encodeUtf8 } from "../../../support/bytes.ts";
import { DeviceError, ERRNO, type Errno } from "../../errno.ts";
import type { Port } from "../port.ts";
import { hasEcho, replyIn, withoutNoise } from "./transcript.ts";

/** The shell's receive buffer holds 64 bytes, and the shortest line buffer as many. */
const PIECE_BYTES = 60;
/** Far more than any reply, with the log of its two seconds around it. */
const MAX_HEARD = 256 * 1024;

const COMPLAINT =
  /error|fail|invalid|wrong|unknown|unable|not (found|ready|supported)|usage:|reserved pin|no such|subcommand/i;

export interface LineLimits {
  readonly bytes: number;
  readonly words: number;
}

/** Zephyr's defaults. */
const USUAL_LIMITS: LineLimits = { bytes: 255, words: 20 };

export type Word = string | number | Uint8Array;

/** Quotes any value as one word: nothing in it can end the line, start another word or edit. */
export function quoted(word: Word): string {
  const text = word instanceof Uint8Array ? decodeLatin1(word) : String(word);
  if (/^[\w@:/.,+-]+$/.test(text)) return text;
  const escaped = (character: string): string =>
    `\\x${(character.charCodeAt(0) & 0xff).toString(16).padStart(2, "0")}`;
  return `"${text.replace(/[^\w@:/.,+ -]/g, escaped)}"`;
}

/** Returns the 19 of `Send failed: -19`, or NaN if the firmware gave no number. */
export function errorNumberIn(said: string): number {
  return Number(/[ ([]-(\d+)/.exec(said)?.[1]);
}

/** Returns the error that a reply names. */
export function failureIn(reply: readonly string[], failure = COMPLAINT): DeviceError {
  const said = reply.find((line) => failure.test(line)) ?? reply.at(-1) ?? "no reply";
  const number = errorNumberIn(said);
  const [errno = "EIO"] = Object.entries(ERRNO).find(([, each]) => each === number) ?? [];
  return new DeviceError(errno as Errno, said);
}

/** Commands to a Zephyr shell, one at a time. */
export class ShellLine {
  limits = USUAL_LIMITS;
  /** Minimal builds have no `retval`. */
  hasRetval = false;
  private heard = "";

  constructor(
    private readonly port: Port,
    private readonly prompt: string,
  ) {
    port.onData = (chunk) => {
      this.heard = (this.heard + decodeLatin1(chunk)).slice(-MAX_HEARD);
    };
  }

  /**
   * Runs a command, and returns the lines of its reply. The shell would cut a long line short and
   * run that, so none is sent.
   */
  async ask(words: readonly Word[], millis?: number, mark?: RegExp): Promise<string[]> {
    const line = words.map(quoted).join(" ");
    if (line.length > this.limits.bytes || words.length > this.limits.words) {
      throw new DeviceError("EMSGSIZE", `The command is too long for the board's shell: ${line}`);
    }
    this.forgetToPrompt();
    let typed = 0;
    // Enter follows only the echo of a long line, in case this board's limit is lower than most.
    while (line.length > PIECE_BYTES && typed < line.length) {
      const piece = line.slice(typed, typed + PIECE_BYTES);
      typed += piece.length;
      await this.port.request(
        piece,
        () => hasEcho(this.heard, line.slice(0, typed), this.prompt) || undefined,
      );
    }
    const reply = (): string[] | undefined => replyIn(this.heard, line, this.prompt, mark);
    return this.port.request(`${line.slice(typed)}\r`, reply, millis);
  }

  /** Returns what the last command returned, or undefined if the shell cannot say. */
  async lastCode(): Promise<number | undefined> {
    const reply = this.hasRetval ? await this.ask(["retval"]) : [];
    const code = reply.findLast((line) => /^-?\d+$/.test(line));
    return code === undefined ? undefined : Number(code);
  }

  /**
   * Runs a command that prints nothing unless it fails. What other threads print lands in the reply too,
   * so `failure` gives the command's own words. Without it, any complaint counts unless the command returned 0.
   */
  async tell(words: readonly Word[], millis?: number, failure = COMPLAINT): Promise<void> {
    const complaints = (await this.ask(words, millis)).filter((line) => failure.test(line));
    if (complaints.length === 0 || (failure === COMPLAINT && (await this.lastCode()) === 0)) return;
    throw failureIn(complaints, failure);
  }

  /** Runs a command, and returns the first group of `success`, or all that it matched. */
  async expect(
    words: readonly Word[],
    success: RegExp,
    millis?: number,
    failure = COMPLAINT,
  ): Promise<string> {
    const reply = await this.ask(words, millis);
    const match = reply.map((line) => success.exec(line)).find(Boolean);
    if (!match) throw failureIn(reply, failure);
    return match[1] ?? match[0];
  }

  /** Waits for what another thread prints after the prompt. Returns all since the last command. */
  async stragglers(millis: number, enough: (lines: string[]) => boolean): Promise<string[]> {
    const lines = (): string[] => withoutNoise(this.heard).split("\n").slice(0, -1);
    await this.port.within(millis, () => enough(lines()) || undefined);
    return lines();
  }

  ping(): Promise<unknown> {
    this.forgetToPrompt();
    return this.port.request("\r", () => this.heard.includes(this.prompt) || undefined);
  }

  /** What follows the last prompt stays, since half of a log line could not be told from a reply. */
  private forgetToPrompt(): void {
    this.heard = this.heard.split(this.prompt).at(-1) ?? "";
  }
}

export function asLines(commands: readonly (readonly Word[])[]): Uint8Array {
  return encodeUtf8(commands.map((words) => `${words.map(quoted).join(" ")}\r`).join(""));
}
