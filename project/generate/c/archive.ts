/** Static libraries of WebAssembly objects, in the format of GNU's `ar`. */
import { globalSymbolsOf } from "../../../wasm/object-symbols.ts";
import { MalformedModule } from "../../../wasm/reader.ts";

const MAGIC = "!<arch>\n";
const HEADER_BYTES = 60;
const NAME_BYTES = 16;
const SIZE_AT = 48;
const SIZE_BYTES = 10;

export interface Member {
  readonly name: string;
  readonly object: Buffer;
}

/** Returns views of the archive's objects, without its index. Throws `MalformedModule`. */
export function readArchive(archive: Buffer): Member[] {
  const text = (start: number, length: number): string =>
    archive.toString("latin1", start, start + length);
  if (text(0, MAGIC.length) !== MAGIC) throw new MalformedModule("it is no archive");
  const members: Member[] = [];
  for (let at = MAGIC.length; at < archive.length; ) {
    const name = text(at, NAME_BYTES).trim();
    const size = /^\d+(?= *$)/.exec(text(at + SIZE_AT, SIZE_BYTES))?.[0];
    const start = at + HEADER_BYTES;
    const end = start + Number(size);
    if (!(end <= archive.length)) throw new MalformedModule("it is damaged or cut short");
    // BSD's format, which macOS writes, puts a long name before the member's own bytes.
    const skipped = Number(/^#1\/(\d+)$/.exec(name)?.[1] ?? 0);
    if (text(start + skipped, 4) === "\0asm") {
      members.push({ name, object: archive.subarray(start + skipped, end) });
    }
    at = end + (end % 2);
  }
  return members;
}

/** The names are only for the linker's messages, so a long one is cut. */
export function writeArchive(members: readonly Member[]): Buffer {
  const entries = members.map(({ name, object }) => ({
    bytes: entryOf(`${name.replaceAll("/", "").slice(0, NAME_BYTES - 1)}/`, object),
    symbols: globalSymbolsOf(object).map((symbol) => symbol.name),
  }));
  // The index has the count of symbols, the offset of each one's member, and then their names.
  const symbols = entries.flatMap((entry) => entry.symbols);
  const names = Buffer.from(symbols.map((symbol) => `${symbol}\0`).join(""));
  const numbers = Buffer.alloc(4 * (1 + symbols.length));
  const index = (): Buffer => entryOf("/", Buffer.concat([numbers, names]));
  let offset = MAGIC.length + index().length;
  let at = numbers.writeUInt32BE(symbols.length);
  for (const entry of entries) {
    for (const _ of entry.symbols) at = numbers.writeUInt32BE(offset, at);
    offset += entry.bytes.length;
  }
  return Buffer.concat([Buffer.from(MAGIC), index(), ...entries.map(({ bytes }) => bytes)]);
}

function entryOf(name: string, content: Buffer): Buffer {
  const timeOwnerGroupMode = `${"0".padEnd(12)}${"0".padEnd(6).repeat(2)}${"644".padEnd(8)}`;
  const size = String(content.length).padEnd(SIZE_BYTES);
  const header = `${name.padEnd(NAME_BYTES)}${timeOwnerGroupMode}${size}\`\n`;
  const padding = Buffer.alloc(content.length % 2, "\n");
  return Buffer.concat([Buffer.from(header, "latin1"), content, padding]);
}
