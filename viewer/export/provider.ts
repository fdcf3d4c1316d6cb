/** Turns a board's provider, an ES module, into a script that a page can run without `import` or `eval`. */
import { type ModuleDeclaration, type Program, parse, type Statement } from "acorn";
import { simple as walk } from "acorn-walk";
import type { FileWarning } from "../../manifest/types.ts";
import { readFileLimited } from "../../node/files.ts";
import { AkiraError, messageOf } from "../../support/errors.ts";
import { positionAt } from "../../support/position.ts";
import { decodeText } from "../../support/text.ts";
import { PROVIDER_GLOBAL } from "./contents.ts";
import { inlineScript } from "./inline-script.ts";

const MAX_PROVIDER_BYTES = 4 * 2 ** 20;
const NODE_GLOBALS = ["Buffer", "process", "global", "setImmediate", "__dirname", "__filename"];
const DEFAULT_EXPORT = "akira$defaultExport";
const BUNDLE =
  "A page carries one ES module with no imports. Bundle it into one, or export for another board.";

export interface CarriedProvider {
  readonly script: string;
  readonly warnings: readonly FileWarning[];
}

type Edit = readonly [start: number, end: number, text: string];

export function carryProvider(file: string): CarriedProvider {
  const source = decodeText(readFileLimited(file, MAX_PROVIDER_BYTES)).text.replace(/^#!/, "//");
  const refuse = (cause: string, offset?: number): never => {
    const line = offset === undefined ? "" : `:${positionAt(source, offset).line}`;
    throw new AkiraError(`The provider ${file}${line} cannot go into a page: ${cause}`, BUNDLE);
  };
  let program: Program;
  try {
    program = parse(source, { ecmaVersion: "latest", sourceType: "module" });
  } catch (error) {
    return refuse(`it is not an ES module (${messageOf(error)})`);
  }
  for (const node of program.body) {
    if ("source" in node && node.source) refuse(`it imports ${node.source.raw}`, node.start);
  }
  const nodeGlobals = new Map<string, number>();
  walk(program, {
    ImportExpression: ({ start }) => refuse("it has a dynamic import", start),
    MetaProperty: ({ meta, start }) =>
      meta.name === "import" && refuse("it uses import.meta", start),
    Identifier({ name, start }) {
      if (name === "require") refuse("it calls require()", start);
      if (NODE_GLOBALS.includes(name) && !nodeGlobals.has(name)) nodeGlobals.set(name, start);
    },
  });
  const body = applied(source, program.body.flatMap(withoutExport));
  if (!body.includes(DEFAULT_EXPORT)) refuse("it has no default export");
  const script = inlineScript(
    `globalThis.${PROVIDER_GLOBAL} = async function () { "use strict"; let ${DEFAULT_EXPORT}; ${body}\n;return ${DEFAULT_EXPORT}(); };`,
  );
  try {
    parse(script, { ecmaVersion: "latest" });
  } catch (error) {
    refuse(`it cannot stand inside HTML (${messageOf(error)})`);
  }
  const warnings = [...nodeGlobals].map(
    ([name, start]): FileWarning => ({
      code: "provider-uses-node",
      file,
      ...positionAt(source, start),
      message: `it names ${name}, and will fail in the page if it means Node's`,
      remedy: "Use only what a browser has too, such as Uint8Array and DataView.",
    }),
  );
  return { script, warnings };
}

/** The default export becomes a getter, since a module may export a name before it declares it. */
function withoutExport(node: Statement | ModuleDeclaration): Edit[] {
  const getter = (name: string): string => `;${DEFAULT_EXPORT} = () => ${name};`;
  if (node.type === "ExportDefaultDeclaration") {
    const { declaration, start, end } = node;
    const name =
      declaration.type.endsWith("Declaration") && "id" in declaration && declaration.id?.name;
    if (name) return [[start, declaration.start, getter(name)]];
    const value = `${DEFAULT_EXPORT}Value`;
    return [
      [start, declaration.start, `${getter(value)} const ${value} = (`],
      [declaration.end, end, ");"],
    ];
  }
  if (node.type !== "ExportNamedDeclaration") return [];
  if (node.declaration) return [[node.start, node.declaration.start, ";"]];
  const chosen = node.specifiers.find(
    ({ exported }) =>
      (exported.type === "Identifier" ? exported.name : exported.value) === "default",
  );
  return [
    [node.start, node.end, chosen?.local.type === "Identifier" ? getter(chosen.local.name) : ";"],
  ];
}

/** `edits` are in order, and do not overlap. */
function applied(source: string, edits: readonly Edit[]): string {
  const pieces = edits.map(
    ([start, , text], index) => source.slice(edits[index - 1]?.[1] ?? 0, start) + text,
  );
  return pieces.join("") + source.slice(edits.at(-1)?.[1] ?? 0);
}
