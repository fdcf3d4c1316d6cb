/**
 * V8's compilers take memory in proportion to a function's values times its blocks, so a module of
 * 160 KB can need gigabytes. That work cannot be interrupted, and running out ends the process.
 */
import { createRequire } from "node:module";
import type { ModuleShape } from "../../manifest/module-shape.ts";
import type { App } from "../../manifest/types.ts";
import { AkiraError } from "../../support/errors.ts";
import { ByteReader, readSections, SECTION } from "../../support/wasm-binary.ts";

/** At about 12 bytes each. Up to here a function is compiled on trust. */
const TRUSTED_SLOTS = 2 ** 24;
const TRUSTED_BODY_BYTES = 256 * 1024;

const TRIAL_LIMITS = { megabytes: 350, cpuSeconds: 10 } as const;

/** `block`, `loop`, `if`, `try` and `try_table`. Counting such bytes undecoded can only count too many. */
const OPENS_BLOCK = [0x02, 0x03, 0x04, 0x06, 0x1f];

/** Compiles standard input in the background, and ends itself if that goes past a limit. */
const TRIAL = `
  const end = () => process.kill(process.pid, "SIGKILL");
  const timer = setInterval(() => {
    const { user, system } = process.cpuUsage();
    if (process.memoryUsage.rss() > ${TRIAL_LIMITS.megabytes}e6 || user + system > ${TRIAL_LIMITS.cpuSeconds}e6) end();
  }, 5);
  WebAssembly.compile(require("node:fs").readFileSync(0)).catch(() => {}).finally(() => clearInterval(timer));`;

/** Every function at once: by the quick compiler, and by the one that takes over in hot code. */
const COMPILERS = [
  ["--no-wasm-lazy-compilation", "--no-wasm-tier-up"],
  ["--no-wasm-lazy-compilation", "--no-liftoff"],
];

const MAX_REMEMBERED = 100;
const passed = new Set<string>();

/** Refuses a module that is past `TRIAL_LIMITS`. A doubtful one is tried in a process of its own. */
export function checkCompileCost({ file, wasm }: App, shape: ModuleShape): void {
  if (!isDoubtful(wasm, shape)) return;
  const require = createRequire(import.meta.url);
  const { createHash }: typeof import("node:crypto") = require("node:crypto");
  const { spawnSync }: typeof import("node:child_process") = require("node:child_process");
  const digest = createHash("sha256").update(wasm).digest("hex");
  const options = {
    input: wasm,
    env: { ...process.env, NODE_OPTIONS: "", NODE_EXTRA_CA_CERTS: "" },
  };
  const survives = (flags: string[]): boolean =>
    spawnSync(process.execPath, [...flags, "-e", TRIAL], options).status === 0;
  if (!passed.has(digest) && !COMPILERS.every(survives)) {
    throw new AkiraError(
      `${file} cannot be loaded: compiling it takes over ${TRIAL_LIMITS.megabytes} MB or ${TRIAL_LIMITS.cpuSeconds} s`,
      "Split its largest functions, or build it with optimisation.",
    );
  }
  if (passed.size >= MAX_REMEMBERED) passed.clear();
  passed.add(digest);
}

function isDoubtful(wasm: Uint8Array, { types }: ModuleShape): boolean {
  const code = readSections(wasm).find(({ id }) => id === SECTION.code);
  if (!code) return false;
  const most = (count: (type: string) => number): number =>
    types.reduce((max, type) => Math.max(max, count(type)), 1);
  const parameters = most((type) => type.indexOf(")"));
  const results = most((type) => type.length - type.indexOf(")") - 1);
  const reader = new ByteReader(code.content);
  for (let left = reader.u32(); left > 0; left--) {
    const body = reader.bytes(reader.u32());
    // It takes at least two bytes to leave values on the stack.
    const values = parameters + localsOf(body) + (body.length / 2) * results;
    if (values * body.length <= TRUSTED_SLOTS) continue;
    const blocks = body.reduce((count, byte) => count + Number(OPENS_BLOCK.includes(byte)), 0);
    if (body.length > TRUSTED_BODY_BYTES || values * blocks > TRUSTED_SLOTS) return true;
  }
  return false;
}

function localsOf(body: Uint8Array): number {
  const reader = new ByteReader(body);
  let locals = 0;
  for (let groups = reader.u32(); groups > 0; groups--) {
    locals += reader.u32();
    reader.valueType();
  }
  return locals;
}
