import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import standaloneCode from "ajv/dist/standalone/index.js";
import { type BundlerPlugin, generatedModules } from "./plugin.ts";

/**
 * Turns `import validate from "x.schema.json?validator"` into ajv's standalone code.
 * Compiling a schema at run time would double the CLI's start-up.
 */
export function schemaValidators(): BundlerPlugin {
  return generatedModules("validator", compile);
}

/** Two fields of each error that nothing reads. They are a quarter of the code. */
const UNREAD_FIELDS = /schemaPath:"[^"]*",|(?<=,)schema:[^,{}]+,(?=parentSchema:)/g;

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
  return `${imports.join("\n")}\n${body.replace(UNREAD_FIELDS, "")}`;
}
