/** What a component carries with it, in WebAssembly text. */

const COPY = `(param i32 i32 i32) (result i32)
  (memory.copy (local.get 0) (local.get 1) (local.get 2)) (local.get 0)`;

const advance = (local: number): string =>
  `(local.set ${local} (i32.add (local.get ${local}) (i32.const 1)))`;

const DIFFERENCE = `(local.tee $difference
  (i32.sub (i32.load8_u (local.get 0)) (i32.load8_u (local.get 1))))`;

/**
 * The firmware's libc works on pointers, which WIT cannot express. These few functions replace it,
 * since a compiler calls them unasked or hardly an app does without them.
 */
export const LIBC: ReadonlyMap<string, string> = new Map(
  Object.entries({
    memcpy: COPY,
    memmove: COPY,
    memset: `(param i32 i32 i32) (result i32)
      (memory.fill (local.get 0) (local.get 1) (local.get 2)) (local.get 0)`,
    memcmp: `(param i32 i32 i32) (result i32) (local $difference i32)
      (loop $next (if (local.get 2) (then
        (if ${DIFFERENCE} (then (return (local.get $difference))))
        ${advance(0)} ${advance(1)}
        (local.set 2 (i32.sub (local.get 2) (i32.const 1)))
        (br $next))))
      (i32.const 0)`,
    strlen: "(param i32) (result i32) (call $akira.strlen (local.get 0))",
    strcmp: `(param i32 i32) (result i32) (local $difference i32)
      (loop $next (if (i32.and (i32.eqz ${DIFFERENCE}) (i32.ne (i32.load8_u (local.get 0)) (i32.const 0)))
        (then ${advance(0)} ${advance(1)} (br $next))))
      (local.get $difference)`,
    abort: "(param i32) unreachable",
  }),
);

/** Returns a function that adds up `weight` over the bytes of a C string. */
function counter(id: string, weight: string): string {
  return `(func ${id} (param i32) (result i32) (local $count i32) (local $byte i32)
    (loop $next (if (local.tee $byte (i32.load8_u (local.get 0))) (then
      (local.set $count (i32.add (local.get $count) ${weight}))
      ${advance(0)}
      (br $next))))
    (local.get $count))`;
}

/** The adapters' helpers. The allocator returns the buffer that the app passed to the call under way. */
export const HELPERS = `
  ${counter("$akira.strlen", "(i32.const 1)")}
  ${counter("$akira.lines", "(i32.eq (local.get $byte) (i32.const 10))")}
  (global $akira.buffer (mut i32) (i32.const 0))
  (func $akira.realloc (param i32 i32 i32 i32) (result i32) (global.get $akira.buffer))`;
