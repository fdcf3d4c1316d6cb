;; Fills rows of RGB565 pixels. In JavaScript each store is checked, and holds two pixels at most.
(module
  (import "canvas" "memory" (memory 1))
  ;; $start, $run and $stride are in pixels. $run and $rows are at least 1.
  (func (export "fill") (param $start i32) (param $run i32) (param $rows i32) (param $stride i32) (param $color i32)
    (local $row i32) (local $at i32) (local $end i32) (local $four i64)
    (local.set $four
      (i64.mul (i64.extend_i32_u (i32.and (local.get $color) (i32.const 0xffff))) (i64.const 0x0001_0001_0001_0001)))
    (local.set $row (i32.shl (local.get $start) (i32.const 1)))
    (loop $each_row
      (local.set $at (local.get $row))
      (local.set $end (i32.add (local.get $row) (i32.shl (local.get $run) (i32.const 1))))
      (if (i32.lt_u (local.get $run) (i32.const 4))
        (then
          (loop $by_one
            (i32.store16 (local.get $at) (local.get $color))
            (br_if $by_one (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 2))) (local.get $end)))))
        (else
          ;; The last four may overlap those before, which saves a loop for the remainder.
          (i64.store (local.tee $end (i32.sub (local.get $end) (i32.const 8))) (local.get $four))
          (loop $by_four
            (i64.store (local.get $at) (local.get $four))
            (br_if $by_four (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))))
      (local.set $row (i32.add (local.get $row) (i32.shl (local.get $stride) (i32.const 1))))
      (br_if $each_row (local.tee $rows (i32.sub (local.get $rows) (i32.const 1)))))))
