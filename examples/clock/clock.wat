;; A clock with hands and digits. A adds an hour and B a minute. It is in the dialect that the
;; firmware ships: imports from module "env", a JSON manifest, and RGB565 colours.
;;
;;   akira run examples/clock/clock.wat
(module
  (@custom ".akira.manifest"
    "{\"name\": \"clock\", \"version\": \"1.0.0\","
    " \"capabilities\": [\"display.write\", \"input.read\", \"rtc.read\", \"rtc.write\"]}")

  (import "env" "delay" (func $delay (param i32) (result i32)))
  (import "env" "rtc_get_unix_time" (func $get_time (result i32)))
  (import "env" "rtc_set_unix_time" (func $set_time (param i32) (result i32)))
  (import "env" "input_poll_event" (func $poll_event (param i32 i32) (result i32)))
  (import "env" "display_clear" (func $clear (param i32) (result i32)))
  (import "env" "display_circle_fill" (func $disc (param i32 i32 i32 i32) (result i32)))
  (import "env" "display_text" (func $text (param i32 i32 i32 i32) (result i32)))
  (import "env" "display_text_large" (func $text_large (param i32 i32 i32 i32) (result i32)))
  (import "env" "display_flush" (func $flush (result i32)))

  ;; 8 takes a button event.
  (memory (export "memory") 1)
  (data (i32.const 16) "00:00:00\00")
  (data (i32.const 32) "A hour   B minute\00")
  (data (i32.const 64) "Cannot read the clock\00")

  (global $NIGHT i32 (i32.const 0x0864))
  (global $FACE i32 (i32.const 0x1928))
  (global $GREY i32 (i32.const 0x7c35))
  (global $WHITE i32 (i32.const 0xffff))
  (global $ORANGE i32 (i32.const 0xfbc6))

  ;; radius × sin(degrees), by Bhaskara's approximation.
  (func $sine (param $degrees i32) (param $radius i32) (result i32) (local $half i32) (local $p i32)
    (local.set $half (i32.rem_u (local.get $degrees) (i32.const 180)))
    (local.set $p (i32.mul (local.get $half) (i32.sub (i32.const 180) (local.get $half))))
    (if (i32.ge_u (i32.rem_u (local.get $degrees) (i32.const 360)) (i32.const 180))
      (then (local.set $radius (i32.sub (i32.const 0) (local.get $radius)))))
    (i32.div_s
      (i32.mul (i32.mul (i32.const 4) (local.get $p)) (local.get $radius))
      (i32.sub (i32.const 40500) (local.get $p))))

  ;; A stroke along a radius of the face, with a round pen.
  (func $spoke (param $degrees i32) (param $from i32) (param $to i32) (param $pen i32) (param $color i32)
    (loop $along
      (drop (call $disc
        (i32.add (i32.const 160) (call $sine (local.get $degrees) (local.get $from)))
        (i32.sub (i32.const 98) (call $sine (i32.add (local.get $degrees) (i32.const 90)) (local.get $from)))
        (local.get $pen) (local.get $color)))
      (local.set $from (i32.add (local.get $from) (i32.const 1)))
      (br_if $along (i32.le_s (local.get $from) (local.get $to)))))

  (func $draw_face (local $degrees i32)
    (drop (call $disc (i32.const 160) (i32.const 98) (i32.const 90) (global.get $GREY)))
    (drop (call $disc (i32.const 160) (i32.const 98) (i32.const 88) (global.get $FACE)))
    (loop $marks
      (if (i32.rem_u (local.get $degrees) (i32.const 30))
        (then (call $spoke (local.get $degrees) (i32.const 82) (i32.const 82) (i32.const 1) (global.get $GREY)))
        (else (call $spoke (local.get $degrees) (i32.const 73) (i32.const 82) (i32.const 1) (global.get $WHITE))))
      (local.set $degrees (i32.add (local.get $degrees) (i32.const 6)))
      (br_if $marks (i32.lt_u (local.get $degrees) (i32.const 360)))))

  (func $two_digits (param $at i32) (param $n i32)
    (i32.store8 (local.get $at) (i32.add (i32.const 0x30) (i32.div_u (local.get $n) (i32.const 10))))
    (i32.store8 offset=1 (local.get $at) (i32.add (i32.const 0x30) (i32.rem_u (local.get $n) (i32.const 10)))))

  (func $draw (param $time i32) (local $minutes i32)
    (local.set $minutes (i32.div_u (local.get $time) (i32.const 60)))
    (drop (call $clear (global.get $NIGHT)))
    (call $draw_face)
    (call $spoke (i32.div_u (local.get $time) (i32.const 120))
      (i32.const 0) (i32.const 44) (i32.const 3) (global.get $WHITE))
    (call $spoke (i32.div_u (local.get $time) (i32.const 10))
      (i32.const 0) (i32.const 66) (i32.const 2) (global.get $WHITE))
    (call $spoke (i32.mul (i32.rem_u (local.get $time) (i32.const 60)) (i32.const 6))
      (i32.const -14) (i32.const 76) (i32.const 1) (global.get $ORANGE))
    (drop (call $disc (i32.const 160) (i32.const 98) (i32.const 4) (global.get $ORANGE)))

    (call $two_digits (i32.const 16) (i32.rem_u (i32.div_u (local.get $minutes) (i32.const 60)) (i32.const 24)))
    (call $two_digits (i32.const 19) (i32.rem_u (local.get $minutes) (i32.const 60)))
    (call $two_digits (i32.const 22) (i32.rem_u (local.get $time) (i32.const 60)))
    (drop (call $text_large (i32.const 113) (i32.const 198) (i32.const 16) (global.get $WHITE)))
    (drop (call $text (i32.const 92) (i32.const 222) (i32.const 32) (global.get $GREY)))
    (drop (call $flush)))

  (func $draw_error
    (drop (call $clear (global.get $NIGHT)))
    (drop (call $text (i32.const 76) (i32.const 115) (i32.const 64) (global.get $ORANGE)))
    (drop (call $flush)))

  (func $add_seconds (param $seconds i32)
    (drop (call $set_time (i32.add (call $get_time) (local.get $seconds)))))

  ;; An event is two words: the button (6 is A, 7 is B), and 1 for a press.
  (func $read_buttons
    (loop $events
      (br_if 1 (i32.ne (call $poll_event (i32.const 8) (i32.const 8)) (i32.const 1)))
      (br_if $events (i32.eqz (i32.load (i32.const 12))))
      (if (i32.eq (i32.load (i32.const 8)) (i32.const 6)) (then (call $add_seconds (i32.const 3600))))
      (if (i32.eq (i32.load (i32.const 8)) (i32.const 7)) (then (call $add_seconds (i32.const 60))))
      (br $events)))

  (func (export "main") (result i32) (local $shown i32)
    ;; A denied call returns a small negative error code. Adding an hour to that would set a wrong time.
    (if (i32.gt_u (call $get_time) (i32.const -4096))
      (then (call $draw_error) (return (i32.const 1))))
    (local.set $shown (i32.const -1))
    ;; A clock that was never set reads 0 and stands still. Start it at 10:08:30.
    (if (i32.eqz (call $get_time)) (then (call $add_seconds (i32.const 36510))))
    (loop $forever
      (call $read_buttons)
      (if (i32.ne (call $get_time) (local.get $shown))
        (then (call $draw (local.tee $shown (call $get_time)))))
      (drop (call $delay (i32.const 50000)))
      (br $forever))
    (i32.const 0)))
