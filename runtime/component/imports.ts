/** Checks a component's imports against the WIT package. */
import {
  interfaceId,
  resultOf,
  WIT_FUNCTIONS,
  WIT_PACKAGE,
  WIT_VERSION,
  type WitFunction,
} from "../../host-bindings/wit/package.ts";
import { spellFields, spellFunction, type Type } from "./types.ts";
import { Unsupported } from "./unsupported.ts";

export const REBIND = "Generate its bindings from akira's sdk/wit folder, and build it again.";

/** Versions 0.1.x are compatible with one another, as in any component host. */
const OURS = new RegExp(`^${WIT_PACKAGE}/([a-z\\d-]+)@${WIT_VERSION.replace(/\d+$/, "")}\\d+$`);

/** Returns the functions of an imported interface, by name. */
export function importInterface(id: string, type: Type | undefined): Map<string, WitFunction> {
  const name = OURS.exec(id)?.[1];
  const offered = WIT_FUNCTIONS.filter((each) => each.interface === name);
  if (offered.length === 0) throw foreign(id);
  if (typeof type !== "object") {
    throw new Unsupported(`it imports ${id} with types that the interface does not have`, REBIND);
  }
  const functions = new Map<string, WitFunction>();
  for (const [wanted, spelling] of type) {
    const wit = offered.find((each) => each.name === wanted);
    if (!wit) throw new Unsupported(`it imports ${wanted}, which ${id} does not have`, REBIND);
    if (spelling !== spell(wit)) {
      throw new Unsupported(
        `it imports ${wanted} of ${id} as ${spelling}, not ${spell(wit)}`,
        REBIND,
      );
    }
    functions.set(wanted, wit);
  }
  return functions;
}

export function foreign(id: string): Unsupported {
  return new Unsupported(
    `it imports ${id}, and only the interfaces of ${interfaceId("*")} are offered`,
    id.startsWith("wasi:")
      ? "AkiraOS has no WASI. Build it for wasm32-unknown-unknown, against akira's sdk/wit folder."
      : REBIND,
  );
}

function spell(wit: WitFunction): string {
  const result = resultOf(wit, ({ fields }) => `{ ${spellFields(Object.entries(fields))} }`);
  return spellFunction(spellFields(wit.params), result);
}
