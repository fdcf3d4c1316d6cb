/** The function names of the custom section `name`. */

import { libraries } from "#libraries";
import { shortened } from "../support/text.ts";
import type { CustomSection, Module } from "./module.ts";
import { ByteReader, MalformedModule } from "./reader.ts";
import { ByteWriter } from "./writer.ts";

const NAME_SECTION = "name";
const FUNCTION_NAMES = 1;
/** What clang renames the author's `main` to. */
const CLANG_MAINS = ["__original_main", "__main_argc_argv"];
const MAX_SYMBOL_LENGTH = 1024;
const REFERENCE = /[ST][\dA-Z]*_/g;
const MAX_REFERENCES = 24;
const RUST_HASH = /::h[\da-f]{16}$/;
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

/** Returns a C++ or Rust symbol as its source spells it, and any other name as it is. */
export function demangled(name: string): string {
  // A few references to earlier parts can stand for megabytes.
  const isSafe =
    name.length <= MAX_SYMBOL_LENGTH && (name.match(REFERENCE)?.length ?? 0) <= MAX_REFERENCES;
  const plain = /^_[ZR]/.test(name) && isSafe ? libraries.demangle(name) : name;
  return shortened(plain.replace(RUST_HASH, ""), MAX_SYMBOL_LENGTH);
}

export function nameSectionOf(names: ReadonlyMap<number, string>): CustomSection {
  const list = new ByteWriter();
  const inOrder = [...names].sort(([a], [b]) => a - b);
  list.vector(inOrder, ([index, name]) => list.unsigned(index).name(name));
  const content = new ByteWriter().byte(FUNCTION_NAMES).sized(list.finish()).finish();
  return { name: NAME_SECTION, content };
}
