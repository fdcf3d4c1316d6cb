/** Puts the SDK's crate in the project, with the project's macros and resources as constants. */
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packagePath } from "../../../node/package.ts";
import type { Macro, MacroValue } from "../../types.ts";
import type { Job } from "../job.ts";
import { writeIfChanged } from "../record.ts";

const CONSTANTS_FILE = "project.rs";

/** `gpio_read` and the like take a pin without a sign. */
const PIN = /^BOARD_(BUTTON|PIN)_/;

/**
 * The copy lets `Cargo.toml` name a path that is the same on every machine. Returns the file of
 * constants, which each board and mode has its own of.
 */
export function writeSdkCrate(job: Job): string {
  const { record, resources } = job;
  const [source, copy] = [packagePath("sdk", "rust"), join(dirname(record.folder), "rust")];
  const sources = readdirSync(join(source, "src")).map((name) => join("src", name));
  for (const file of ["Cargo.toml", ...sources]) {
    record.use(join(source, file));
    record.write(join(copy, file), readFileSync(join(source, file)));
  }
  const fileOf = (macro: string): string => join(record.folder, "resources", macro);
  for (const { macro, bytes } of resources) record.write(fileOf(macro), bytes);
  const constants = [
    ...job.project.macros.flatMap(declare),
    ...resources.flatMap(({ macro, measures }) => [
      `pub static ${macro}: &[u8] = &crate::Aligned(*include_bytes!(${quoted(fileOf(macro))})).0;`,
      ...measures.flatMap(([name, value]) => declare({ name, value })),
    ]),
  ];
  const text = constants.map((line) => `${line}\n`).join("");
  record.write(join(record.folder, CONSTANTS_FILE), text);
  // An editor, or cargo run by hand, reads the latest build's.
  writeIfChanged(join(copy, CONSTANTS_FILE), Buffer.from(text));
  return join(record.folder, CONSTANTS_FILE);
}

/** Returns nothing for what Rust has no type for: C text, `null`, and a list of several kinds. */
function declare({ name, value }: Macro): string[] {
  const items: readonly MacroValue[] = Array.isArray(value) ? value : [value];
  const type = PIN.test(name) && Number.isInteger(value) ? "u32" : typeOf(items);
  if (!type) return [];
  const list = items.map((item) => literal(item, type)).join(", ");
  return Array.isArray(value)
    ? [`pub const ${name}: [${type}; ${items.length}] = [${list}];`]
    : [`pub const ${name}: ${type} = ${list};`];
}

function typeOf(items: readonly MacroValue[]): string | undefined {
  if (items.every((item) => typeof item === "number")) {
    if (items.every((item) => item === (item | 0))) return "i32";
    return items.every(Number.isSafeInteger) ? "i64" : "f64";
  }
  return items.every((item) => typeof item === "string") ? "&str" : undefined;
}

function literal(value: MacroValue, type: string): string {
  if (typeof value === "string") return quoted(value);
  return type === "f64" ? `${value}_f64` : `${value}`;
}

function quoted(text: string): string {
  const escaped = Buffer.from(text)
    .toString()
    .replace(/[^ -~]|["\\]/gu, (each) => `\\u{${each.codePointAt(0)?.toString(16)}}`);
  return `"${escaped}"`;
}
