;; Logs temperature, humidity and pressure each second, and saves them as readings.csv. It is in the
;; dialect of AkiraOS's documents.
;;
;;   akira run examples/sensor-logger/sensor-logger.wat --fast --for 1m --sensor temperature=70F --data data
(module
  (@custom "akira-manifest"
    "name: sensor_logger\n"
    "version: 1.0.0\n"
    "description: Saves the weather once a second\n"
    "capabilities: sensor,fs_write\n")

  (import "akira" "log" (func $log (param i32 i32)))
  (import "akira" "log_error" (func $log_error (param i32 i32)))
  (import "akira" "sensor_read" (func $sensor_read (param i32 i32) (result i32)))
  (import "akira" "fs_write" (func $fs_write (param i32 i32 i32) (result i32)))
  (import "akira" "time_ms" (func $time_ms (result i64)))
  (import "akira" "sleep_ms" (func $sleep_ms (param i32)))

  ;; 8 takes a reading. The file's text starts at 1024, with a heading of 35 bytes.
  (memory (export "memory") 1)
  (data (i32.const 16) "/data/sensor_logger/readings.csv\00")
  (data (i32.const 64) "cannot save readings.csv")
  (data (i32.const 1024) "time,temperature,humidity,pressure\n")
  (global $FILE i32 (i32.const 1024))
  (global $FIRST_ROW i32 (i32.const 1059))
  (global $LAST_ROW i32 (i32.const 32768))

  ;; Where the next character goes.
  (global $end (mut i32) (i32.const 1059))

  (func $put (param $character i32)
    (i32.store8 (global.get $end) (local.get $character))
    (global.set $end (i32.add (global.get $end) (i32.const 1))))

  (func $put_number (param $n i32)
    (if (i32.ge_u (local.get $n) (i32.const 10))
      (then (call $put_number (i32.div_u (local.get $n) (i32.const 10)))))
    (call $put (i32.add (i32.const 0x30) (i32.rem_u (local.get $n) (i32.const 10)))))

  ;; A comma and a reading to one decimal. A sensor that does not answer leaves its field empty.
  (func $put_reading (param $sensor i32) (local $tenths i32)
    (call $put (i32.const 0x2c))
    (br_if 0 (call $sensor_read (local.get $sensor) (i32.const 8)))
    (local.set $tenths
      (i32.trunc_sat_f32_s (f32.nearest (f32.mul (f32.load (i32.const 8)) (f32.const 10)))))
    (if (i32.lt_s (local.get $tenths) (i32.const 0))
      (then
        (call $put (i32.const 0x2d))
        (local.set $tenths (i32.sub (i32.const 0) (local.get $tenths)))))
    (call $put_number (i32.div_u (local.get $tenths) (i32.const 10)))
    (call $put (i32.const 0x2e))
    (call $put_number (i32.rem_u (local.get $tenths) (i32.const 10))))

  (func $record (local $row i32)
    ;; fs_write replaces the whole file, so the file starts afresh when memory is full.
    (if (i32.gt_u (global.get $end) (global.get $LAST_ROW))
      (then (global.set $end (global.get $FIRST_ROW))))
    (local.set $row (global.get $end))
    (call $put_number (i32.wrap_i64 (i64.div_u (call $time_ms) (i64.const 1000))))
    (call $put_reading (i32.const 0))
    (call $put_reading (i32.const 1))
    (call $put_reading (i32.const 2))
    (call $log (local.get $row) (i32.sub (global.get $end) (local.get $row)))
    (call $put (i32.const 0x0a)))

  (func $save
    (if (i32.lt_s
          (call $fs_write (i32.const 16) (global.get $FILE) (i32.sub (global.get $end) (global.get $FILE)))
          (i32.const 0))
      (then (call $log_error (i32.const 64) (i32.const 24)))))

  (func (export "_start")
    (call $log (global.get $FILE) (i32.const 34))
    (loop $forever
      (call $record)
      (call $save)
      (call $sleep_ms (i32.const 1000))
      (br $forever))))
