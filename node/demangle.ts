/** The Firefox profiler's demangler. Its entry point needs a bundler, so its two halves are joined here. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const PACKAGE = "gecko-profiler-demangle";

interface Glue extends WebAssembly.ModuleImports {
  __wbg_set_wasm(exports: WebAssembly.Exports): void;
  demangle_any(symbol: string): string;
}

let glue: Glue | undefined;

function load(): Glue {
  const require = createRequire(import.meta.url);
  const loaded: Glue = require(`${PACKAGE}/index_bg.js`);
  const module = new WebAssembly.Module(readFileSync(require.resolve(`${PACKAGE}/index_bg.wasm`)));
  const { exports } = new WebAssembly.Instance(module, { "./index_bg.js": loaded });
  loaded.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as () => void)();
  return loaded;
}

export function demangle(symbol: string): string {
  glue ??= load();
  try {
    const plain = glue.demangle_any(symbol);
    // It takes the underscore off a name that it cannot read.
    return `_${plain}` === symbol ? symbol : plain;
  } catch {
    // The symbol is an app's, and has made it trap. Its memory is then in no known state.
    glue = undefined;
    return symbol;
  }
}
