import type { HostFunction } from "../../host-bindings/define.ts";
import type { ModuleShape } from "../../manifest/module-shape.ts";
import {
  encodeName,
  encodeSection,
  encodeU32,
  encodeVector,
  HEADER_BYTES,
  MalformedModule,
  readSections,
  SECTION,
} from "../../support/wasm-binary.ts";

const KIND = { function: 0, global: 3 } as const;

/**
 * The module with these functions as its imports, in order, and only these functions exported, each
 * under its key. Exported globals stay, for the sake of `__stack_pointer`.
 */
export function renamed(
  wasm: Uint8Array,
  shape: ModuleShape,
  imports: readonly HostFunction[],
  exports: Readonly<Record<string, string | undefined>>,
): Uint8Array {
  const entry = (names: string[], kind: number, index: number): Uint8Array =>
    Buffer.concat([...names.map(encodeName), Uint8Array.of(kind), encodeU32(index)]);
  const indexOfType = new Map(shape.types.map((type, index) => [type, index]));
  const imported = imports.map(({ module, name }, index) =>
    entry([module, name], KIND.function, indexOfType.get(shape.functionTypes[index] ?? "") ?? 0),
  );
  const functions = Object.entries(exports).flatMap(([name, own]) => {
    if (own === undefined) return [];
    const found = shape.exports.find((each) => each.kind === "function" && each.name === own);
    if (!found) throw new MalformedModule("it uses a function that its module does not export");
    return entry([name], KIND.function, found.index);
  });
  const globals = shape.exports
    .filter(({ kind, name }) => kind === "global" && !Object.hasOwn(exports, name))
    .map(({ name, index }) => entry([name], KIND.global, index));
  const sections = readSections(wasm).map(({ id, raw }) => {
    if (id === SECTION.import) return encodeSection(id, encodeVector(imported));
    return id === SECTION.export
      ? encodeSection(id, encodeVector([...functions, ...globals]))
      : raw;
  });
  return new Uint8Array(Buffer.concat([wasm.subarray(0, HEADER_BYTES), ...sections]));
}
