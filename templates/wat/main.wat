;; Counts presses of the A button. Each $(MACRO) comes from the board or akira.json.
;; sdk/wat/akira.wat, in the akira-host package, has every import to copy.
(module
  (import "env" "printf_native" (func $log (param i32) (result i32)))
  (import "env" "delay" (func $delay (param i32) (result i32)))
  (import "env" "gpio_configure" (func $gpio_configure (param i32 i32) (result i32)))
  (import "env" "gpio_read" (func $gpio_read (param i32) (result i32)))
  (import "env" "display_clear" (func $clear (param i32) (result i32)))
  (import "env" "display_text" (func $text (param i32 i32 i32 i32) (result i32)))
  (import "env" "display_text_large" (func $text_large (param i32 i32 i32 i32) (result i32)))
  (import "env" "display_number" (func $number (param i32 i32 i32 i32) (result i32)))
  (import "env" "display_flush" (func $flush (result i32)))

  (memory (export "memory") 1 1)
  (data (i32.const 16) "ready\00")
  (data (i32.const 32) "pressed\00")
  (data (i32.const 48) "Press A\00")
  (data (i32.const 64) "$(CONFIG_TITLE)\00")

  (func $draw (param $presses i32)
    (drop (call $clear (i32.const 0x0000)))
    (drop (call $text_large (i32.const 16) (i32.const 16) (i32.const 64) (i32.const 0x07FF)))
    (drop (call $text (i32.const 16) (i32.const 48) (i32.const 48) (i32.const 0x7BEF)))
    (drop (call $number (i32.const 16) (i32.const 64) (local.get $presses) (i32.const 0xFFFF)))
    (drop (call $flush)))

  (func $main (export "main")
    (local $presses i32) (local $is_down i32) (local $was_down i32)
    (drop (call $gpio_configure (i32.const $(BOARD_BUTTON_A)) (i32.const 1)))
    (call $draw (i32.const 0))
    (drop (call $log (i32.const 16)))
    (loop $poll
      (local.set $is_down (i32.eq (call $gpio_read (i32.const $(BOARD_BUTTON_A))) (i32.const 1)))
      (if (i32.gt_u (local.get $is_down) (local.get $was_down))
        (then
          (drop (call $log (i32.const 32)))
          (local.set $presses (i32.add (local.get $presses) (i32.const 1)))
          (call $draw (local.get $presses))))
      (local.set $was_down (local.get $is_down))
      (drop (call $delay (i32.const 20000)))
      (br $poll))))
