import { expect, test } from "vitest";
import { guest, launched } from "../support/guest.ts";

const WASI = "wasi_snapshot_preview1";

async function remedyFor(module, name, type) {
  const body = `(import "${module}" "${name}" (func ${type})) (func (export "main"))`;
  const device = await launched(guest(body));
  return device.warnings.find(({ message }) => message.includes(name)).remedy;
}

test.each([
  [WASI, "fd_fdstat_get", "(param i32 i32) (result i32)", "-nostdlib"],
  [WASI, "proc_exit", "(param i32)", "-nostdlib"],
  ["env", "abort", "(param i32 i32 i32 i32)", "--use abort="],
  ["env", "seed", "(result f64)", "Math.random"],
  ["env", "__cxa_atexit", "(param i32 i32 i32) (result i32)", "-fno-c++-static-destructors"],
  ["env", "__cxa_guard_acquire", "(param i32) (result i32)", "-fno-threadsafe-statics"],
  ["env", "_Znwm", "(param i32) (result i32)", "runtime folder"],
  ["env", "emscripten_resize_heap", "(param i32) (result i32)", "Emscripten"],
  ["env", "abort", "(param f32)", "Declare it as (i32)."],
  ["env", "dispay_flush", "(result i32)", "Did you mean env.display_flush?"],
  ["evn", "delay", "(param i32) (result i32)", "Did you mean env.delay?"],
  ["env", "my_filter", "", "Define it in the app."],
])("%s.%s %s gets the remedy: %s", async (module, name, type, remedy) => {
  expect(await remedyFor(module, name, type)).toContain(remedy);
});
