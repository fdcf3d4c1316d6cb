/** The parts of the Rust crate that derive from the table. */
import type { HostFunction } from "../../../host-bindings/define.ts";
import type { Param } from "../../../host-bindings/params.ts";
import { HOST_FUNCTIONS } from "../../../host-bindings/table.ts";
import { COMMON_CONSTANTS, ENV_CONSTANTS } from "./constants.ts";
import { argumentsOf, describe, functionsOf, NOTICE, resultOf } from "./declarations.ts";

export const RUST_FILES: Readonly<Record<string, () => string>> = {
  "sdk/rust/src/constants.rs": constants,
  "sdk/rust/src/functions.rs": functions,
  "sdk/rust/src/sys.rs": sys,
};

/** Rust's own runtime defines these symbols, so no import can have their names. */
const IN_RUSTS_RUNTIME = ["memcpy", "memmove", "memset", "memcmp", "strlen"];

/** A negative result of these is a reading, and need not be an error. */
const SIGNED_READINGS = ["sensor_read", "rf_get_rssi"];

/** Parameter names that Rust reserves. */
const KEYWORDS: Record<string, string> = { in: "input", type: "kind", priv: "private" };

const SCALARS: Record<string, string> = {
  int32_t: "i32",
  uint32_t: "u32",
  int64_t: "i64",
  uint64_t: "u64",
  uint16_t: "u16",
  uint8_t: "u8",
  char: "u8",
  void: "u8",
};

/** How a safe function takes a parameter, and hands it on. */
interface Crossing {
  readonly type: string;
  readonly passed: string;
}

export function rawFunctions(): HostFunction[] {
  return HOST_FUNCTIONS.filter(
    ({ module, name }) => module === "env" && !IN_RUSTS_RUNTIME.includes(name),
  );
}

/** Those whose every pointer comes with the size of what it points to. */
export function safeFunctions(): HostFunction[] {
  return functionsOf("env").filter(
    (host) =>
      !resultOf(host).endsWith("*") &&
      Object.values(host.params).every((param) => crossingOf("", param)),
  );
}

function rustType(cType: string): string {
  const [, qualifier, base = "", stars = ""] = /^(const )?(\w+) ?(\**)$/.exec(cType) ?? [];
  const scalar = SCALARS[base];
  if (!scalar) throw new Error(`${cType} has no Rust type`);
  return (qualifier ? "*const " : "*mut ").repeat(stars.length) + scalar;
}

function crossingOf(name: string, param: Param): Crossing | undefined {
  const { kind, cType, lengthName, itemType, size } = param;
  if (kind === "number") return { type: rustType(cType), passed: name };
  if (kind === "string") return { type: "&str", passed: `Text::new().push(${name})?` };
  if (kind === "address") return undefined;
  const [borrow, pointer] = kind === "out" ? ["&mut ", "as_mut_ptr"] : ["&", "as_ptr"];
  const item = rustType(cType).replace(/^\*\w+ /, "");
  if (lengthName !== undefined) {
    // Nothing says whether the length of wider items is in items or in bytes.
    if (item !== "u8") return undefined;
    const start = `${name}.${pointer}()${itemType ? ".cast()" : ""}`;
    const type = `${borrow}[${rustType(itemType ?? "uint8_t")}]`;
    return { type, passed: `${start}, ${name}.len() as u32` };
  }
  if (size === undefined) return undefined;
  const count = size / (Number(item.slice(1)) / 8);
  return count === 1
    ? { type: borrow + item, passed: name }
    : { type: `${borrow}[${item}; ${count}]`, passed: `${name}.${pointer}()` };
}

function nameOf(name: string): string {
  return KEYWORDS[name] ?? name;
}

function docOf(host: HostFunction, indent = ""): string {
  return describe(host)
    .map((line) => `${indent}/// ${line.replace(/[[\]]/g, "\\$&")}\n`)
    .join("");
}

function returns(host: HostFunction): string {
  return host.result === "void" ? "" : ` -> ${rustType(resultOf(host))}`;
}

function sys(): string {
  const declarations = rawFunctions().map((host) => {
    const list = argumentsOf(host).map(({ name, cType }) => `${nameOf(name)}: ${rustType(cType)}`);
    return `${docOf(host, "    ")}    pub fn ${host.name}(${list.join(", ")})${returns(host)};\n`;
  });
  return `//! Module \`env\`, as the firmware declares it. A string must end in a NUL.
// ${NOTICE}

#[link(wasm_import_module = "env")]
extern "C" {
${declarations.join("\n")}}
`;
}

function functions(): string {
  const wrappers = safeFunctions().map((host) => {
    const params = Object.entries(host.params).map(([written, param]) => {
      const name = nameOf(written);
      return { name, ...(crossingOf(name, param) as Crossing) };
    });
    const call = `unsafe { sys::${host.name}(${params.map(({ passed }) => passed).join(", ")}) }`;
    const takesText = params.some(({ type }) => type === "&str");
    const [result, body] = canFail(host)
      ? [" -> Result", `check(${call})`]
      : takesText
        ? [` -> Result<${host.result === "void" ? "()" : host.result}>`, `Ok(${call})`]
        : [returns(host), call];
    const list = params.map(({ name, type }) => `${name}: ${type}`).join(", ");
    return `${docOf(host)}pub fn ${host.name}(${list})${result} {\n    ${body}\n}\n`;
  });
  return `// ${NOTICE}
use crate::error::{check, Result};
use crate::sys;
use crate::text::Text;

${wrappers.join("\n")}`;
}

function canFail({ name, result, errors, needs, denied }: HostFunction): boolean {
  if (result !== "i32" || SIGNED_READINGS.includes(name)) return false;
  return errors !== undefined || (needs.length > 0 && denied < 0);
}

function constants(): string {
  const groups = [...COMMON_CONSTANTS, ...ENV_CONSTANTS].map(({ doc, values }) => {
    const lines = values.map(([name, value]) => {
      // Only the gpio family takes its flags without a sign.
      const type = name.startsWith("GPIO_") ? "u32" : "i32";
      return `pub const ${name}: ${type} = ${value.replace(/^\((.*)\)$/, "$1")};\n`;
    });
    return `// ${doc}\n${lines.join("")}`;
  });
  return `// ${NOTICE}\n\n${groups.join("\n")}`;
}
