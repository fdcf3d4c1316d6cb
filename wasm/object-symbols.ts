/** The symbol table of an object file, as Linking.md in WebAssembly's tool conventions gives it. */
import { ByteReader } from "./reader.ts";
import { readSections } from "./sections.ts";

const SYMBOL_TABLE = 8;
const KIND = { data: 1, section: 3 } as const;
const FLAG = { weak: 0x01, local: 0x02, undefined: 0x10, explicitName: 0x40 } as const;

export interface GlobalSymbol {
  readonly name: string;
  /** Changes the object's bytes, so that only the object itself can refer to this symbol. */
  makeLocal(): void;
}

/** Returns the symbols that an object defines for others to use. Throws `MalformedModule`. */
export function globalSymbolsOf(object: Uint8Array): GlobalSymbol[] {
  const section = readSections(object).find(({ name }) => name === "linking");
  if (!section) return [];
  const reader = new ByteReader(section.content);
  // The format's version.
  reader.u32();
  while (!reader.done) {
    const id = reader.byte();
    const part = new ByteReader(reader.bytes(reader.u32()));
    if (id === SYMBOL_TABLE) return part.vector(() => readSymbol(part)).flat();
  }
  return [];
}

function readSymbol(reader: ByteReader): GlobalSymbol[] {
  const kind = reader.byte();
  const { source, offset: flagsAt } = reader;
  const flags = reader.u32();
  const isDefined = !(flags & FLAG.undefined);
  let name = "";
  if (kind === KIND.data) {
    name = reader.name();
    // Its segment, its offset there and its size.
    if (isDefined) for (let field = 0; field < 3; field++) reader.u64();
  } else {
    reader.u32();
    if (kind !== KIND.section && (isDefined || flags & FLAG.explicitName)) name = reader.name();
  }
  if (!isDefined || flags & FLAG.local) return [];
  const makeLocal = (): void => {
    source[flagsAt] = ((source[flagsAt] as number) & ~FLAG.weak) | FLAG.local;
  };
  return [{ name, makeLocal }];
}
