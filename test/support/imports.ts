import { wasmTypeOf } from "../../host-bindings/define.ts";
import { findHostFunction } from "../../host-bindings/table.ts";

const TYPES = { i: "i32", I: "i64" };

/** `"delay"` is in module `env`; another module is named first, as in `"akira.log"`. */
export function hostFunctionNamed(written) {
  const [name, module = "env"] = written.split(".").reverse();
  const host = findHostFunction(module, name);
  if (!host) throw new Error(`There is no host function ${written}`);
  return host;
}

/** The text of an import, under the name `$written`. */
export function importOf(written) {
  const host = hostFunctionNamed(written);
  const [params, result] = wasmTypeOf(host).slice(1).split(")");
  const types = [...params].map((letter) => TYPES[letter]).join(" ");
  const returns = result ? `(result ${TYPES[result]})` : "";
  return `(import "${host.module}" "${host.name}" (func $${written} (param ${types}) ${returns}))`;
}
