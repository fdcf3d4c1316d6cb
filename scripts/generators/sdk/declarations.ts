/** The host functions as every language's bindings need them. */
import { spell } from "../../../capabilities/catalogue.ts";
import type { HostFunction } from "../../../host-bindings/define.ts";
import { HOST_FUNCTIONS } from "../../../host-bindings/table.ts";
import { listed } from "../../../support/text.ts";

export type SdkModule = "env" | "akira";

export interface Argument {
  readonly name: string;
  readonly cType: string;
}

export const NOTICE = "Generated from akira's table of host functions by `npm run generate`.";

export const INTRODUCTIONS: Record<SdkModule, string> = {
  env: "The functions of AkiraOS's firmware, which apps import from module env.",
  akira: "The functions that AkiraOS's documents describe, in module akira. No firmware has them.",
};

/** These belong to a language's own runtime, and `sdk/libc/` declares them for C. */
const RUNTIME_FAMILIES = ["libc", "python"];

/** The table knows only that these return 32 bits. */
const RETURN_ADDRESSES = ["mem_alloc", "malloc", "calloc", "realloc", "strdup", "_strdup"];

/** Parameter names that one of the languages reserves. */
const KEYWORDS: Record<string, string> = { in: "input" };

const WIDTH = 96;

export function functionsOf(module: SdkModule): HostFunction[] {
  return HOST_FUNCTIONS.filter(
    (host) => host.module === module && !RUNTIME_FAMILIES.includes(host.family),
  );
}

export function argumentsOf({ params }: HostFunction): Argument[] {
  return Object.entries(params).flatMap(([name, { cType, lengthName }]) => [
    { name: KEYWORDS[name] ?? name, cType },
    ...(lengthName === undefined ? [] : [{ name: lengthName, cType: "uint32_t" }]),
  ]);
}

export function resultOf({ name, result }: HostFunction): string {
  if (RETURN_ADDRESSES.includes(name)) return "void *";
  return { i32: "int32_t", i64: "int64_t", void: "void" }[result];
}

/** Returns what a function does, what it needs and how it fails, as lines for a comment. */
export function describe(host: HostFunction): string[] {
  const { doc, module, needs, needsInstead, denied, errors = {}, since } = host;
  const dialect = module === "akira" ? "documented" : "shipped";
  const names = [...new Set(needs.map((need) => spell(need, dialect)))];
  const instead = needsInstead
    ? `, or ${spell(needsInstead.capability, dialect)} for some values of ${needsInstead.param}`
    : "";
  const refusal = host.result === "void" ? "" : `; without it the result is ${denied}`;
  return [
    doc,
    ...(names.length > 0 ? [`Needs ${listed(names, "or")}${instead}${refusal}.`] : []),
    ...Object.entries(errors).map(([errno, cause]) => `-${errno}: ${cause}.`),
    ...(since === "1.5.8" || since === "docs" ? [] : ["Not in firmware 1.5.8."]),
  ].flatMap(wrap);
}

/** As C and AssemblyScript both write it. */
export function docComment(lines: readonly string[]): string {
  const safe = lines.map((line) => line.replaceAll("*/", "* /").replaceAll("/*", "/ *"));
  if (safe.length === 1 && String(safe[0]).length <= WIDTH - 4) return `/** ${safe[0]} */`;
  return ["/**", ...safe.map((line) => ` * ${line}`), " */"].join("\n");
}

function wrap(text: string): string[] {
  return text.match(new RegExp(`\\S.{0,${WIDTH - 1}}(?= |$)|\\S+`, "g")) ?? [];
}
