/** The function names of the custom section `name`. */
import type { CustomSection, Module } from "./module.ts";
import { ByteReader, MalformedModule } from "./reader.ts";
import { ByteWriter } from "./writer.ts";

const NAME_SECTION = "name";
const FUNCTION_NAMES = 1;
/** What clang renames the author's `main` to. */
const CLANG_MAINS = ["__original_main", "__main_argc_argv"];
/** As many functions as a module can have. */
const MAX_NAMES = 1_000_000;

/** Returns the names in the name section, by function index. */
export function functionNamesOf({ customs }: Module): Map<number, string> {
  const names = new Map<number, string>();
  const section = customs.find(({ name }) => name === NAME_SECTION);
  const reader = new ByteReader(section?.content ?? new Uint8Array());
  try {
    while (!reader.done) {
      const id = reader.byte();
      const part = new ByteReader(reader.bytes(reader.u32()));
      if (id !== FUNCTION_NAMES) continue;
      for (let left = Math.min(part.u32(), MAX_NAMES); left > 0; left--) {
        names.set(part.u32(), part.name());
      }
      break;
    }
  } catch (error) {
    // A damaged name section does not make a module invalid.
    if (!(error instanceof MalformedModule)) throw error;
  }
  return names;
}

/** Returns each function's own name, or else the first that it is exported under, by function index. */
export function shownNamesOf(module: Module): Map<number, string> {
  const names = functionNamesOf(module);
  for (const { kind, index, name } of module.exports) {
    if (kind === "function" && !names.has(index)) names.set(index, name);
  }
  for (const [index, name] of names) if (CLANG_MAINS.includes(name)) names.set(index, "main");
  return names;
}

export function nameSectionOf(names: ReadonlyMap<number, string>): CustomSection {
  const list = new ByteWriter();
  const inOrder = [...names].sort(([a], [b]) => a - b);
  list.vector(inOrder, ([index, name]) => list.unsigned(index).name(name));
  const content = new ByteWriter().byte(FUNCTION_NAMES).sized(list.finish()).finish();
  return { name: NAME_SECTION, content };
}
