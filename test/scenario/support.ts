import { join } from "node:path";
import { expect } from "vitest";
import { runScenario } from "../../index.ts";
import { scratch } from "../support/cli.ts";
import { wat } from "../support/guest.ts";

export const ALL = { capabilities: ["*"] };

/** Texts go at 16, 48, 80 and so on. */
export function app(steps, texts = [], manifest = ALL) {
  const data = texts.map(
    (text, index) =>
      `(data (i32.const ${16 + 32 * index}) ${JSON.stringify(text).slice(0, -1)}\\00")`,
  );
  return wat(`${data.join("\n")} (func $main (export "main") (local $n i32) ${steps})`, manifest);
}

/** A call whose result is dropped. Numbers become constants. */
export function call(name, ...args) {
  return `(drop ${value(name, ...args)})`;
}

export function value(name, ...args) {
  return `(call $${name} ${args.map((arg) => (typeof arg === "number" ? `(i32.const ${arg})` : arg)).join(" ")})`;
}

/** Logs the app's text of this index. */
export function say(index) {
  return call("printf_native", 16 + 32 * index);
}

export function repeat(count, steps) {
  return `(local.set $n (i32.const ${count})) (loop $again ${steps}
    (br_if $again (local.tee $n (i32.sub (local.get $n) (i32.const 1)))))`;
}

export function forever(steps, micros = 20_000) {
  return `(loop $forever ${steps} ${call("delay", micros)} (br $forever))`;
}

/** Runs these steps on `app.wat`. The first step is on line 3. */
export function play(source, steps, { files = {}, head = "app: app.wat", ...options } = {}) {
  const yaml = `${head}\nsteps:\n${steps.map((step) => `  - ${step}\n`).join("")}`;
  const folder = scratch({ "app.wat": source, "t.akira.yaml": yaml, ...files });
  return runScenario(join(folder, "t.akira.yaml"), options).then((result) => ({
    ...result,
    folder,
  }));
}

export async function passes(...args) {
  expect((await play(...args)).failure).toBeUndefined();
}

/** Returns the failure. */
export async function fails(...args) {
  const { failure } = await play(...args);
  expect(failure).toBeDefined();
  return failure;
}
