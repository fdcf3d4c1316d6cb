/** Assembles WebAssembly text with wabt, which takes longer to start than a short app takes to run. */

import { encodeUtf8 } from "../support/bytes.ts";
import type { WatFeatures } from "../support/libraries.ts";
import { CacheEntry } from "./cache.ts";
import { lazyPackage } from "./lazy.ts";

type Wabt = Awaited<ReturnType<typeof import("wabt")>>;

const startWabt = lazyPackage<typeof import("wabt")>("wabt");
const wabtPackage = lazyPackage<{ version: string }>("wabt/package.json");

let wabt: Promise<Wabt> | undefined;

export async function assembleWat(text: string, features: WatFeatures): Promise<Uint8Array> {
  // Once wabt has started, it is quicker than the disk.
  if (wabt) return assemble(text, features);
  const entry = new CacheEntry("wat-1", [wabtPackage().version, JSON.stringify(features), text]);
  const cached = entry.read();
  if (cached) return new Uint8Array(cached);
  const wasm = await assemble(text, features);
  entry.write(wasm);
  return wasm;
}

async function assemble(text: string, features: WatFeatures): Promise<Uint8Array> {
  wabt ??= startWabt()();
  const { parseWat } = await wabt;
  try {
    // Given a string, wabt corrupts non-ASCII text. Given a view, it reads the whole buffer.
    const module = parseWat("wat", encodeUtf8(text), features);
    module.resolveNames();
    // wabt's typings leave out the parameter, without which the features count as off.
    (module.validate as (features: WatFeatures) => void)(features);
    const { buffer } = module.toBinary({ write_debug_names: true });
    module.destroy();
    return buffer;
  } catch (error) {
    // The failure may have been wabt's own, which leaves its memory unusable.
    wabt = undefined;
    throw error;
  }
}
