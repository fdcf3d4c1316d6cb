import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { Ajv } from "ajv";
import standaloneCode from "ajv/dist/standalone/index.js";

const SUFFIX = "?validator";
const PREFIX = "\0validator:";

interface BundlerPlugin {
  name: string;
  enforce: "pre";
  resolveId(id: string, importer?: string): string | undefined;
  load(id: string): string | undefined;
}

/**
 * Turns `import validate from "x.schema.json?validator"` into ajv's standalone code, in the bundler
 * and in Vitest alike. Compiling a schema at run time would double the CLI's start-up.
 */
export function schemaValidators(): BundlerPlugin {
  return {
    name: "schema-validators",
    enforce: "pre",
    resolveId(id, importer) {
      if (!id.endsWith(SUFFIX) || importer === undefined) return undefined;
      return `${PREFIX}${resolve(dirname(importer), id.slice(0, -SUFFIX.length))}.js`;
    },
    load(id) {
      return id.startsWith(PREFIX) ? compile(id.slice(PREFIX.length, -".js".length)) : undefined;
    },
  };
}

function compile(schemaFile: string): string {
  const ajv = new Ajv({
    allErrors: true,
    verbose: true,
    strictTypes: false,
    allowUnionTypes: true,
    code: { source: true, esm: true },
  });
  const code = standaloneCode(ajv, ajv.compile(JSON.parse(readFileSync(schemaFile, "utf8"))));
  // ajv emits require() for its small helpers even in ES modules.
  const imports: string[] = [];
  const body = code.replace(/require\("(ajv\/[^"]+)"\)\.default/g, (_, helper: string) => {
    const name = `helper${imports.length}`;
    imports.push(`import ${name} from "${helper}.js";`);
    return `(${name}.default ?? ${name})`;
  });
  return `${imports.join("\n")}\n${body}`;
}
