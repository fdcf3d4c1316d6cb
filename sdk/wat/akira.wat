;; The functions of AkiraOS's firmware, which apps import from module env.
;; Copy the imports that your app needs.
;; Generated from akira's table of host functions by `npm run generate`.
(module
  ;; Logs one line, taken literally.
  ;; -EAGAIN: the app is over its log rate.
  (import "env" "printf_native" (func $printf_native (param $message i32) (result i32)))

  ;; Waits, letting other apps run. The unit is microseconds; 0 only yields.
  (import "env" "delay" (func $delay (param $microseconds i32) (result i32)))

  ;; Subscribes to a topic; twice is fine. `akira.lifecycle` carries a 32-byte name and an i32 state
  ;; on each start, stop and crash.
  ;; Needs ipc; without it the result is -1.
  ;; -EINVAL: the topic is empty.
  ;; -ENOMEM: there are 8 topics, or this one has 4 subscribers.
  (import "env" "msg_subscribe" (func $msg_subscribe (param $topic i32) (result i32)))

  ;; Leaves a topic, and drops its unread messages.
  ;; Needs ipc; without it the result is -1.
  ;; -EINVAL: the topic is empty.
  ;; -ENOENT: the app has not subscribed.
  (import "env" "msg_unsubscribe" (func $msg_unsubscribe (param $topic i32) (result i32)))

  ;; Sends to every subscriber, the sender included, and returns how many had room. A queue holds 2
  ;; messages (4 on the AkiraConsole).
  ;; Needs ipc; without it the result is -1.
  ;; -EINVAL: the topic is empty.
  ;; -EMSGSIZE: it is not 1 to 64 bytes (256 on the AkiraConsole).
  (import "env" "msg_publish" (func $msg_publish (param $topic i32) (param $data i32) (param $len i32) (result i32)))

  ;; Waits for a message and returns the bytes copied; what does not fit is lost. A negative timeout
  ;; waits for ever.
  ;; Needs ipc; without it the result is -1.
  ;; -EINVAL: the topic or the buffer is empty.
  ;; -ENOENT: the app has not subscribed.
  ;; -EAGAIN: nothing came.
  (import "env" "msg_recv" (func $msg_recv (param $topic i32) (param $buf i32) (param $buf_len i32) (param $timeout_ms i32) (result i32)))

  ;; As `msg_recv`, without waiting.
  ;; Needs ipc; without it the result is -1.
  ;; -EINVAL: the topic or the buffer is empty.
  ;; -ENOENT: the app has not subscribed.
  ;; -EAGAIN: nothing came.
  (import "env" "msg_try_recv" (func $msg_try_recv (param $topic i32) (param $buf i32) (param $buf_len i32) (result i32)))

  ;; How many messages wait on a topic.
  ;; Needs ipc; without it the result is -1.
  ;; -EINVAL: the topic is empty.
  ;; -ENOENT: the app has not subscribed.
  (import "env" "msg_pending" (func $msg_pending (param $topic i32) (result i32)))

  ;; An app's state: 0 NEW, 1 INSTALLED, 2 RUNNING, 3 STOPPED, 4 ERROR, 5 FAILED. An unknown name is
  ;; 0.
  ;; Needs app.info or app.control; without it the result is -1.
  ;; -EINVAL: the name is empty.
  (import "env" "app_get_status" (func $app_get_status (param $name i32) (result i32)))

  ;; Writes a `name:STATE` line for each app that fits, up to 16, then a NUL. Returns the count of
  ;; apps.
  ;; Needs app.info or app.control; without it the result is -1.
  ;; -EINVAL: the buffer is too small.
  ;; -EFAULT: the buffer is outside memory.
  (import "env" "app_list" (func $app_list (param $buf i32) (param $buf_len i32) (result i32)))

  ;; Writes the caller's name and a NUL, and returns the length copied.
  ;; Needs app.info or app.control; without it the result is -1.
  ;; -EINVAL: the buffer is too small.
  ;; -EFAULT: the buffer is outside memory.
  (import "env" "app_get_self_name" (func $app_get_self_name (param $buf i32) (param $buf_len i32) (result i32)))

  ;; Starts an installed app. One that is running stays so.
  ;; Needs app.control; without it the result is -1.
  ;; -EINVAL: the name is empty.
  ;; -ENOENT: there is no such app.
  ;; -EBUSY: the board runs all it can.
  (import "env" "app_start" (func $app_start (param $name i32) (result i32)))

  ;; Stops another app, and releases all it held.
  ;; Needs app.control; without it the result is -1.
  ;; -EINVAL: the name is empty, or the caller's own.
  ;; -ENOENT: there is no such app.
  (import "env" "app_stop" (func $app_stop (param $name i32) (result i32)))

  ;; Starts another app in 200 ms, without checking its name. The last request wins, and the caller
  ;; must return by itself.
  ;; Needs app.switch or app.control; without it the result is -1.
  ;; -EINVAL: the name is empty, or the caller's own.
  (import "env" "app_switch" (func $app_switch (param $name i32) (result i32)))

  ;; Fills the screen. In this module a colour is RGB565, in the low 16 bits.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_clear" (func $display_clear (param $color i32) (result i32)))

  ;; Shows what has been drawn. Without it, that shows once drawing has paused for 50 ms.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_flush" (func $display_flush (result i32)))

  ;; Writes the screen's width and height.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_get_size" (func $display_get_size (param $w_out i32) (param $h_out i32) (result i32)))

  ;; The screen's width in pixels.
  ;; Needs display.write; without it the result is 0.
  ;; Not in firmware 1.5.8.
  (import "env" "display_get_width" (func $display_get_width (result i32)))

  ;; The screen's height in pixels.
  ;; Needs display.write; without it the result is 0.
  ;; Not in firmware 1.5.8.
  (import "env" "display_get_height" (func $display_get_height (result i32)))

  ;; Draws ASCII text in 7×10 cells, 8 pixels apart, with no background and no wrapping. It follows
  ;; \n and \t.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_text" (func $display_text (param $x i32) (param $y i32) (param $text i32) (param $color i32) (result i32)))

  ;; Draws ASCII text in 11×18 cells, 12 pixels apart, with no background and no wrapping. It follows
  ;; \n and \t.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_text_large" (func $display_text_large (param $x i32) (param $y i32) (param $text i32) (param $color i32) (result i32)))

  ;; Draws ASCII text in 16×28 cells, 17 pixels apart, with no background and no wrapping. It follows
  ;; \n and \t.
  ;; Needs display.write; without it the result is -1.
  ;; Not in firmware 1.5.8.
  (import "env" "display_text_huge" (func $display_text_huge (param $x i32) (param $y i32) (param $text i32) (param $color i32) (result i32)))

  ;; Draws a signed decimal number in the small font.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_number" (func $display_number (param $x i32) (param $y i32) (param $value i32) (param $color i32) (result i32)))

  ;; Draws w × h RGB565 pixels, given row by row.
  ;; Needs display.write; without it the result is -1.
  ;; -EINVAL: data_size is under w × h × 2.
  (import "env" "display_bitmap" (func $display_bitmap (param $x i32) (param $y i32) (param $w i32) (param $h i32) (param $data i32) (param $data_size i32) (result i32)))

  ;; As display_bitmap, but skips the pixels that equal key.
  ;; Needs display.write; without it the result is -1.
  ;; -EINVAL: data_size is under w × h × 2.
  (import "env" "display_bitmap_transparent" (func $display_bitmap_transparent (param $x i32) (param $y i32) (param $w i32) (param $h i32) (param $data i32) (param $data_size i32) (param $key i32) (result i32)))

  ;; Sends RGB565 pixels straight to the panel, as one frame. The next flush paints over them.
  ;; Needs display.write; without it the result is -1.
  ;; -EINVAL: w or h is not positive, or data_size is under w × h × 2.
  (import "env" "display_raw_write" (func $display_raw_write (param $x i32) (param $y i32) (param $w i32) (param $h i32) (param $data i32) (param $data_size i32) (result i32)))

  ;; As display_raw_write. The simulated panel has the pixels by the time the call returns.
  ;; Needs display.write; without it the result is -1.
  ;; -EINVAL: w or h is not positive, or data_size is under w × h × 2.
  ;; Not in firmware 1.5.8.
  (import "env" "display_raw_write_async" (func $display_raw_write_async (param $x i32) (param $y i32) (param $w i32) (param $h i32) (param $data i32) (param $data_size i32) (result i32)))

  ;; Waits for display_raw_write_async to finish, which on the simulated panel it always has.
  ;; Needs display.write; without it the result is -1.
  ;; Not in firmware 1.5.8.
  (import "env" "display_raw_wait" (func $display_raw_wait (result i32)))

  ;; Sets one pixel. The origin is at the top left, and all drawing is clipped.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_pixel" (func $display_pixel (param $x i32) (param $y i32) (param $color i32) (result i32)))

  ;; Fills a rectangle.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_rect" (func $display_rect (param $x i32) (param $y i32) (param $w i32) (param $h i32) (param $color i32) (result i32)))

  ;; Outlines a rectangle.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_rect_outline" (func $display_rect_outline (param $x i32) (param $y i32) (param $w i32) (param $h i32) (param $color i32) (result i32)))

  ;; Outlines a rectangle with round corners. The radius is at most half the shorter side.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_rounded_rect" (func $display_rounded_rect (param $x i32) (param $y i32) (param $w i32) (param $h i32) (param $radius i32) (param $color i32) (result i32)))

  ;; Fills a rectangle with round corners. The radius is at most half the shorter side.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_rounded_rect_fill" (func $display_rounded_rect_fill (param $x i32) (param $y i32) (param $w i32) (param $h i32) (param $radius i32) (param $color i32) (result i32)))

  ;; Draws len pixels to the right.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_hline" (func $display_hline (param $x i32) (param $y i32) (param $len i32) (param $color i32) (result i32)))

  ;; Draws len pixels downwards.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_vline" (func $display_vline (param $x i32) (param $y i32) (param $len i32) (param $color i32) (result i32)))

  ;; Draws a line, both ends included.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_line" (func $display_line (param $x0 i32) (param $y0 i32) (param $x1 i32) (param $y1 i32) (param $color i32) (result i32)))

  ;; Outlines a circle.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_circle" (func $display_circle (param $cx i32) (param $cy i32) (param $r i32) (param $color i32) (result i32)))

  ;; Fills a circle.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_circle_fill" (func $display_circle_fill (param $cx i32) (param $cy i32) (param $r i32) (param $color i32) (result i32)))

  ;; Outlines a triangle.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_triangle" (func $display_triangle (param $x0 i32) (param $y0 i32) (param $x1 i32) (param $y1 i32) (param $x2 i32) (param $y2 i32) (param $color i32) (result i32)))

  ;; Fills a triangle.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_triangle_fill" (func $display_triangle_fill (param $x0 i32) (param $y0 i32) (param $x1 i32) (param $y1 i32) (param $x2 i32) (param $y2 i32) (param $color i32) (result i32)))

  ;; Draws a box in bg, fills value / max_val of it in fg, and outlines it in fg.
  ;; Needs display.write; without it the result is -1.
  (import "env" "display_progress_bar" (func $display_progress_bar (param $x i32) (param $y i32) (param $w i32) (param $h i32) (param $value i32) (param $max_val i32) (param $fg i32) (param $bg i32) (result i32)))

  ;; The held buttons. Bits 1 to 9 are Home, Up, Down, Left, Right, A, B, X and Y.
  ;; Needs input.read; without it the result is -1.
  ;; Not in firmware 1.5.8.
  (import "env" "input_get_buttons" (func $input_get_buttons (result i32)))

  ;; Takes the oldest of the last 16 presses and releases, writes its button's bit number and 1 or 0
  ;; as two u32, and returns 1. Returns 0 if there is none.
  ;; Needs input.read; without it the result is -1.
  ;; -EINVAL: event_len is under 8.
  ;; Not in firmware 1.5.8.
  (import "env" "input_poll_event" (func $input_poll_event (param $event i32) (param $event_len i32) (result i32)))

  ;; The dial's position, from 0 to 255.
  ;; Needs input.read; without it the result is -1.
  ;; Not in firmware 1.5.8.
  (import "env" "input_get_dial" (func $input_get_dial (result i32)))

  ;; Sets a pin up. Flags: input 1, output 2, start low 4, start high 8, pull-up 16, pull-down 32,
  ;; active-low 64, active-high 128.
  ;; Needs gpio.read, or gpio.write for some values of flags; without it the result is -1.
  ;; -EINVAL: the pin is not 0 to 48.
  (import "env" "gpio_configure" (func $gpio_configure (param $pin i32) (param $flags i32) (result i32)))

  ;; A pin's logical value, so active-low inverts it. A held button reads 1 with either polarity.
  ;; Needs gpio.read; without it the result is -1.
  ;; -EINVAL: the pin is not 0 to 48.
  (import "env" "gpio_read" (func $gpio_read (param $pin i32) (result i32)))

  ;; Sets an output's logical value. Anything but 0 is 1.
  ;; Needs gpio.write; without it the result is -1.
  ;; -EINVAL: the pin is not 0 to 48.
  (import "env" "gpio_write" (func $gpio_write (param $pin i32) (param $value i32) (result i32)))

  ;; A reading × 1000, or INT32_MIN if no sensor answers. Channels: 0-2 acceleration (m/s²), 4-6
  ;; rotation (rad/s), 8-10 magnetic field (gauss), 13 °C, 14 kPa, 16 humidity (%), 23 altitude (m),
  ;; 33 V, 35 A, 36 W.
  ;; Needs sensor.read; without it the result is -1.
  (import "env" "sensor_read" (func $sensor_read (param $channel i32) (result i32)))

  ;; Makes a stopwatch that reads 0, and returns its handle.
  ;; Needs timer; without it the result is -1.
  ;; -ENOMEM: all 8, which apps share, are taken.
  (import "env" "timer_create" (func $timer_create (result i32)))

  ;; Starts a stopwatch from 0.
  ;; Needs timer; without it the result is -1.
  ;; -EINVAL: there is no such timer.
  ;; -EPERM: it is another app's.
  (import "env" "timer_start" (func $timer_start (param $handle i32) (result i32)))

  ;; Freezes a stopwatch.
  ;; Needs timer; without it the result is -1.
  ;; -EINVAL: there is no such timer.
  ;; -EPERM: it is another app's.
  (import "env" "timer_stop" (func $timer_stop (param $handle i32) (result i32)))

  ;; A stopwatch's milliseconds, cut to 31 bits.
  ;; Needs timer; without it the result is -1.
  ;; -EINVAL: there is no such timer.
  ;; -EPERM: it is another app's.
  (import "env" "timer_elapsed" (func $timer_elapsed (param $handle i32) (result i32)))

  ;; Gives a stopwatch back.
  ;; Needs timer; without it the result is -1.
  ;; -EINVAL: there is no such timer.
  ;; -EPERM: it is another app's.
  (import "env" "timer_free" (func $timer_free (param $handle i32) (result i32)))

  ;; Seconds since 1970, or 0 until the clock has been set.
  ;; Needs rtc.read; without it the result is -1.
  (import "env" "rtc_get_unix_time" (func $rtc_get_unix_time (result i32)))

  ;; Milliseconds since boot, cut to 31 bits.
  ;; Needs rtc.read; without it the result is -1.
  (import "env" "rtc_get_uptime_ms" (func $rtc_get_uptime_ms (result i32)))

  ;; Sets the clock, in seconds since 1970, until the next boot.
  ;; Needs rtc.write; without it the result is -1.
  (import "env" "rtc_set_unix_time" (func $rtc_set_unix_time (param $unix_time i32) (result i32)))

  ;; Sets the device's one alarm to an uptime in milliseconds.
  ;; Needs rtc.write; without it the result is -1.
  ;; -EINVAL: the deadline is not positive.
  (import "env" "rtc_set_alarm" (func $rtc_set_alarm (param $deadline_ms i32) (result i32)))

  ;; 1 the first time it is asked after the alarm's deadline, and otherwise 0.
  ;; Needs rtc.read; without it the result is -1.
  (import "env" "rtc_alarm_fired" (func $rtc_alarm_fired (result i32)))

  ;; Allocates from the app's quota. Returns an address aligned to 8, or 0 if the size is 0, over 16
  ;; MiB or more than is left.
  ;; Needs memory; without it the result is 0.
  (import "env" "mem_alloc" (func $mem_alloc (param $size i32) (result i32)))

  ;; Frees a block from mem_alloc. Any other address is ignored, with a warning.
  ;; Needs memory.
  (import "env" "mem_free" (func $mem_free (param $ptr i32)))

  ;; Opens a file in the app's folder and returns a descriptor. Modes: 0 read, 1 write, 2 append, 3
  ;; read-write. All but 0 create the file and one missing folder; 1 and 3 empty it.
  ;; Needs storage.read, or storage.write for some values of flags; without it the result is -1.
  ;; -EACCES: the path holds two dots.
  ;; -ENOENT: there is no such file or folder.
  ;; -EINVAL: the path is empty, or the mode unknown.
  ;; -EMFILE: all 8 descriptors, which apps share, are taken.
  ;; -ENOSPC: storage is full.
  (import "env" "storage_open" (func $storage_open (param $path i32) (param $flags i32) (result i32)))

  ;; Reads up to len bytes and returns the count, which is 0 at the end.
  ;; Needs storage.read; without it the result is -1.
  ;; -EINVAL: len is 0.
  ;; -EBADF: the app has no such descriptor.
  ;; -EACCES: the file is not open for this.
  (import "env" "storage_read" (func $storage_read (param $fd i32) (param $buf i32) (param $len i32) (result i32)))

  ;; Writes all len bytes or none, and returns the count.
  ;; Needs storage.write; without it the result is -1.
  ;; -EINVAL: len is 0.
  ;; -EBADF: the app has no such descriptor.
  ;; -EACCES: the file is not open for this.
  ;; -ENOSPC: storage is full.
  ;; -EFBIG: the file would pass 64 MiB.
  (import "env" "storage_write" (func $storage_write (param $fd i32) (param $buf i32) (param $len i32) (result i32)))

  ;; Closes a descriptor. It needs storage.read, so an app that may only write cannot close.
  ;; Needs storage.read.
  (import "env" "storage_close" (func $storage_close (param $fd i32)))

  ;; Removes a file or an empty folder.
  ;; Needs storage.write; without it the result is -1.
  ;; -EACCES: the path holds two dots.
  ;; -ENOENT: there is no such file or folder.
  ;; -EINVAL: the path is empty.
  ;; -ENOTEMPTY: the folder is not empty.
  (import "env" "storage_delete" (func $storage_delete (param $path i32) (result i32)))

  ;; Writes a line for each entry that fits, with / after a folder and no dot files, then a NUL.
  ;; Returns the bytes written, the NUL included.
  ;; Needs storage.read; without it the result is -1.
  ;; -EACCES: the path holds two dots.
  ;; -ENOENT: there is no such file or folder.
  ;; -EINVAL: len is 0.
  (import "env" "storage_list" (func $storage_list (param $path i32) (param $buf i32) (param $len i32) (result i32)))

  ;; Opens a file in the app's folder, the one that storage_open uses, and returns a descriptor.
  ;; Flags: read 0, write 1, append 2, read-write 4, create 8, truncate 16.
  ;; Needs fs.read, or fs.write for some values of flags; without it the result is -1.
  ;; -EACCES: the path holds two dots.
  ;; -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
  ;; -ENOENT: there is no such file or folder.
  ;; -EMFILE: all 8 descriptors, which apps share, are taken.
  (import "env" "fs_open" (func $fs_open (param $path i32) (param $flags i32) (result i32)))

  ;; Closes a descriptor.
  ;; Needs fs.read; without it the result is -1.
  ;; -EBADF: the app has no such descriptor.
  (import "env" "fs_close" (func $fs_close (param $fd i32) (result i32)))

  ;; Reads up to len bytes and returns the count, which is 0 at the end.
  ;; Needs fs.read; without it the result is -1.
  ;; -EINVAL: len is 0.
  ;; -EBADF: the app has no such descriptor.
  ;; -EACCES: the file is not open for this.
  (import "env" "fs_read" (func $fs_read (param $fd i32) (param $buf i32) (param $len i32) (result i32)))

  ;; Writes all len bytes or none, and returns the count.
  ;; Needs fs.write; without it the result is -1.
  ;; -EINVAL: len is 0.
  ;; -EBADF: the app has no such descriptor.
  ;; -EACCES: the file is not open for this.
  ;; -ENOSPC: storage is full.
  ;; -EFBIG: the file would pass 64 MiB.
  (import "env" "fs_write" (func $fs_write (param $fd i32) (param $buf i32) (param $len i32) (result i32)))

  ;; Moves to an offset from the start (whence 0), the position (1) or the end (2). Returns 0, not
  ;; the position.
  ;; Needs fs.read; without it the result is -1.
  ;; -EBADF: the app has no such descriptor.
  ;; -EINVAL: whence is unknown, or the position out of range.
  (import "env" "fs_seek" (func $fs_seek (param $fd i32) (param $offset i32) (param $whence i32) (result i32)))

  ;; The position in a file.
  ;; Needs fs.read; without it the result is -1.
  ;; -EBADF: the app has no such descriptor.
  (import "env" "fs_tell" (func $fs_tell (param $fd i32) (result i32)))

  ;; Writes 16 bytes: a u32 size, a u8 that is 1 for a folder, and zeros.
  ;; Needs fs.read; without it the result is -1.
  ;; -EACCES: the path holds two dots.
  ;; -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
  ;; -ENOENT: there is no such file or folder.
  (import "env" "fs_stat" (func $fs_stat (param $path i32) (param $out i32) (result i32)))

  ;; Removes a file or an empty folder.
  ;; Needs fs.write; without it the result is -1.
  ;; -EACCES: the path holds two dots.
  ;; -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
  ;; -ENOENT: there is no such file or folder.
  ;; -ENOTEMPTY: the folder is not empty.
  (import "env" "fs_unlink" (func $fs_unlink (param $path i32) (result i32)))

  ;; Makes a folder inside one that exists.
  ;; Needs fs.write; without it the result is -1.
  ;; -EACCES: the path holds two dots.
  ;; -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
  ;; -ENOENT: there is no such file or folder.
  ;; -EEXIST: the name is taken.
  (import "env" "fs_mkdir" (func $fs_mkdir (param $path i32) (result i32)))

  ;; Writes a line for each entry that fits, then a NUL. Returns the number of lines.
  ;; Needs fs.read; without it the result is -1.
  ;; -EACCES: the path holds two dots.
  ;; -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
  ;; -ENOENT: there is no such file or folder.
  ;; -EINVAL: out_len is 0.
  (import "env" "fs_readdir" (func $fs_readdir (param $path i32) (param $out_buf i32) (param $out_len i32) (result i32)))

  ;; Writes as much of a setting as fits, and zeros to the end of the buffer. For a missing key it
  ;; writes an empty string and returns -1.
  ;; Needs settings.*; without it the result is -1.
  ;; -EINVAL: the key is empty or over 31 bytes, or buf_len is 0.
  ;; -EACCES: the key starts with system/.
  (import "env" "settings_get" (func $settings_get (param $key i32) (param $buf i32) (param $buf_len i32) (result i32)))

  ;; Stores a string under a key, in a store that all apps share.
  ;; Needs settings.*; without it the result is -1.
  ;; -EINVAL: the key is empty.
  ;; -EACCES: the key starts with system/.
  ;; -E2BIG: the key is over 31 bytes, or the value over 63.
  ;; -ENOSPC: the store has 256 keys.
  (import "env" "settings_set" (func $settings_set (param $key i32) (param $value i32) (result i32)))

  ;; Removes a setting. Returns -1 if there is none.
  ;; Needs settings.*; without it the result is -1.
  ;; -EINVAL: the key is empty.
  ;; -EACCES: the key starts with system/.
  (import "env" "settings_delete" (func $settings_delete (param $key i32) (result i32)))

  ;; Opens an IPv4 stream and returns its handle. Types: 0 TCP, 1 UDP, and after firmware 1.5.8, 2
  ;; TLS. The app's dead streams are closed first.
  ;; Needs network.use; without it the result is -1.
  ;; -EINVAL: there is no such type.
  ;; -ENOSPC: all 4, which apps share, are taken.
  (import "env" "net_open" (func $net_open (param $type i32) (result i32)))

  ;; Starts to connect, and reports by event. A host beyond loopback that `--allow-net` does not name
  ;; reports EACCES.
  ;; Needs network.use; without it the result is -1.
  ;; -EINVAL: an argument is out of range.
  ;; -ENOENT: the app has no such stream.
  ;; -EACCES: the manifest's `network_policy` forbids it.
  ;; -EALREADY: it is connected, or connecting.
  (import "env" "net_connect" (func $net_connect (param $handle i32) (param $host i32) (param $port i32) (result i32)))

  ;; Takes a port on loopback, where a device would on every interface. Port 0 is any free one.
  ;; Needs network.use; without it the result is -1.
  ;; -EINVAL: an argument is out of range.
  ;; -ENOENT: the app has no such stream.
  ;; -EACCES: the manifest's `network_policy` forbids it.
  ;; -EADDRINUSE: the port is taken.
  (import "env" "net_bind" (func $net_bind (param $handle i32) (param $port i32) (result i32)))

  ;; Accepts connections while there are free handles, and reports each by event.
  ;; Needs network.use; without it the result is -1.
  ;; -EINVAL: an argument is out of range.
  ;; -ENOENT: the app has no such stream.
  ;; -EACCES: the manifest's `network_policy` forbids it.
  ;; -EPROTOTYPE: it is not TCP.
  (import "env" "net_listen" (func $net_listen (param $handle i32) (param $backlog i32) (result i32)))

  ;; Closes a stream. What is still in its TX ring is not sent.
  ;; Needs network.use; without it the result is -1.
  ;; -EINVAL: an argument is out of range.
  ;; -ENOENT: the app has no such stream.
  (import "env" "net_close" (func $net_close (param $handle i32) (result i32)))

  ;; Empties a ring and makes it the one that is sent from every 10 ms. It has a 16-byte header, and
  ;; each message a u16 length.
  ;; Needs network.use; without it the result is -1.
  ;; -EINVAL: an argument is out of range.
  ;; -ENOENT: the app has no such stream.
  (import "env" "net_tx_bind" (func $net_tx_bind (param $handle i32) (param $ring i32) (param $total_size i32) (result i32)))

  ;; Empties a ring and makes it the one that each read of up to 1500 bytes is put in, or dropped
  ;; from for lack of room. It has a 16-byte header, and each message a u16 length.
  ;; Needs network.use; without it the result is -1.
  ;; -EINVAL: an argument is out of range.
  ;; -ENOENT: the app has no such stream.
  (import "env" "net_rx_bind" (func $net_rx_bind (param $handle i32) (param $ring i32) (param $total_size i32) (result i32)))

  ;; Sends what the TX ring holds now, and returns the bytes sent.
  ;; Needs network.use; without it the result is -1.
  ;; -EINVAL: an argument is out of range.
  ;; -ENOTCONN: it is not connected.
  (import "env" "net_tx_flush" (func $net_tx_flush (param $handle i32) (result i32)))

  ;; Returns the next event's type, or 0, and writes u8 type, u8 handle and u16 extra. Types: 1
  ;; connected, 2 disconnected, 3 data, 4 accepted (extra is the new handle), 5 error (extra is the
  ;; errno). The queue holds 8. Called in a busy loop, it waits up to 10 ms.
  ;; Needs network.use; without it the result is -1.
  ;; -EINVAL: the buffer is too small.
  (import "env" "net_event_pop" (func $net_event_pop (param $buf i32) (param $len i32) (result i32)))

  ;; Writes the address at which the app's listeners can be reached: 127.0.0.1.
  ;; Needs network.use; without it the result is -1.
  ;; -EINVAL: the buffer is too small.
  (import "env" "net_get_ip" (func $net_get_ip (param $buf i32) (param $len i32) (result i32)))

  ;; Opens port 0 or 1 as 8N1. Returns the handle, which is the port's number.
  ;; Needs uart; without it the result is -1.
  ;; -EINVAL: no such port, or a baud rate under 1.
  ;; -EBUSY: the port is open.
  (import "env" "uart_open" (func $uart_open (param $port_id i32) (param $baud_rate i32) (result i32)))

  ;; Sends bytes, and returns how many.
  ;; Needs uart; without it the result is -1.
  ;; -EINVAL: no such port, or no bytes.
  ;; -EMSGSIZE: over 1 MiB.
  ;; -EBADF: the port is not open.
  ;; -EPERM: another app opened it.
  (import "env" "uart_write" (func $uart_write (param $handle i32) (param $buf i32) (param $len i32) (result i32)))

  ;; Takes what has arrived, without waiting, and returns the count. The buffer holds 256 bytes.
  ;; Needs uart; without it the result is -1.
  ;; -EINVAL: no such port, or no room.
  ;; -EBADF: the port is not open.
  ;; -EPERM: another app opened it.
  (import "env" "uart_read" (func $uart_read (param $handle i32) (param $buf i32) (param $max_len i32) (result i32)))

  ;; Closes the port, and discards what was not read.
  ;; Needs uart; without it the result is -1.
  ;; -EINVAL: no such port.
  ;; -EBADF: the port is not open.
  ;; -EPERM: another app opened it.
  (import "env" "uart_close" (func $uart_close (param $handle i32) (result i32)))

  ;; Writes to a chip on bus 0 or 1, starting at a register. Returns 0.
  ;; Needs i2c; without it the result is -1.
  ;; -EINVAL: an address over 0x7F, a register over 0xFF, or a length outside 1 to 256.
  ;; -ENODEV: no such bus.
  ;; -EIO: no chip answers at that address.
  (import "env" "i2c_write_reg" (func $i2c_write_reg (param $bus_id i32) (param $dev_addr i32) (param $reg_addr i32) (param $buf i32) (param $len i32) (result i32)))

  ;; Reads from a chip on bus 0 or 1, starting at a register. Returns the length.
  ;; Needs i2c; without it the result is -1.
  ;; -EINVAL: an address over 0x7F, a register over 0xFF, or a length outside 1 to 256.
  ;; -ENODEV: no such bus.
  ;; -EIO: no chip answers at that address.
  (import "env" "i2c_read_reg" (func $i2c_read_reg (param $bus_id i32) (param $dev_addr i32) (param $reg_addr i32) (param $buf i32) (param $len i32) (result i32)))

  ;; Drives channel 0 to 3 until it is disabled or the app ends.
  ;; Needs pwm; without it the result is -1.
  ;; -EINVAL: a frequency outside 1 Hz to 10 MHz, or a duty outside 0 to 100.
  ;; -ENODEV: no such channel.
  ;; -EBUSY: another app drives the channel.
  (import "env" "pwm_set" (func $pwm_set (param $channel i32) (param $freq_hz i32) (param $duty_pct i32) (result i32)))

  ;; Holds the channel low, and frees it for other apps.
  ;; Needs pwm; without it the result is -1.
  ;; -ENODEV: no such channel.
  ;; -EPERM: another app drives the channel.
  (import "env" "pwm_disable" (func $pwm_disable (param $channel i32) (result i32)))

  ;; One sample, from 0 to 4095.
  ;; Needs adc; without it the result is -1.
  ;; -EINVAL: a channel outside 0 to 3.
  (import "env" "adc_read" (func $adc_read (param $channel i32) (result i32)))

  ;; One sample in millivolts, against a 3300 mV reference.
  ;; Needs adc; without it the result is -1.
  ;; -EINVAL: a channel outside 0 to 3.
  (import "env" "adc_read_mv" (func $adc_read_mv (param $channel i32) (result i32)))

  ;; Sends one packet, and returns 0 when its time on air is over. A length of 0 gives -1.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENODEV: no chip has been chosen.
  ;; -EINVAL: over 255 bytes.
  ;; -EIO: the link has been taken down.
  (import "env" "rf_send" (func $rf_send (param $payload i32) (param $len i32) (result i32)))

  ;; Waits up to 60 s for a packet. Returns the bytes copied, or 0 if none came.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENODEV: no chip has been chosen.
  ;; -EFAULT: the buffer is outside memory.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_receive" (func $rf_receive (param $buf i32) (param $max_len i32) (param $timeout_ms i32) (result i32)))

  ;; Takes the oldest of the 16 newest packets, waiting up to 60 s. Returns the bytes copied.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOMSG: there is none, and the timeout is 0.
  ;; -EAGAIN: none came in time.
  ;; -EFAULT: the buffer is outside memory.
  ;; -ENOSYS: no chip has been chosen.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_recv_pop" (func $rf_recv_pop (param $buf i32) (param $max_len i32) (param $timeout_ms i32) (result i32)))

  ;; The signal strength at this frequency in dBm, which overlaps the errors. Quiet is -110.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  (import "env" "rf_get_rssi" (func $rf_get_rssi (result i32)))

  ;; Waits up to 2 s for a burst of one-bit samples. Returns the bytes copied, or 0.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -EINVAL: a length outside 1 to 8192, or a rate outside 1 to 500 kHz.
  ;; -EFAULT: the buffer is outside memory.
  ;; -ENOSYS: no chip has been chosen.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_raw_capture" (func $rf_raw_capture (param $buf i32) (param $max_bytes i32) (param $sample_rate_hz i32) (param $timeout_ms i32) (result i32)))

  ;; Sends one-bit samples, high bit first, 10 ms apart and as many times as fit in 2 s.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -EINVAL: a length outside 1 to 8192, or a rate outside 1 to 500 kHz.
  ;; -EFAULT: the buffer is outside memory.
  ;; -ENOSYS: no chip has been chosen.
  ;; -E2BIG: one pass takes over 2 s.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_raw_replay" (func $rf_raw_replay (param $buf i32) (param $len i32) (param $sample_rate_hz i32) (param $repeat i32) (result i32)))

  ;; Chooses the chip: 0 none, 1 nRF24, 2 CC1101, 3 LR1121, 4 CC1121, 5 LR2021, 6 ESP32-S3.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -EINVAL: no such chip.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_select" (func $rf_select (param $chip i32) (result i32)))

  ;; Sets the transmit power in dBm, from the low byte.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  (import "env" "rf_set_power" (func $rf_set_power (param $dbm i32) (result i32)))

  ;; Sets the modulation: 1 FSK, 2 GFSK, 3 OOK, 4 MSK, 5 LoRa, 8 BLE.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  ;; -EINVAL: no such modulation.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_set_modulation" (func $rf_set_modulation (param $modulation i32) (result i32)))

  ;; Tunes to a frequency in Hz.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  ;; -EINVAL: a value outside 1 to 4294967295.
  (import "env" "rf_set_frequency" (func $rf_set_frequency (param $freq_hz i32) (result i32)))

  ;; Sets LoRa's spreading factor.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  ;; -EINVAL: a value outside 6 to 12.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_set_spreading_factor" (func $rf_set_spreading_factor (param $sf i32) (result i32)))

  ;; Sets the bandwidth in Hz.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  ;; -EINVAL: a value outside 1000 to 20000000.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_set_bandwidth" (func $rf_set_bandwidth (param $bw_hz i32) (result i32)))

  ;; Sets LoRa's coding rate by its denominator: 5 is 4/5.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  ;; -EINVAL: a value outside 5 to 8.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_set_coding_rate" (func $rf_set_coding_rate (param $cr i32) (result i32)))

  ;; Sets the bits a second of every modulation but LoRa.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  ;; -EINVAL: a value outside 1 to 2000000.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_set_bitrate" (func $rf_set_bitrate (param $bps i32) (result i32)))

  ;; Sets LoRa's sync word. Only radios with the same one hear each other.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  ;; -EINVAL: a value outside 0 to 255.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_set_sync_word" (func $rf_set_sync_word (param $sync i32) (result i32)))

  ;; Takes the radio for the mesh, as node 0 to 255 with role 0 to 2. Call mesh_start next.
  ;; Needs mesh; without it the result is -1.
  ;; -EINVAL: a bad id or role.
  ;; -EALREADY: there is a session.
  ;; Not in firmware 1.5.8.
  (import "env" "mesh_init" (func $mesh_init (param $node_id i32) (param $name i32) (param $role i32) (param $beacon_interval_ms i32) (result i32)))

  ;; Joins the network. Nodes in reach are discovered at once.
  ;; Needs mesh; without it the result is -1.
  ;; -ENODEV: mesh_init has not been called.
  ;; -EPERM: another app called it.
  ;; Not in firmware 1.5.8.
  (import "env" "mesh_start" (func $mesh_start (result i32)))

  ;; Leaves the network and ends the session.
  ;; Needs mesh; without it the result is -1.
  ;; -ENODEV: mesh_init has not been called.
  ;; -EPERM: another app called it.
  ;; Not in firmware 1.5.8.
  (import "env" "mesh_stop" (func $mesh_stop (result i32)))

  ;; Sends to one node, by its 8-byte id, and returns 0 when it has arrived.
  ;; Needs mesh; without it the result is -1.
  ;; -ENODEV: the mesh has not been started.
  ;; -EPERM: another app started it.
  ;; -EINVAL: there are no bytes.
  ;; -EMSGSIZE: over 200 bytes.
  ;; -EHOSTUNREACH: no route.
  ;; -ETIMEDOUT: a hop failed three times.
  ;; Not in firmware 1.5.8.
  (import "env" "mesh_send" (func $mesh_send (param $dest_id i32) (param $data i32) (param $len i32) (result i32)))

  ;; Sends to every node within so many hops, up to 8, with no second try. 0 means 8.
  ;; Needs mesh; without it the result is -1.
  ;; -ENODEV: the mesh has not been started.
  ;; -EPERM: another app started it.
  ;; -EINVAL: there are no bytes.
  ;; -EMSGSIZE: over 200 bytes.
  ;; Not in firmware 1.5.8.
  (import "env" "mesh_broadcast" (func $mesh_broadcast (param $data i32) (param $len i32) (param $max_hops i32) (result i32)))

  ;; Takes the oldest of the 8 newest messages, waiting up to 60 s. Returns the bytes copied.
  ;; Needs mesh; without it the result is -1.
  ;; -ENODEV: mesh_init has not been called.
  ;; -EPERM: another app called it.
  ;; -EAGAIN: none came.
  ;; -EINVAL: there is no room.
  ;; Not in firmware 1.5.8.
  (import "env" "mesh_recv_pop" (func $mesh_recv_pop (param $src_id_out i32) (param $buf i32) (param $max_len i32) (param $timeout_ms i32) (result i32)))

  ;; Returns how many nodes it wrote, 52 bytes each: id[8], name[32], i32 role, u8 hops, i8 RSSI, u8
  ;; LQI, 1 of padding, u32 uptime in ms.
  ;; Needs mesh; without it the result is -1.
  ;; -ENODEV: mesh_init has not been called.
  ;; -EINVAL: there is no room.
  ;; -EFAULT: the buffer is outside memory.
  ;; Not in firmware 1.5.8.
  (import "env" "mesh_get_nodes" (func $mesh_get_nodes (param $buf i32) (param $max_nodes i32) (result i32)))

  ;; Writes six u32: nodes discovered, sent, received, forwarded, routes, apps distributed.
  ;; Needs mesh; without it the result is -1.
  ;; -ENODEV: mesh_init has not been called.
  ;; Not in firmware 1.5.8.
  (import "env" "mesh_get_stats" (func $mesh_get_stats (param $buf i32) (result i32)))

  ;; Sends an app to one node, which installs it. Returns 0 when it has arrived.
  ;; Needs mesh; without it the result is -1.
  ;; -ENODEV: the mesh has not been started.
  ;; -EPERM: another app started it.
  ;; -EINVAL: there are no bytes.
  ;; -EHOSTUNREACH: no route.
  ;; -ETIMEDOUT: a hop failed three times.
  ;; -EFBIG: it is over the board's app size.
  ;; Not in firmware 1.5.8.
  (import "env" "mesh_distribute_app" (func $mesh_distribute_app (param $dest_id i32) (param $app_name i32) (param $data i32) (param $len i32) (result i32)))

  ;; Scans for 1.68 s, writes the strongest signal on each channel (-128: none), and returns 14.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -EINVAL: the buffer is under 14 bytes.
  ;; -EFAULT: it is outside memory.
  ;; Not in firmware 1.5.8.
  (import "env" "wifi_scan_rssi" (func $wifi_scan_rssi (param $buf i32) (param $buf_len i32) (result i32)))

  ;; Scans for 1.68 s and returns how many records it wrote, up to 64 of 48 bytes: SSID[33],
  ;; BSSID[6], u8 channel, i8 RSSI, u8 security, 2 of padding, u32 uptime in ms.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -EINVAL: the buffer is under 48 bytes.
  ;; Not in firmware 1.5.8.
  (import "env" "wifi_scan_aps" (func $wifi_scan_aps (param $buf i32) (param $buf_len i32) (result i32)))

  ;; Listens, and returns how many of a network's clients it wrote: MAC[6] and i8 RSSI each.
  ;; Needs wifi.inject; without it the result is -1.
  ;; -EINVAL: a channel outside 1 to 14, or a buffer under 7 bytes.
  ;; Not in firmware 1.5.8.
  (import "env" "wifi_scan_clients" (func $wifi_scan_clients (param $bssid i32) (param $buf i32) (param $buf_len i32) (param $channel i32) (param $timeout_ms i32) (result i32)))

  ;; Starts the Bluetooth stack, which HID may be using too.
  ;; Needs ble; without it the result is -1.
  (import "env" "ble_init" (func $ble_init (result i32)))

  ;; Stops advertising, drops the central and forgets every service.
  ;; Needs ble; without it the result is -1.
  (import "env" "ble_deinit" (func $ble_deinit (result i32)))

  ;; Sets the name to advertise.
  ;; Needs ble; without it the result is -1.
  ;; -ENOMEM: it is over 248 bytes.
  (import "env" "ble_set_local_name" (func $ble_set_local_name (param $name i32) (result i32)))

  ;; Declares a service by its 36-character UUID, and returns its handle.
  ;; Needs ble; without it the result is -1.
  ;; -EINVAL: a malformed UUID.
  ;; -ENOSPC: there are 4 already.
  (import "env" "ble_service_create" (func $ble_service_create (param $uuid128_str i32) (result i32)))

  ;; Declares a characteristic, and returns its handle. Properties: read 2, write without response 4,
  ;; write 8, notify 16, indicate 32.
  ;; Needs ble; without it the result is -1.
  ;; -EINVAL: a malformed UUID, or a length outside 1 to 64.
  ;; -ENOSPC: there are 8.
  (import "env" "ble_char_create" (func $ble_char_create (param $uuid128_str i32) (param $props i32) (param $max_len i32) (result i32)))

  ;; Puts a characteristic in a service.
  ;; Needs ble; without it the result is -1.
  ;; -EINVAL: a handle is out of range.
  ;; -ENOENT: a handle was never created.
  ;; -EBUSY: the service has been added.
  ;; -ENOSPC: it has 8.
  (import "env" "ble_service_add_char" (func $ble_service_add_char (param $svc_h i32) (param $char_h i32) (result i32)))

  ;; Makes a service visible to a central.
  ;; Needs ble; without it the result is -1.
  ;; -EINVAL: a handle is out of range.
  ;; -ENOENT: a handle was never created.
  (import "env" "ble_add_service" (func $ble_add_service (param $svc_h i32) (result i32)))

  ;; Chooses the service whose UUID is advertised. The handle is not checked.
  ;; Needs ble; without it the result is -1.
  (import "env" "ble_set_advertised_service" (func $ble_set_advertised_service (param $svc_h i32) (result i32)))

  ;; Advertises until a central connects. Call it again after a disconnection.
  ;; Needs ble; without it the result is -1.
  ;; -EINVAL: ble_init has not been called.
  ;; -EBUSY: a central is connected.
  (import "env" "ble_advertise" (func $ble_advertise (result i32)))

  ;; Stops advertising.
  ;; Needs ble; without it the result is -1.
  (import "env" "ble_stop_advertise" (func $ble_stop_advertise (result i32)))

  ;; 1 while a central is connected, else 0.
  ;; Needs ble; without it the result is -1.
  (import "env" "ble_is_connected" (func $ble_is_connected (result i32)))

  ;; Sets a characteristic's value, and notifies a central that has subscribed. Returns 0.
  ;; Needs ble; without it the result is -1.
  ;; -EINVAL: a handle is out of range.
  ;; -ENOENT: a handle was never created.
  ;; -EMSGSIZE: the value is over its max_len.
  (import "env" "ble_char_write" (func $ble_char_write (param $char_h i32) (param $data i32) (param $len i32) (result i32)))

  ;; Copies a characteristic's value, and returns the count.
  ;; Needs ble; without it the result is -1.
  ;; -EINVAL: a handle is out of range.
  ;; -ENOENT: a handle was never created.
  (import "env" "ble_char_read" (func $ble_char_read (param $char_h i32) (param $buf i32) (param $len i32) (result i32)))

  ;; Returns 0 for none, 1 connected, 2 disconnected or 3 written, and writes u8 type, u8
  ;; characteristic, u16 length and what data fits. The queue holds 16.
  ;; Needs ble; without it the result is -1.
  ;; -EINVAL: the buffer is under 4 bytes.
  (import "env" "ble_event_pop" (func $ble_event_pop (param $buf i32) (param $len i32) (result i32)))

  ;; Starts listening for advertisers. Active and passive scans find the same.
  ;; Needs ble.scan; without it the result is -1.
  ;; Not in firmware 1.5.8.
  (import "env" "ble_scan_start" (func $ble_scan_start (param $active i32) (result i32)))

  ;; Stops listening.
  ;; Needs ble.scan; without it the result is -1.
  ;; Not in firmware 1.5.8.
  (import "env" "ble_scan_stop" (func $ble_scan_stop (result i32)))

  ;; Returns 0, or 1 and writes address[6] (low byte first), i8 RSSI, name[20], u8 length and
  ;; data[31]. Each advertiser is reported every 100 ms.
  ;; Needs ble.scan; without it the result is -1.
  ;; -EINVAL: the buffer is under 59 bytes.
  ;; -EFAULT: it is outside memory.
  ;; Not in firmware 1.5.8.
  (import "env" "ble_scan_pop" (func $ble_scan_pop (param $buf i32) (param $len i32) (result i32)))

  ;; Sets the transport and the device types, and enables HID.
  ;; Needs hid; without it the result is -1.
  ;; -EINVAL: an argument is out of range.
  ;; -ENODEV: the transport is 0.
  ;; -EBUSY: HID is enabled already.
  (import "env" "hid_init" (func $hid_init (param $transport i32) (param $types i32) (result i32)))

  ;; Chooses 1 BLE, 2 USB or 3 simulated. Here all three lead to the simulated computer.
  ;; Needs hid; without it the result is -1.
  ;; -EINVAL: an argument is out of range.
  ;; -ENODEV: the transport is 0.
  (import "env" "hid_set_transport" (func $hid_set_transport (param $transport i32) (result i32)))

  ;; Says what the board is: any of keyboard 1, gamepad 2 and mouse 4.
  ;; Needs hid; without it the result is -1.
  ;; -EINVAL: no type is given.
  ;; -EBUSY: HID is enabled already.
  (import "env" "hid_set_device_types" (func $hid_set_device_types (param $types i32) (result i32)))

  ;; Enables HID, over USB unless a transport was chosen.
  ;; Needs hid; without it the result is -1.
  (import "env" "hid_enable" (func $hid_enable (result i32)))

  ;; Disables HID. The computer lets go of all that was held.
  ;; Needs hid; without it the result is -1.
  (import "env" "hid_disable" (func $hid_disable (result i32)))

  ;; 1 while HID is enabled and a computer is connected, else 0.
  ;; Needs hid; without it the result is -1.
  (import "env" "hid_is_connected" (func $hid_is_connected (result i32)))

  ;; Sends a report of 1 to 64 bytes as it is.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  ;; -EFAULT: the buffer is outside memory.
  (import "env" "hid_send_raw_report" (func $hid_send_raw_report (param $report_id i32) (param $data i32) (param $len i32) (result i32)))

  ;; Sends a FIDO packet of 1 to 64 bytes.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  ;; -EFAULT: the buffer is outside memory.
  ;; Not in firmware 1.5.8.
  (import "env" "hid_fido_send" (func $hid_fido_send (param $buf i32) (param $len i32) (result i32)))

  ;; Takes the oldest raw report that the computer sent, and returns the bytes copied.
  ;; Needs hid; without it the result is -1.
  ;; -EAGAIN: there is none.
  ;; -EINVAL: there is no room.
  ;; -EFAULT: the buffer is outside memory.
  ;; Not in firmware 1.5.8.
  (import "env" "hid_raw_recv" (func $hid_raw_recv (param $buf i32) (param $len i32) (result i32)))

  ;; Takes the oldest FIDO packet that the computer sent, and returns the bytes copied.
  ;; Needs hid; without it the result is -1.
  ;; -EAGAIN: there is none.
  ;; -EINVAL: there is no room.
  ;; -EFAULT: the buffer is outside memory.
  ;; Not in firmware 1.5.8.
  (import "env" "hid_fido_recv" (func $hid_fido_recv (param $buf i32) (param $len i32) (result i32)))

  ;; Holds a key down, by its USB usage. A seventh key is ignored.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_key_press" (func $hid_key_press (param $keycode i32) (result i32)))

  ;; Lets a key go.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_key_release" (func $hid_key_release (param $keycode i32) (result i32)))

  ;; Lets go of every key and modifier.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_key_release_all" (func $hid_key_release_all (result i32)))

  ;; Holds exactly these: Ctrl 1, Shift 2, Alt 4, GUI 8, and the right-hand ones 16 to 128.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  ;; Not in firmware 1.5.8.
  (import "env" "hid_set_modifiers" (func $hid_set_modifiers (param $mod_mask i32) (result i32)))

  ;; Types on a US layout, 20 ms a character, and returns 0 even with no computer. Brackets, quotes,
  ;; colons and other characters that the firmware has no key for are skipped.
  ;; Needs hid; without it the result is -1.
  ;; -E2BIG: it is over 64 KiB.
  (import "env" "hid_type_string" (func $hid_type_string (param $str i32) (result i32)))

  ;; Presses and releases a media key, by its 16-bit usage.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_consumer_send" (func $hid_consumer_send (param $usage_code i32) (result i32)))

  ;; Names a shortcut, for as long as the app runs.
  ;; Needs hid; without it the result is -1.
  ;; -EINVAL: no name, or a value over 255.
  ;; -ENOMEM: there are 8 already.
  (import "env" "hid_action_register" (func $hid_action_register (param $name i32) (param $modifier i32) (param $keycode i32) (result i32)))

  ;; Presses a named shortcut, then lets go of every key. Returns 0 even with no computer.
  ;; Needs hid; without it the result is -1.
  ;; -EINVAL: no name.
  ;; -ENOENT: no such shortcut.
  (import "env" "hid_action_trigger" (func $hid_action_trigger (param $name i32) (result i32)))

  ;; Moves the pointer, by up to 127 each way.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_mouse_move" (func $hid_mouse_move (param $dx i32) (param $dy i32) (result i32)))

  ;; Turns the wheel, by up to 127 either way.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_mouse_scroll" (func $hid_mouse_scroll (param $delta i32) (result i32)))

  ;; Holds mouse buttons down: left 1, right 2, middle 4.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_mouse_btn_press" (func $hid_mouse_btn_press (param $button i32) (result i32)))

  ;; Lets mouse buttons go.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_mouse_btn_release" (func $hid_mouse_btn_release (param $button i32) (result i32)))

  ;; Holds gamepad buttons down, by a 16-bit mask. The device types must include a gamepad.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_gamepad_press" (func $hid_gamepad_press (param $btn_mask i32) (result i32)))

  ;; Lets gamepad buttons go.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_gamepad_release" (func $hid_gamepad_release (param $btn_mask i32) (result i32)))

  ;; Sets axis 0 to 5, from -32768 to 32767.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_gamepad_set_axis" (func $hid_gamepad_set_axis (param $axis i32) (param $value i32) (result i32)))

  ;; Sets the D-pad: 0 is centred, and 1 to 8 run clockwise from north.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_gamepad_set_dpad" (func $hid_gamepad_set_dpad (param $direction i32) (result i32)))

  ;; Lets every gamepad button go, and centres the D-pad and the axes.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  (import "env" "hid_gamepad_reset" (func $hid_gamepad_reset (result i32)))

  ;; Sets the buttons, the D-pad and all six axes in one report.
  ;; Needs hid; without it the result is -1.
  ;; -ENODEV: there is no transport.
  ;; -EINVAL: HID is not enabled, or an argument is out of range.
  ;; -ENOTCONN: no computer is connected.
  ;; Not in firmware 1.5.8.
  (import "env" "hid_gamepad_send_report" (func $hid_gamepad_send_report (param $buttons i32) (param $hat i32) (param $a0 i32) (param $a1 i32) (param $a2 i32) (param $a3 i32) (param $a4 i32) (param $a5 i32) (result i32)))

  ;; Writes the tag's 8-byte UID.
  ;; Needs nfc; without it the result is -1.
  ;; -ENODEV: the board has no tag.
  ;; Not in firmware 1.5.8.
  (import "env" "nfc_uid" (func $nfc_uid (param $uid_out i32) (result i32)))

  ;; Reads the tag's memory. Returns 0.
  ;; Needs nfc; without it the result is -1.
  ;; -ENODEV: the board has no tag.
  ;; -EINVAL: a length outside 1 to 256, or past the tag's end.
  ;; Not in firmware 1.5.8.
  (import "env" "nfc_read" (func $nfc_read (param $addr i32) (param $buf i32) (param $len i32) (result i32)))

  ;; Writes the tag's memory. Returns 0.
  ;; Needs nfc; without it the result is -1.
  ;; -ENODEV: the board has no tag.
  ;; -EINVAL: a length outside 1 to 256, or past the tag's end.
  ;; Not in firmware 1.5.8.
  (import "env" "nfc_write" (func $nfc_write (param $addr i32) (param $buf i32) (param $len i32) (result i32)))

  ;; 1 while a reader is held to the tag, else 0.
  ;; Needs nfc; without it the result is -1.
  ;; -ENODEV: the board has no tag.
  ;; Not in firmware 1.5.8.
  (import "env" "nfc_field_present" (func $nfc_field_present (result i32)))

  ;; Turns the mailbox on or off. An unread message lasts 2^(wdg-1) x 30 ms, or for ever with 0.
  ;; Needs nfc; without it the result is -1.
  ;; -ENODEV: the board has no tag.
  ;; -EINVAL: wdg is outside 0 to 7.
  ;; Not in firmware 1.5.8.
  (import "env" "nfc_mb_enable" (func $nfc_mb_enable (param $enable i32) (param $wdg i32) (result i32)))

  ;; Leaves a message in the mailbox for a reader.
  ;; Needs nfc; without it the result is -1.
  ;; -ENODEV: the board has no tag.
  ;; -EINVAL: a length outside 1 to 256.
  ;; -EIO: the mailbox is off.
  ;; -EBUSY: it holds an unread message.
  ;; Not in firmware 1.5.8.
  (import "env" "nfc_mb_put" (func $nfc_mb_put (param $buf i32) (param $len i32) (result i32)))

  ;; Takes the reader's message. Returns the bytes copied, or 0 if there is none.
  ;; Needs nfc; without it the result is -1.
  ;; -ENODEV: the board has no tag.
  ;; -EINVAL: there is no room.
  ;; Not in firmware 1.5.8.
  (import "env" "nfc_mb_get" (func $nfc_mb_get (param $buf i32) (param $cap i32) (result i32)))

  ;; Writes the ST25DV's MB_CTRL_Dyn register, and the message's length.
  ;; Needs nfc; without it the result is -1.
  ;; -ENODEV: the board has no tag.
  ;; Not in firmware 1.5.8.
  (import "env" "nfc_mb_status" (func $nfc_mb_status (param $ctrl_out i32) (param $msg_len_out i32) (result i32)))

  ;; Would key a continuous carrier. Nothing is transmitted.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_tx_cw_start" (func $rf_tx_cw_start (result i32)))

  ;; Would stop the carrier.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_tx_cw_stop" (func $rf_tx_cw_stop (result i32)))

  ;; Would move the carrier. Nothing is transmitted.
  ;; Needs rf.transceive; without it the result is -1.
  ;; -ENOSYS: no chip has been chosen.
  ;; Not in firmware 1.5.8.
  (import "env" "rf_tx_cw_set_freq" (func $rf_tx_cw_set_freq (param $freq_hz i32) (result i32)))

  ;; Would flood nearby devices with advertisements. Nothing is transmitted.
  ;; Needs ble.spam; without it the result is -1.
  ;; -EINVAL: a preset outside 0 to 3.
  ;; Not in firmware 1.5.8.
  (import "env" "ble_spam_start" (func $ble_spam_start (param $preset i32) (result i32)))

  ;; Would stop the flood.
  ;; Needs ble.spam; without it the result is -1.
  ;; Not in firmware 1.5.8.
  (import "env" "ble_spam_stop" (func $ble_spam_stop (result i32)))

  ;; The advertisements sent, which is always 0.
  ;; Needs ble.spam; without it the result is -1.
  ;; Not in firmware 1.5.8.
  (import "env" "ble_spam_packet_count" (func $ble_spam_packet_count (result i32)))

  ;; Would disconnect a client. Takes as long, and returns the frames sent, which is 0.
  ;; Needs wifi.inject; without it the result is -1.
  ;; -EINVAL: a channel outside 1 to 14, or a count outside 1 to 9999.
  ;; Not in firmware 1.5.8.
  (import "env" "wifi_deauth" (func $wifi_deauth (param $bssid i32) (param $client_mac i32) (param $channel i32) (param $count i32) (param $interval_ms i32) (result i32)))

  ;; Would force a handshake and record it. Waits out the timeout and returns 0, for none.
  ;; Needs wifi.inject; without it the result is -1.
  ;; -EINVAL: a channel outside 1 to 14.
  ;; Not in firmware 1.5.8.
  (import "env" "wifi_capture_pmkid" (func $wifi_capture_pmkid (param $bssid i32) (param $client_mac i32) (param $channel i32) (param $ssid i32) (param $result i32) (param $timeout_ms i32) (result i32)))

  ;; 0 active, 1 idle, 2 light sleep, 3 deep sleep or 4 hibernate.
  ;; Needs power.read; without it the result is -1.
  (import "env" "power_get_mode" (func $power_get_mode (result i32)))

  ;; The charge, from 0 to 100.
  ;; Needs power.read; without it the result is -1.
  ;; -ENODEV: the board has no battery.
  (import "env" "power_get_battery_level" (func $power_get_battery_level (result i32)))

  ;; Writes u8 percent, u8 flags (1 charging, 2 low), 2 of padding, i32 mV and i32 mA.
  ;; Needs power.read; without it the result is -1.
  ;; -ENODEV: the board has no battery.
  ;; -EINVAL: the buffer is under 12 bytes.
  (import "env" "power_get_battery_status" (func $power_get_battery_status (param $buf i32) (param $buf_len i32) (result i32)))

  ;; Sets the mode. Light sleep stops every app and returns on waking; waking from deep sleep or
  ;; hibernation reboots the board.
  ;; Needs power.control; without it the result is -1.
  ;; -EINVAL: a mode outside 0 to 4.
  (import "env" "power_set_mode" (func $power_set_mode (param $mode i32) (result i32)))

  ;; Ends each later sleep when the pin is low (0), is high (1) or changes (2).
  ;; Needs power.control; without it the result is -1.
  ;; -EINVAL: no such pin or edge.
  (import "env" "power_wake_on_gpio" (func $power_wake_on_gpio (param $pin i32) (param $edge i32) (result i32)))

  ;; Ends each later sleep after so many milliseconds.
  ;; Needs power.control; without it the result is -1.
  ;; -EINVAL: the time is 0.
  (import "env" "power_wake_on_timer" (func $power_wake_on_timer (param $ms i32) (result i32)))

  ;; Records whether the firmware may save power when idle.
  ;; Needs power.control; without it the result is -1.
  (import "env" "power_set_low_power" (func $power_set_low_power (param $enable i32) (result i32)))

  ;; Feeds the watchdog, which the firmware also does by itself.
  ;; Needs wdt; without it the result is -1.
  ;; -ENODEV: the board has no watchdog.
  (import "env" "wdt_pet" (func $wdt_pet (result i32)))

  ;; Writes the 32-byte SHA-256 digest.
  ;; Needs crypto; without it the result is -1.
  ;; -EMSGSIZE: over 64 KiB.
  (import "env" "crypto_sha256" (func $crypto_sha256 (param $data i32) (param $data_len i32) (param $out i32) (result i32)))

  ;; Writes the 32-byte HMAC-SHA-256.
  ;; Needs crypto; without it the result is -1.
  ;; -EINVAL: a key outside 1 to 64 bytes.
  ;; -EMSGSIZE: over 64 KiB.
  (import "env" "crypto_hmac_sha256" (func $crypto_hmac_sha256 (param $key i32) (param $key_len i32) (param $data i32) (param $data_len i32) (param $out i32) (result i32)))

  ;; AES-256-CBC: encrypts whole blocks of 16 bytes, with no padding.
  ;; Needs crypto; without it the result is -1.
  ;; -EINVAL: the length is 0, or not whole blocks.
  ;; -EMSGSIZE: over 64 KiB.
  (import "env" "crypto_aes256_encrypt" (func $crypto_aes256_encrypt (param $key i32) (param $iv i32) (param $input i32) (param $in_len i32) (param $out i32) (result i32)))

  ;; AES-256-CBC: decrypts whole blocks of 16 bytes, with no padding.
  ;; Needs crypto; without it the result is -1.
  ;; -EINVAL: the length is 0, or not whole blocks.
  ;; -EMSGSIZE: over 64 KiB.
  (import "env" "crypto_aes256_decrypt" (func $crypto_aes256_decrypt (param $key i32) (param $iv i32) (param $input i32) (param $in_len i32) (param $out i32) (result i32)))

  ;; AES-256-CTR. The block's last 4 bytes count big-endian, and wrap without a carry.
  ;; Needs crypto; without it the result is -1.
  ;; -EINVAL: a length outside 1 to 65536.
  ;; Not in firmware 1.5.8.
  (import "env" "crypto_aes256_ctr" (func $crypto_aes256_ctr (param $key i32) (param $nonce i32) (param $input i32) (param $in_len i32) (param $out i32) (result i32)))

  ;; Fills the buffer: from the run's seed in virtual time, and securely in real time.
  ;; Needs crypto; without it the result is -1.
  ;; -EINVAL: a length outside 1 to 65536.
  (import "env" "crypto_random" (func $crypto_random (param $buf i32) (param $len i32) (result i32)))

  ;; Writes a random 32-byte seed, and its 32-byte public key.
  ;; Needs crypto; without it the result is -1.
  ;; Not in firmware 1.5.8.
  (import "env" "crypto_ed25519_keygen" (func $crypto_ed25519_keygen (param $seed_out i32) (param $pub_out i32) (result i32)))

  ;; Writes the 64-byte Ed25519 signature.
  ;; Needs crypto; without it the result is -1.
  ;; -EINVAL: a length outside 1 to 65536.
  ;; Not in firmware 1.5.8.
  (import "env" "crypto_ed25519_sign" (func $crypto_ed25519_sign (param $seed i32) (param $msg i32) (param $msg_len i32) (param $sig_out i32) (result i32)))

  ;; Writes a random 32-byte private key, and its 65-byte uncompressed point.
  ;; Needs crypto; without it the result is -1.
  ;; Not in firmware 1.5.8.
  (import "env" "crypto_p256_keygen" (func $crypto_p256_keygen (param $priv_out i32) (param $pub_out i32) (result i32)))

  ;; Writes r and s, 64 bytes, of ECDSA over SHA-256. Nonces follow RFC 6979.
  ;; Needs crypto; without it the result is -1.
  ;; -EINVAL: a length outside 1 to 65536.
  ;; -EIO: the key is 0, or not below the curve's order.
  ;; Not in firmware 1.5.8.
  (import "env" "crypto_p256_sign" (func $crypto_p256_sign (param $priv i32) (param $msg i32) (param $msg_len i32) (param $sig_out i32) (result i32)))

  ;; Makes a key in a slot of the secure element, and writes its 65-byte public point.
  ;; Needs crypto; without it the result is -1.
  ;; -EINVAL: a slot outside 0 to 255.
  ;; Not in firmware 1.5.8.
  (import "env" "crypto_p256_keygen_se050" (func $crypto_p256_keygen_se050 (param $slot i32) (param $pub_out i32) (result i32)))

  ;; Signs a 32-byte digest with a slot's key, and writes r and s.
  ;; Needs crypto; without it the result is -1.
  ;; -EINVAL: a slot outside 0 to 255.
  ;; -ENOENT: the slot is empty.
  ;; Not in firmware 1.5.8.
  (import "env" "crypto_p256_sign_se050" (func $crypto_p256_sign_se050 (param $slot i32) (param $hash i32) (param $sig_out i32) (result i32)))

  ;; 1 if the simulated server offers other firmware at this URL, else 0. Always 0 on 1.5.8.
  ;; Needs ota.trigger; without it the result is -1.
  ;; -EINVAL: the URL is empty.
  ;; -EPROTO: it does not start with https://.
  (import "env" "ota_check" (func $ota_check (param $manifest_url i32) (result i32)))

  ;; Waits while the offered firmware is staged for the next boot. With no offer, returns 0.
  ;; Needs ota.trigger; without it the result is -1.
  ;; -EINVAL: the URL is empty.
  ;; -EPROTO: it does not start with https://.
  ;; -EBUSY: an update is under way.
  ;; -EIO: the update failed.
  (import "env" "ota_fetch_and_apply" (func $ota_fetch_and_apply (param $manifest_url i32) (result i32)))

  ;; 0 idle, 1 in progress, 2 receiving, 3 validating, 4 installing, 5 complete or 6 error.
  ;; Needs ota.trigger; without it the result is -1.
  (import "env" "ota_get_state" (func $ota_get_state (result i32)))

  ;; Keeps the running firmware, which the next reboot would otherwise undo.
  ;; Needs ota.trigger; without it the result is -1.
  (import "env" "ota_confirm" (func $ota_confirm (result i32)))

  ;; Reboots into the firmware before the last update.
  ;; Needs ota.trigger; without it the result is -1.
  ;; -EIO: there has been no update.
  (import "env" "ota_rollback" (func $ota_rollback (result i32)))

  ;; Lists the card's apps/*.wasm by line, as many as fit with a NUL, and returns the count.
  ;; Needs app.control; without it the result is -1.
  ;; -ENODEV: there is no card, or it has no apps folder.
  ;; -EINVAL: there is no room.
  (import "env" "sd_scan_wasm" (func $sd_scan_wasm (param $buf i32) (param $buf_len i32) (result i32)))

  ;; Installs the card's apps/NAME.wasm, with NAME.json if it is there. Returns the app's id.
  ;; Needs app.control; without it the result is -1.
  ;; -ENODEV: there is no card.
  ;; -ENOENT: no such file.
  ;; -EINVAL: a bad name, or the file is not an app.
  ;; -EFBIG: it is over the board's app size.
  ;; -ENOMEM: the board holds no more apps.
  ;; -EBUSY: it is the caller.
  (import "env" "app_install_from_sd" (func $app_install_from_sd (param $name i32) (result i32)))

  ;; Starts the card's apps/NAME.wasm, which is forgotten when it ends.
  ;; Needs app.control; without it the result is -13.
  ;; -ENODEV: there is no card.
  ;; -ENOENT: no such file.
  ;; -EINVAL: a bad name, or the file is not an app.
  ;; -EFBIG: it is over the board's app size.
  ;; -ENOMEM: the board holds no more apps.
  ;; -EEXIST: an app of that name is installed.
  ;; -EBUSY: it is running already, or the board runs no more apps.
  ;; Not in firmware 1.5.8.
  (import "env" "app_run_from_sd" (func $app_run_from_sd (param $name i32) (result i32)))

  ;; 1, with the version written as a string, if another version of this app is offered. Else 0.
  ;; Needs app.control; without it the result is -1.
  ;; -EINVAL: there is no room.
  ;; -EFAULT: the buffer is outside memory.
  ;; Not in firmware 1.5.8.
  (import "env" "app_check_update" (func $app_check_update (param $ver_buf i32) (param $buf_len i32) (result i32)))

  ;; Returns 0. After 200 ms the app is stopped, replaced by the offered version and started.
  ;; Needs app.control; without it the result is -1.
  ;; -ENOENT: no update is offered.
  ;; Not in firmware 1.5.8.
  (import "env" "app_request_update" (func $app_request_update (result i32)))

  ;; 1 while the board is connected to its broker, else 0.
  ;; Needs mqtt; without it the result is -1.
  ;; Not in firmware 1.5.8.
  (import "env" "mqtt_connected" (func $mqtt_connected (result i32)))

  ;; Publishes with QoS 0, or 1 for any other value.
  ;; Needs mqtt; without it the result is -1.
  ;; -EINVAL: the topic is empty, or has a wildcard or a control character.
  ;; -EMSGSIZE: the topic is over 128 bytes, or the payload over 1024.
  ;; -ENOTCONN: the board is not connected to its broker.
  ;; -EBUSY: over 20 messages at once, then 10 a second.
  ;; Not in firmware 1.5.8.
  (import "env" "mqtt_publish" (func $mqtt_publish (param $topic i32) (param $payload i32) (param $len i32) (param $qos i32) (param $retain i32) (result i32)))

  ;; Subscribes to a filter, with + and # as wildcards, for as long as the app runs.
  ;; Needs mqtt; without it the result is -1.
  ;; -EINVAL: a malformed filter.
  ;; -EMSGSIZE: it is over 79 bytes.
  ;; -ENOSPC: the app has 4 already.
  ;; -ENOTCONN: the board is not connected; the filter applies once it is.
  ;; Not in firmware 1.5.8.
  (import "env" "mqtt_subscribe" (func $mqtt_subscribe (param $topic i32) (result i32)))

  ;; Takes the oldest of the 16 newest messages, and returns the payload bytes copied. The topic ends
  ;; in a NUL. A negative timeout waits for ever.
  ;; Needs mqtt; without it the result is -1.
  ;; -EAGAIN: none came in time.
  ;; -EINVAL: a buffer has no room.
  ;; Not in firmware 1.5.8.
  (import "env" "mqtt_poll" (func $mqtt_poll (param $topic i32) (param $topic_cap i32) (param $payload i32) (param $payload_cap i32) (param $timeout_ms i32) (result i32)))

  ;; Announces an RGB light to Home Assistant, and subscribes to NODE/light/ID/set.
  ;; Needs mqtt; without it the result is -1.
  ;; -EINVAL: the id is not 1 to 32 letters, digits, _ and -, or the name is not 1 to 48 bytes.
  ;; -ENOSPC: the app has 4 subscriptions already.
  ;; -ENOTCONN: the board is not connected to its broker.
  ;; -EBUSY: over 20 messages at once, then 10 a second.
  ;; Not in firmware 1.5.8.
  (import "env" "ha_light_register" (func $ha_light_register (param $object_id i32) (param $name i32) (result i32)))

  ;; Publishes the light's state, retained, on NODE/light/ID/state. Levels are 0 to 255.
  ;; Needs mqtt; without it the result is -1.
  ;; -EINVAL: the id is not 1 to 32 letters, digits, _ and -.
  ;; -ENOTCONN: the board is not connected to its broker.
  ;; -EBUSY: over 20 messages at once, then 10 a second.
  ;; Not in firmware 1.5.8.
  (import "env" "ha_light_report" (func $ha_light_report (param $object_id i32) (param $on i32) (param $brightness i32) (param $r i32) (param $g i32) (param $b i32) (result i32)))

  ;; Waits for a command, discarding other messages. Returns 0, or the fields it wrote: 1 state, 2
  ;; brightness, 4 colour. A negative timeout does not wait.
  ;; Needs mqtt; without it the result is -1.
  ;; -EINVAL: the id is not 1 to 32 letters, digits, _ and -.
  ;; Not in firmware 1.5.8.
  (import "env" "ha_light_poll" (func $ha_light_poll (param $object_id i32) (param $on i32) (param $brightness i32) (param $r i32) (param $g i32) (param $b i32) (param $timeout_ms i32) (result i32)))

  ;; Copies and loads a TensorFlow Lite model, and returns a handle from 0 to 3. Returns -1 if it is
  ;; too large or has an operator that the firmware lacks, -2 if it is not valid, and -4 if no handle
  ;; is free.
  ;; Needs ai.infer; without it the result is -2.
  ;; Not in firmware 1.5.8.
  (import "env" "aiinfer_load" (func $aiinfer_load (param $model i32) (param $model_size i32) (result i32)))

  ;; Runs a model on its first input, and writes its first output. Returns -2 for a handle that is
  ;; not the app's, and -3 unless the input has exactly the tensor's size and the output has room.
  ;; Needs ai.infer; without it the result is -2.
  ;; Not in firmware 1.5.8.
  (import "env" "aiinfer_run" (func $aiinfer_run (param $handle i32) (param $input i32) (param $input_size i32) (param $output i32) (param $output_size i32) (result i32)))

  ;; Releases one of the app's models. Any other handle is ignored.
  ;; Needs ai.infer.
  ;; Not in firmware 1.5.8.
  (import "env" "aiinfer_unload" (func $aiinfer_unload (param $handle i32)))

  ;; Adds the device with this passcode of 1 to 15 bytes to the fabric, and writes its 8-byte
  ;; address. In this family -1 is no co-processor, -2 a timeout, -3 a bad argument and -5 a refusal.
  ;; Needs matter; without it the result is -4.
  ;; Not in firmware 1.5.8.
  (import "env" "matter_commission" (func $matter_commission (param $passcode i32) (param $eui64_out i32) (result i32)))

  ;; Sends 1 to 248 bytes to a commissioned device. One that is out of range gives -2 after 3 s.
  ;; Needs matter; without it the result is -4.
  ;; Not in firmware 1.5.8.
  (import "env" "matter_send" (func $matter_send (param $eui64 i32) (param $payload i32) (param $len i32) (result i32)))

  ;; Follows a device's attribute, from 0 to 65535. Its present value is reported first.
  ;; Needs matter; without it the result is -4.
  ;; Not in firmware 1.5.8.
  (import "env" "matter_subscribe" (func $matter_subscribe (param $eui64 i32) (param $attr_id i32) (result i32)))

  ;; Takes the oldest of 4 waiting reports, and returns the bytes copied, at most 64, or -2 if none
  ;; came in time. A negative timeout waits for ever. A command reads as a report from address 0.
  ;; Needs matter; without it the result is -4.
  ;; Not in firmware 1.5.8.
  (import "env" "matter_poll" (func $matter_poll (param $src_eui64 i32) (param $attr_id i32) (param $buf i32) (param $buf_len i32) (param $timeout_ms i32) (result i32)))

  ;; Adds a local endpoint with 1 to 8 clusters of a u32 each, and returns its number. An app may add
  ;; 8.
  ;; Needs matter; without it the result is -4.
  ;; Not in firmware 1.5.8.
  (import "env" "matter_endpoint_add" (func $matter_endpoint_add (param $device_type i32) (param $clusters i32) (param $n_clusters i32) (result i32)))

  ;; Reports 1 to 246 bytes as a local attribute's value. Another running app's endpoint gives -4.
  ;; Needs matter; without it the result is -4.
  ;; Not in firmware 1.5.8.
  (import "env" "matter_report_attr" (func $matter_report_attr (param $endpoint i32) (param $cluster i32) (param $attr i32) (param $val i32) (param $len i32) (result i32)))

  ;; Takes the oldest of 4 waiting commands, and returns the bytes copied, at most 64, or -2 if none
  ;; came in time. A negative timeout waits for ever. A report is dropped, and gives -2 at once.
  ;; Needs matter; without it the result is -4.
  ;; Not in firmware 1.5.8.
  (import "env" "matter_cmd_poll" (func $matter_cmd_poll (param $endpoint i32) (param $cluster i32) (param $cmd i32) (param $buf i32) (param $buf_len i32) (param $timeout_ms i32) (result i32)))

  ;; Lets a controller adopt the board for up to 65535 seconds. 0 stands for 300.
  ;; Needs matter; without it the result is -4.
  ;; Not in firmware 1.5.8.
  (import "env" "matter_open_pairing" (func $matter_open_pairing (param $timeout_sec i32) (result i32)))

  ;; Writes the QR text and the manual code for pairing. Each is cut to fit, and ends in a NUL.
  ;; Needs matter; without it the result is -4.
  ;; Not in firmware 1.5.8.
  (import "env" "matter_get_pairing" (func $matter_get_pairing (param $qr i32) (param $qr_len i32) (param $manual i32) (param $manual_len i32) (result i32)))
)
