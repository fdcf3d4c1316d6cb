import type { Dialect } from "../capabilities/catalogue.ts";
import { expand, isDocumentedName } from "../capabilities/names.ts";
import type { Import } from "../wasm/module.ts";

const DOCUMENTED_MODULES = ["akira", "akira_log", "akira_time"];

/**
 * Returns the dialect that a module's imports imply, if any. A module of either dialect may take
 * libc from `env`.
 */
export function dialectOfImports(imports: readonly Import[]): Dialect | undefined {
  const modules = imports.map(({ module }) => module);
  if (modules.some((module) => DOCUMENTED_MODULES.includes(module))) return "documented";
  return modules.includes("env") ? "shipped" : undefined;
}

/** Returns the dialect of a manifest's capability names, if they are all spelled one way. */
export function dialectOfNames(capabilities: unknown): Dialect | undefined {
  const known = [capabilities].flat().filter((name) => typeof name === "string" && expand(name));
  if (known.length === 0) return undefined;
  const documented = known.filter((name) => isDocumentedName(String(name)));
  if (documented.length === known.length) return "documented";
  return documented.length === 0 ? "shipped" : undefined;
}

/** Returns the dialect that a manifest's `dialect` field names. */
export function dialectNamed(value: unknown): Dialect | undefined {
  return value === "documented" || value === "shipped" ? value : undefined;
}
