import { readFileSync } from "node:fs";
import { join } from "node:path";
import { componentEmbed, componentNew, parse } from "@bytecodealliance/jco";
import { withManifestSection } from "../../manifest/sections.ts";
import { ROOT } from "../support/cli.ts";

export const WIT = readFileSync(join(ROOT, "sdk/wit/host.wit"), "utf8");

/** A component as another toolchain makes it: a core module, `jco embed`, then `jco new`. */
export async function component(body, { wit = WIT, manifest = {}, ...options } = {}) {
  const binary = await parse(`(module ${body})`);
  const embedded = await componentEmbed({ binary, witSource: wit, world: "app", ...options });
  const fields = { name: "guest", version: "1.0.0", capabilities: [], ...manifest };
  return withManifestSection(await componentNew(embedded), "shipped", JSON.stringify(fields));
}

/** Such as `imported("log.print", 2)`, which is then `$log.print`. */
export function imported(path, params, result = "(result i32)") {
  const [within, name] = path.split(".");
  return `(import "akira:host/${within}@0.1.0" "${name}"
    (func $${path} (param ${"i32 ".repeat(params)}) ${result}))`;
}

/** Every block is a new page, so that memory grows in the middle of a host call. */
const GROWING_ALLOCATOR = `
  (func (export "cabi_realloc") (param i32 i32 i32 i32) (result i32)
    (i32.shl (memory.grow (i32.const 1)) (i32.const 16)))`;

/** Writes a file, then logs what it reads back and the folder's listing. No string has a NUL. */
export function noteTaker(allocator = GROWING_ALLOCATOR) {
  return `
  ${imported("log.print", 2)} ${imported("time.delay", 1)}
  ${imported("storage.open", 3)} ${imported("storage.write", 3)} ${imported("storage.close", 1, "")}
  ${imported("storage.read", 3, "")} ${imported("storage.list", 4, "")}
  (memory (export "memory") 1)
  (data (i32.const 100) "note.txtgrüßreadyfailed")
  ${allocator}
  (func $show
    (drop (if (result i32) (i32.load8_u (i32.const 16))
      (then (call $log.print (i32.const 119) (i32.const 6)))
      (else (call $log.print (i32.load (i32.const 20)) (i32.load (i32.const 24)))))))
  (func (export "_initialize") (drop (call $log.print (i32.const 114) (i32.const 5))))
  (func (export "run") (result i32) (local $fd i32)
    (local.set $fd (call $storage.open (i32.const 100) (i32.const 8) (i32.const 1)))
    (drop (call $storage.write (local.get $fd) (i32.const 108) (i32.const 6)))
    (call $storage.close (local.get $fd))
    (drop (call $time.delay (i32.const 1000)))
    (call $storage.read (call $storage.open (i32.const 100) (i32.const 8) (i32.const 0))
      (i32.const -1) (i32.const 16))
    (call $show)
    (call $storage.list (i32.const 0) (i32.const 0) (i32.const 64) (i32.const 16))
    (call $show)
    (i32.const 0))`;
}

export const STORAGE = { capabilities: ["storage.read", "storage.write"] };
