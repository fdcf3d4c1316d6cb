/** The guests of the viewer's benchmark. */
export const POLL_MILLIS = 2;

function app(main: string): string {
  const manifest = {
    name: "bench",
    version: "1.0.0",
    capabilities: ["display.write", "input.read"],
  };
  return `(module
    (@custom ".akira.manifest" ${JSON.stringify(JSON.stringify(manifest))})
    (import "env" "input_get_buttons" (func $buttons (result i32)))
    (import "env" "display_clear" (func $clear (param i32) (result i32)))
    (import "env" "display_rect" (func $rect (param i32 i32 i32 i32 i32) (result i32)))
    (import "env" "display_flush" (func $flush (result i32)))
    (import "env" "delay" (func $delay (param i32) (result i32)))
    (import "env" "printf_native" (func $log (param i32) (result i32)))
    (memory 1)
    (data (i32.const 8) "start\\00end\\00")
    (func (export "main") (local $count i32) (local $shape i32) ${main}))`;
}

/** Turns the screen white while a button is held, and draws only when that changes. */
export const ECHO = app(`(loop $ever
  (if (i32.ne (local.get $count) (local.tee $count (call $buttons))) (then
    (drop (call $clear (select (i32.const 0xffff) (i32.const 0) (local.get $count))))
    (drop (call $flush))))
  (drop (call $delay (i32.const ${POLL_MILLIS * 1000})))
  (br $ever))`);

/** Frames of 200 shapes. It logs `start` after a third of them, by when a tab is open, and `end`. */
export function load(frames: number): string {
  return app(`(loop $frame
    (if (i32.eq (local.get $count) (i32.const ${frames / 3})) (then (drop (call $log (i32.const 8)))))
    (drop (call $clear (local.get $count)))
    (local.set $shape (i32.const 200))
    (loop $shapes
      (drop (call $rect (local.get $shape) (local.get $shape) (i32.const 20) (i32.const 20) (local.get $shape)))
      (br_if $shapes (local.tee $shape (i32.sub (local.get $shape) (i32.const 1)))))
    (drop (call $flush))
    (drop (call $delay (i32.const 16000)))
    (br_if $frame (i32.lt_u (local.tee $count (i32.add (local.get $count) (i32.const 1))) (i32.const ${frames}))))
  (drop (call $log (i32.const 14)))`);
}
