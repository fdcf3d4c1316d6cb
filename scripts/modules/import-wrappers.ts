import type { HostFunction, Params } from "../../host-bindings/define.ts";
import { HOST_FUNCTIONS } from "../../host-bindings/table.ts";
import { canonicalFormOf } from "../../host-bindings/wit/canonical.ts";
import { WIT_FUNCTIONS } from "../../host-bindings/wit/package.ts";
import { wrapperKeyOf } from "../../runtime/gate/wrapper-key.ts";
import { type BundlerPlugin, generatedModules } from "./plugin.ts";

type Form = readonly [HostFunction, Params | undefined];

/**
 * Turns `import wrappers from "./?wrappers"` into one wrapper for each list of parameters in the table.
 * Apps make millions of calls, and one generic wrapper would cost several times as much as drawing a pixel.
 */
export function importWrappers(): BundlerPlugin {
  return generatedModules("wrappers", () => {
    const forms = [
      ...HOST_FUNCTIONS.flatMap((host): Form[] => [
        [host, host.params],
        [host, host.olderParams],
      ]),
      ...WIT_FUNCTIONS.map(({ host }): Form => [host, canonicalFormOf(host).params]),
    ];
    const wrappers = new Map(
      forms.flatMap(([host, params]) =>
        params ? [[wrapperKeyOf(host, params), wrapperFor(host, params)]] : [],
      ),
    );
    const entries = [...wrappers].map(([key, source]) => `${JSON.stringify(key)}: ${source}`);
    return `export default {${entries.join(",\n")}};`;
  });
}

/**
 * The source of a `Wrapper`, as `runtime/gate/call-path.ts` declares it. V8 compiles a closure's
 * constants into its code. Reading them from an object's fields made a call a third slower.
 */
function wrapperFor(host: HostFunction, params: Params): string {
  const inputs: string[] = [];
  const fields = Object.entries(params).map(([name, { signature, kind }], index) => {
    const raw = [...signature].map((letter) => {
      const input = `raw${inputs.length}`;
      inputs.push(input);
      return letter === "I" ? `Number(${input})` : input;
    });
    const value = `param${index}.decode(${["memory", ...raw]})`;
    const kept =
      kind === "string" ? `keepText(values, ${index}, ${value})` : `values[${index}] = ${value}`;
    return `${JSON.stringify(name)}: ${kept}`;
  });
  const decoders = fields.map((_, index) => `param${index}`);
  return `({ caller, resolved, position, charge, body, keepText, resultOf }, ${decoders}) => {
    const { calls, history, memory, context } = caller, { isBrief } = charge;
    return (${inputs}) => {
      let result = 0;
      try {
        calls[position]++;
        if (!isBrief) caller.beforeCall();
        const entry = history.add(caller, resolved), { values } = entry, args = { ${fields} };
        entry.isDecoded = true;
        let outcome;
        try {
          outcome = body(context, args);
        } catch (error) {
          outcome = resultOf(error);
        }
        result = caller.afterCall(entry, charge, outcome);
      } catch (error) {
        caller.fail(error);
      }
      return ${host.result === "i64" ? "BigInt(result)" : "result"};
    };
  }`;
}
