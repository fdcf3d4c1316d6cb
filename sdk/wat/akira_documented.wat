;; The functions that AkiraOS's documents describe, in module akira. No firmware has them.
;; Copy the imports that your app needs.
;; Generated from akira's table of host functions by `npm run generate`.
(module
  ;; Logs one info line of up to 256 bytes. A NUL ends it early.
  (import "akira" "log" (func $akira_log (param $message i32) (param $length i32)))

  ;; Logs one debug line of up to 256 bytes. A NUL ends it early.
  (import "akira" "log_debug" (func $akira_log_debug (param $message i32) (param $length i32)))

  ;; Logs one error line of up to 256 bytes. A NUL ends it early.
  (import "akira" "log_error" (func $akira_log_error (param $message i32) (param $length i32)))

  ;; Milliseconds since boot.
  (import "akira" "time_ms" (func $akira_time_ms (result i64)))

  ;; Waits, letting other apps run.
  (import "akira" "sleep_ms" (func $akira_sleep_ms (param $milliseconds i32)))

  ;; Fills the screen. In this module a colour is 0xRRGGBB.
  ;; Needs display; without it the result is -13.
  (import "akira" "display_clear" (func $akira_display_clear (param $color i32) (result i32)))

  ;; Sets one pixel. The origin is at the top left, and all drawing is clipped.
  ;; Needs display; without it the result is -13.
  (import "akira" "display_pixel" (func $akira_display_pixel (param $x i32) (param $y i32) (param $color i32) (result i32)))

  ;; Fills a rectangle. Returns 0.
  ;; Needs display; without it the result is -13.
  (import "akira" "display_rect" (func $akira_display_rect (param $x i32) (param $y i32) (param $width i32) (param $height i32) (param $color i32) (result i32)))

  ;; Draws len bytes of ASCII text in 7×10 cells, 8 pixels apart. Returns 0.
  ;; Needs display; without it the result is -13.
  (import "akira" "display_text" (func $akira_display_text (param $x i32) (param $y i32) (param $text i32) (param $len i32) (param $color i32) (result i32)))

  ;; Shows what has been drawn. Until an app first calls it, draws show within 1 ms; afterwards, at a
  ;; flush or a pause of 50 ms.
  ;; Needs display; without it the result is -13.
  (import "akira" "display_flush" (func $akira_display_flush (result i32)))

  ;; The held buttons. Bits 0 to 3 are A, B, C and D; on a console, X and Y serve as C and D.
  ;; Needs input; without it the result is -13.
  (import "akira" "input_read_buttons" (func $akira_input_read_buttons (result i32)))

  ;; Writes where the screen is touched and returns 0, or returns -1 if it is not.
  ;; Needs input; without it the result is -13.
  (import "akira" "input_read_touch" (func $akira_input_read_touch (param $x_out i32) (param $y_out i32) (result i32)))

  ;; An analog input, from 0 to 4095.
  ;; Needs input; without it the result is -13.
  ;; -EINVAL: the channel is not 0 to 7.
  (import "akira" "input_read_analog" (func $akira_input_read_analog (param $channel i32) (result i32)))

  ;; Writes a reading as a float. Ids: 0 °C, 1 humidity (%), 2 hPa, 3-5 acceleration (m/s²), 6-8
  ;; rotation (°/s), 9-11 magnetic field (µT).
  ;; Needs sensor; without it the result is -13.
  ;; -ENOENT: no such sensor answers.
  (import "akira" "sensor_read" (func $akira_sensor_read (param $sensor_id i32) (param $data_out i32) (result i32)))

  ;; Writes the ids of up to max_count sensors that answer, each a u32, and returns how many.
  ;; Needs sensor; without it the result is -13.
  (import "akira" "sensor_list" (func $akira_sensor_list (param $buffer i32) (param $max_count i32) (result i32)))

  ;; Reads up to max_length bytes from the start of a file, and returns the count.
  ;; Needs fs_read; without it the result is -13.
  ;; -ENAMETOOLONG: the path is over 4096 bytes.
  ;; -EACCES: the path is not under /data/<app>/.
  ;; -EINVAL: the path holds ../.
  ;; -ENOENT: there is no such file or folder.
  (import "akira" "fs_read" (func $akira_fs_read (param $path i32) (param $buffer i32) (param $max_length i32) (result i32)))

  ;; Creates or replaces a file in one step, and returns the bytes written.
  ;; Needs fs_write; without it the result is -13.
  ;; -ENAMETOOLONG: the path is over 4096 bytes.
  ;; -EACCES: the path is not under /data/<app>/.
  ;; -EINVAL: the path holds ../.
  ;; -ENOENT: its folder does not exist.
  ;; -ENOSPC: storage is full.
  (import "akira" "fs_write" (func $akira_fs_write (param $path i32) (param $data i32) (param $length i32) (result i32)))

  ;; Writes a file's size. A folder's is 0.
  ;; Needs fs_read; without it the result is -13.
  ;; -ENAMETOOLONG: the path is over 4096 bytes.
  ;; -EACCES: the path is not under /data/<app>/.
  ;; -EINVAL: the path holds ../.
  ;; -ENOENT: there is no such file or folder.
  (import "akira" "fs_stat" (func $akira_fs_stat (param $path i32) (param $size_out i32) (result i32)))

  ;; Removes a file or an empty folder, and returns 0.
  ;; Needs fs_write; without it the result is -13.
  ;; -ENAMETOOLONG: the path is over 4096 bytes.
  ;; -EACCES: the path is not under /data/<app>/.
  ;; -EINVAL: the path holds ../.
  ;; -ENOENT: there is no such file or folder.
  (import "akira" "fs_delete" (func $akira_fs_delete (param $path i32) (result i32)))

  ;; Writes a line for each of up to max_entries names, then a NUL, and returns the number of lines.
  ;; A line takes up to 256 bytes.
  ;; Needs fs_read; without it the result is -13.
  ;; -ENAMETOOLONG: the path is over 4096 bytes.
  ;; -EACCES: the path is not under /data/<app>/.
  ;; -EINVAL: the path holds ../.
  ;; -ENOENT: there is no such file or folder.
  (import "akira" "fs_list" (func $akira_fs_list (param $path i32) (param $buffer i32) (param $max_entries i32) (result i32)))

  ;; Sends one packet on the active radio, a CC1101 unless another was chosen, and returns its length
  ;; when its time on air is over. Gives -113 while the link is down.
  ;; Needs rf; without it the result is -13.
  ;; -EINVAL: a length outside 1 to 256.
  (import "akira" "rf_send" (func $akira_rf_send (param $data i32) (param $length i32) (result i32)))

  ;; Takes the oldest packet without waiting. Returns the bytes copied, or 0.
  ;; Needs rf; without it the result is -13.
  (import "akira" "rf_recv" (func $akira_rf_recv (param $buffer i32) (param $max_length i32) (result i32)))

  ;; Bit 0 is set while connected, and bit 2 while a packet waits. Sends block, so bit 1 is not.
  ;; Needs rf; without it the result is -13.
  (import "akira" "rf_status" (func $akira_rf_status (result i32)))
)
