// Generated from akira's table of host functions by `npm run generate`.
use crate::error::{check, Result};
use crate::sys;
use crate::text::Text;

/// Logs one line, taken literally.
/// -EAGAIN: the app is over its log rate.
pub fn printf_native(message: &str) -> Result {
    check(unsafe { sys::printf_native(Text::new().push(message)?) })
}

/// Waits, letting other apps run. The unit is microseconds; 0 only yields.
pub fn delay(microseconds: u32) -> i32 {
    unsafe { sys::delay(microseconds) }
}

/// Subscribes to a topic; twice is fine. `akira.lifecycle` carries a 32-byte name and an i32 state
/// on each start, stop and crash.
/// Needs ipc; without it the result is -1.
/// -EINVAL: the topic is empty.
/// -ENOMEM: there are 8 topics, or this one has 4 subscribers.
pub fn msg_subscribe(topic: &str) -> Result {
    check(unsafe { sys::msg_subscribe(Text::new().push(topic)?) })
}

/// Leaves a topic, and drops its unread messages.
/// Needs ipc; without it the result is -1.
/// -EINVAL: the topic is empty.
/// -ENOENT: the app has not subscribed.
pub fn msg_unsubscribe(topic: &str) -> Result {
    check(unsafe { sys::msg_unsubscribe(Text::new().push(topic)?) })
}

/// Sends to every subscriber, the sender included, and returns how many had room. A queue holds 2
/// messages (4 on the AkiraConsole).
/// Needs ipc; without it the result is -1.
/// -EINVAL: the topic is empty.
/// -EMSGSIZE: it is not 1 to 64 bytes (256 on the AkiraConsole).
pub fn msg_publish(topic: &str, data: &[u8]) -> Result {
    check(unsafe { sys::msg_publish(Text::new().push(topic)?, data.as_ptr(), data.len() as u32) })
}

/// Waits for a message and returns the bytes copied; what does not fit is lost. A negative timeout
/// waits for ever.
/// Needs ipc; without it the result is -1.
/// -EINVAL: the topic or the buffer is empty.
/// -ENOENT: the app has not subscribed.
/// -EAGAIN: nothing came.
pub fn msg_recv(topic: &str, buf: &mut [u8], timeout_ms: i32) -> Result {
    check(unsafe { sys::msg_recv(Text::new().push(topic)?, buf.as_mut_ptr(), buf.len() as u32, timeout_ms) })
}

/// As `msg_recv`, without waiting.
/// Needs ipc; without it the result is -1.
/// -EINVAL: the topic or the buffer is empty.
/// -ENOENT: the app has not subscribed.
/// -EAGAIN: nothing came.
pub fn msg_try_recv(topic: &str, buf: &mut [u8]) -> Result {
    check(unsafe { sys::msg_try_recv(Text::new().push(topic)?, buf.as_mut_ptr(), buf.len() as u32) })
}

/// How many messages wait on a topic.
/// Needs ipc; without it the result is -1.
/// -EINVAL: the topic is empty.
/// -ENOENT: the app has not subscribed.
pub fn msg_pending(topic: &str) -> Result {
    check(unsafe { sys::msg_pending(Text::new().push(topic)?) })
}

/// An app's state: 0 NEW, 1 INSTALLED, 2 RUNNING, 3 STOPPED, 4 ERROR, 5 FAILED. An unknown name is
/// 0.
/// Needs app.info or app.control; without it the result is -1.
/// -EINVAL: the name is empty.
pub fn app_get_status(name: &str) -> Result {
    check(unsafe { sys::app_get_status(Text::new().push(name)?) })
}

/// Writes a `name:STATE` line for each app that fits, up to 16, then a NUL. Returns the count of
/// apps.
/// Needs app.info or app.control; without it the result is -1.
/// -EINVAL: the buffer is too small.
/// -EFAULT: the buffer is outside memory.
pub fn app_list(buf: &mut [u8]) -> Result {
    check(unsafe { sys::app_list(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Writes the caller's name and a NUL, and returns the length copied.
/// Needs app.info or app.control; without it the result is -1.
/// -EINVAL: the buffer is too small.
/// -EFAULT: the buffer is outside memory.
pub fn app_get_self_name(buf: &mut [u8]) -> Result {
    check(unsafe { sys::app_get_self_name(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Starts an installed app. One that is running stays so.
/// Needs app.control; without it the result is -1.
/// -EINVAL: the name is empty.
/// -ENOENT: there is no such app.
/// -EBUSY: the board runs all it can.
pub fn app_start(name: &str) -> Result {
    check(unsafe { sys::app_start(Text::new().push(name)?) })
}

/// Stops another app, and releases all it held.
/// Needs app.control; without it the result is -1.
/// -EINVAL: the name is empty, or the caller's own.
/// -ENOENT: there is no such app.
pub fn app_stop(name: &str) -> Result {
    check(unsafe { sys::app_stop(Text::new().push(name)?) })
}

/// Starts another app in 200 ms, without checking its name. The last request wins, and the caller
/// must return by itself.
/// Needs app.switch or app.control; without it the result is -1.
/// -EINVAL: the name is empty, or the caller's own.
pub fn app_switch(name: &str) -> Result {
    check(unsafe { sys::app_switch(Text::new().push(name)?) })
}

/// Fills the screen. In this module a colour is RGB565, in the low 16 bits.
/// Needs display.write; without it the result is -1.
pub fn display_clear(color: i32) -> Result {
    check(unsafe { sys::display_clear(color) })
}

/// Shows what has been drawn. Without it, that shows once drawing has paused for 50 ms.
/// Needs display.write; without it the result is -1.
pub fn display_flush() -> Result {
    check(unsafe { sys::display_flush() })
}

/// Writes the screen's width and height.
/// Needs display.write; without it the result is -1.
pub fn display_get_size(w_out: &mut i32, h_out: &mut i32) -> Result {
    check(unsafe { sys::display_get_size(w_out, h_out) })
}

/// The screen's width in pixels.
/// Needs display.write; without it the result is 0.
/// Not in firmware 1.5.8.
pub fn display_get_width() -> i32 {
    unsafe { sys::display_get_width() }
}

/// The screen's height in pixels.
/// Needs display.write; without it the result is 0.
/// Not in firmware 1.5.8.
pub fn display_get_height() -> i32 {
    unsafe { sys::display_get_height() }
}

/// Draws ASCII text in 7×10 cells, 8 pixels apart, with no background and no wrapping. It follows
/// \n and \t.
/// Needs display.write; without it the result is -1.
pub fn display_text(x: i32, y: i32, text: &str, color: i32) -> Result {
    check(unsafe { sys::display_text(x, y, Text::new().push(text)?, color) })
}

/// Draws ASCII text in 11×18 cells, 12 pixels apart, with no background and no wrapping. It follows
/// \n and \t.
/// Needs display.write; without it the result is -1.
pub fn display_text_large(x: i32, y: i32, text: &str, color: i32) -> Result {
    check(unsafe { sys::display_text_large(x, y, Text::new().push(text)?, color) })
}

/// Draws ASCII text in 16×28 cells, 17 pixels apart, with no background and no wrapping. It follows
/// \n and \t.
/// Needs display.write; without it the result is -1.
/// Not in firmware 1.5.8.
pub fn display_text_huge(x: i32, y: i32, text: &str, color: i32) -> Result {
    check(unsafe { sys::display_text_huge(x, y, Text::new().push(text)?, color) })
}

/// Draws a signed decimal number in the small font.
/// Needs display.write; without it the result is -1.
pub fn display_number(x: i32, y: i32, value: i32, color: i32) -> Result {
    check(unsafe { sys::display_number(x, y, value, color) })
}

/// Draws w × h RGB565 pixels, given row by row.
/// Needs display.write; without it the result is -1.
/// -EINVAL: data_size is under w × h × 2.
pub fn display_bitmap(x: i32, y: i32, w: i32, h: i32, data: &[u8]) -> Result {
    check(unsafe { sys::display_bitmap(x, y, w, h, data.as_ptr(), data.len() as u32) })
}

/// As display_bitmap, but skips the pixels that equal key.
/// Needs display.write; without it the result is -1.
/// -EINVAL: data_size is under w × h × 2.
pub fn display_bitmap_transparent(x: i32, y: i32, w: i32, h: i32, data: &[u8], key: i32) -> Result {
    check(unsafe { sys::display_bitmap_transparent(x, y, w, h, data.as_ptr(), data.len() as u32, key) })
}

/// Sends RGB565 pixels straight to the panel, as one frame. The next flush paints over them.
/// Needs display.write; without it the result is -1.
/// -EINVAL: w or h is not positive, or data_size is under w × h × 2.
pub fn display_raw_write(x: i32, y: i32, w: i32, h: i32, data: &[u8]) -> Result {
    check(unsafe { sys::display_raw_write(x, y, w, h, data.as_ptr(), data.len() as u32) })
}

/// As display_raw_write. The simulated panel has the pixels by the time the call returns.
/// Needs display.write; without it the result is -1.
/// -EINVAL: w or h is not positive, or data_size is under w × h × 2.
/// Not in firmware 1.5.8.
pub fn display_raw_write_async(x: i32, y: i32, w: i32, h: i32, data: &[u8]) -> Result {
    check(unsafe { sys::display_raw_write_async(x, y, w, h, data.as_ptr(), data.len() as u32) })
}

/// Waits for display_raw_write_async to finish, which on the simulated panel it always has.
/// Needs display.write; without it the result is -1.
/// Not in firmware 1.5.8.
pub fn display_raw_wait() -> Result {
    check(unsafe { sys::display_raw_wait() })
}

/// Sets one pixel. The origin is at the top left, and all drawing is clipped.
/// Needs display.write; without it the result is -1.
pub fn display_pixel(x: i32, y: i32, color: i32) -> Result {
    check(unsafe { sys::display_pixel(x, y, color) })
}

/// Fills a rectangle.
/// Needs display.write; without it the result is -1.
pub fn display_rect(x: i32, y: i32, w: i32, h: i32, color: i32) -> Result {
    check(unsafe { sys::display_rect(x, y, w, h, color) })
}

/// Outlines a rectangle.
/// Needs display.write; without it the result is -1.
pub fn display_rect_outline(x: i32, y: i32, w: i32, h: i32, color: i32) -> Result {
    check(unsafe { sys::display_rect_outline(x, y, w, h, color) })
}

/// Outlines a rectangle with round corners. The radius is at most half the shorter side.
/// Needs display.write; without it the result is -1.
pub fn display_rounded_rect(x: i32, y: i32, w: i32, h: i32, radius: i32, color: i32) -> Result {
    check(unsafe { sys::display_rounded_rect(x, y, w, h, radius, color) })
}

/// Fills a rectangle with round corners. The radius is at most half the shorter side.
/// Needs display.write; without it the result is -1.
pub fn display_rounded_rect_fill(x: i32, y: i32, w: i32, h: i32, radius: i32, color: i32) -> Result {
    check(unsafe { sys::display_rounded_rect_fill(x, y, w, h, radius, color) })
}

/// Draws len pixels to the right.
/// Needs display.write; without it the result is -1.
pub fn display_hline(x: i32, y: i32, len: i32, color: i32) -> Result {
    check(unsafe { sys::display_hline(x, y, len, color) })
}

/// Draws len pixels downwards.
/// Needs display.write; without it the result is -1.
pub fn display_vline(x: i32, y: i32, len: i32, color: i32) -> Result {
    check(unsafe { sys::display_vline(x, y, len, color) })
}

/// Draws a line, both ends included.
/// Needs display.write; without it the result is -1.
pub fn display_line(x0: i32, y0: i32, x1: i32, y1: i32, color: i32) -> Result {
    check(unsafe { sys::display_line(x0, y0, x1, y1, color) })
}

/// Outlines a circle.
/// Needs display.write; without it the result is -1.
pub fn display_circle(cx: i32, cy: i32, r: i32, color: i32) -> Result {
    check(unsafe { sys::display_circle(cx, cy, r, color) })
}

/// Fills a circle.
/// Needs display.write; without it the result is -1.
pub fn display_circle_fill(cx: i32, cy: i32, r: i32, color: i32) -> Result {
    check(unsafe { sys::display_circle_fill(cx, cy, r, color) })
}

/// Outlines a triangle.
/// Needs display.write; without it the result is -1.
pub fn display_triangle(x0: i32, y0: i32, x1: i32, y1: i32, x2: i32, y2: i32, color: i32) -> Result {
    check(unsafe { sys::display_triangle(x0, y0, x1, y1, x2, y2, color) })
}

/// Fills a triangle.
/// Needs display.write; without it the result is -1.
pub fn display_triangle_fill(x0: i32, y0: i32, x1: i32, y1: i32, x2: i32, y2: i32, color: i32) -> Result {
    check(unsafe { sys::display_triangle_fill(x0, y0, x1, y1, x2, y2, color) })
}

/// Draws a box in bg, fills value / max_val of it in fg, and outlines it in fg.
/// Needs display.write; without it the result is -1.
pub fn display_progress_bar(x: i32, y: i32, w: i32, h: i32, value: i32, max_val: i32, fg: i32, bg: i32) -> Result {
    check(unsafe { sys::display_progress_bar(x, y, w, h, value, max_val, fg, bg) })
}

/// The held buttons. Bits 1 to 9 are Home, Up, Down, Left, Right, A, B, X and Y.
/// Needs input.read; without it the result is -1.
/// Not in firmware 1.5.8.
pub fn input_get_buttons() -> Result {
    check(unsafe { sys::input_get_buttons() })
}

/// Takes the oldest of the last 16 presses and releases, writes its button's bit number and 1 or 0
/// as two u32, and returns 1. Returns 0 if there is none.
/// Needs input.read; without it the result is -1.
/// -EINVAL: event_len is under 8.
/// Not in firmware 1.5.8.
pub fn input_poll_event(event: &mut [u8]) -> Result {
    check(unsafe { sys::input_poll_event(event.as_mut_ptr(), event.len() as u32) })
}

/// The dial's position, from 0 to 255.
/// Needs input.read; without it the result is -1.
/// Not in firmware 1.5.8.
pub fn input_get_dial() -> Result {
    check(unsafe { sys::input_get_dial() })
}

/// Sets a pin up. Flags: input 1, output 2, start low 4, start high 8, pull-up 16, pull-down 32,
/// active-low 64, active-high 128.
/// Needs gpio.read, or gpio.write for some values of flags; without it the result is -1.
/// -EINVAL: the pin is not 0 to 48.
pub fn gpio_configure(pin: u32, flags: u32) -> Result {
    check(unsafe { sys::gpio_configure(pin, flags) })
}

/// A pin's logical value, so active-low inverts it. A held button reads 1 with either polarity.
/// Needs gpio.read; without it the result is -1.
/// -EINVAL: the pin is not 0 to 48.
pub fn gpio_read(pin: u32) -> Result {
    check(unsafe { sys::gpio_read(pin) })
}

/// Sets an output's logical value. Anything but 0 is 1.
/// Needs gpio.write; without it the result is -1.
/// -EINVAL: the pin is not 0 to 48.
pub fn gpio_write(pin: u32, value: u32) -> Result {
    check(unsafe { sys::gpio_write(pin, value) })
}

/// A reading × 1000, or INT32_MIN if no sensor answers. Channels: 0-2 acceleration (m/s²), 4-6
/// rotation (rad/s), 8-10 magnetic field (gauss), 13 °C, 14 kPa, 16 humidity (%), 23 altitude (m),
/// 33 V, 35 A, 36 W.
/// Needs sensor.read; without it the result is -1.
pub fn sensor_read(channel: i32) -> i32 {
    unsafe { sys::sensor_read(channel) }
}

/// Makes a stopwatch that reads 0, and returns its handle.
/// Needs timer; without it the result is -1.
/// -ENOMEM: all 8, which apps share, are taken.
pub fn timer_create() -> Result {
    check(unsafe { sys::timer_create() })
}

/// Starts a stopwatch from 0.
/// Needs timer; without it the result is -1.
/// -EINVAL: there is no such timer.
/// -EPERM: it is another app's.
pub fn timer_start(handle: i32) -> Result {
    check(unsafe { sys::timer_start(handle) })
}

/// Freezes a stopwatch.
/// Needs timer; without it the result is -1.
/// -EINVAL: there is no such timer.
/// -EPERM: it is another app's.
pub fn timer_stop(handle: i32) -> Result {
    check(unsafe { sys::timer_stop(handle) })
}

/// A stopwatch's milliseconds, cut to 31 bits.
/// Needs timer; without it the result is -1.
/// -EINVAL: there is no such timer.
/// -EPERM: it is another app's.
pub fn timer_elapsed(handle: i32) -> Result {
    check(unsafe { sys::timer_elapsed(handle) })
}

/// Gives a stopwatch back.
/// Needs timer; without it the result is -1.
/// -EINVAL: there is no such timer.
/// -EPERM: it is another app's.
pub fn timer_free(handle: i32) -> Result {
    check(unsafe { sys::timer_free(handle) })
}

/// Seconds since 1970, or 0 until the clock has been set.
/// Needs rtc.read; without it the result is -1.
pub fn rtc_get_unix_time() -> Result {
    check(unsafe { sys::rtc_get_unix_time() })
}

/// Milliseconds since boot, cut to 31 bits.
/// Needs rtc.read; without it the result is -1.
pub fn rtc_get_uptime_ms() -> Result {
    check(unsafe { sys::rtc_get_uptime_ms() })
}

/// Sets the clock, in seconds since 1970, until the next boot.
/// Needs rtc.write; without it the result is -1.
pub fn rtc_set_unix_time(unix_time: i32) -> Result {
    check(unsafe { sys::rtc_set_unix_time(unix_time) })
}

/// Sets the device's one alarm to an uptime in milliseconds.
/// Needs rtc.write; without it the result is -1.
/// -EINVAL: the deadline is not positive.
pub fn rtc_set_alarm(deadline_ms: i32) -> Result {
    check(unsafe { sys::rtc_set_alarm(deadline_ms) })
}

/// 1 the first time it is asked after the alarm's deadline, and otherwise 0.
/// Needs rtc.read; without it the result is -1.
pub fn rtc_alarm_fired() -> Result {
    check(unsafe { sys::rtc_alarm_fired() })
}

/// Opens a file in the app's folder and returns a descriptor. Modes: 0 read, 1 write, 2 append, 3
/// read-write. All but 0 create the file and one missing folder; 1 and 3 empty it.
/// Needs storage.read, or storage.write for some values of flags; without it the result is -1.
/// -EACCES: the path holds two dots.
/// -ENOENT: there is no such file or folder.
/// -EINVAL: the path is empty, or the mode unknown.
/// -EMFILE: all 8 descriptors, which apps share, are taken.
/// -ENOSPC: storage is full.
pub fn storage_open(path: &str, flags: i32) -> Result {
    check(unsafe { sys::storage_open(Text::new().push(path)?, flags) })
}

/// Reads up to len bytes and returns the count, which is 0 at the end.
/// Needs storage.read; without it the result is -1.
/// -EINVAL: len is 0.
/// -EBADF: the app has no such descriptor.
/// -EACCES: the file is not open for this.
pub fn storage_read(fd: i32, buf: &mut [u8]) -> Result {
    check(unsafe { sys::storage_read(fd, buf.as_mut_ptr(), buf.len() as u32) })
}

/// Writes all len bytes or none, and returns the count.
/// Needs storage.write; without it the result is -1.
/// -EINVAL: len is 0.
/// -EBADF: the app has no such descriptor.
/// -EACCES: the file is not open for this.
/// -ENOSPC: storage is full.
/// -EFBIG: the file would pass 64 MiB.
pub fn storage_write(fd: i32, buf: &[u8]) -> Result {
    check(unsafe { sys::storage_write(fd, buf.as_ptr(), buf.len() as u32) })
}

/// Closes a descriptor. It needs storage.read, so an app that may only write cannot close.
/// Needs storage.read.
pub fn storage_close(fd: i32) {
    unsafe { sys::storage_close(fd) }
}

/// Removes a file or an empty folder.
/// Needs storage.write; without it the result is -1.
/// -EACCES: the path holds two dots.
/// -ENOENT: there is no such file or folder.
/// -EINVAL: the path is empty.
/// -ENOTEMPTY: the folder is not empty.
pub fn storage_delete(path: &str) -> Result {
    check(unsafe { sys::storage_delete(Text::new().push(path)?) })
}

/// Writes a line for each entry that fits, with / after a folder and no dot files, then a NUL.
/// Returns the bytes written, the NUL included.
/// Needs storage.read; without it the result is -1.
/// -EACCES: the path holds two dots.
/// -ENOENT: there is no such file or folder.
/// -EINVAL: len is 0.
pub fn storage_list(path: &str, buf: &mut [u8]) -> Result {
    check(unsafe { sys::storage_list(Text::new().push(path)?, buf.as_mut_ptr(), buf.len() as u32) })
}

/// Opens a file in the app's folder, the one that storage_open uses, and returns a descriptor.
/// Flags: read 0, write 1, append 2, read-write 4, create 8, truncate 16.
/// Needs fs.read, or fs.write for some values of flags; without it the result is -1.
/// -EACCES: the path holds two dots.
/// -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
/// -ENOENT: there is no such file or folder.
/// -EMFILE: all 8 descriptors, which apps share, are taken.
pub fn fs_open(path: &str, flags: i32) -> Result {
    check(unsafe { sys::fs_open(Text::new().push(path)?, flags) })
}

/// Closes a descriptor.
/// Needs fs.read; without it the result is -1.
/// -EBADF: the app has no such descriptor.
pub fn fs_close(fd: i32) -> Result {
    check(unsafe { sys::fs_close(fd) })
}

/// Reads up to len bytes and returns the count, which is 0 at the end.
/// Needs fs.read; without it the result is -1.
/// -EINVAL: len is 0.
/// -EBADF: the app has no such descriptor.
/// -EACCES: the file is not open for this.
pub fn fs_read(fd: i32, buf: &mut [u8]) -> Result {
    check(unsafe { sys::fs_read(fd, buf.as_mut_ptr(), buf.len() as u32) })
}

/// Writes all len bytes or none, and returns the count.
/// Needs fs.write; without it the result is -1.
/// -EINVAL: len is 0.
/// -EBADF: the app has no such descriptor.
/// -EACCES: the file is not open for this.
/// -ENOSPC: storage is full.
/// -EFBIG: the file would pass 64 MiB.
pub fn fs_write(fd: i32, buf: &[u8]) -> Result {
    check(unsafe { sys::fs_write(fd, buf.as_ptr(), buf.len() as u32) })
}

/// Moves to an offset from the start (whence 0), the position (1) or the end (2). Returns 0, not
/// the position.
/// Needs fs.read; without it the result is -1.
/// -EBADF: the app has no such descriptor.
/// -EINVAL: whence is unknown, or the position out of range.
pub fn fs_seek(fd: i32, offset: i32, whence: i32) -> Result {
    check(unsafe { sys::fs_seek(fd, offset, whence) })
}

/// The position in a file.
/// Needs fs.read; without it the result is -1.
/// -EBADF: the app has no such descriptor.
pub fn fs_tell(fd: i32) -> Result {
    check(unsafe { sys::fs_tell(fd) })
}

/// Writes 16 bytes: a u32 size, a u8 that is 1 for a folder, and zeros.
/// Needs fs.read; without it the result is -1.
/// -EACCES: the path holds two dots.
/// -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
/// -ENOENT: there is no such file or folder.
pub fn fs_stat(path: &str, out: &mut [u8; 16]) -> Result {
    check(unsafe { sys::fs_stat(Text::new().push(path)?, out.as_mut_ptr()) })
}

/// Removes a file or an empty folder.
/// Needs fs.write; without it the result is -1.
/// -EACCES: the path holds two dots.
/// -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
/// -ENOENT: there is no such file or folder.
/// -ENOTEMPTY: the folder is not empty.
pub fn fs_unlink(path: &str) -> Result {
    check(unsafe { sys::fs_unlink(Text::new().push(path)?) })
}

/// Makes a folder inside one that exists.
/// Needs fs.write; without it the result is -1.
/// -EACCES: the path holds two dots.
/// -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
/// -ENOENT: there is no such file or folder.
/// -EEXIST: the name is taken.
pub fn fs_mkdir(path: &str) -> Result {
    check(unsafe { sys::fs_mkdir(Text::new().push(path)?) })
}

/// Writes a line for each entry that fits, then a NUL. Returns the number of lines.
/// Needs fs.read; without it the result is -1.
/// -EACCES: the path holds two dots.
/// -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
/// -ENOENT: there is no such file or folder.
/// -EINVAL: out_len is 0.
pub fn fs_readdir(path: &str, out_buf: &mut [u8]) -> Result {
    check(unsafe { sys::fs_readdir(Text::new().push(path)?, out_buf.as_mut_ptr(), out_buf.len() as u32) })
}

/// Writes as much of a setting as fits, and zeros to the end of the buffer. For a missing key it
/// writes an empty string and returns -1.
/// Needs settings.*; without it the result is -1.
/// -EINVAL: the key is empty or over 31 bytes, or buf_len is 0.
/// -EACCES: the key starts with system/.
pub fn settings_get(key: &str, buf: &mut [u8]) -> Result {
    check(unsafe { sys::settings_get(Text::new().push(key)?, buf.as_mut_ptr(), buf.len() as u32) })
}

/// Stores a string under a key, in a store that all apps share.
/// Needs settings.*; without it the result is -1.
/// -EINVAL: the key is empty.
/// -EACCES: the key starts with system/.
/// -E2BIG: the key is over 31 bytes, or the value over 63.
/// -ENOSPC: the store has 256 keys.
pub fn settings_set(key: &str, value: &str) -> Result {
    check(unsafe { sys::settings_set(Text::new().push(key)?, Text::new().push(value)?) })
}

/// Removes a setting. Returns -1 if there is none.
/// Needs settings.*; without it the result is -1.
/// -EINVAL: the key is empty.
/// -EACCES: the key starts with system/.
pub fn settings_delete(key: &str) -> Result {
    check(unsafe { sys::settings_delete(Text::new().push(key)?) })
}

/// Opens an IPv4 stream and returns its handle. Types: 0 TCP, 1 UDP, and after firmware 1.5.8, 2
/// TLS. The app's dead streams are closed first.
/// Needs network.use; without it the result is -1.
/// -EINVAL: there is no such type.
/// -ENOSPC: all 4, which apps share, are taken.
pub fn net_open(kind: i32) -> Result {
    check(unsafe { sys::net_open(kind) })
}

/// Starts to connect, and reports by event. A host beyond loopback that `--allow-net` does not name
/// reports EACCES.
/// Needs network.use; without it the result is -1.
/// -EINVAL: an argument is out of range.
/// -ENOENT: the app has no such stream.
/// -EACCES: the manifest's `network_policy` forbids it.
/// -EALREADY: it is connected, or connecting.
pub fn net_connect(handle: i32, host: &str, port: i32) -> Result {
    check(unsafe { sys::net_connect(handle, Text::new().push(host)?, port) })
}

/// Takes a port on loopback, where a device would on every interface. Port 0 is any free one.
/// Needs network.use; without it the result is -1.
/// -EINVAL: an argument is out of range.
/// -ENOENT: the app has no such stream.
/// -EACCES: the manifest's `network_policy` forbids it.
/// -EADDRINUSE: the port is taken.
pub fn net_bind(handle: i32, port: i32) -> Result {
    check(unsafe { sys::net_bind(handle, port) })
}

/// Accepts connections while there are free handles, and reports each by event.
/// Needs network.use; without it the result is -1.
/// -EINVAL: an argument is out of range.
/// -ENOENT: the app has no such stream.
/// -EACCES: the manifest's `network_policy` forbids it.
/// -EPROTOTYPE: it is not TCP.
pub fn net_listen(handle: i32, backlog: i32) -> Result {
    check(unsafe { sys::net_listen(handle, backlog) })
}

/// Closes a stream. What is still in its TX ring is not sent.
/// Needs network.use; without it the result is -1.
/// -EINVAL: an argument is out of range.
/// -ENOENT: the app has no such stream.
pub fn net_close(handle: i32) -> Result {
    check(unsafe { sys::net_close(handle) })
}

/// Sends what the TX ring holds now, and returns the bytes sent.
/// Needs network.use; without it the result is -1.
/// -EINVAL: an argument is out of range.
/// -ENOTCONN: it is not connected.
pub fn net_tx_flush(handle: i32) -> Result {
    check(unsafe { sys::net_tx_flush(handle) })
}

/// Returns the next event's type, or 0, and writes u8 type, u8 handle and u16 extra. Types: 1
/// connected, 2 disconnected, 3 data, 4 accepted (extra is the new handle), 5 error (extra is the
/// errno). The queue holds 8. Called in a busy loop, it waits up to 10 ms.
/// Needs network.use; without it the result is -1.
/// -EINVAL: the buffer is too small.
pub fn net_event_pop(buf: &mut [u8]) -> Result {
    check(unsafe { sys::net_event_pop(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Writes the address at which the app's listeners can be reached: 127.0.0.1.
/// Needs network.use; without it the result is -1.
/// -EINVAL: the buffer is too small.
pub fn net_get_ip(buf: &mut [u8]) -> Result {
    check(unsafe { sys::net_get_ip(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Opens port 0 or 1 as 8N1. Returns the handle, which is the port's number.
/// Needs uart; without it the result is -1.
/// -EINVAL: no such port, or a baud rate under 1.
/// -EBUSY: the port is open.
pub fn uart_open(port_id: i32, baud_rate: i32) -> Result {
    check(unsafe { sys::uart_open(port_id, baud_rate) })
}

/// Sends bytes, and returns how many.
/// Needs uart; without it the result is -1.
/// -EINVAL: no such port, or no bytes.
/// -EMSGSIZE: over 1 MiB.
/// -EBADF: the port is not open.
/// -EPERM: another app opened it.
pub fn uart_write(handle: i32, buf: &[u8]) -> Result {
    check(unsafe { sys::uart_write(handle, buf.as_ptr(), buf.len() as u32) })
}

/// Takes what has arrived, without waiting, and returns the count. The buffer holds 256 bytes.
/// Needs uart; without it the result is -1.
/// -EINVAL: no such port, or no room.
/// -EBADF: the port is not open.
/// -EPERM: another app opened it.
pub fn uart_read(handle: i32, buf: &mut [u8]) -> Result {
    check(unsafe { sys::uart_read(handle, buf.as_mut_ptr(), buf.len() as u32) })
}

/// Closes the port, and discards what was not read.
/// Needs uart; without it the result is -1.
/// -EINVAL: no such port.
/// -EBADF: the port is not open.
/// -EPERM: another app opened it.
pub fn uart_close(handle: i32) -> Result {
    check(unsafe { sys::uart_close(handle) })
}

/// Writes to a chip on bus 0 or 1, starting at a register. Returns 0.
/// Needs i2c; without it the result is -1.
/// -EINVAL: an address over 0x7F, a register over 0xFF, or a length outside 1 to 256.
/// -ENODEV: no such bus.
/// -EIO: no chip answers at that address.
pub fn i2c_write_reg(bus_id: i32, dev_addr: i32, reg_addr: i32, buf: &[u8]) -> Result {
    check(unsafe { sys::i2c_write_reg(bus_id, dev_addr, reg_addr, buf.as_ptr(), buf.len() as u32) })
}

/// Reads from a chip on bus 0 or 1, starting at a register. Returns the length.
/// Needs i2c; without it the result is -1.
/// -EINVAL: an address over 0x7F, a register over 0xFF, or a length outside 1 to 256.
/// -ENODEV: no such bus.
/// -EIO: no chip answers at that address.
pub fn i2c_read_reg(bus_id: i32, dev_addr: i32, reg_addr: i32, buf: &mut [u8]) -> Result {
    check(unsafe { sys::i2c_read_reg(bus_id, dev_addr, reg_addr, buf.as_mut_ptr(), buf.len() as u32) })
}

/// Drives channel 0 to 3 until it is disabled or the app ends.
/// Needs pwm; without it the result is -1.
/// -EINVAL: a frequency outside 1 Hz to 10 MHz, or a duty outside 0 to 100.
/// -ENODEV: no such channel.
/// -EBUSY: another app drives the channel.
pub fn pwm_set(channel: i32, freq_hz: i32, duty_pct: i32) -> Result {
    check(unsafe { sys::pwm_set(channel, freq_hz, duty_pct) })
}

/// Holds the channel low, and frees it for other apps.
/// Needs pwm; without it the result is -1.
/// -ENODEV: no such channel.
/// -EPERM: another app drives the channel.
pub fn pwm_disable(channel: i32) -> Result {
    check(unsafe { sys::pwm_disable(channel) })
}

/// One sample, from 0 to 4095.
/// Needs adc; without it the result is -1.
/// -EINVAL: a channel outside 0 to 3.
pub fn adc_read(channel: i32) -> Result {
    check(unsafe { sys::adc_read(channel) })
}

/// One sample in millivolts, against a 3300 mV reference.
/// Needs adc; without it the result is -1.
/// -EINVAL: a channel outside 0 to 3.
pub fn adc_read_mv(channel: i32) -> Result {
    check(unsafe { sys::adc_read_mv(channel) })
}

/// Waits up to 60 s for a packet. Returns the bytes copied, or 0 if none came.
/// Needs rf.transceive; without it the result is -1.
/// -ENODEV: no chip has been chosen.
/// -EFAULT: the buffer is outside memory.
/// Not in firmware 1.5.8.
pub fn rf_receive(buf: &mut [u8], timeout_ms: u32) -> Result {
    check(unsafe { sys::rf_receive(buf.as_mut_ptr(), buf.len() as u32, timeout_ms) })
}

/// Takes the oldest of the 16 newest packets, waiting up to 60 s. Returns the bytes copied.
/// Needs rf.transceive; without it the result is -1.
/// -ENOMSG: there is none, and the timeout is 0.
/// -EAGAIN: none came in time.
/// -EFAULT: the buffer is outside memory.
/// -ENOSYS: no chip has been chosen.
/// Not in firmware 1.5.8.
pub fn rf_recv_pop(buf: &mut [u8], timeout_ms: u32) -> Result {
    check(unsafe { sys::rf_recv_pop(buf.as_mut_ptr(), buf.len() as u32, timeout_ms) })
}

/// The signal strength at this frequency in dBm, which overlaps the errors. Quiet is -110.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
pub fn rf_get_rssi() -> i32 {
    unsafe { sys::rf_get_rssi() }
}

/// Waits up to 2 s for a burst of one-bit samples. Returns the bytes copied, or 0.
/// Needs rf.transceive; without it the result is -1.
/// -EINVAL: a length outside 1 to 8192, or a rate outside 1 to 500 kHz.
/// -EFAULT: the buffer is outside memory.
/// -ENOSYS: no chip has been chosen.
/// Not in firmware 1.5.8.
pub fn rf_raw_capture(buf: &mut [u8], sample_rate_hz: u32, timeout_ms: i32) -> Result {
    check(unsafe { sys::rf_raw_capture(buf.as_mut_ptr(), buf.len() as u32, sample_rate_hz, timeout_ms) })
}

/// Sends one-bit samples, high bit first, 10 ms apart and as many times as fit in 2 s.
/// Needs rf.transceive; without it the result is -1.
/// -EINVAL: a length outside 1 to 8192, or a rate outside 1 to 500 kHz.
/// -EFAULT: the buffer is outside memory.
/// -ENOSYS: no chip has been chosen.
/// -E2BIG: one pass takes over 2 s.
/// Not in firmware 1.5.8.
pub fn rf_raw_replay(buf: &[u8], sample_rate_hz: u32, repeat: i32) -> Result {
    check(unsafe { sys::rf_raw_replay(buf.as_ptr(), buf.len() as u32, sample_rate_hz, repeat) })
}

/// Chooses the chip: 0 none, 1 nRF24, 2 CC1101, 3 LR1121, 4 CC1121, 5 LR2021, 6 ESP32-S3.
/// Needs rf.transceive; without it the result is -1.
/// -EINVAL: no such chip.
/// Not in firmware 1.5.8.
pub fn rf_select(chip: i32) -> Result {
    check(unsafe { sys::rf_select(chip) })
}

/// Sets the transmit power in dBm, from the low byte.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
pub fn rf_set_power(dbm: i32) -> Result {
    check(unsafe { sys::rf_set_power(dbm) })
}

/// Sets the modulation: 1 FSK, 2 GFSK, 3 OOK, 4 MSK, 5 LoRa, 8 BLE.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
/// -EINVAL: no such modulation.
/// Not in firmware 1.5.8.
pub fn rf_set_modulation(modulation: i32) -> Result {
    check(unsafe { sys::rf_set_modulation(modulation) })
}

/// Tunes to a frequency in Hz.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
/// -EINVAL: a value outside 1 to 4294967295.
pub fn rf_set_frequency(freq_hz: u32) -> Result {
    check(unsafe { sys::rf_set_frequency(freq_hz) })
}

/// Sets LoRa's spreading factor.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
/// -EINVAL: a value outside 6 to 12.
/// Not in firmware 1.5.8.
pub fn rf_set_spreading_factor(sf: u32) -> Result {
    check(unsafe { sys::rf_set_spreading_factor(sf) })
}

/// Sets the bandwidth in Hz.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
/// -EINVAL: a value outside 1000 to 20000000.
/// Not in firmware 1.5.8.
pub fn rf_set_bandwidth(bw_hz: u32) -> Result {
    check(unsafe { sys::rf_set_bandwidth(bw_hz) })
}

/// Sets LoRa's coding rate by its denominator: 5 is 4/5.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
/// -EINVAL: a value outside 5 to 8.
/// Not in firmware 1.5.8.
pub fn rf_set_coding_rate(cr: u32) -> Result {
    check(unsafe { sys::rf_set_coding_rate(cr) })
}

/// Sets the bits a second of every modulation but LoRa.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
/// -EINVAL: a value outside 1 to 2000000.
/// Not in firmware 1.5.8.
pub fn rf_set_bitrate(bps: u32) -> Result {
    check(unsafe { sys::rf_set_bitrate(bps) })
}

/// Sets LoRa's sync word. Only radios with the same one hear each other.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
/// -EINVAL: a value outside 0 to 255.
/// Not in firmware 1.5.8.
pub fn rf_set_sync_word(sync: u32) -> Result {
    check(unsafe { sys::rf_set_sync_word(sync) })
}

/// Takes the radio for the mesh, as node 0 to 255 with role 0 to 2. Call mesh_start next.
/// Needs mesh; without it the result is -1.
/// -EINVAL: a bad id or role.
/// -EALREADY: there is a session.
/// Not in firmware 1.5.8.
pub fn mesh_init(node_id: i32, name: &str, role: i32, beacon_interval_ms: u32) -> Result {
    check(unsafe { sys::mesh_init(node_id, Text::new().push(name)?, role, beacon_interval_ms) })
}

/// Joins the network. Nodes in reach are discovered at once.
/// Needs mesh; without it the result is -1.
/// -ENODEV: mesh_init has not been called.
/// -EPERM: another app called it.
/// Not in firmware 1.5.8.
pub fn mesh_start() -> Result {
    check(unsafe { sys::mesh_start() })
}

/// Leaves the network and ends the session.
/// Needs mesh; without it the result is -1.
/// -ENODEV: mesh_init has not been called.
/// -EPERM: another app called it.
/// Not in firmware 1.5.8.
pub fn mesh_stop() -> Result {
    check(unsafe { sys::mesh_stop() })
}

/// Sends to one node, by its 8-byte id, and returns 0 when it has arrived.
/// Needs mesh; without it the result is -1.
/// -ENODEV: the mesh has not been started.
/// -EPERM: another app started it.
/// -EINVAL: there are no bytes.
/// -EMSGSIZE: over 200 bytes.
/// -EHOSTUNREACH: no route.
/// -ETIMEDOUT: a hop failed three times.
/// Not in firmware 1.5.8.
pub fn mesh_send(dest_id: &[u8; 8], data: &[u8]) -> Result {
    check(unsafe { sys::mesh_send(dest_id.as_ptr(), data.as_ptr(), data.len() as u32) })
}

/// Sends to every node within so many hops, up to 8, with no second try. 0 means 8.
/// Needs mesh; without it the result is -1.
/// -ENODEV: the mesh has not been started.
/// -EPERM: another app started it.
/// -EINVAL: there are no bytes.
/// -EMSGSIZE: over 200 bytes.
/// Not in firmware 1.5.8.
pub fn mesh_broadcast(data: &[u8], max_hops: i32) -> Result {
    check(unsafe { sys::mesh_broadcast(data.as_ptr(), data.len() as u32, max_hops) })
}

/// Takes the oldest of the 8 newest messages, waiting up to 60 s. Returns the bytes copied.
/// Needs mesh; without it the result is -1.
/// -ENODEV: mesh_init has not been called.
/// -EPERM: another app called it.
/// -EAGAIN: none came.
/// -EINVAL: there is no room.
/// Not in firmware 1.5.8.
pub fn mesh_recv_pop(src_id_out: &mut [u8; 8], buf: &mut [u8], timeout_ms: u32) -> Result {
    check(unsafe { sys::mesh_recv_pop(src_id_out.as_mut_ptr(), buf.as_mut_ptr(), buf.len() as u32, timeout_ms) })
}

/// Writes six u32: nodes discovered, sent, received, forwarded, routes, apps distributed.
/// Needs mesh; without it the result is -1.
/// -ENODEV: mesh_init has not been called.
/// Not in firmware 1.5.8.
pub fn mesh_get_stats(buf: &mut [u8; 24]) -> Result {
    check(unsafe { sys::mesh_get_stats(buf.as_mut_ptr()) })
}

/// Sends an app to one node, which installs it. Returns 0 when it has arrived.
/// Needs mesh; without it the result is -1.
/// -ENODEV: the mesh has not been started.
/// -EPERM: another app started it.
/// -EINVAL: there are no bytes.
/// -EHOSTUNREACH: no route.
/// -ETIMEDOUT: a hop failed three times.
/// -EFBIG: it is over the board's app size.
/// Not in firmware 1.5.8.
pub fn mesh_distribute_app(dest_id: &[u8; 8], app_name: &str, data: &[u8]) -> Result {
    check(unsafe { sys::mesh_distribute_app(dest_id.as_ptr(), Text::new().push(app_name)?, data.as_ptr(), data.len() as u32) })
}

/// Scans for 1.68 s, writes the strongest signal on each channel (-128: none), and returns 14.
/// Needs rf.transceive; without it the result is -1.
/// -EINVAL: the buffer is under 14 bytes.
/// -EFAULT: it is outside memory.
/// Not in firmware 1.5.8.
pub fn wifi_scan_rssi(buf: &mut [u8]) -> Result {
    check(unsafe { sys::wifi_scan_rssi(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Scans for 1.68 s and returns how many records it wrote, up to 64 of 48 bytes: SSID\[33\],
/// BSSID\[6\], u8 channel, i8 RSSI, u8 security, 2 of padding, u32 uptime in ms.
/// Needs rf.transceive; without it the result is -1.
/// -EINVAL: the buffer is under 48 bytes.
/// Not in firmware 1.5.8.
pub fn wifi_scan_aps(buf: &mut [u8]) -> Result {
    check(unsafe { sys::wifi_scan_aps(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Listens, and returns how many of a network's clients it wrote: MAC\[6\] and i8 RSSI each.
/// Needs wifi.inject; without it the result is -1.
/// -EINVAL: a channel outside 1 to 14, or a buffer under 7 bytes.
/// Not in firmware 1.5.8.
pub fn wifi_scan_clients(bssid: &[u8; 6], buf: &mut [u8], channel: i32, timeout_ms: i32) -> Result {
    check(unsafe { sys::wifi_scan_clients(bssid.as_ptr(), buf.as_mut_ptr(), buf.len() as u32, channel, timeout_ms) })
}

/// Starts the Bluetooth stack, which HID may be using too.
/// Needs ble; without it the result is -1.
pub fn ble_init() -> Result {
    check(unsafe { sys::ble_init() })
}

/// Stops advertising, drops the central and forgets every service.
/// Needs ble; without it the result is -1.
pub fn ble_deinit() -> Result {
    check(unsafe { sys::ble_deinit() })
}

/// Sets the name to advertise.
/// Needs ble; without it the result is -1.
/// -ENOMEM: it is over 248 bytes.
pub fn ble_set_local_name(name: &str) -> Result {
    check(unsafe { sys::ble_set_local_name(Text::new().push(name)?) })
}

/// Declares a service by its 36-character UUID, and returns its handle.
/// Needs ble; without it the result is -1.
/// -EINVAL: a malformed UUID.
/// -ENOSPC: there are 4 already.
pub fn ble_service_create(uuid128_str: &str) -> Result {
    check(unsafe { sys::ble_service_create(Text::new().push(uuid128_str)?) })
}

/// Declares a characteristic, and returns its handle. Properties: read 2, write without response 4,
/// write 8, notify 16, indicate 32.
/// Needs ble; without it the result is -1.
/// -EINVAL: a malformed UUID, or a length outside 1 to 64.
/// -ENOSPC: there are 8.
pub fn ble_char_create(uuid128_str: &str, props: i32, max_len: i32) -> Result {
    check(unsafe { sys::ble_char_create(Text::new().push(uuid128_str)?, props, max_len) })
}

/// Puts a characteristic in a service.
/// Needs ble; without it the result is -1.
/// -EINVAL: a handle is out of range.
/// -ENOENT: a handle was never created.
/// -EBUSY: the service has been added.
/// -ENOSPC: it has 8.
pub fn ble_service_add_char(svc_h: i32, char_h: i32) -> Result {
    check(unsafe { sys::ble_service_add_char(svc_h, char_h) })
}

/// Makes a service visible to a central.
/// Needs ble; without it the result is -1.
/// -EINVAL: a handle is out of range.
/// -ENOENT: a handle was never created.
pub fn ble_add_service(svc_h: i32) -> Result {
    check(unsafe { sys::ble_add_service(svc_h) })
}

/// Chooses the service whose UUID is advertised. The handle is not checked.
/// Needs ble; without it the result is -1.
pub fn ble_set_advertised_service(svc_h: i32) -> Result {
    check(unsafe { sys::ble_set_advertised_service(svc_h) })
}

/// Advertises until a central connects. Call it again after a disconnection.
/// Needs ble; without it the result is -1.
/// -EINVAL: ble_init has not been called.
/// -EBUSY: a central is connected.
pub fn ble_advertise() -> Result {
    check(unsafe { sys::ble_advertise() })
}

/// Stops advertising.
/// Needs ble; without it the result is -1.
pub fn ble_stop_advertise() -> Result {
    check(unsafe { sys::ble_stop_advertise() })
}

/// 1 while a central is connected, else 0.
/// Needs ble; without it the result is -1.
pub fn ble_is_connected() -> Result {
    check(unsafe { sys::ble_is_connected() })
}

/// Sets a characteristic's value, and notifies a central that has subscribed. Returns 0.
/// Needs ble; without it the result is -1.
/// -EINVAL: a handle is out of range.
/// -ENOENT: a handle was never created.
/// -EMSGSIZE: the value is over its max_len.
pub fn ble_char_write(char_h: i32, data: &[u8]) -> Result {
    check(unsafe { sys::ble_char_write(char_h, data.as_ptr(), data.len() as u32) })
}

/// Copies a characteristic's value, and returns the count.
/// Needs ble; without it the result is -1.
/// -EINVAL: a handle is out of range.
/// -ENOENT: a handle was never created.
pub fn ble_char_read(char_h: i32, buf: &mut [u8]) -> Result {
    check(unsafe { sys::ble_char_read(char_h, buf.as_mut_ptr(), buf.len() as u32) })
}

/// Returns 0 for none, 1 connected, 2 disconnected or 3 written, and writes u8 type, u8
/// characteristic, u16 length and what data fits. The queue holds 16.
/// Needs ble; without it the result is -1.
/// -EINVAL: the buffer is under 4 bytes.
pub fn ble_event_pop(buf: &mut [u8]) -> Result {
    check(unsafe { sys::ble_event_pop(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Starts listening for advertisers. Active and passive scans find the same.
/// Needs ble.scan; without it the result is -1.
/// Not in firmware 1.5.8.
pub fn ble_scan_start(active: i32) -> Result {
    check(unsafe { sys::ble_scan_start(active) })
}

/// Stops listening.
/// Needs ble.scan; without it the result is -1.
/// Not in firmware 1.5.8.
pub fn ble_scan_stop() -> Result {
    check(unsafe { sys::ble_scan_stop() })
}

/// Returns 0, or 1 and writes address\[6\] (low byte first), i8 RSSI, name\[20\], u8 length and
/// data\[31\]. Each advertiser is reported every 100 ms.
/// Needs ble.scan; without it the result is -1.
/// -EINVAL: the buffer is under 59 bytes.
/// -EFAULT: it is outside memory.
/// Not in firmware 1.5.8.
pub fn ble_scan_pop(buf: &mut [u8]) -> Result {
    check(unsafe { sys::ble_scan_pop(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Sets the transport and the device types, and enables HID.
/// Needs hid; without it the result is -1.
/// -EINVAL: an argument is out of range.
/// -ENODEV: the transport is 0.
/// -EBUSY: HID is enabled already.
pub fn hid_init(transport: i32, types: i32) -> Result {
    check(unsafe { sys::hid_init(transport, types) })
}

/// Chooses 1 BLE, 2 USB or 3 simulated. Here all three lead to the simulated computer.
/// Needs hid; without it the result is -1.
/// -EINVAL: an argument is out of range.
/// -ENODEV: the transport is 0.
pub fn hid_set_transport(transport: i32) -> Result {
    check(unsafe { sys::hid_set_transport(transport) })
}

/// Says what the board is: any of keyboard 1, gamepad 2 and mouse 4.
/// Needs hid; without it the result is -1.
/// -EINVAL: no type is given.
/// -EBUSY: HID is enabled already.
pub fn hid_set_device_types(types: i32) -> Result {
    check(unsafe { sys::hid_set_device_types(types) })
}

/// Enables HID, over USB unless a transport was chosen.
/// Needs hid; without it the result is -1.
pub fn hid_enable() -> Result {
    check(unsafe { sys::hid_enable() })
}

/// Disables HID. The computer lets go of all that was held.
/// Needs hid; without it the result is -1.
pub fn hid_disable() -> Result {
    check(unsafe { sys::hid_disable() })
}

/// 1 while HID is enabled and a computer is connected, else 0.
/// Needs hid; without it the result is -1.
pub fn hid_is_connected() -> Result {
    check(unsafe { sys::hid_is_connected() })
}

/// Sends a report of 1 to 64 bytes as it is.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
/// -EFAULT: the buffer is outside memory.
pub fn hid_send_raw_report(report_id: i32, data: &[u8]) -> Result {
    check(unsafe { sys::hid_send_raw_report(report_id, data.as_ptr(), data.len() as u32) })
}

/// Sends a FIDO packet of 1 to 64 bytes.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
/// -EFAULT: the buffer is outside memory.
/// Not in firmware 1.5.8.
pub fn hid_fido_send(buf: &[u8]) -> Result {
    check(unsafe { sys::hid_fido_send(buf.as_ptr(), buf.len() as u32) })
}

/// Takes the oldest raw report that the computer sent, and returns the bytes copied.
/// Needs hid; without it the result is -1.
/// -EAGAIN: there is none.
/// -EINVAL: there is no room.
/// -EFAULT: the buffer is outside memory.
/// Not in firmware 1.5.8.
pub fn hid_raw_recv(buf: &mut [u8]) -> Result {
    check(unsafe { sys::hid_raw_recv(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Takes the oldest FIDO packet that the computer sent, and returns the bytes copied.
/// Needs hid; without it the result is -1.
/// -EAGAIN: there is none.
/// -EINVAL: there is no room.
/// -EFAULT: the buffer is outside memory.
/// Not in firmware 1.5.8.
pub fn hid_fido_recv(buf: &mut [u8]) -> Result {
    check(unsafe { sys::hid_fido_recv(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Holds a key down, by its USB usage. A seventh key is ignored.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_key_press(keycode: i32) -> Result {
    check(unsafe { sys::hid_key_press(keycode) })
}

/// Lets a key go.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_key_release(keycode: i32) -> Result {
    check(unsafe { sys::hid_key_release(keycode) })
}

/// Lets go of every key and modifier.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_key_release_all() -> Result {
    check(unsafe { sys::hid_key_release_all() })
}

/// Holds exactly these: Ctrl 1, Shift 2, Alt 4, GUI 8, and the right-hand ones 16 to 128.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
/// Not in firmware 1.5.8.
pub fn hid_set_modifiers(mod_mask: i32) -> Result {
    check(unsafe { sys::hid_set_modifiers(mod_mask) })
}

/// Types on a US layout, 20 ms a character, and returns 0 even with no computer. Brackets, quotes,
/// colons and other characters that the firmware has no key for are skipped.
/// Needs hid; without it the result is -1.
/// -E2BIG: it is over 64 KiB.
pub fn hid_type_string(str: &str) -> Result {
    check(unsafe { sys::hid_type_string(Text::new().push(str)?) })
}

/// Presses and releases a media key, by its 16-bit usage.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_consumer_send(usage_code: i32) -> Result {
    check(unsafe { sys::hid_consumer_send(usage_code) })
}

/// Names a shortcut, for as long as the app runs.
/// Needs hid; without it the result is -1.
/// -EINVAL: no name, or a value over 255.
/// -ENOMEM: there are 8 already.
pub fn hid_action_register(name: &str, modifier: i32, keycode: i32) -> Result {
    check(unsafe { sys::hid_action_register(Text::new().push(name)?, modifier, keycode) })
}

/// Presses a named shortcut, then lets go of every key. Returns 0 even with no computer.
/// Needs hid; without it the result is -1.
/// -EINVAL: no name.
/// -ENOENT: no such shortcut.
pub fn hid_action_trigger(name: &str) -> Result {
    check(unsafe { sys::hid_action_trigger(Text::new().push(name)?) })
}

/// Moves the pointer, by up to 127 each way.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_mouse_move(dx: i32, dy: i32) -> Result {
    check(unsafe { sys::hid_mouse_move(dx, dy) })
}

/// Turns the wheel, by up to 127 either way.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_mouse_scroll(delta: i32) -> Result {
    check(unsafe { sys::hid_mouse_scroll(delta) })
}

/// Holds mouse buttons down: left 1, right 2, middle 4.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_mouse_btn_press(button: i32) -> Result {
    check(unsafe { sys::hid_mouse_btn_press(button) })
}

/// Lets mouse buttons go.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_mouse_btn_release(button: i32) -> Result {
    check(unsafe { sys::hid_mouse_btn_release(button) })
}

/// Holds gamepad buttons down, by a 16-bit mask. The device types must include a gamepad.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_gamepad_press(btn_mask: i32) -> Result {
    check(unsafe { sys::hid_gamepad_press(btn_mask) })
}

/// Lets gamepad buttons go.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_gamepad_release(btn_mask: i32) -> Result {
    check(unsafe { sys::hid_gamepad_release(btn_mask) })
}

/// Sets axis 0 to 5, from -32768 to 32767.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_gamepad_set_axis(axis: i32, value: i32) -> Result {
    check(unsafe { sys::hid_gamepad_set_axis(axis, value) })
}

/// Sets the D-pad: 0 is centred, and 1 to 8 run clockwise from north.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_gamepad_set_dpad(direction: i32) -> Result {
    check(unsafe { sys::hid_gamepad_set_dpad(direction) })
}

/// Lets every gamepad button go, and centres the D-pad and the axes.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
pub fn hid_gamepad_reset() -> Result {
    check(unsafe { sys::hid_gamepad_reset() })
}

/// Sets the buttons, the D-pad and all six axes in one report.
/// Needs hid; without it the result is -1.
/// -ENODEV: there is no transport.
/// -EINVAL: HID is not enabled, or an argument is out of range.
/// -ENOTCONN: no computer is connected.
/// Not in firmware 1.5.8.
pub fn hid_gamepad_send_report(buttons: i32, hat: i32, a0: i32, a1: i32, a2: i32, a3: i32, a4: i32, a5: i32) -> Result {
    check(unsafe { sys::hid_gamepad_send_report(buttons, hat, a0, a1, a2, a3, a4, a5) })
}

/// Writes the tag's 8-byte UID.
/// Needs nfc; without it the result is -1.
/// -ENODEV: the board has no tag.
/// Not in firmware 1.5.8.
pub fn nfc_uid(uid_out: &mut [u8; 8]) -> Result {
    check(unsafe { sys::nfc_uid(uid_out.as_mut_ptr()) })
}

/// Reads the tag's memory. Returns 0.
/// Needs nfc; without it the result is -1.
/// -ENODEV: the board has no tag.
/// -EINVAL: a length outside 1 to 256, or past the tag's end.
/// Not in firmware 1.5.8.
pub fn nfc_read(addr: i32, buf: &mut [u8]) -> Result {
    check(unsafe { sys::nfc_read(addr, buf.as_mut_ptr(), buf.len() as u32) })
}

/// Writes the tag's memory. Returns 0.
/// Needs nfc; without it the result is -1.
/// -ENODEV: the board has no tag.
/// -EINVAL: a length outside 1 to 256, or past the tag's end.
/// Not in firmware 1.5.8.
pub fn nfc_write(addr: i32, buf: &[u8]) -> Result {
    check(unsafe { sys::nfc_write(addr, buf.as_ptr(), buf.len() as u32) })
}

/// 1 while a reader is held to the tag, else 0.
/// Needs nfc; without it the result is -1.
/// -ENODEV: the board has no tag.
/// Not in firmware 1.5.8.
pub fn nfc_field_present() -> Result {
    check(unsafe { sys::nfc_field_present() })
}

/// Turns the mailbox on or off. An unread message lasts 2^(wdg-1) x 30 ms, or for ever with 0.
/// Needs nfc; without it the result is -1.
/// -ENODEV: the board has no tag.
/// -EINVAL: wdg is outside 0 to 7.
/// Not in firmware 1.5.8.
pub fn nfc_mb_enable(enable: i32, wdg: i32) -> Result {
    check(unsafe { sys::nfc_mb_enable(enable, wdg) })
}

/// Leaves a message in the mailbox for a reader.
/// Needs nfc; without it the result is -1.
/// -ENODEV: the board has no tag.
/// -EINVAL: a length outside 1 to 256.
/// -EIO: the mailbox is off.
/// -EBUSY: it holds an unread message.
/// Not in firmware 1.5.8.
pub fn nfc_mb_put(buf: &[u8]) -> Result {
    check(unsafe { sys::nfc_mb_put(buf.as_ptr(), buf.len() as u32) })
}

/// Takes the reader's message. Returns the bytes copied, or 0 if there is none.
/// Needs nfc; without it the result is -1.
/// -ENODEV: the board has no tag.
/// -EINVAL: there is no room.
/// Not in firmware 1.5.8.
pub fn nfc_mb_get(buf: &mut [u8]) -> Result {
    check(unsafe { sys::nfc_mb_get(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Writes the ST25DV's MB_CTRL_Dyn register, and the message's length.
/// Needs nfc; without it the result is -1.
/// -ENODEV: the board has no tag.
/// Not in firmware 1.5.8.
pub fn nfc_mb_status(ctrl_out: &mut u8, msg_len_out: &mut u32) -> Result {
    check(unsafe { sys::nfc_mb_status(ctrl_out, msg_len_out) })
}

/// Would key a continuous carrier. Nothing is transmitted.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
/// Not in firmware 1.5.8.
pub fn rf_tx_cw_start() -> Result {
    check(unsafe { sys::rf_tx_cw_start() })
}

/// Would stop the carrier.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
/// Not in firmware 1.5.8.
pub fn rf_tx_cw_stop() -> Result {
    check(unsafe { sys::rf_tx_cw_stop() })
}

/// Would move the carrier. Nothing is transmitted.
/// Needs rf.transceive; without it the result is -1.
/// -ENOSYS: no chip has been chosen.
/// Not in firmware 1.5.8.
pub fn rf_tx_cw_set_freq(freq_hz: u32) -> Result {
    check(unsafe { sys::rf_tx_cw_set_freq(freq_hz) })
}

/// Would flood nearby devices with advertisements. Nothing is transmitted.
/// Needs ble.spam; without it the result is -1.
/// -EINVAL: a preset outside 0 to 3.
/// Not in firmware 1.5.8.
pub fn ble_spam_start(preset: i32) -> Result {
    check(unsafe { sys::ble_spam_start(preset) })
}

/// Would stop the flood.
/// Needs ble.spam; without it the result is -1.
/// Not in firmware 1.5.8.
pub fn ble_spam_stop() -> Result {
    check(unsafe { sys::ble_spam_stop() })
}

/// The advertisements sent, which is always 0.
/// Needs ble.spam; without it the result is -1.
/// Not in firmware 1.5.8.
pub fn ble_spam_packet_count() -> Result {
    check(unsafe { sys::ble_spam_packet_count() })
}

/// Would disconnect a client. Takes as long, and returns the frames sent, which is 0.
/// Needs wifi.inject; without it the result is -1.
/// -EINVAL: a channel outside 1 to 14, or a count outside 1 to 9999.
/// Not in firmware 1.5.8.
pub fn wifi_deauth(bssid: &[u8; 6], client_mac: &[u8; 6], channel: i32, count: i32, interval_ms: i32) -> Result {
    check(unsafe { sys::wifi_deauth(bssid.as_ptr(), client_mac.as_ptr(), channel, count, interval_ms) })
}

/// 0 active, 1 idle, 2 light sleep, 3 deep sleep or 4 hibernate.
/// Needs power.read; without it the result is -1.
pub fn power_get_mode() -> Result {
    check(unsafe { sys::power_get_mode() })
}

/// The charge, from 0 to 100.
/// Needs power.read; without it the result is -1.
/// -ENODEV: the board has no battery.
pub fn power_get_battery_level() -> Result {
    check(unsafe { sys::power_get_battery_level() })
}

/// Writes u8 percent, u8 flags (1 charging, 2 low), 2 of padding, i32 mV and i32 mA.
/// Needs power.read; without it the result is -1.
/// -ENODEV: the board has no battery.
/// -EINVAL: the buffer is under 12 bytes.
pub fn power_get_battery_status(buf: &mut [u8]) -> Result {
    check(unsafe { sys::power_get_battery_status(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Sets the mode. Light sleep stops every app and returns on waking; waking from deep sleep or
/// hibernation reboots the board.
/// Needs power.control; without it the result is -1.
/// -EINVAL: a mode outside 0 to 4.
pub fn power_set_mode(mode: i32) -> Result {
    check(unsafe { sys::power_set_mode(mode) })
}

/// Ends each later sleep when the pin is low (0), is high (1) or changes (2).
/// Needs power.control; without it the result is -1.
/// -EINVAL: no such pin or edge.
pub fn power_wake_on_gpio(pin: i32, edge: i32) -> Result {
    check(unsafe { sys::power_wake_on_gpio(pin, edge) })
}

/// Ends each later sleep after so many milliseconds.
/// Needs power.control; without it the result is -1.
/// -EINVAL: the time is 0.
pub fn power_wake_on_timer(ms: u32) -> Result {
    check(unsafe { sys::power_wake_on_timer(ms) })
}

/// Records whether the firmware may save power when idle.
/// Needs power.control; without it the result is -1.
pub fn power_set_low_power(enable: i32) -> Result {
    check(unsafe { sys::power_set_low_power(enable) })
}

/// Feeds the watchdog, which the firmware also does by itself.
/// Needs wdt; without it the result is -1.
/// -ENODEV: the board has no watchdog.
pub fn wdt_pet() -> Result {
    check(unsafe { sys::wdt_pet() })
}

/// Writes the 32-byte SHA-256 digest.
/// Needs crypto; without it the result is -1.
/// -EMSGSIZE: over 64 KiB.
pub fn crypto_sha256(data: &[u8], out: &mut [u8; 32]) -> Result {
    check(unsafe { sys::crypto_sha256(data.as_ptr(), data.len() as u32, out.as_mut_ptr()) })
}

/// Writes the 32-byte HMAC-SHA-256.
/// Needs crypto; without it the result is -1.
/// -EINVAL: a key outside 1 to 64 bytes.
/// -EMSGSIZE: over 64 KiB.
pub fn crypto_hmac_sha256(key: &[u8], data: &[u8], out: &mut [u8; 32]) -> Result {
    check(unsafe { sys::crypto_hmac_sha256(key.as_ptr(), key.len() as u32, data.as_ptr(), data.len() as u32, out.as_mut_ptr()) })
}

/// Fills the buffer: from the run's seed in virtual time, and securely in real time.
/// Needs crypto; without it the result is -1.
/// -EINVAL: a length outside 1 to 65536.
pub fn crypto_random(buf: &mut [u8]) -> Result {
    check(unsafe { sys::crypto_random(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Writes a random 32-byte seed, and its 32-byte public key.
/// Needs crypto; without it the result is -1.
/// Not in firmware 1.5.8.
pub fn crypto_ed25519_keygen(seed_out: &mut [u8; 32], pub_out: &mut [u8; 32]) -> Result {
    check(unsafe { sys::crypto_ed25519_keygen(seed_out.as_mut_ptr(), pub_out.as_mut_ptr()) })
}

/// Writes the 64-byte Ed25519 signature.
/// Needs crypto; without it the result is -1.
/// -EINVAL: a length outside 1 to 65536.
/// Not in firmware 1.5.8.
pub fn crypto_ed25519_sign(seed: &[u8; 32], msg: &[u8], sig_out: &mut [u8; 64]) -> Result {
    check(unsafe { sys::crypto_ed25519_sign(seed.as_ptr(), msg.as_ptr(), msg.len() as u32, sig_out.as_mut_ptr()) })
}

/// Writes a random 32-byte private key, and its 65-byte uncompressed point.
/// Needs crypto; without it the result is -1.
/// Not in firmware 1.5.8.
pub fn crypto_p256_keygen(priv_out: &mut [u8; 32], pub_out: &mut [u8; 65]) -> Result {
    check(unsafe { sys::crypto_p256_keygen(priv_out.as_mut_ptr(), pub_out.as_mut_ptr()) })
}

/// Writes r and s, 64 bytes, of ECDSA over SHA-256. Nonces follow RFC 6979.
/// Needs crypto; without it the result is -1.
/// -EINVAL: a length outside 1 to 65536.
/// -EIO: the key is 0, or not below the curve's order.
/// Not in firmware 1.5.8.
pub fn crypto_p256_sign(private: &[u8; 32], msg: &[u8], sig_out: &mut [u8; 64]) -> Result {
    check(unsafe { sys::crypto_p256_sign(private.as_ptr(), msg.as_ptr(), msg.len() as u32, sig_out.as_mut_ptr()) })
}

/// Makes a key in a slot of the secure element, and writes its 65-byte public point.
/// Needs crypto; without it the result is -1.
/// -EINVAL: a slot outside 0 to 255.
/// Not in firmware 1.5.8.
pub fn crypto_p256_keygen_se050(slot: i32, pub_out: &mut [u8; 65]) -> Result {
    check(unsafe { sys::crypto_p256_keygen_se050(slot, pub_out.as_mut_ptr()) })
}

/// Signs a 32-byte digest with a slot's key, and writes r and s.
/// Needs crypto; without it the result is -1.
/// -EINVAL: a slot outside 0 to 255.
/// -ENOENT: the slot is empty.
/// Not in firmware 1.5.8.
pub fn crypto_p256_sign_se050(slot: i32, hash: &[u8; 32], sig_out: &mut [u8; 64]) -> Result {
    check(unsafe { sys::crypto_p256_sign_se050(slot, hash.as_ptr(), sig_out.as_mut_ptr()) })
}

/// 1 if the simulated server offers other firmware at this URL, else 0. Always 0 on 1.5.8.
/// Needs ota.trigger; without it the result is -1.
/// -EINVAL: the URL is empty.
/// -EPROTO: it does not start with https://.
pub fn ota_check(manifest_url: &str) -> Result {
    check(unsafe { sys::ota_check(Text::new().push(manifest_url)?) })
}

/// Waits while the offered firmware is staged for the next boot. With no offer, returns 0.
/// Needs ota.trigger; without it the result is -1.
/// -EINVAL: the URL is empty.
/// -EPROTO: it does not start with https://.
/// -EBUSY: an update is under way.
/// -EIO: the update failed.
pub fn ota_fetch_and_apply(manifest_url: &str) -> Result {
    check(unsafe { sys::ota_fetch_and_apply(Text::new().push(manifest_url)?) })
}

/// 0 idle, 1 in progress, 2 receiving, 3 validating, 4 installing, 5 complete or 6 error.
/// Needs ota.trigger; without it the result is -1.
pub fn ota_get_state() -> Result {
    check(unsafe { sys::ota_get_state() })
}

/// Keeps the running firmware, which the next reboot would otherwise undo.
/// Needs ota.trigger; without it the result is -1.
pub fn ota_confirm() -> Result {
    check(unsafe { sys::ota_confirm() })
}

/// Reboots into the firmware before the last update.
/// Needs ota.trigger; without it the result is -1.
/// -EIO: there has been no update.
pub fn ota_rollback() -> Result {
    check(unsafe { sys::ota_rollback() })
}

/// Lists the card's apps/*.wasm by line, as many as fit with a NUL, and returns the count.
/// Needs app.control; without it the result is -1.
/// -ENODEV: there is no card, or it has no apps folder.
/// -EINVAL: there is no room.
pub fn sd_scan_wasm(buf: &mut [u8]) -> Result {
    check(unsafe { sys::sd_scan_wasm(buf.as_mut_ptr(), buf.len() as u32) })
}

/// Installs the card's apps/NAME.wasm, with NAME.json if it is there. Returns the app's id.
/// Needs app.control; without it the result is -1.
/// -ENODEV: there is no card.
/// -ENOENT: no such file.
/// -EINVAL: a bad name, or the file is not an app.
/// -EFBIG: it is over the board's app size.
/// -ENOMEM: the board holds no more apps.
/// -EBUSY: it is the caller.
pub fn app_install_from_sd(name: &str) -> Result {
    check(unsafe { sys::app_install_from_sd(Text::new().push(name)?) })
}

/// Starts the card's apps/NAME.wasm, which is forgotten when it ends.
/// Needs app.control; without it the result is -13.
/// -ENODEV: there is no card.
/// -ENOENT: no such file.
/// -EINVAL: a bad name, or the file is not an app.
/// -EFBIG: it is over the board's app size.
/// -ENOMEM: the board holds no more apps.
/// -EEXIST: an app of that name is installed.
/// -EBUSY: it is running already, or the board runs no more apps.
/// Not in firmware 1.5.8.
pub fn app_run_from_sd(name: &str) -> Result {
    check(unsafe { sys::app_run_from_sd(Text::new().push(name)?) })
}

/// 1, with the version written as a string, if another version of this app is offered. Else 0.
/// Needs app.control; without it the result is -1.
/// -EINVAL: there is no room.
/// -EFAULT: the buffer is outside memory.
/// Not in firmware 1.5.8.
pub fn app_check_update(ver_buf: &mut [u8]) -> Result {
    check(unsafe { sys::app_check_update(ver_buf.as_mut_ptr(), ver_buf.len() as u32) })
}

/// Returns 0. After 200 ms the app is stopped, replaced by the offered version and started.
/// Needs app.control; without it the result is -1.
/// -ENOENT: no update is offered.
/// Not in firmware 1.5.8.
pub fn app_request_update() -> Result {
    check(unsafe { sys::app_request_update() })
}

/// 1 while the board is connected to its broker, else 0.
/// Needs mqtt; without it the result is -1.
/// Not in firmware 1.5.8.
pub fn mqtt_connected() -> Result {
    check(unsafe { sys::mqtt_connected() })
}

/// Publishes with QoS 0, or 1 for any other value.
/// Needs mqtt; without it the result is -1.
/// -EINVAL: the topic is empty, or has a wildcard or a control character.
/// -EMSGSIZE: the topic is over 128 bytes, or the payload over 1024.
/// -ENOTCONN: the board is not connected to its broker.
/// -EBUSY: over 20 messages at once, then 10 a second.
/// Not in firmware 1.5.8.
pub fn mqtt_publish(topic: &str, payload: &[u8], qos: i32, retain: i32) -> Result {
    check(unsafe { sys::mqtt_publish(Text::new().push(topic)?, payload.as_ptr(), payload.len() as u32, qos, retain) })
}

/// Subscribes to a filter, with + and # as wildcards, for as long as the app runs.
/// Needs mqtt; without it the result is -1.
/// -EINVAL: a malformed filter.
/// -EMSGSIZE: it is over 79 bytes.
/// -ENOSPC: the app has 4 already.
/// -ENOTCONN: the board is not connected; the filter applies once it is.
/// Not in firmware 1.5.8.
pub fn mqtt_subscribe(topic: &str) -> Result {
    check(unsafe { sys::mqtt_subscribe(Text::new().push(topic)?) })
}

/// Takes the oldest of the 16 newest messages, and returns the payload bytes copied. The topic ends
/// in a NUL. A negative timeout waits for ever.
/// Needs mqtt; without it the result is -1.
/// -EAGAIN: none came in time.
/// -EINVAL: a buffer has no room.
/// Not in firmware 1.5.8.
pub fn mqtt_poll(topic: &mut [u8], payload: &mut [u8], timeout_ms: i32) -> Result {
    check(unsafe { sys::mqtt_poll(topic.as_mut_ptr(), topic.len() as u32, payload.as_mut_ptr(), payload.len() as u32, timeout_ms) })
}

/// Announces an RGB light to Home Assistant, and subscribes to NODE/light/ID/set.
/// Needs mqtt; without it the result is -1.
/// -EINVAL: the id is not 1 to 32 letters, digits, _ and -, or the name is not 1 to 48 bytes.
/// -ENOSPC: the app has 4 subscriptions already.
/// -ENOTCONN: the board is not connected to its broker.
/// -EBUSY: over 20 messages at once, then 10 a second.
/// Not in firmware 1.5.8.
pub fn ha_light_register(object_id: &str, name: &str) -> Result {
    check(unsafe { sys::ha_light_register(Text::new().push(object_id)?, Text::new().push(name)?) })
}

/// Publishes the light's state, retained, on NODE/light/ID/state. Levels are 0 to 255.
/// Needs mqtt; without it the result is -1.
/// -EINVAL: the id is not 1 to 32 letters, digits, _ and -.
/// -ENOTCONN: the board is not connected to its broker.
/// -EBUSY: over 20 messages at once, then 10 a second.
/// Not in firmware 1.5.8.
pub fn ha_light_report(object_id: &str, on: i32, brightness: i32, r: i32, g: i32, b: i32) -> Result {
    check(unsafe { sys::ha_light_report(Text::new().push(object_id)?, on, brightness, r, g, b) })
}

/// Waits for a command, discarding other messages. Returns 0, or the fields it wrote: 1 state, 2
/// brightness, 4 colour. A negative timeout does not wait.
/// Needs mqtt; without it the result is -1.
/// -EINVAL: the id is not 1 to 32 letters, digits, _ and -.
/// Not in firmware 1.5.8.
pub fn ha_light_poll(object_id: &str, on: &mut i32, brightness: &mut i32, r: &mut i32, g: &mut i32, b: &mut i32, timeout_ms: i32) -> Result {
    check(unsafe { sys::ha_light_poll(Text::new().push(object_id)?, on, brightness, r, g, b, timeout_ms) })
}

/// Copies and loads a TensorFlow Lite model, and returns a handle from 0 to 3. Returns -1 if it is
/// too large or has an operator that the firmware lacks, -2 if it is not valid, and -4 if no handle
/// is free.
/// Needs ai.infer; without it the result is -2.
/// Not in firmware 1.5.8.
pub fn aiinfer_load(model: &[u8]) -> Result {
    check(unsafe { sys::aiinfer_load(model.as_ptr(), model.len() as u32) })
}

/// Runs a model on its first input, and writes its first output. Returns -2 for a handle that is
/// not the app's, and -3 unless the input has exactly the tensor's size and the output has room.
/// Needs ai.infer; without it the result is -2.
/// Not in firmware 1.5.8.
pub fn aiinfer_run(handle: i32, input: &[u8], output: &mut [u8]) -> Result {
    check(unsafe { sys::aiinfer_run(handle, input.as_ptr(), input.len() as u32, output.as_mut_ptr(), output.len() as u32) })
}

/// Releases one of the app's models. Any other handle is ignored.
/// Needs ai.infer.
/// Not in firmware 1.5.8.
pub fn aiinfer_unload(handle: i32) {
    unsafe { sys::aiinfer_unload(handle) }
}

/// Adds the device with this passcode of 1 to 15 bytes to the fabric, and writes its 8-byte
/// address. In this family -1 is no co-processor, -2 a timeout, -3 a bad argument and -5 a refusal.
/// Needs matter; without it the result is -4.
/// Not in firmware 1.5.8.
pub fn matter_commission(passcode: &str, eui64_out: &mut [u8; 8]) -> Result {
    check(unsafe { sys::matter_commission(Text::new().push(passcode)?, eui64_out.as_mut_ptr()) })
}

/// Sends 1 to 248 bytes to a commissioned device. One that is out of range gives -2 after 3 s.
/// Needs matter; without it the result is -4.
/// Not in firmware 1.5.8.
pub fn matter_send(eui64: &[u8; 8], payload: &[u8]) -> Result {
    check(unsafe { sys::matter_send(eui64.as_ptr(), payload.as_ptr(), payload.len() as u32) })
}

/// Follows a device's attribute, from 0 to 65535. Its present value is reported first.
/// Needs matter; without it the result is -4.
/// Not in firmware 1.5.8.
pub fn matter_subscribe(eui64: &[u8; 8], attr_id: i32) -> Result {
    check(unsafe { sys::matter_subscribe(eui64.as_ptr(), attr_id) })
}

/// Takes the oldest of 4 waiting reports, and returns the bytes copied, at most 64, or -2 if none
/// came in time. A negative timeout waits for ever. A command reads as a report from address 0.
/// Needs matter; without it the result is -4.
/// Not in firmware 1.5.8.
pub fn matter_poll(src_eui64: &mut [u8; 8], attr_id: &mut i32, buf: &mut [u8], timeout_ms: i32) -> Result {
    check(unsafe { sys::matter_poll(src_eui64.as_mut_ptr(), attr_id, buf.as_mut_ptr(), buf.len() as u32, timeout_ms) })
}

/// Adds a local endpoint with 1 to 8 clusters of a u32 each, and returns its number. An app may add
/// 8.
/// Needs matter; without it the result is -4.
/// Not in firmware 1.5.8.
pub fn matter_endpoint_add(device_type: i32, clusters: &[u32]) -> Result {
    check(unsafe { sys::matter_endpoint_add(device_type, clusters.as_ptr().cast(), clusters.len() as u32) })
}

/// Reports 1 to 246 bytes as a local attribute's value. Another running app's endpoint gives -4.
/// Needs matter; without it the result is -4.
/// Not in firmware 1.5.8.
pub fn matter_report_attr(endpoint: i32, cluster: i32, attr: i32, val: &[u8]) -> Result {
    check(unsafe { sys::matter_report_attr(endpoint, cluster, attr, val.as_ptr(), val.len() as u32) })
}

/// Takes the oldest of 4 waiting commands, and returns the bytes copied, at most 64, or -2 if none
/// came in time. A negative timeout waits for ever. A report is dropped, and gives -2 at once.
/// Needs matter; without it the result is -4.
/// Not in firmware 1.5.8.
pub fn matter_cmd_poll(endpoint: &mut i32, cluster: &mut i32, cmd: &mut i32, buf: &mut [u8], timeout_ms: i32) -> Result {
    check(unsafe { sys::matter_cmd_poll(endpoint, cluster, cmd, buf.as_mut_ptr(), buf.len() as u32, timeout_ms) })
}

/// Lets a controller adopt the board for up to 65535 seconds. 0 stands for 300.
/// Needs matter; without it the result is -4.
/// Not in firmware 1.5.8.
pub fn matter_open_pairing(timeout_sec: i32) -> Result {
    check(unsafe { sys::matter_open_pairing(timeout_sec) })
}

/// Writes the QR text and the manual code for pairing. Each is cut to fit, and ends in a NUL.
/// Needs matter; without it the result is -4.
/// Not in firmware 1.5.8.
pub fn matter_get_pairing(qr: &mut [u8], manual: &mut [u8]) -> Result {
    check(unsafe { sys::matter_get_pairing(qr.as_mut_ptr(), qr.len() as u32, manual.as_mut_ptr(), manual.len() as u32) })
}
