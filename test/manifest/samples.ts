import { ManifestError } from "../../manifest/errors.ts";
import { parseApp } from "../../manifest/parse-any-app.ts";
import { parseAppSync } from "../../manifest/parse-app.ts";
import { withManifestSection } from "../../manifest/sections.ts";
import { compileWat } from "../../wasm/wat/compile.ts";

export async function assemble(wat) {
  return (await compileWat(Buffer.from(wat), "test.wat")).wasm;
}

export const BARE = await assemble('(module (func (export "main")))');
export const USES_ENV = await assemble(
  '(module (import "env" "delay" (func (param i32) (result i32))) (func (export "main")))',
);
export const USES_AKIRA = await assemble(
  '(module (import "akira" "display_flush" (func (result i32))) (func (export "main")))',
);

export const DOCUMENTED = { name: "clock", version: "1.0.0", capabilities: ["display"] };
export const SHIPPED = { name: "clock", version: "1.0.0", capabilities: ["display.write"] };
export const LINES = "name: clock\nversion: 1.0.0\ncapabilities: display,input\n";

/** Text and bytes stand for themselves, and anything else for its JSON. */
export function bytesOf(content) {
  const isRaw = typeof content === "string" || content instanceof Uint8Array;
  return Buffer.from(isRaw ? content : JSON.stringify(content));
}

export function withSection(dialect, content, wasm = BARE) {
  return Buffer.from(withManifestSection(wasm, dialect, bytesOf(content)));
}

export function embedded(dialect, content, options = {}) {
  return parseAppSync(withSection(dialect, content), "app.wasm", options);
}

export function beside(content, wasm = BARE, options = {}) {
  return parseAppSync(wasm, "app.wasm", { ...options, sidecar: bytesOf(content) });
}

export function fromWat(source, options = {}) {
  return parseApp(bytesOf(source), "app.wat", options);
}

export function faultsOf(read) {
  try {
    read();
  } catch (error) {
    if (error instanceof ManifestError) return error.faults;
    throw error;
  }
  return [];
}

export function messages(diagnostics) {
  return diagnostics.map(({ message }) => message);
}

export function utf16(text) {
  return Buffer.from(`\ufeff${text}`, "utf16le");
}
