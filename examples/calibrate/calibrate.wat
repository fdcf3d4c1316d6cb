;; Times a real board, and prints the `timing` for its akira.json. It takes a few seconds. Deploy it, start
;; it, and read the device's log. Here it finds the simulated board's own figures again:
;;
;;   akira run examples/calibrate/calibrate.wat --fast --device-time
(module
  (@custom ".akira.manifest"
    "{\"name\": \"calibrate\", \"version\": \"1.0.0\",\n"
    " \"capabilities\": [\"timer\", \"display.write\"]}")

  (import "env" "printf" (func $printf (param i32 i32) (result i32)))
  (import "env" "timer_create" (func $timer_create (result i32)))
  (import "env" "timer_start" (func $timer_start (param i32) (result i32)))
  (import "env" "timer_elapsed" (func $timer_elapsed (param i32) (result i32)))
  (import "env" "display_get_size" (func $display_get_size (param i32 i32) (result i32)))
  (import "env" "display_flush" (func $display_flush (result i32)))

  ;; An app cannot read the CPU's clock. Set yours here. Another value changes the cycles in
  ;; proportion, and so gives instructions the same time.
  (global $cpu_hz i32 (i32.const 240_000_000))

  ;; 0: printf's arguments. 16: the screen's size. 64: texts. 1024: the 1 KiB that $work reads and writes.
  (memory (export "memory") 1)
  (data (i32.const 64) "\"timing\": { \"cpuHz\": %d, \"cyclesPerInstruction\": %d.%d }\n\00")
  (data (i32.const 192)
    "\"timing\": { \"cpuHz\": %d, \"cyclesPerInstruction\": %d.%d, \"displayHz\": %d }\n\00")
  (data (i32.const 320) "No time passed: run this on a device, or with --device-time.\n\00")

  (global $instructions_per_round i64 (i64.const 32))
  (global $least_millis i32 (i32.const 1000))
  (global $most_rounds i32 (i32.const 0x1000000))
  (global $flushes i32 (i32.const 16))
  (global $timer (mut i32) (i32.const 0))

  (func $mix (param $a i32) (param $b i32) (result i32)
    (i32.add (i32.mul (local.get $a) (i32.const 31)) (local.get $b)))

  ;; What compiled C is made of: locals and constants most, then arithmetic, memory, branches and a call.
  (func $work (param $rounds i32) (local $at i32) (local $sum i32)
    (loop $round
      (local.set $at (i32.and (i32.shl (local.get $rounds) (i32.const 2)) (i32.const 1020)))
      (local.set $sum (call $mix (local.get $sum) (i32.load offset=1024 (local.get $at))))
      (if (i32.ne (local.get $at) (i32.const 1))
        (then (i32.store offset=1024 (local.get $at)
          (i32.xor (local.get $sum) (i32.shr_u (local.get $sum) (i32.const 7))))))
      (br_if $round (local.tee $rounds (i32.sub (local.get $rounds) (i32.const 1))))))

  ;; Returns tenths of a cycle for each instruction, or 0 if the timer does not move.
  (func $time_instructions (result i32) (local $rounds i32) (local $millis i32)
    (local.set $rounds (i32.const 1024))
    (loop $longer
      (local.set $rounds (i32.shl (local.get $rounds) (i32.const 1)))
      (drop (call $timer_start (global.get $timer)))
      (call $work (local.get $rounds))
      (local.set $millis (call $timer_elapsed (global.get $timer)))
      (br_if $longer (i32.and
        (i32.lt_s (local.get $millis) (global.get $least_millis))
        (i32.lt_u (local.get $rounds) (global.get $most_rounds)))))
    (if (i32.le_s (local.get $millis) (i32.const 0)) (then (return (i32.const 0))))
    (i32.trunc_f32_u (f32.nearest (f32.div
      (f32.convert_i64_u
        (i64.mul (i64.extend_i32_u (local.get $millis)) (i64.extend_i32_u (global.get $cpu_hz))))
      (f32.convert_i64_u (i64.mul (i64.const 100)
        (i64.mul (i64.extend_i32_u (local.get $rounds)) (global.get $instructions_per_round))))))))

  ;; Returns the bits a second that a flush gets through, or 0 without a screen.
  (func $time_display (result i32) (local $left i32) (local $millis i32)
    (drop (call $display_get_size (i32.const 16) (i32.const 20)))
    (local.set $left (global.get $flushes))
    (drop (call $timer_start (global.get $timer)))
    (loop $flush
      (drop (call $display_flush))
      (br_if $flush (local.tee $left (i32.sub (local.get $left) (i32.const 1)))))
    (local.set $millis (call $timer_elapsed (global.get $timer)))
    (if (i32.le_s (local.get $millis) (i32.const 0)) (then (return (i32.const 0))))
    (i32.wrap_i64 (i64.div_u
      (i64.mul
        (i64.extend_i32_u (i32.mul (i32.load (i32.const 16)) (i32.load (i32.const 20))))
        (i64.extend_i32_u (i32.mul (global.get $flushes) (i32.const 16_000))))
      (i64.extend_i32_u (local.get $millis)))))

  (func (export "main") (result i32) (local $tenths i32)
    (global.set $timer (call $timer_create))
    (local.set $tenths (call $time_instructions))
    (if (i32.eqz (local.get $tenths))
      (then (drop (call $printf (i32.const 320) (i32.const 0))) (return (i32.const 1))))
    (i32.store (i32.const 0) (global.get $cpu_hz))
    (i32.store (i32.const 4) (i32.div_u (local.get $tenths) (i32.const 10)))
    (i32.store (i32.const 8) (i32.rem_u (local.get $tenths) (i32.const 10)))
    ;; A firmware that is built without a display traps at the first call for one, so this line comes first.
    (drop (call $printf (i32.const 64) (i32.const 0)))
    (i32.store (i32.const 12) (call $time_display))
    (if (i32.load (i32.const 12)) (then (drop (call $printf (i32.const 192) (i32.const 0)))))
    (i32.const 0)))
