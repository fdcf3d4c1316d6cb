;; A thermostat. It turns a heater on pin 12 on below 19 °C, and off above 21 °C or when the sensor
;; stops answering or may not be read.
;;
;;   akira run examples/thermostat/thermostat.wat --fast --for 1m --sensor temperature=17.5
(module
  (@custom ".akira.manifest"
    "{\"name\": \"thermostat\", \"version\": \"1.0.0\","
    " \"capabilities\": [\"sensor.read\", \"gpio.write\"]}")

  (import "env" "delay" (func $delay (param i32) (result i32)))
  (import "env" "printf_native" (func $log (param i32) (result i32)))
  (import "env" "sensor_read" (func $sensor_read (param i32) (result i32)))
  (import "env" "gpio_configure" (func $gpio_configure (param i32 i32) (result i32)))
  (import "env" "gpio_write" (func $gpio_write (param i32 i32) (result i32)))

  (memory (export "memory") 1)
  (data (i32.const 16) "heating off\00")
  (data (i32.const 32) "heating on\00")
  (data (i32.const 48) "cannot switch the heater\00")

  (global $HEATER i32 (i32.const 12))
  (global $OUTPUT i32 (i32.const 2))
  (global $TEMPERATURE i32 (i32.const 13))
  (global $NO_ANSWER i32 (i32.const 0x80000000))
  ;; A denied call returns one of these, by the firmware's version. Both look like a freezing room.
  (global $EPERM i32 (i32.const -1))
  (global $EACCES i32 (i32.const -13))

  (global $heating (mut i32) (i32.const 0))

  (func $heat (param $on i32)
    (br_if 0 (i32.eq (local.get $on) (global.get $heating)))
    (if (call $gpio_write (global.get $HEATER) (local.get $on))
      (then (drop (call $log (i32.const 48))) (return)))
    (global.set $heating (local.get $on))
    (drop (call $log (select (i32.const 32) (i32.const 16) (local.get $on)))))

  (func $is_error (param $reading i32) (result i32)
    (i32.or
      (i32.eq (local.get $reading) (global.get $NO_ANSWER))
      (i32.or
        (i32.eq (local.get $reading) (global.get $EPERM))
        (i32.eq (local.get $reading) (global.get $EACCES)))))

  ;; Readings are in thousandths of a degree.
  (func $regulate (param $reading i32)
    (if (i32.or
          (call $is_error (local.get $reading))
          (i32.gt_s (local.get $reading) (i32.const 21000)))
      (then (return (call $heat (i32.const 0)))))
    (if (i32.lt_s (local.get $reading) (i32.const 19000))
      (then (call $heat (i32.const 1)))))

  (func (export "main") (result i32)
    (drop (call $gpio_configure (global.get $HEATER) (global.get $OUTPUT)))
    (loop $forever
      (call $regulate (call $sensor_read (global.get $TEMPERATURE)))
      (drop (call $delay (i32.const 1000000)))
      (br $forever))
    (i32.const 0)))
