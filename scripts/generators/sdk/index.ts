/** What a guest compiles against, in each language. */
import { wasmTypeOf } from "../../../host-bindings/define.ts";
import {
  COMMON_CONSTANTS,
  type ConstantGroup,
  DOCUMENTED_CONSTANTS,
  ENV_CONSTANTS,
} from "./constants.ts";
import {
  argumentsOf,
  describe,
  docComment,
  functionsOf,
  INTRODUCTIONS,
  NOTICE,
  resultOf,
  type SdkModule,
} from "./declarations.ts";
import { errnoHeader } from "./errno-header.ts";

export const SDK_FILES: Readonly<Record<string, () => string>> = {
  "sdk/akira.h": () => cHeader("env"),
  "sdk/akira_documented.h": () => cHeader("akira"),
  "sdk/libc/errno.h": errnoHeader,
  "sdk/assemblyscript/akira.ts": () => assemblyScript("env"),
  "sdk/assemblyscript/akira_documented.ts": () => assemblyScript("akira"),
  "sdk/wat/akira.wat": () => wat("env"),
  "sdk/wat/akira_documented.wat": () => wat("akira"),
};

const CONSTANTS: Record<SdkModule, readonly ConstantGroup[]> = {
  env: [...COMMON_CONSTANTS, ...ENV_CONSTANTS],
  akira: [...COMMON_CONSTANTS, ...DOCUMENTED_CONSTANTS],
};

/** The documents' names have a prefix, so both modules can be used in one app. */
const PREFIX: Record<SdkModule, string> = { env: "", akira: "akira_" };

const ASSEMBLYSCRIPT_TYPES: Record<string, string> = {
  int32_t: "i32",
  uint32_t: "u32",
  int64_t: "i64",
  void: "void",
};

const WAT_TYPES: Record<string, string> = { i: "i32", I: "i64" };

const C_STRING = `// The collector does not follow plain addresses, so the latest strings are held here.
@lazy const held = new StaticArray<ArrayBuffer | null>(8);
@lazy let made: u32 = 0;

/** Text as the host takes it, in UTF-8 with a NUL. It lasts until eight more have been made. */
export function cstr(text: string): usize {
  const bytes = String.UTF8.encode(text, true);
  held[made++ % 8] = bytes;
  return changetype<usize>(bytes);
}`;

function constantsOf(
  module: SdkModule,
  declare: (name: string, value: string) => string,
): string[] {
  return CONSTANTS[module].map(({ doc, values }) =>
    [`/* ${doc} */`, ...values.map(([name, value]) => declare(name, value))].join("\n"),
  );
}

function paragraphs(...texts: string[]): string {
  return `${texts.join("\n\n")}\n`;
}

function cHeader(module: SdkModule): string {
  const typed = (type: string, name: string): string =>
    type + (type.endsWith("*") ? "" : " ") + name;
  const functions = functionsOf(module).map((host) => {
    const list = argumentsOf(host).map(({ cType, name }) => typed(cType, name));
    const prototype = `${typed(resultOf(host), PREFIX[module] + host.name)}(${list.join(", ") || "void"})`;
    return `${docComment(describe(host))}\nAKIRA_IMPORT("${host.name}")\n${prototype};`;
  });
  return paragraphs(
    `/*\n * ${INTRODUCTIONS[module]}\n * ${NOTICE}\n */\n#pragma once`,
    "#include <stddef.h>\n#include <stdint.h>",
    ...constantsOf(module, (name, value) => `#define ${name} ${value}`),
    `#ifdef __wasm__
#define AKIRA_IMPORT(name) __attribute__((import_module("${module}"), import_name(name)))
#else
#define AKIRA_IMPORT(name)
#endif`,
    '#ifdef __cplusplus\nextern "C" {\n#endif',
    ...functions,
    "#ifdef __cplusplus\n}\n#endif",
    "#undef AKIRA_IMPORT",
  );
}

function assemblyScript(module: SdkModule): string {
  const typeOf = (cType: string): string => ASSEMBLYSCRIPT_TYPES[cType] ?? "usize";
  const functions = functionsOf(module).map((host) => {
    const list = argumentsOf(host).map(({ cType, name }) => `${name}: ${typeOf(cType)}`);
    return `${docComment(describe(host))}
@external("${module}", "${host.name}")
export declare function ${PREFIX[module]}${host.name}(${list.join(", ")}): ${typeOf(resultOf(host))};`;
  });
  return paragraphs(
    `// ${INTRODUCTIONS[module]}\n// ${NOTICE}`,
    C_STRING,
    ...constantsOf(module, (name, value) => `export const ${name}: i32 = ${value};`),
    ...functions,
  );
}

function wat(module: SdkModule): string {
  const imports = functionsOf(module).map((host) => {
    const [letters = "", result = ""] = wasmTypeOf(host).slice(1).split(")");
    const parts = [
      `$${PREFIX[module]}${host.name}`,
      ...argumentsOf(host).map(
        ({ name }, at) => `(param $${name} ${WAT_TYPES[letters[at] ?? ""]})`,
      ),
      ...(result === "" ? [] : [`(result ${WAT_TYPES[result]})`]),
    ];
    const comment = describe(host).map((line) => `  ;; ${line}\n`);
    return `${comment.join("")}  (import "${module}" "${host.name}" (func ${parts.join(" ")}))`;
  });
  const head = `;; ${INTRODUCTIONS[module]}\n;; Copy the imports that your app needs.\n;; ${NOTICE}`;
  return `${head}\n(module\n${paragraphs(...imports)})\n`;
}
