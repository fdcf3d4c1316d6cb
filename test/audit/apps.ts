import { join } from "node:path";
import { audit } from "../../index.ts";
import { scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";
import { hostFunctionNamed } from "../support/imports.ts";

/** A call whose result is dropped. Numbers become constants, and missing arguments are zero. */
export function call(name, ...args) {
  const { params, result } = hostFunctionNamed(name);
  const count = Object.values(params).flatMap(({ signature }) => [...signature]).length;
  const texts = Array.from({ length: count }, (_, at) => args[at] ?? 0).map((arg) =>
    typeof arg === "number" ? `(i32.const ${arg})` : arg,
  );
  const text = `(call $${name} ${texts.join(" ")})`;
  return result === "void" ? text : `(drop ${text})`;
}

/** A value that no analysis can know. */
export const COMPUTED = "(i32.load (i32.const 512))";

export function main(...statements) {
  return `(func $main (export "main") (local $x i32) ${statements.join("\n")})`;
}

/** An app in the shipped dialect that calls each of these functions once. */
export function calling(names, capabilities, fields = {}) {
  return wat(main(...names.map((name) => call(name))), { capabilities, ...fields });
}

/** Without its manifest. */
export function bare(text) {
  return text.replace(/\(@custom.*/, "");
}

/** In the documented dialect. */
export function documented(names, capabilities, more = "") {
  const lines = `name: guest\nversion: 1.0.0\ncapabilities: ${capabilities}\n${more}`;
  const section = `(@custom "akira-manifest" ${JSON.stringify(lines)})`;
  return calling(names, []).replace(/\(@custom.*/, section);
}

/** The audit of one module, with these files beside it. */
export async function audited(source, options = {}, files = {}) {
  const name = typeof source === "string" ? "app.wat" : "app.wasm";
  const folder = scratch({ [name]: source, ...files });
  const paths = ["baseline", "policy"]
    .filter((key) => options[key])
    .map((key) => [key, join(folder, options[key])]);
  const report = await audit(join(folder, name), { ...options, ...Object.fromEntries(paths) });
  if (report.errors.length > 0) throw new Error(report.errors[0].message);
  return { ...report.apps[0], passed: report.passed, notes: report.notes, folder };
}

/** Such as `high wildcard`. */
export function verdicts({ findings }) {
  return findings.map(({ severity, rule }) => `${severity} ${rule}`);
}
