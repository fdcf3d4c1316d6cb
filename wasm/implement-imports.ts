import { importsOf, type Module, type TypeUse } from "./module.ts";
import { functionNamesOf, nameSectionOf } from "./names.ts";
import { renumberBody, renumberDeclarations } from "./renumber.ts";

/**
 * Links `library` into `module`. The library's first functions take the place of the module's imported
 * ones, in order, and the result imports what the library does. The library shares the module's
 * memory, and may have only functions, globals and exports of its own, with no block that names a type.
 * Debug information is dropped, since the code moves.
 */
export function implementImports(module: Module, library: Module): Module {
  const replaced = importsOf(module, "function").length;
  const firstReplacement = library.imports.length;
  const firstOwn = firstReplacement + library.functions.length;
  const functions = (index: number): number =>
    index < replaced ? firstReplacement + index : firstOwn + index - replaced;
  const globals = (index: number): number => module.globals.length + index;
  const retyped = <Use extends TypeUse>(use: Use): Use => ({
    ...use,
    typeIndex: module.types.length + use.typeIndex,
  });

  const ownNames = [...functionNamesOf(module)].map(([at, name]) => [functions(at), name] as const);
  const names = new Map([...functionNamesOf(library), ...ownNames]);
  const renumbered = renumberDeclarations(module, functions);
  const taken = new Set(library.exports.map(({ name }) => name));
  return {
    ...renumbered,
    types: [...module.types, ...library.types],
    imports: importsOf(library, "function").map(retyped),
    functions: [
      ...library.functions.map((each) => {
        return { ...retyped(each), body: renumberBody(each.body, { globals }) };
      }),
      ...module.functions.map((each) => {
        return { ...each, body: renumberBody(each.body, { functions }) };
      }),
    ],
    globals: [...renumbered.globals, ...library.globals],
    exports: [...renumbered.exports.filter(({ name }) => !taken.has(name)), ...library.exports],
    customs: ownNames.length > 0 ? [nameSectionOf(names)] : [],
  };
}
