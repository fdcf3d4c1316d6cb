/**
 * Loads the CLI's bundles with V8's code for them, since compiling took half of a short run. That code
 * is kept beside each bundle, where only someone who could change the bundle can change it.
 */
import { accessSync, constants, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";

/** Code that comes from V8's cache cannot use `import()`, so the build makes it call this name. */
export const IMPORT_FUNCTION = "importModule";

const PARAMETERS = `exports, require, module, __filename, __dirname, ${IMPORT_FUNCTION}`;

export class CodeCache {
  private readonly modules = new Map<string, { exports: unknown }>();
  private readonly uncached = new Map<string, Script>();

  constructor(private readonly label: string) {}

  /** Loads one of the bundles, as `require` would. */
  load(file: string): unknown {
    const known = this.modules.get(file);
    if (known) return known.exports;
    const module = { exports: {} };
    this.modules.set(file, module);
    const requireFrom = (id: string): unknown =>
      id.startsWith("./") ? this.load(join(dirname(file), id)) : require(id);
    const importModule = (id: string): Promise<unknown> => import(id);
    const run = this.compile(file).runInThisContext();
    run(module.exports, requireFrom, module, file, dirname(file), importModule);
    return module.exports;
  }

  /** Writes the caches. Call it at exit, when V8 has compiled the functions that were needed. */
  save(): void {
    for (const [cache, script] of this.uncached) {
      ifPossible(() => {
        const temporary = `${cache}.${process.pid}`;
        accessSync(dirname(cache), constants.W_OK);
        writeFileSync(temporary, script.createCachedData());
        renameSync(temporary, cache);
      });
    }
  }

  private compile(file: string): Script {
    // V8 checks its own version against a cache, but of the source only the length.
    const cache = `${file}-${this.label}-${process.version}-${statSync(file).mtimeMs}.cache`;
    // The build keeps the bundles to ASCII, which needs no decoding.
    const source = `(function (${PARAMETERS}) {${readFileSync(file, "latin1")}\n})`;
    const cachedData = ifPossible(() => readFileSync(cache));
    const script = new Script(source, { filename: file, cachedData });
    if (script.cachedDataRejected !== false) this.uncached.set(cache, script);
    return script;
  }
}

/** The cache only saves time, and the package may be installed where it cannot be written. */
function ifPossible<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
