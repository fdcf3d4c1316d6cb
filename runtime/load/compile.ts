/** Rewrites and compiles an app's core module. The result is cached by the module's content. */

import { assertValid } from "../../manifest/module-file.ts";
import { decodeLatin1 } from "../../support/bytes.ts";
import { AkiraError, messageOf } from "../../support/errors.ts";
import passesDigest from "../../wasm/?digest";
import { type GuestOptions, prepareGuest } from "../../wasm/guest/prepare.ts";
import { UnknownInstruction } from "../../wasm/instructions.ts";
import { featureOf } from "../../wasm/opcodes.ts";
import { CannotRewrite, unsupported } from "../../wasm/rewrite/errors.ts";
import { isDoubtful, isWorthOptimising, TRIAL_LIMITS } from "./compile-cost.ts";
import type { CacheSlot, Compiler } from "./compiler.ts";
import type { Core } from "./core.ts";

/** Rewriting less code than this is faster than reading the cache on disk. */
const MIN_CACHED_CODE_BYTES = 256;
const MAX_REMEMBERED = { modules: 64, bytes: 16 * 2 ** 20 };

/** Compiled modules, keyed by the options and the original's bytes, least recently used first. */
const remembered = new Map<string, WebAssembly.Module>();
let rememberedBytes = 0;

export function compileGuest(
  core: Core,
  file: string,
  compiler: Compiler,
  options: GuestOptions,
): WebAssembly.Module {
  const key = keyOf(options) + decodeLatin1(core.wasm);
  const module = remembered.get(key) ?? compileOrLoad(core, file, compiler, options);
  if (!remembered.delete(key)) rememberedBytes += key.length;
  remembered.set(key, module);
  for (const oldest of remembered.keys()) {
    if (remembered.size <= MAX_REMEMBERED.modules && rememberedBytes <= MAX_REMEMBERED.bytes) break;
    remembered.delete(oldest);
    rememberedBytes -= oldest.length;
  }
  return module;
}

function keyOf({ extras = [], ...options }: GuestOptions): string {
  return JSON.stringify([options, ...extras.map(({ key }) => key)]);
}

function compileOrLoad(
  core: Core,
  file: string,
  compiler: Compiler,
  options: GuestOptions,
): WebAssembly.Module {
  const isWorthCaching = (core.module.decodedCode?.content.length ?? 0) >= MIN_CACHED_CODE_BYTES;
  const entry = isWorthCaching
    ? compiler.cacheFor?.([passesDigest, keyOf(options), core.wasm])
    : undefined;
  const cached = entry?.read();
  if (cached) return compileRewritten(cached.subarray(1), cached[0] === 1, compiler);
  // An index that is out of range in the original could name something that a pass has added.
  assertValid(core.wasm, file);
  try {
    return rewriteAndCompile(core, entry, compiler, options);
  } catch (error) {
    const feature = error instanceof UnknownInstruction && (featureOf(error.op) ?? "an extension");
    const refusal = feature ? unsupported(feature) : error;
    if (!(refusal instanceof CannotRewrite)) throw error;
    throw new AkiraError(`${file} cannot be loaded: ${refusal.message}`, refusal.remedy);
  }
}

/**
 * Rewrites, compiles and caches a module. The cache entry is a byte that says whether to optimise,
 * then the module.
 */
function rewriteAndCompile(
  core: Core,
  entry: CacheSlot | undefined,
  compiler: Compiler,
  options: GuestOptions,
): WebAssembly.Module {
  const { wasm, largest } = prepareGuest(core.module, options);
  const remedy = "Split its largest functions, or build it with optimisation.";
  if (isDoubtful(largest) && !compiler.survivesTrial?.(wasm)) {
    const { megabytes, cpuSeconds } = TRIAL_LIMITS;
    const takes = compiler.survivesTrial ? "takes" : "may take";
    throw new CannotRewrite(
      `compiling it ${takes} over ${megabytes} MB or ${cpuSeconds} s`,
      remedy,
    );
  }
  const optimises = isWorthOptimising(largest);
  try {
    const module = compileRewritten(wasm, optimises, compiler);
    entry?.write(Uint8Array.of(Number(optimises)), wasm);
    return module;
  } catch (error) {
    // A function at one of V8's limits, such as 50,000 locals, is past it once it is rewritten.
    const cause = messageOf(error).replace(/^WebAssembly\.Module\(\): | @\+\d+$/g, "");
    throw new CannotRewrite(`it has no room to be counted and suspended: ${cause}`, remedy);
  }
}

function compileRewritten(
  wasm: Uint8Array<ArrayBuffer>,
  optimises: boolean,
  compiler: Compiler,
): WebAssembly.Module {
  return (
    (optimises ? undefined : compiler.compileUnoptimised?.(wasm)) ?? new WebAssembly.Module(wasm)
  );
}
