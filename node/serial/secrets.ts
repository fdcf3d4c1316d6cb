/** Keeps passwords and tokens out of a wire log. Each byte is one character, and masking keeps the length. */

const MASK = "*";

/** The rest of a line is secret after one of these, as in `settings set api/token X` or `Bearer X`. */
const LEAD =
  /(?:pass(?:word|wd|phrase)|psk|secret|token|bearer|set_wifi|wifi[ _]connect|settings set -e)[ :="]$/i;
const LONGEST_LEAD = 16;

/** A Zephyr shell breaks its echo at this column, which does not end the line. */
const COLUMNS = 80;

/** Masks the rest of each line that names a secret, in one direction's bytes, however they are split. */
export class LineMask {
  private tail = "";
  private column = 0;
  private isSecret = false;
  private isInEscape = false;

  constructor(private readonly wraps: boolean) {}

  apply(text: string): string {
    return [...text].map((character) => this.next(character)).join("");
  }

  private next(character: string): string {
    if (character === "\x1b" || (this.isInEscape && /[[\d;?]/.test(character))) {
      this.isInEscape = true;
    } else if (this.isInEscape) {
      this.isInEscape = false;
      // The shell has wiped the line, and starts it again.
      if (character === "J") this.endLine();
    } else if (character === "\r" || character === "\n") {
      const isWrapped = this.wraps && this.column === COLUMNS;
      if (!isWrapped) this.endLine();
      else if (character === "\n") this.column = 0;
    } else {
      this.column++;
      if (this.isSecret) return MASK;
      this.tail = (this.tail + character).slice(-LONGEST_LEAD);
      this.isSecret = LEAD.test(this.tail);
    }
    return character;
  }

  private endLine(): void {
    [this.tail, this.column, this.isSecret] = ["", 0, false];
  }
}

/** Masks each secret wherever it stands in the pieces, even across them or across a broken echo. */
export function withoutSecrets(pieces: readonly string[], secrets: readonly string[]): string[] {
  const whole = secrets.reduce((text, secret) => {
    const characters = [...secret].map((character) => character.replace(/\W/, "\\$&"));
    const pattern = new RegExp(characters.join("(?:\r\n)?"), "g");
    return text.replace(pattern, (found) => found.replace(/[^\r\n]/g, MASK));
  }, pieces.join(""));
  let at = 0;
  return pieces.map(({ length }) => {
    at += length;
    return whole.slice(at - length, at);
  });
}
