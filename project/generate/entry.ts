import { AkiraError } from "../../support/errors.ts";
import { decodeModule } from "../../wasm/decode.ts";
import { encodeModule } from "../../wasm/encode.ts";
import { shownPath } from "../paths.ts";
import type { Project } from "../types.ts";

/** Exports `creation.main` under the name that a device looks for. */
export function withEntry(wasm: Uint8Array, { creation, file }: Project): Uint8Array {
  if (creation.main === "main") return wasm;
  const module = decodeModule(wasm);
  const { exports } = module;
  const entry = exports.find(({ name }) => name === creation.main);
  if (entry === undefined) {
    const message = `${shownPath(file)}: creation.main: the module exports no '${creation.main}'`;
    throw new AkiraError(message, "Export that function, or name another.");
  }
  const others = exports.filter((each) => each !== entry && each.name !== "main");
  return encodeModule({ ...module, exports: [...others, { ...entry, name: "main" }] });
}
