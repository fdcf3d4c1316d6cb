;; Neon Run: fly down five lanes at a rising speed. Left and Right change lane, and A jumps. Steer
;; round the towers, jump the hurdles, and take gems in a row to multiply their worth. Until you
;; press A, the game plays itself.
;;
;;   akira run examples/neon-run
;;
;; It reads its buttons as pins and uses only what firmware 1.5.8 has.
(module
  (@custom ".akira.manifest"
    "{\"name\": \"neon_run\", \"version\": \"1.0.0\","
    " \"capabilities\": [\"display.write\", \"gpio.read\", \"storage.read\", \"storage.write\"]}")

  (import "env" "delay" (func $delay (param i32) (result i32)))
  (import "env" "printf_native" (func $log (param i32) (result i32)))
  (import "env" "gpio_configure" (func $gpio_configure (param i32 i32) (result i32)))
  (import "env" "gpio_read" (func $gpio_read (param i32) (result i32)))
  (import "env" "storage_open" (func $open (param i32 i32) (result i32)))
  (import "env" "storage_read" (func $read (param i32 i32 i32) (result i32)))
  (import "env" "storage_write" (func $write (param i32 i32 i32) (result i32)))
  (import "env" "storage_close" (func $close (param i32)))
  (import "env" "display_rect" (func $display_rect (param i32 i32 i32 i32 i32) (result i32)))
  (import "env" "display_line" (func $display_line (param i32 i32 i32 i32 i32) (result i32)))
  (import "env" "display_circle_fill" (func $display_disc (param i32 i32 i32 i32) (result i32)))
  (import "env" "display_triangle_fill"
    (func $display_triangle (param i32 i32 i32 i32 i32 i32 i32) (result i32)))
  (import "env" "display_text" (func $text (param i32 i32 i32 i32) (result i32)))
  (import "env" "display_text_large" (func $text_large (param i32 i32 i32 i32) (result i32)))
  (import "env" "display_number" (func $number (param i32 i32 i32 i32) (result i32)))
  (import "env" "display_flush" (func $flush (result i32)))

  ;; 8 holds the best score, and 256 each pin's last value. The track is at 512: eight rows of eight
  ;; bytes, nearest first. A row has a byte for each lane, and then the number of its safe lane.
  (memory (export "memory") 1)
  (data (i32.const 16) "best\00")
  (data (i32.const 32) "NEON RUN\00")
  (data (i32.const 48) "GAME OVER\00")
  (data (i32.const 64) "PRESS A\00")
  (data (i32.const 80) "SCORE\00")
  (data (i32.const 96) "BEST\00")
  (data (i32.const 112) "x\00")
  (global $TRACK i32 (i32.const 512))

  (global $TOWER i32 (i32.const 1))
  (global $HURDLE i32 (i32.const 2))
  (global $GEM i32 (i32.const 3))

  (global $PIN_LEFT i32 (i32.const 6))
  (global $PIN_RIGHT i32 (i32.const 7))
  (global $PIN_A i32 (i32.const 15))

  (global $ENOENT i32 (i32.const -2))

  ;; Colours are 0xRRGGBB until they are drawn.
  (global $NIGHT i32 (i32.const 0x0a0420))
  (global $HAZE i32 (i32.const 0x70186c))
  (global $PINK i32 (i32.const 0xff2e97))
  (global $CYAN i32 (i32.const 0x2de2e6))
  (global $GOLD i32 (i32.const 0xffd83d))
  (global $WHITE i32 (i32.const 0xffffff))

  (global $playing (mut i32) (i32.const 0))
  (global $knows_best (mut i32) (i32.const 0)) ;; without it, saving could replace a better score
  (global $frame (mut i32) (i32.const 0))
  (global $seed (mut i32) (i32.const 11))
  (global $score (mut i32) (i32.const 0))
  (global $streak (mut i32) (i32.const 0))
  (global $lives (mut i32) (i32.const 0))
  (global $rows_passed (mut i32) (i32.const 0))
  (global $gap (mut i32) (i32.const 160)) ;; the nearest row is at depth 60 + gap
  (global $safe_lane (mut i32) (i32.const 2))
  (global $lane (mut i32) (i32.const 2))
  (global $x (mut i32) (i32.const 0))
  (global $camera (mut i32) (i32.const 0))
  ;; Each of these counts frames down to 0.
  (global $jump (mut i32) (i32.const 0))
  (global $hurt (mut i32) (i32.const 0))
  (global $sparkle (mut i32) (i32.const 0))
  (global $game_over (mut i32) (i32.const 0))

  ;; Arithmetic

  (func $min (param $a i32) (param $b i32) (result i32)
    (select (local.get $a) (local.get $b) (i32.lt_s (local.get $a) (local.get $b))))

  (func $clamp (param $n i32) (param $low i32) (param $high i32) (result i32)
    (select
      (local.get $low)
      (call $min (local.get $n) (local.get $high))
      (i32.lt_s (local.get $n) (local.get $low))))

  (func $count_down (param $n i32) (result i32)
    (i32.sub (local.get $n) (i32.gt_s (local.get $n) (i32.const 0))))

  ;; A number below `limit` that looks random, and is always the same for one `n`.
  (func $scatter (param $n i32) (param $limit i32) (result i32)
    (local.set $n (i32.mul (local.get $n) (i32.const 0x9e3779b1)))
    (local.set $n
      (i32.mul (i32.xor (local.get $n) (i32.shr_u (local.get $n) (i32.const 15))) (i32.const 0x85ebca6b)))
    (i32.rem_u (i32.shr_u (local.get $n) (i32.const 12)) (local.get $limit)))

  (func $random (param $limit i32) (result i32)
    (global.set $seed (i32.add (global.get $seed) (i32.const 1)))
    (call $scatter (global.get $seed) (local.get $limit)))

  ;; Drawing

  ;; `part` sixteenths of the way from one colour to another.
  (func $mix (param $from i32) (param $to i32) (param $part i32) (result i32)
    (i32.or
      (call $mix_bits (local.get $from) (local.get $to) (local.get $part) (i32.const 0xff00ff))
      (call $mix_bits (local.get $from) (local.get $to) (local.get $part) (i32.const 0x00ff00))))

  (func $mix_bits (param $from i32) (param $to i32) (param $part i32) (param $mask i32) (result i32)
    (i32.and
      (local.get $mask)
      (i32.shr_u
        (i32.add
          (i32.mul (i32.and (local.get $from) (local.get $mask)) (i32.sub (i32.const 16) (local.get $part)))
          (i32.mul (i32.and (local.get $to) (local.get $mask)) (local.get $part)))
        (i32.const 4))))

  (func $rgb565 (param $rgb i32) (result i32)
    (i32.or
      (i32.and (i32.shr_u (local.get $rgb) (i32.const 8)) (i32.const 0xf800))
      (i32.or
        (i32.and (i32.shr_u (local.get $rgb) (i32.const 5)) (i32.const 0x07e0))
        (i32.and (i32.shr_u (local.get $rgb) (i32.const 3)) (i32.const 0x001f)))))

  (func $rect (param $x i32) (param $y i32) (param $w i32) (param $h i32) (param $rgb i32)
    (drop (call $display_rect
      (local.get $x) (local.get $y) (local.get $w) (local.get $h) (call $rgb565 (local.get $rgb)))))

  (func $line (param $x0 i32) (param $y0 i32) (param $x1 i32) (param $y1 i32) (param $rgb i32)
    (drop (call $display_line
      (local.get $x0) (local.get $y0) (local.get $x1) (local.get $y1) (call $rgb565 (local.get $rgb)))))

  (func $disc (param $x i32) (param $y i32) (param $radius i32) (param $rgb i32)
    (drop (call $display_disc
      (local.get $x) (local.get $y) (local.get $radius) (call $rgb565 (local.get $rgb)))))

  ;; A triangle with one corner at (x, y). The others are given as steps from it.
  (func $wedge (param $x i32) (param $y i32) (param $dx1 i32) (param $dy1 i32) (param $dx2 i32)
    (param $dy2 i32) (param $rgb i32)
    (drop (call $display_triangle
      (local.get $x) (local.get $y) (i32.add (local.get $x) (local.get $dx1))
      (i32.add (local.get $y) (local.get $dy1)) (i32.add (local.get $x) (local.get $dx2))
      (i32.add (local.get $y) (local.get $dy2)) (call $rgb565 (local.get $rgb)))))

  ;; Perspective: the horizon is row 110, the eye is 100 above the ground, and the ship at depth 100.

  (func $scaled (param $size i32) (param $z i32) (result i32)
    (i32.div_s (i32.mul (local.get $size) (i32.const 100)) (local.get $z)))

  (func $screen_x (param $x i32) (param $z i32) (result i32)
    (i32.add (i32.const 160) (call $scaled (i32.sub (local.get $x) (global.get $camera)) (local.get $z))))

  (func $screen_y (param $height i32) (param $z i32) (result i32)
    (i32.add (i32.const 110) (call $scaled (i32.sub (i32.const 100) (local.get $height)) (local.get $z))))

  (func $lane_x (param $lane i32) (result i32)
    (i32.mul (i32.sub (local.get $lane) (i32.const 2)) (i32.const 56)))

  (func $fogged (param $rgb i32) (param $z i32) (result i32)
    (call $mix
      (local.get $rgb) (global.get $HAZE)
      (call $clamp
        (i32.div_s (i32.sub (local.get $z) (i32.const 200)) (i32.const 70)) (i32.const 0) (i32.const 16))))

  ;; Scenery

  (func $sky_at (param $y i32) (result i32)
    (if (result i32) (i32.lt_s (local.get $y) (i32.const 64))
      (then (call $mix (global.get $NIGHT) (i32.const 0x451266) (i32.div_s (local.get $y) (i32.const 4))))
      (else
        (call $mix
          (i32.const 0x451266) (i32.const 0xf0487c)
          (i32.div_s (i32.sub (local.get $y) (i32.const 64)) (i32.const 3))))))

  (func $draw_stars (local $star i32)
    (loop $stars
      (call $rect
        (call $scatter (local.get $star) (i32.const 320))
        (call $scatter (i32.add (local.get $star) (i32.const 99)) (i32.const 70)) (i32.const 1) (i32.const 1)
        (call $mix
          (i32.const 0x584890) (global.get $WHITE)
          (i32.and (i32.add (local.get $star) (i32.shr_u (global.get $frame) (i32.const 2))) (i32.const 15))))
      (br_if $stars (i32.lt_s (local.tee $star (i32.add (local.get $star) (i32.const 1))) (i32.const 48)))))

  ;; Row by row, with gaps that sink and widen.
  (func $draw_sun (local $y i32) (local $half i32)
    (local.set $y (i32.const 30))
    (loop $rows
      (local.set $half
        (i32.trunc_f32_s
          (f32.sqrt
            (f32.convert_i32_s
              (i32.mul (i32.sub (local.get $y) (i32.const 29)) (i32.sub (i32.const 125) (local.get $y)))))))
      (if
        (i32.ge_s
          (i32.and (i32.sub (local.get $y) (i32.shr_u (global.get $frame) (i32.const 3))) (i32.const 7))
          (i32.div_s (i32.sub (local.get $y) (i32.const 56)) (i32.const 13)))
        (then
          (call $rect
            (i32.sub (i32.const 160) (local.get $half)) (local.get $y)
            (i32.mul (local.get $half) (i32.const 2)) (i32.const 1)
            (call $mix
              (i32.const 0xfff060) (i32.const 0xff4880)
              (i32.div_s (i32.sub (local.get $y) (i32.const 30)) (i32.const 5))))))
      (br_if $rows (i32.lt_s (local.tee $y (i32.add (local.get $y) (i32.const 1))) (i32.const 110)))))

  (func $draw_mountain (param $x i32) (param $height i32) (local $top i32) (local $half i32)
    (local.set $x (i32.sub (local.get $x) (i32.div_s (global.get $camera) (i32.const 8))))
    (local.set $top (i32.sub (i32.const 110) (local.get $height)))
    (local.set $half (i32.add (local.get $height) (i32.const 10)))
    (call $wedge
      (local.get $x) (local.get $top) (i32.sub (i32.const 0) (local.get $half)) (local.get $height)
      (local.get $half) (local.get $height) (i32.const 0x1c0a40))
    (call $wedge
      (local.get $x) (local.get $top) (i32.div_s (local.get $half) (i32.const 4)) (local.get $height)
      (select
        (local.get $half)
        (i32.sub (i32.const 0) (local.get $half))
        (i32.lt_s (local.get $x) (i32.const 160)))
      (local.get $height) (i32.const 0x3c1668))
    (call $line
      (local.get $x) (local.get $top)
      (select
        (i32.add (local.get $x) (local.get $half))
        (i32.sub (local.get $x) (local.get $half))
        (i32.lt_s (local.get $x) (i32.const 160)))
      (i32.const 110) (i32.const 0xc050c8)))

  (func $draw_sky (local $y i32)
    (loop $rows
      (call $rect (i32.const 0) (local.get $y) (i32.const 320) (i32.const 1) (call $sky_at (local.get $y)))
      (br_if $rows (i32.lt_s (local.tee $y (i32.add (local.get $y) (i32.const 1))) (i32.const 110))))
    (call $draw_stars)
    (call $draw_sun)
    (call $draw_mountain (i32.const 98) (i32.const 15))
    (call $draw_mountain (i32.const 8) (i32.const 30))
    (call $draw_mountain (i32.const 54) (i32.const 38))
    (call $draw_mountain (i32.const 228) (i32.const 18))
    (call $draw_mountain (i32.const 264) (i32.const 31))
    (call $draw_mountain (i32.const 306) (i32.const 42)))

  (func $draw_ground (local $y i32) (local $x i32) (local $z i32)
    (local.set $y (i32.const 110))
    (loop $rows
      (call $rect
        (i32.const 0) (local.get $y) (i32.const 320) (i32.const 1)
        (call $mix
          (global.get $HAZE) (global.get $NIGHT)
          (call $min (i32.div_s (i32.sub (local.get $y) (i32.const 108)) (i32.const 3)) (i32.const 16))))
      (br_if $rows (i32.lt_s (local.tee $y (i32.add (local.get $y) (i32.const 1))) (i32.const 240))))
    (local.set $z (i32.add (i32.const 60) (i32.rem_u (global.get $gap) (i32.const 40))))
    (loop $across
      (call $rect
        (i32.const 0) (call $screen_y (i32.const 0) (local.get $z)) (i32.const 320) (i32.const 1)
        (call $fogged (i32.const 0x8c249c) (i32.mul (local.get $z) (i32.const 2))))
      (br_if $across (i32.lt_s (local.tee $z (i32.add (local.get $z) (i32.const 40))) (i32.const 600))))
    (local.set $x (i32.const -1036))
    (loop $along
      (call $line
        (call $screen_x (local.get $x) (i32.const 1200)) (call $screen_y (i32.const 0) (i32.const 1200))
        (call $screen_x (local.get $x) (i32.const 76)) (call $screen_y (i32.const 0) (i32.const 76))
        (select
          (global.get $CYAN)
          (i32.const 0x8c249c)
          (i32.eq (i32.mul (local.get $x) (local.get $x)) (i32.const 19600))))
      (br_if $along (i32.le_s (local.tee $x (i32.add (local.get $x) (i32.const 56))) (i32.const 1036))))
    (call $rect (i32.const 0) (i32.const 110) (i32.const 320) (i32.const 1) (i32.const 0xff90c0)))

  ;; Things on the track

  ;; A block is a stack of slices from back to front, fewer when far away, and then its face.
  (func $draw_block (param $x i32) (param $z i32) (param $height i32) (param $length i32) (param $rgb i32)
    (local $left i32) (local $top i32) (local $w i32) (local $h i32) (local $edge i32)
    (local.set $edge (call $fogged (local.get $rgb) (local.get $z)))
    (loop $slices
      (local.set $left
        (call $screen_x (i32.sub (local.get $x) (i32.const 21)) (i32.add (local.get $z) (local.get $length))))
      (local.set $top (call $screen_y (local.get $height) (i32.add (local.get $z) (local.get $length))))
      (local.set $w (call $scaled (i32.const 42) (i32.add (local.get $z) (local.get $length))))
      (local.set $h
        (i32.sub
          (call $screen_y (i32.const 0) (i32.add (local.get $z) (local.get $length)))
          (local.get $top)))
      (call $rect
        (local.get $left) (local.get $top) (local.get $w) (local.get $h)
        (call $fogged (call $mix (local.get $rgb) (global.get $NIGHT) (i32.const 12)) (local.get $z)))
      (call $rect
        (local.get $left) (local.get $top) (local.get $w) (i32.const 2)
        (call $fogged (call $mix (local.get $rgb) (global.get $NIGHT) (i32.const 4)) (local.get $z)))
      (if
        (i32.gt_s (local.get $z) (i32.const 400))
        (then (local.set $length (call $min (local.get $length) (i32.const 1)))))
      (br_if $slices
        (i32.ge_s (local.tee $length (i32.sub (local.get $length) (i32.const 1))) (i32.const 0))))
    (call $rect (local.get $left) (local.get $top) (local.get $w) (local.get $h) (local.get $edge))
    (call $rect
      (i32.add (local.get $left) (i32.const 1)) (i32.add (local.get $top) (i32.const 1))
      (i32.sub (local.get $w) (i32.const 2)) (i32.sub (local.get $h) (i32.const 2))
      (call $fogged (call $mix (local.get $rgb) (global.get $NIGHT) (i32.const 9)) (local.get $z))))

  ;; It seems to spin because its width swings.
  (func $draw_gem (param $world_x i32) (param $z i32)
    (local $x i32) (local $y i32) (local $half i32) (local $tall i32)
    (local.set $x (call $screen_x (local.get $world_x) (local.get $z)))
    (local.set $y (call $screen_y (i32.const 20) (local.get $z)))
    (local.set $tall (call $scaled (i32.const 15) (local.get $z)))
    (local.set $half
      (i32.sub (i32.and (i32.shr_u (global.get $frame) (i32.const 1)) (i32.const 15)) (i32.const 8)))
    (local.set $half
      (call $scaled
        (i32.sub (i32.const 12) (i32.div_s (i32.mul (local.get $half) (local.get $half)) (i32.const 9)))
        (local.get $z)))
    (call $wedge
      (local.get $x) (i32.sub (local.get $y) (local.get $tall)) (i32.sub (i32.const 0) (local.get $half))
      (local.get $tall) (i32.const 0) (i32.mul (local.get $tall) (i32.const 2))
      (call $fogged (i32.const 0xfff8c0) (local.get $z)))
    (call $wedge
      (local.get $x) (i32.sub (local.get $y) (local.get $tall)) (local.get $half) (local.get $tall)
      (i32.const 0) (i32.mul (local.get $tall) (i32.const 2))
      (call $fogged (global.get $GOLD) (local.get $z))))

  (func $draw_cell (param $row i32) (param $lane i32) (local $thing i32) (local $z i32)
    (local.set $thing
      (i32.load8_u
        (i32.add (i32.add (global.get $TRACK) (i32.mul (local.get $row) (i32.const 8))) (local.get $lane))))
    (local.set $z
      (i32.add (i32.add (i32.const 60) (global.get $gap)) (i32.mul (local.get $row) (i32.const 160))))
    (if
      (i32.eq (local.get $thing) (global.get $TOWER))
      (then
        (call $draw_block
          (call $lane_x (local.get $lane)) (local.get $z) (i32.const 58) (i32.const 26) (global.get $PINK))))
    (if
      (i32.eq (local.get $thing) (global.get $HURDLE))
      (then
        (call $draw_block
          (call $lane_x (local.get $lane)) (local.get $z) (i32.const 12) (i32.const 8) (global.get $CYAN))))
    (if
      (i32.eq (local.get $thing) (global.get $GEM))
      (then (call $draw_gem (call $lane_x (local.get $lane)) (local.get $z)))))

  ;; Outer lanes first, so that inner ones cover their sides.
  (func $draw_row (param $row i32)
    (call $draw_cell (local.get $row) (i32.const 0))
    (call $draw_cell (local.get $row) (i32.const 4))
    (call $draw_cell (local.get $row) (i32.const 1))
    (call $draw_cell (local.get $row) (i32.const 3))
    (call $draw_cell (local.get $row) (i32.const 2)))

  (func $altitude (result i32)
    (i32.div_s (i32.mul (global.get $jump) (i32.sub (i32.const 28) (global.get $jump))) (i32.const 5)))

  (func $draw_ship (local $x i32) (local $y i32) (local $bank i32) (local $hull i32)
    (local.set $x (call $screen_x (global.get $x) (i32.const 100)))
    (local.set $y (i32.sub (i32.const 200) (call $altitude)))
    (local.set $bank
      (call $clamp
        (i32.div_s (i32.sub (call $lane_x (global.get $lane)) (global.get $x)) (i32.const 4)) (i32.const -7)
        (i32.const 7)))
    (local.set $hull
      (select (global.get $PINK) (global.get $WHITE) (i32.and (global.get $hurt) (i32.const 4))))
    (call $wedge
      (local.get $x) (i32.const 204) (i32.const -20) (i32.const 14) (i32.const 20) (i32.const 14)
      (i32.const 0x020008))
    (call $wedge
      (local.get $x) (i32.sub (local.get $y) (i32.const 16)) (i32.const -25)
      (i32.sub (i32.const 23) (local.get $bank)) (i32.const 0) (i32.const 17)
      (call $mix (local.get $hull) (i32.const 0x5060c0) (i32.const 4)))
    (call $wedge
      (local.get $x) (i32.sub (local.get $y) (i32.const 16)) (i32.const 25)
      (i32.add (i32.const 23) (local.get $bank)) (i32.const 0) (i32.const 17)
      (call $mix (local.get $hull) (i32.const 0x5060c0) (i32.const 9)))
    (call $wedge
      (local.get $x) (i32.sub (local.get $y) (i32.const 20)) (i32.const -8) (i32.const 24) (i32.const 8)
      (i32.const 24) (local.get $hull))
    (call $wedge
      (local.get $x) (i32.sub (local.get $y) (i32.const 13)) (i32.const -3) (i32.const 9) (i32.const 3)
      (i32.const 9) (i32.const 0x1878b8))
    (call $wedge
      (local.get $x)
      (i32.add (i32.add (local.get $y) (i32.const 14)) (call $scatter (global.get $frame) (i32.const 7)))
      (i32.const -5) (i32.const -11) (i32.const 5) (i32.const -11) (i32.const 0xff7830))
    (call $disc (local.get $x) (i32.add (local.get $y) (i32.const 4)) (i32.const 4) (global.get $GOLD))
    (call $disc (local.get $x) (i32.add (local.get $y) (i32.const 4)) (i32.const 2) (global.get $WHITE))
    (if
      (global.get $sparkle)
      (then
        (call $draw_sparks
          (local.get $x) (i32.sub (local.get $y) (i32.const 10))
          (i32.sub (i32.const 16) (global.get $sparkle)) (global.get $GOLD))))
    (if
      (i32.gt_s (global.get $hurt) (i32.const 20))
      (then
        (call $draw_sparks
          (local.get $x) (local.get $y) (i32.mul (i32.sub (i32.const 40) (global.get $hurt)) (i32.const 2))
          (global.get $PINK)))))

  (func $draw_sparks (param $x i32) (param $y i32) (param $age i32) (param $rgb i32) (local $spark i32)
    (loop $sparks
      (call $rect
        (i32.add
          (local.get $x)
          (i32.div_s
            (i32.mul
              (local.get $age)
              (i32.sub (call $scatter (local.get $spark) (i32.const 41)) (i32.const 20)))
            (i32.const 7)))
        (i32.sub
          (local.get $y)
          (i32.div_s
            (i32.mul
              (local.get $age)
              (i32.sub
                (call $scatter (i32.add (local.get $spark) (i32.const 50)) (i32.const 31))
                (i32.const 8)))
            (i32.const 7)))
        (i32.const 2) (i32.const 2) (local.get $rgb))
      (br_if $sparks
        (i32.lt_s (local.tee $spark (i32.add (local.get $spark) (i32.const 1))) (i32.const 18)))))

  (func $draw_banner (param $x i32) (param $words i32)
    (drop (call $text_large
      (i32.add (local.get $x) (i32.const 2)) (i32.const 8) (local.get $words)
      (call $rgb565 (global.get $PINK))))
    (drop (call $text_large
      (local.get $x) (i32.const 6) (local.get $words) (call $rgb565 (global.get $WHITE))))
    (drop (call $text
      (i32.const 132) (i32.const 228) (i32.const 64)
      (call $rgb565
        (select (global.get $CYAN) (global.get $WHITE) (i32.and (global.get $frame) (i32.const 32)))))))

  (func $draw_status (local $life i32)
    (drop (call $text (i32.const 6) (i32.const 4) (i32.const 80) (call $rgb565 (global.get $CYAN))))
    (drop (call $number (i32.const 6) (i32.const 16) (global.get $score) (call $rgb565 (global.get $WHITE))))
    (drop (call $text (i32.const 274) (i32.const 4) (i32.const 96) (call $rgb565 (global.get $CYAN))))
    (drop (call $number
      (i32.const 274) (i32.const 16) (i32.load (i32.const 8)) (call $rgb565 (global.get $WHITE))))
    (if (i32.gt_s (global.get $streak) (i32.const 1))
      (then
        (drop (call $text (i32.const 6) (i32.const 28) (i32.const 112) (call $rgb565 (global.get $GOLD))))
        (drop (call $number
          (i32.const 14) (i32.const 28) (global.get $streak) (call $rgb565 (global.get $GOLD))))))
    (if (global.get $game_over) (then (return (call $draw_banner (i32.const 106) (i32.const 48)))))
    (if (i32.eqz (global.get $playing)) (then (return (call $draw_banner (i32.const 112) (i32.const 32)))))
    (loop $lives
      (call $wedge
        (i32.add (i32.const 144) (i32.mul (local.get $life) (i32.const 16))) (i32.const 6) (i32.const -5)
        (i32.const 11) (i32.const 5) (i32.const 11)
        (select (global.get $WHITE) (global.get $HAZE) (i32.lt_s (local.get $life) (global.get $lives))))
      (br_if $lives (i32.lt_s (local.tee $life (i32.add (local.get $life) (i32.const 1))) (i32.const 3)))))

  (func $has_passed (result i32)
    (i32.lt_s (global.get $gap) (i32.const 40)))

  (func $draw (local $row i32)
    (call $draw_sky)
    (call $draw_ground)
    (local.set $row (i32.const 7))
    (loop $rows
      (call $draw_row (local.get $row))
      (br_if $rows (local.tee $row (i32.sub (local.get $row) (i32.const 1)))))
    (if (call $has_passed)
      (then (call $draw_ship) (call $draw_row (i32.const 0)))
      (else (call $draw_row (i32.const 0)) (call $draw_ship)))
    (call $draw_status)
    (drop (call $flush)))

  ;; The game

  ;; Moves the track up by one row. One lane of the new row is always passable, and in reach.
  (func $add_row (local $last i32) (local $lane i32)
    (loop $shift
      (i64.store
        (i32.add (global.get $TRACK) (local.get $last))
        (i64.load offset=8 (i32.add (global.get $TRACK) (local.get $last))))
      (br_if $shift (i32.lt_s (local.tee $last (i32.add (local.get $last) (i32.const 8))) (i32.const 56))))
    (local.set $last (i32.add (global.get $TRACK) (local.get $last)))
    (loop $lanes
      (i32.store8
        (i32.add (local.get $last) (local.get $lane))
        (if (result i32)
          (i32.lt_s
            (call $random (i32.const 100))
            (call $min (i32.add (i32.const 45) (global.get $rows_passed)) (i32.const 90)))
          (then (select (global.get $TOWER) (global.get $HURDLE) (call $random (i32.const 4))))
          (else (i32.const 0))))
      (br_if $lanes (i32.lt_s (local.tee $lane (i32.add (local.get $lane) (i32.const 1))) (i32.const 5))))
    (global.set $safe_lane
      (call $clamp
        (i32.add (global.get $safe_lane) (i32.sub (call $random (i32.const 3)) (i32.const 1))) (i32.const 0)
        (i32.const 4)))
    (i32.store8
      (i32.add (local.get $last) (global.get $safe_lane))
      (select (global.get $GEM) (global.get $HURDLE) (call $random (i32.const 4))))
    (i32.store8 offset=5 (local.get $last) (global.get $safe_lane)))

  ;; Lays a new track, whose nearest rows are empty.
  (func $lay_track (param $rows i32)
    (global.set $rows_passed (i32.const 0))
    (global.set $safe_lane (global.get $lane))
    (loop $empty
      (i64.store
        (i32.add (global.get $TRACK) (i32.mul (global.get $rows_passed) (i32.const 8)))
        (i64.shl (i64.extend_i32_u (global.get $lane)) (i64.const 40)))
      (global.set $rows_passed (i32.add (global.get $rows_passed) (i32.const 1)))
      (br_if $empty (i32.lt_s (global.get $rows_passed) (i32.const 8))))
    (loop $fill
      (call $add_row)
      (br_if $fill (local.tee $rows (i32.sub (local.get $rows) (i32.const 1))))))

  (func $start_game
    (global.set $seed (i32.mul (global.get $frame) (i32.const 1000)))
    (global.set $playing (i32.const 1))
    (global.set $game_over (i32.const 0))
    (global.set $lives (i32.const 3))
    (global.set $score (i32.const 0))
    (global.set $streak (i32.const 0))
    (global.set $lane (i32.const 2))
    (call $lay_track (i32.const 6)))

  (func $load_best (local $file i32)
    (local.set $file (call $open (i32.const 16) (i32.const 0)))
    (global.set $knows_best (i32.eq (local.get $file) (global.get $ENOENT)))
    (br_if 0 (i32.lt_s (local.get $file) (i32.const 0)))
    (global.set $knows_best
      (i32.ge_s (call $read (local.get $file) (i32.const 8) (i32.const 4)) (i32.const 0)))
    (call $close (local.get $file)))

  (func $save_best (local $file i32)
    (i32.store (i32.const 8) (global.get $score))
    (br_if 0 (i32.eqz (global.get $knows_best)))
    (br_if 0 (i32.lt_s (local.tee $file (call $open (i32.const 16) (i32.const 1))) (i32.const 0)))
    (drop (call $write (local.get $file) (i32.const 8) (i32.const 4)))
    (call $close (local.get $file)))

  (func $crash
    (global.set $hurt (i32.const 40))
    (global.set $streak (i32.const 0))
    (global.set $lives (i32.sub (global.get $lives) (i32.const 1)))
    (br_if 0 (global.get $lives))
    (global.set $playing (i32.const 0))
    (global.set $game_over (i32.const 250))
    (drop (call $log (i32.const 48)))
    (if (i32.gt_s (global.get $score) (i32.load (i32.const 8))) (then (call $save_best))))

  ;; The nearest row has just reached the ship. The last score stays up while "game over" does.
  (func $meet_row (local $cell i32) (local $thing i32)
    (local.set $cell
      (i32.add (global.get $TRACK) (i32.div_s (i32.add (global.get $x) (i32.const 140)) (i32.const 56))))
    (local.set $thing (i32.load8_u (local.get $cell)))
    (i32.store8
      (local.get $cell)
      (select (local.get $thing) (i32.const 0) (i32.eq (local.get $thing) (global.get $HURDLE))))
    (br_if 0 (global.get $game_over))
    (if
      (i32.or
        (i32.eq (local.get $thing) (global.get $TOWER))
        (i32.and (i32.eq (local.get $thing) (global.get $HURDLE)) (i32.lt_s (call $altitude) (i32.const 12))))
      (then (if (global.get $playing) (then (call $crash))) (return)))
    (global.set $streak
      (select
        (call $min (i32.add (global.get $streak) (i32.const 1)) (i32.const 9))
        (i32.const 0)
        (local.get $thing)))
    (global.set $sparkle (select (i32.const 16) (i32.const 0) (i32.eq (local.get $thing) (global.get $GEM))))
    (global.set $score
      (i32.add (global.get $score) (i32.add (i32.const 1) (i32.mul (global.get $streak) (i32.const 10))))))

  (func $speed (result i32)
    (select
      (call $min (i32.add (i32.const 4) (i32.div_s (global.get $rows_passed) (i32.const 24))) (i32.const 9))
      (i32.const 4)
      (global.get $playing)))

  ;; True for one frame, when a button goes down.
  (func $tapped (param $pin i32) (result i32) (local $was i32)
    (local.set $was (i32.load8_u offset=256 (local.get $pin)))
    (i32.store8 offset=256 (local.get $pin) (i32.eq (call $gpio_read (local.get $pin)) (i32.const 1)))
    (i32.gt_s (i32.load8_u offset=256 (local.get $pin)) (local.get $was)))

  (func $take_off
    (if (i32.eqz (global.get $jump)) (then (global.set $jump (i32.const 28)))))

  (func $autopilot (local $row i32)
    (local.set $row (i32.add (global.get $TRACK) (i32.mul (call $has_passed) (i32.const 8))))
    (if
      (i32.or (i32.gt_s (global.get $gap) (i32.const 60)) (i32.lt_s (global.get $gap) (i32.const 10)))
      (then (global.set $lane (i32.load8_u offset=5 (local.get $row)))))
    (if
      (i32.and
        (i32.lt_s (global.get $gap) (i32.const 96))
        (i32.eq (i32.load8_u (i32.add (global.get $TRACK) (global.get $lane))) (global.get $HURDLE)))
      (then (if (i32.gt_s (global.get $gap) (i32.const 60)) (then (call $take_off))))))

  (func $steer (local $turn i32) (local $a i32)
    (local.set $turn (i32.sub (call $tapped (global.get $PIN_RIGHT)) (call $tapped (global.get $PIN_LEFT))))
    (local.set $a (call $tapped (global.get $PIN_A)))
    (if (global.get $playing)
      (then
        (global.set $lane
          (call $clamp (i32.add (global.get $lane) (local.get $turn)) (i32.const 0) (i32.const 4)))
        (if (local.get $a) (then (call $take_off))))
      (else
        (call $autopilot)
        ;; A late jump should not start the next game.
        (if
          (i32.and (local.get $a) (i32.lt_s (global.get $game_over) (i32.const 220)))
          (then (call $start_game))))))

  (func $advance (local $was_past i32)
    (global.set $frame (i32.add (global.get $frame) (i32.const 1)))
    (global.set $jump (call $count_down (global.get $jump)))
    (global.set $hurt (call $count_down (global.get $hurt)))
    (global.set $sparkle (call $count_down (global.get $sparkle)))
    (global.set $game_over (call $count_down (global.get $game_over)))
    (global.set $x
      (i32.add
        (global.get $x)
        (i32.div_s (i32.sub (call $lane_x (global.get $lane)) (global.get $x)) (i32.const 3))))
    (global.set $camera (i32.div_s (i32.mul (global.get $x) (i32.const 3)) (i32.const 5)))
    (if
      (i32.gt_s (global.get $hurt) (i32.const 24))
      (then
        (global.set $camera
          (i32.add (global.get $camera) (i32.sub (call $random (i32.const 13)) (i32.const 6))))))
    (local.set $was_past (call $has_passed))
    (global.set $gap (i32.sub (global.get $gap) (call $speed)))
    (if (i32.gt_s (call $has_passed) (local.get $was_past)) (then (call $meet_row)))
    (br_if 0 (i32.gt_s (global.get $gap) (i32.const 0)))
    (global.set $gap (i32.add (global.get $gap) (i32.const 160)))
    (global.set $rows_passed (i32.add (global.get $rows_passed) (global.get $playing)))
    (call $add_row))

  (func (export "main") (result i32)
    ;; 33 is an input with a pull-down.
    (drop (call $gpio_configure (global.get $PIN_LEFT) (i32.const 33)))
    (drop (call $gpio_configure (global.get $PIN_RIGHT) (i32.const 33)))
    (drop (call $gpio_configure (global.get $PIN_A) (i32.const 33)))
    (call $load_best)
    (call $lay_track (i32.const 8))
    (loop $forever
      (call $steer)
      (call $advance)
      (call $draw)
      (drop (call $delay (i32.const 20000)))
      (br $forever))
    (i32.const 0)))
