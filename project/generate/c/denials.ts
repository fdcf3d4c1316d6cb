import { decodeModule } from "../../../wasm/decode.ts";
import { importsOf } from "../../../wasm/module.ts";
import { functionNamesOf } from "../../../wasm/names.ts";
import { inC } from "../../merge/macros.ts";

const C_TYPES: Record<string, string> = {
  i32: "int",
  i64: "long long",
  f32: "float",
  f64: "double",
};

/**
 * Returns C that defines each denied function which a module imports, so that a second link leaves
 * the import out. `wasm` must have its names: they are the symbols, which need not be the imports'
 * own names.
 */
export function denialSource(wasm: Uint8Array, denied: readonly string[]): string | undefined {
  const linked = decodeModule(wasm);
  const imports = importsOf(linked, "function");
  const symbols = functionNamesOf(linked);
  const [module, logger, logType, logArgs] = imports.some((each) => each.module === "akira")
    ? ["akira", "log_error", "void say(const char *, int)", "text, sizeof text - 1"]
    : ["env", "printf_native", "int say(const char *)", "text"];
  const stubs = imports.flatMap(({ name, type }, index) => {
    if (!denied.includes(name)) return [];
    const [result = ""] = type.results;
    const list = type.params.map((each, at) => `${C_TYPES[each]} p${at}`).join(", ");
    const prototype = `${C_TYPES[result] ?? "void"} denied${index}(${list || "void"})`;
    return `${prototype} __asm__(${inC(symbols.get(index) ?? name)});
${prototype} {
  static const char text[] = ${inC(`dead strip! ${name}`)};
  ${denied.includes(logger) ? "" : `say(${logArgs});`}
  __builtin_trap();
}`;
  });
  if (stubs.length === 0) return undefined;
  const attributes = `__attribute__((import_module("${module}"), import_name("${logger}")))`;
  return [`${attributes} ${logType} __asm__("akira_say_denied");`, ...stubs, ""].join("\n");
}
