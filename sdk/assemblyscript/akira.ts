// The functions of AkiraOS's firmware, which apps import from module env.
// Generated from akira's table of host functions by `npm run generate`.

// The collector does not follow plain addresses, so the latest strings are held here.
@lazy const held = new StaticArray<ArrayBuffer | null>(8);
@lazy let made: u32 = 0;

/** Text as the host takes it, in UTF-8 with a NUL. It lasts until eight more have been made. */
export function cstr(text: string): usize {
  const bytes = String.UTF8.encode(text, true);
  held[made++ % 8] = bytes;
  return changetype<usize>(bytes);
}

/* A call that fails returns one of these, negated. */
export const EPERM: i32 = 1;
export const ENOENT: i32 = 2;
export const EINTR: i32 = 4;
export const EIO: i32 = 5;
export const E2BIG: i32 = 7;
export const EBADF: i32 = 9;
export const EAGAIN: i32 = 11;
export const ENOMEM: i32 = 12;
export const EACCES: i32 = 13;
export const EFAULT: i32 = 14;
export const EBUSY: i32 = 16;
export const EEXIST: i32 = 17;
export const ENODEV: i32 = 19;
export const ENOTDIR: i32 = 20;
export const EISDIR: i32 = 21;
export const EINVAL: i32 = 22;
export const EMFILE: i32 = 24;
export const EFBIG: i32 = 27;
export const ENOSPC: i32 = 28;
export const ENOMSG: i32 = 35;
export const ENODATA: i32 = 61;
export const EPROTO: i32 = 71;
export const ENOSYS: i32 = 88;
export const ENOTEMPTY: i32 = 90;
export const ENAMETOOLONG: i32 = 91;
export const ECONNRESET: i32 = 104;
export const EPROTOTYPE: i32 = 107;
export const ECONNREFUSED: i32 = 111;
export const EADDRINUSE: i32 = 112;
export const ETIMEDOUT: i32 = 116;
export const EHOSTUNREACH: i32 = 118;
export const EALREADY: i32 = 120;
export const EMSGSIZE: i32 = 122;
export const ENOTCONN: i32 = 128;
export const ENOTSUP: i32 = 134;
export const EOVERFLOW: i32 = 139;
export const ECANCELED: i32 = 140;

/* Colours are RGB565. A converted image has TRANSPARENT where it is fully clear. */
export const COLOR_BLACK: i32 = 0x0000;
export const COLOR_WHITE: i32 = 0xFFFF;
export const COLOR_GRAY: i32 = 0x7BEF;
export const COLOR_RED: i32 = 0xF800;
export const COLOR_GREEN: i32 = 0x07E0;
export const COLOR_BLUE: i32 = 0x001F;
export const COLOR_YELLOW: i32 = 0xFFE0;
export const COLOR_CYAN: i32 = 0x07FF;
export const COLOR_MAGENTA: i32 = 0xF81F;
export const COLOR_ORANGE: i32 = 0xFD20;
export const COLOR_TRANSPARENT: i32 = 0xF81F;

/* Flags for gpio_configure. */
export const GPIO_INPUT: i32 = 1;
export const GPIO_OUTPUT: i32 = 2;
export const GPIO_OUTPUT_INIT_LOW: i32 = 4;
export const GPIO_OUTPUT_INIT_HIGH: i32 = 8;
export const GPIO_PULL_UP: i32 = 16;
export const GPIO_PULL_DOWN: i32 = 32;
export const GPIO_ACTIVE_LOW: i32 = 64;
export const GPIO_ACTIVE_HIGH: i32 = 128;

/* Bits of input_get_buttons. */
export const AKIRA_BTN_OK: i32 = 2;
export const AKIRA_BTN_UP: i32 = 4;
export const AKIRA_BTN_DOWN: i32 = 8;
export const AKIRA_BTN_LEFT: i32 = 16;
export const AKIRA_BTN_RIGHT: i32 = 32;
export const AKIRA_BTN_A: i32 = 64;
export const AKIRA_BTN_B: i32 = 128;
export const AKIRA_BTN_X: i32 = 256;
export const AKIRA_BTN_Y: i32 = 512;

/* Channels for sensor_read. */
export const SENSOR_CHAN_ACCEL_X: i32 = 0;
export const SENSOR_CHAN_ACCEL_Y: i32 = 1;
export const SENSOR_CHAN_ACCEL_Z: i32 = 2;
export const SENSOR_CHAN_GYRO_X: i32 = 4;
export const SENSOR_CHAN_GYRO_Y: i32 = 5;
export const SENSOR_CHAN_GYRO_Z: i32 = 6;
export const SENSOR_CHAN_MAGN_X: i32 = 8;
export const SENSOR_CHAN_MAGN_Y: i32 = 9;
export const SENSOR_CHAN_MAGN_Z: i32 = 10;
export const SENSOR_CHAN_AMBIENT_TEMP: i32 = 13;
export const SENSOR_CHAN_PRESS: i32 = 14;
export const SENSOR_CHAN_HUMIDITY: i32 = 16;
export const SENSOR_CHAN_ALTITUDE: i32 = 23;
export const SENSOR_CHAN_VOLTAGE: i32 = 33;
export const SENSOR_CHAN_CURRENT: i32 = 35;
export const SENSOR_CHAN_POWER: i32 = 36;

/* What sensor_read gives when nothing answers. */
export const AKIRA_SENSOR_ERROR: i32 = (-2147483647 - 1);

/* Modes for storage_open. */
export const STORAGE_O_READ: i32 = 0;
export const STORAGE_O_WRITE: i32 = 1;
export const STORAGE_O_APPEND: i32 = 2;
export const STORAGE_O_RDWR: i32 = 3;

/* Types for net_open. */
export const NET_TYPE_TCP: i32 = 0;
export const NET_TYPE_UDP: i32 = 1;

/* Events from net_event_pop. */
export const NET_EVT_NONE: i32 = 0;
export const NET_EVT_CONNECTED: i32 = 1;
export const NET_EVT_DISCONNECTED: i32 = 2;
export const NET_EVT_DATA_READY: i32 = 3;
export const NET_EVT_ACCEPT: i32 = 4;
export const NET_EVT_ERROR: i32 = 5;

/* Events from ble_event_pop. */
export const BLE_EVT_NONE: i32 = 0;
export const BLE_EVT_CONNECTED: i32 = 1;
export const BLE_EVT_DISCONNECTED: i32 = 2;
export const BLE_EVT_CHAR_WRITTEN: i32 = 3;

/* Properties for ble_char_create. */
export const BLE_PROP_READ: i32 = 2;
export const BLE_PROP_WRITE_WO_RSP: i32 = 4;
export const BLE_PROP_WRITE: i32 = 8;
export const BLE_PROP_NOTIFY: i32 = 16;
export const BLE_PROP_INDICATE: i32 = 32;

/* States from app_get_status. */
export const APP_STATE_NEW: i32 = 0;
export const APP_STATE_INSTALLED: i32 = 1;
export const APP_STATE_RUNNING: i32 = 2;
export const APP_STATE_STOPPED: i32 = 3;
export const APP_STATE_ERROR: i32 = 4;
export const APP_STATE_FAILED: i32 = 5;

/**
 * Logs one line, taken literally.
 * -EAGAIN: the app is over its log rate.
 */
@external("env", "printf_native")
export declare function printf_native(message: usize): i32;

/** Waits, letting other apps run. The unit is microseconds; 0 only yields. */
@external("env", "delay")
export declare function delay(microseconds: u32): i32;

/**
 * Subscribes to a topic; twice is fine. `akira.lifecycle` carries a 32-byte name and an i32 state
 * on each start, stop and crash.
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic is empty.
 * -ENOMEM: there are 8 topics, or this one has 4 subscribers.
 */
@external("env", "msg_subscribe")
export declare function msg_subscribe(topic: usize): i32;

/**
 * Leaves a topic, and drops its unread messages.
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic is empty.
 * -ENOENT: the app has not subscribed.
 */
@external("env", "msg_unsubscribe")
export declare function msg_unsubscribe(topic: usize): i32;

/**
 * Sends to every subscriber, the sender included, and returns how many had room. A queue holds 2
 * messages (4 on the AkiraConsole).
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic is empty.
 * -EMSGSIZE: it is not 1 to 64 bytes (256 on the AkiraConsole).
 */
@external("env", "msg_publish")
export declare function msg_publish(topic: usize, data: usize, len: u32): i32;

/**
 * Waits for a message and returns the bytes copied; what does not fit is lost. A negative timeout
 * waits for ever.
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic or the buffer is empty.
 * -ENOENT: the app has not subscribed.
 * -EAGAIN: nothing came.
 */
@external("env", "msg_recv")
export declare function msg_recv(topic: usize, buf: usize, buf_len: u32, timeout_ms: i32): i32;

/**
 * As `msg_recv`, without waiting.
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic or the buffer is empty.
 * -ENOENT: the app has not subscribed.
 * -EAGAIN: nothing came.
 */
@external("env", "msg_try_recv")
export declare function msg_try_recv(topic: usize, buf: usize, buf_len: u32): i32;

/**
 * How many messages wait on a topic.
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic is empty.
 * -ENOENT: the app has not subscribed.
 */
@external("env", "msg_pending")
export declare function msg_pending(topic: usize): i32;

/**
 * An app's state: 0 NEW, 1 INSTALLED, 2 RUNNING, 3 STOPPED, 4 ERROR, 5 FAILED. An unknown name is
 * 0.
 * Needs app.info or app.control; without it the result is -1.
 * -EINVAL: the name is empty.
 */
@external("env", "app_get_status")
export declare function app_get_status(name: usize): i32;

/**
 * Writes a `name:STATE` line for each app that fits, up to 16, then a NUL. Returns the count of
 * apps.
 * Needs app.info or app.control; without it the result is -1.
 * -EINVAL: the buffer is too small.
 * -EFAULT: the buffer is outside memory.
 */
@external("env", "app_list")
export declare function app_list(buf: usize, buf_len: u32): i32;

/**
 * Writes the caller's name and a NUL, and returns the length copied.
 * Needs app.info or app.control; without it the result is -1.
 * -EINVAL: the buffer is too small.
 * -EFAULT: the buffer is outside memory.
 */
@external("env", "app_get_self_name")
export declare function app_get_self_name(buf: usize, buf_len: u32): i32;

/**
 * Starts an installed app. One that is running stays so.
 * Needs app.control; without it the result is -1.
 * -EINVAL: the name is empty.
 * -ENOENT: there is no such app.
 * -EBUSY: the board runs all it can.
 */
@external("env", "app_start")
export declare function app_start(name: usize): i32;

/**
 * Stops another app, and releases all it held.
 * Needs app.control; without it the result is -1.
 * -EINVAL: the name is empty, or the caller's own.
 * -ENOENT: there is no such app.
 */
@external("env", "app_stop")
export declare function app_stop(name: usize): i32;

/**
 * Starts another app in 200 ms, without checking its name. The last request wins, and the caller
 * must return by itself.
 * Needs app.switch or app.control; without it the result is -1.
 * -EINVAL: the name is empty, or the caller's own.
 */
@external("env", "app_switch")
export declare function app_switch(name: usize): i32;

/**
 * Fills the screen. In this module a colour is RGB565, in the low 16 bits.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_clear")
export declare function display_clear(color: i32): i32;

/**
 * Shows what has been drawn. Without it, that shows once drawing has paused for 50 ms.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_flush")
export declare function display_flush(): i32;

/**
 * Writes the screen's width and height.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_get_size")
export declare function display_get_size(w_out: usize, h_out: usize): i32;

/**
 * The screen's width in pixels.
 * Needs display.write; without it the result is 0.
 * Not in firmware 1.5.8.
 */
@external("env", "display_get_width")
export declare function display_get_width(): i32;

/**
 * The screen's height in pixels.
 * Needs display.write; without it the result is 0.
 * Not in firmware 1.5.8.
 */
@external("env", "display_get_height")
export declare function display_get_height(): i32;

/**
 * Draws ASCII text in 7×10 cells, 8 pixels apart, with no background and no wrapping. It follows
 * \n and \t.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_text")
export declare function display_text(x: i32, y: i32, text: usize, color: i32): i32;

/**
 * Draws ASCII text in 11×18 cells, 12 pixels apart, with no background and no wrapping. It follows
 * \n and \t.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_text_large")
export declare function display_text_large(x: i32, y: i32, text: usize, color: i32): i32;

/**
 * Draws ASCII text in 16×28 cells, 17 pixels apart, with no background and no wrapping. It follows
 * \n and \t.
 * Needs display.write; without it the result is -1.
 * Not in firmware 1.5.8.
 */
@external("env", "display_text_huge")
export declare function display_text_huge(x: i32, y: i32, text: usize, color: i32): i32;

/**
 * Draws a signed decimal number in the small font.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_number")
export declare function display_number(x: i32, y: i32, value: i32, color: i32): i32;

/**
 * Draws w × h RGB565 pixels, given row by row.
 * Needs display.write; without it the result is -1.
 * -EINVAL: data_size is under w × h × 2.
 */
@external("env", "display_bitmap")
export declare function display_bitmap(x: i32, y: i32, w: i32, h: i32, data: usize, data_size: u32): i32;

/**
 * As display_bitmap, but skips the pixels that equal key.
 * Needs display.write; without it the result is -1.
 * -EINVAL: data_size is under w × h × 2.
 */
@external("env", "display_bitmap_transparent")
export declare function display_bitmap_transparent(x: i32, y: i32, w: i32, h: i32, data: usize, data_size: u32, key: i32): i32;

/**
 * Sends RGB565 pixels straight to the panel, as one frame. The next flush paints over them.
 * Needs display.write; without it the result is -1.
 * -EINVAL: w or h is not positive, or data_size is under w × h × 2.
 */
@external("env", "display_raw_write")
export declare function display_raw_write(x: i32, y: i32, w: i32, h: i32, data: usize, data_size: u32): i32;

/**
 * As display_raw_write. The simulated panel has the pixels by the time the call returns.
 * Needs display.write; without it the result is -1.
 * -EINVAL: w or h is not positive, or data_size is under w × h × 2.
 * Not in firmware 1.5.8.
 */
@external("env", "display_raw_write_async")
export declare function display_raw_write_async(x: i32, y: i32, w: i32, h: i32, data: usize, data_size: u32): i32;

/**
 * Waits for display_raw_write_async to finish, which on the simulated panel it always has.
 * Needs display.write; without it the result is -1.
 * Not in firmware 1.5.8.
 */
@external("env", "display_raw_wait")
export declare function display_raw_wait(): i32;

/**
 * Sets one pixel. The origin is at the top left, and all drawing is clipped.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_pixel")
export declare function display_pixel(x: i32, y: i32, color: i32): i32;

/**
 * Fills a rectangle.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_rect")
export declare function display_rect(x: i32, y: i32, w: i32, h: i32, color: i32): i32;

/**
 * Outlines a rectangle.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_rect_outline")
export declare function display_rect_outline(x: i32, y: i32, w: i32, h: i32, color: i32): i32;

/**
 * Outlines a rectangle with round corners. The radius is at most half the shorter side.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_rounded_rect")
export declare function display_rounded_rect(x: i32, y: i32, w: i32, h: i32, radius: i32, color: i32): i32;

/**
 * Fills a rectangle with round corners. The radius is at most half the shorter side.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_rounded_rect_fill")
export declare function display_rounded_rect_fill(x: i32, y: i32, w: i32, h: i32, radius: i32, color: i32): i32;

/**
 * Draws len pixels to the right.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_hline")
export declare function display_hline(x: i32, y: i32, len: i32, color: i32): i32;

/**
 * Draws len pixels downwards.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_vline")
export declare function display_vline(x: i32, y: i32, len: i32, color: i32): i32;

/**
 * Draws a line, both ends included.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_line")
export declare function display_line(x0: i32, y0: i32, x1: i32, y1: i32, color: i32): i32;

/**
 * Outlines a circle.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_circle")
export declare function display_circle(cx: i32, cy: i32, r: i32, color: i32): i32;

/**
 * Fills a circle.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_circle_fill")
export declare function display_circle_fill(cx: i32, cy: i32, r: i32, color: i32): i32;

/**
 * Outlines a triangle.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_triangle")
export declare function display_triangle(x0: i32, y0: i32, x1: i32, y1: i32, x2: i32, y2: i32, color: i32): i32;

/**
 * Fills a triangle.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_triangle_fill")
export declare function display_triangle_fill(x0: i32, y0: i32, x1: i32, y1: i32, x2: i32, y2: i32, color: i32): i32;

/**
 * Draws a box in bg, fills value / max_val of it in fg, and outlines it in fg.
 * Needs display.write; without it the result is -1.
 */
@external("env", "display_progress_bar")
export declare function display_progress_bar(x: i32, y: i32, w: i32, h: i32, value: i32, max_val: i32, fg: i32, bg: i32): i32;

/**
 * The held buttons. Bits 1 to 9 are Home, Up, Down, Left, Right, A, B, X and Y.
 * Needs input.read; without it the result is -1.
 * Not in firmware 1.5.8.
 */
@external("env", "input_get_buttons")
export declare function input_get_buttons(): i32;

/**
 * Takes the oldest of the last 16 presses and releases, writes its button's bit number and 1 or 0
 * as two u32, and returns 1. Returns 0 if there is none.
 * Needs input.read; without it the result is -1.
 * -EINVAL: event_len is under 8.
 * Not in firmware 1.5.8.
 */
@external("env", "input_poll_event")
export declare function input_poll_event(event: usize, event_len: u32): i32;

/**
 * The dial's position, from 0 to 255.
 * Needs input.read; without it the result is -1.
 * Not in firmware 1.5.8.
 */
@external("env", "input_get_dial")
export declare function input_get_dial(): i32;

/**
 * Sets a pin up. Flags: input 1, output 2, start low 4, start high 8, pull-up 16, pull-down 32,
 * active-low 64, active-high 128.
 * Needs gpio.read, or gpio.write for some values of flags; without it the result is -1.
 * -EINVAL: the pin is not 0 to 48.
 */
@external("env", "gpio_configure")
export declare function gpio_configure(pin: u32, flags: u32): i32;

/**
 * A pin's logical value, so active-low inverts it. A held button reads 1 with either polarity.
 * Needs gpio.read; without it the result is -1.
 * -EINVAL: the pin is not 0 to 48.
 */
@external("env", "gpio_read")
export declare function gpio_read(pin: u32): i32;

/**
 * Sets an output's logical value. Anything but 0 is 1.
 * Needs gpio.write; without it the result is -1.
 * -EINVAL: the pin is not 0 to 48.
 */
@external("env", "gpio_write")
export declare function gpio_write(pin: u32, value: u32): i32;

/**
 * A reading × 1000, or INT32_MIN if no sensor answers. Channels: 0-2 acceleration (m/s²), 4-6
 * rotation (rad/s), 8-10 magnetic field (gauss), 13 °C, 14 kPa, 16 humidity (%), 23 altitude (m),
 * 33 V, 35 A, 36 W.
 * Needs sensor.read; without it the result is -1.
 */
@external("env", "sensor_read")
export declare function sensor_read(channel: i32): i32;

/**
 * Makes a stopwatch that reads 0, and returns its handle.
 * Needs timer; without it the result is -1.
 * -ENOMEM: all 8, which apps share, are taken.
 */
@external("env", "timer_create")
export declare function timer_create(): i32;

/**
 * Starts a stopwatch from 0.
 * Needs timer; without it the result is -1.
 * -EINVAL: there is no such timer.
 * -EPERM: it is another app's.
 */
@external("env", "timer_start")
export declare function timer_start(handle: i32): i32;

/**
 * Freezes a stopwatch.
 * Needs timer; without it the result is -1.
 * -EINVAL: there is no such timer.
 * -EPERM: it is another app's.
 */
@external("env", "timer_stop")
export declare function timer_stop(handle: i32): i32;

/**
 * A stopwatch's milliseconds, cut to 31 bits.
 * Needs timer; without it the result is -1.
 * -EINVAL: there is no such timer.
 * -EPERM: it is another app's.
 */
@external("env", "timer_elapsed")
export declare function timer_elapsed(handle: i32): i32;

/**
 * Gives a stopwatch back.
 * Needs timer; without it the result is -1.
 * -EINVAL: there is no such timer.
 * -EPERM: it is another app's.
 */
@external("env", "timer_free")
export declare function timer_free(handle: i32): i32;

/**
 * Seconds since 1970, or 0 until the clock has been set.
 * Needs rtc.read; without it the result is -1.
 */
@external("env", "rtc_get_unix_time")
export declare function rtc_get_unix_time(): i32;

/**
 * Milliseconds since boot, cut to 31 bits.
 * Needs rtc.read; without it the result is -1.
 */
@external("env", "rtc_get_uptime_ms")
export declare function rtc_get_uptime_ms(): i32;

/**
 * Sets the clock, in seconds since 1970, until the next boot.
 * Needs rtc.write; without it the result is -1.
 */
@external("env", "rtc_set_unix_time")
export declare function rtc_set_unix_time(unix_time: i32): i32;

/**
 * Sets the device's one alarm to an uptime in milliseconds.
 * Needs rtc.write; without it the result is -1.
 * -EINVAL: the deadline is not positive.
 */
@external("env", "rtc_set_alarm")
export declare function rtc_set_alarm(deadline_ms: i32): i32;

/**
 * 1 the first time it is asked after the alarm's deadline, and otherwise 0.
 * Needs rtc.read; without it the result is -1.
 */
@external("env", "rtc_alarm_fired")
export declare function rtc_alarm_fired(): i32;

/**
 * Allocates from the app's quota. Returns an address aligned to 8, or 0 if the size is 0, over 16
 * MiB or more than is left.
 * Needs memory; without it the result is 0.
 */
@external("env", "mem_alloc")
export declare function mem_alloc(size: u32): usize;

/**
 * Frees a block from mem_alloc. Any other address is ignored, with a warning.
 * Needs memory.
 */
@external("env", "mem_free")
export declare function mem_free(ptr: usize): void;

/**
 * Opens a file in the app's folder and returns a descriptor. Modes: 0 read, 1 write, 2 append, 3
 * read-write. All but 0 create the file and one missing folder; 1 and 3 empty it.
 * Needs storage.read, or storage.write for some values of flags; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENOENT: there is no such file or folder.
 * -EINVAL: the path is empty, or the mode unknown.
 * -EMFILE: all 8 descriptors, which apps share, are taken.
 * -ENOSPC: storage is full.
 */
@external("env", "storage_open")
export declare function storage_open(path: usize, flags: i32): i32;

/**
 * Reads up to len bytes and returns the count, which is 0 at the end.
 * Needs storage.read; without it the result is -1.
 * -EINVAL: len is 0.
 * -EBADF: the app has no such descriptor.
 * -EACCES: the file is not open for this.
 */
@external("env", "storage_read")
export declare function storage_read(fd: i32, buf: usize, len: u32): i32;

/**
 * Writes all len bytes or none, and returns the count.
 * Needs storage.write; without it the result is -1.
 * -EINVAL: len is 0.
 * -EBADF: the app has no such descriptor.
 * -EACCES: the file is not open for this.
 * -ENOSPC: storage is full.
 * -EFBIG: the file would pass 64 MiB.
 */
@external("env", "storage_write")
export declare function storage_write(fd: i32, buf: usize, len: u32): i32;

/**
 * Closes a descriptor. It needs storage.read, so an app that may only write cannot close.
 * Needs storage.read.
 */
@external("env", "storage_close")
export declare function storage_close(fd: i32): void;

/**
 * Removes a file or an empty folder.
 * Needs storage.write; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENOENT: there is no such file or folder.
 * -EINVAL: the path is empty.
 * -ENOTEMPTY: the folder is not empty.
 */
@external("env", "storage_delete")
export declare function storage_delete(path: usize): i32;

/**
 * Writes a line for each entry that fits, with / after a folder and no dot files, then a NUL.
 * Returns the bytes written, the NUL included.
 * Needs storage.read; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENOENT: there is no such file or folder.
 * -EINVAL: len is 0.
 */
@external("env", "storage_list")
export declare function storage_list(path: usize, buf: usize, len: u32): i32;

/**
 * Opens a file in the app's folder, the one that storage_open uses, and returns a descriptor.
 * Flags: read 0, write 1, append 2, read-write 4, create 8, truncate 16.
 * Needs fs.read, or fs.write for some values of flags; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
 * -ENOENT: there is no such file or folder.
 * -EMFILE: all 8 descriptors, which apps share, are taken.
 */
@external("env", "fs_open")
export declare function fs_open(path: usize, flags: i32): i32;

/**
 * Closes a descriptor.
 * Needs fs.read; without it the result is -1.
 * -EBADF: the app has no such descriptor.
 */
@external("env", "fs_close")
export declare function fs_close(fd: i32): i32;

/**
 * Reads up to len bytes and returns the count, which is 0 at the end.
 * Needs fs.read; without it the result is -1.
 * -EINVAL: len is 0.
 * -EBADF: the app has no such descriptor.
 * -EACCES: the file is not open for this.
 */
@external("env", "fs_read")
export declare function fs_read(fd: i32, buf: usize, len: u32): i32;

/**
 * Writes all len bytes or none, and returns the count.
 * Needs fs.write; without it the result is -1.
 * -EINVAL: len is 0.
 * -EBADF: the app has no such descriptor.
 * -EACCES: the file is not open for this.
 * -ENOSPC: storage is full.
 * -EFBIG: the file would pass 64 MiB.
 */
@external("env", "fs_write")
export declare function fs_write(fd: i32, buf: usize, len: u32): i32;

/**
 * Moves to an offset from the start (whence 0), the position (1) or the end (2). Returns 0, not
 * the position.
 * Needs fs.read; without it the result is -1.
 * -EBADF: the app has no such descriptor.
 * -EINVAL: whence is unknown, or the position out of range.
 */
@external("env", "fs_seek")
export declare function fs_seek(fd: i32, offset: i32, whence: i32): i32;

/**
 * The position in a file.
 * Needs fs.read; without it the result is -1.
 * -EBADF: the app has no such descriptor.
 */
@external("env", "fs_tell")
export declare function fs_tell(fd: i32): i32;

/**
 * Writes 16 bytes: a u32 size, a u8 that is 1 for a folder, and zeros.
 * Needs fs.read; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
 * -ENOENT: there is no such file or folder.
 */
@external("env", "fs_stat")
export declare function fs_stat(path: usize, out: usize): i32;

/**
 * Removes a file or an empty folder.
 * Needs fs.write; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
 * -ENOENT: there is no such file or folder.
 * -ENOTEMPTY: the folder is not empty.
 */
@external("env", "fs_unlink")
export declare function fs_unlink(path: usize): i32;

/**
 * Makes a folder inside one that exists.
 * Needs fs.write; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
 * -ENOENT: there is no such file or folder.
 * -EEXIST: the name is taken.
 */
@external("env", "fs_mkdir")
export declare function fs_mkdir(path: usize): i32;

/**
 * Writes a line for each entry that fits, then a NUL. Returns the number of lines.
 * Needs fs.read; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
 * -ENOENT: there is no such file or folder.
 * -EINVAL: out_len is 0.
 */
@external("env", "fs_readdir")
export declare function fs_readdir(path: usize, out_buf: usize, out_len: u32): i32;

/**
 * Writes as much of a setting as fits, and zeros to the end of the buffer. For a missing key it
 * writes an empty string and returns -1.
 * Needs settings.*; without it the result is -1.
 * -EINVAL: the key is empty or over 31 bytes, or buf_len is 0.
 * -EACCES: the key starts with system/.
 */
@external("env", "settings_get")
export declare function settings_get(key: usize, buf: usize, buf_len: u32): i32;

/**
 * Stores a string under a key, in a store that all apps share.
 * Needs settings.*; without it the result is -1.
 * -EINVAL: the key is empty.
 * -EACCES: the key starts with system/.
 * -E2BIG: the key is over 31 bytes, or the value over 63.
 * -ENOSPC: the store has 256 keys.
 */
@external("env", "settings_set")
export declare function settings_set(key: usize, value: usize): i32;

/**
 * Removes a setting. Returns -1 if there is none.
 * Needs settings.*; without it the result is -1.
 * -EINVAL: the key is empty.
 * -EACCES: the key starts with system/.
 */
@external("env", "settings_delete")
export declare function settings_delete(key: usize): i32;

/**
 * Opens an IPv4 stream and returns its handle. Types: 0 TCP, 1 UDP, and after firmware 1.5.8, 2
 * TLS. The app's dead streams are closed first.
 * Needs network.use; without it the result is -1.
 * -EINVAL: there is no such type.
 * -ENOSPC: all 4, which apps share, are taken.
 */
@external("env", "net_open")
export declare function net_open(type: i32): i32;

/**
 * Starts to connect, and reports by event. A host beyond loopback that `--allow-net` does not name
 * reports EACCES.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 * -EACCES: the manifest's `network_policy` forbids it.
 * -EALREADY: it is connected, or connecting.
 */
@external("env", "net_connect")
export declare function net_connect(handle: i32, host: usize, port: i32): i32;

/**
 * Takes a port on loopback, where a device would on every interface. Port 0 is any free one.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 * -EACCES: the manifest's `network_policy` forbids it.
 * -EADDRINUSE: the port is taken.
 */
@external("env", "net_bind")
export declare function net_bind(handle: i32, port: i32): i32;

/**
 * Accepts connections while there are free handles, and reports each by event.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 * -EACCES: the manifest's `network_policy` forbids it.
 * -EPROTOTYPE: it is not TCP.
 */
@external("env", "net_listen")
export declare function net_listen(handle: i32, backlog: i32): i32;

/**
 * Closes a stream. What is still in its TX ring is not sent.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 */
@external("env", "net_close")
export declare function net_close(handle: i32): i32;

/**
 * Empties a ring and makes it the one that is sent from every 10 ms. It has a 16-byte header, and
 * each message a u16 length.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 */
@external("env", "net_tx_bind")
export declare function net_tx_bind(handle: i32, ring: usize, total_size: i32): i32;

/**
 * Empties a ring and makes it the one that each read of up to 1500 bytes is put in, or dropped
 * from for lack of room. It has a 16-byte header, and each message a u16 length.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 */
@external("env", "net_rx_bind")
export declare function net_rx_bind(handle: i32, ring: usize, total_size: i32): i32;

/**
 * Sends what the TX ring holds now, and returns the bytes sent.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOTCONN: it is not connected.
 */
@external("env", "net_tx_flush")
export declare function net_tx_flush(handle: i32): i32;

/**
 * Returns the next event's type, or 0, and writes u8 type, u8 handle and u16 extra. Types: 1
 * connected, 2 disconnected, 3 data, 4 accepted (extra is the new handle), 5 error (extra is the
 * errno). The queue holds 8. Called in a busy loop, it waits up to 10 ms.
 * Needs network.use; without it the result is -1.
 * -EINVAL: the buffer is too small.
 */
@external("env", "net_event_pop")
export declare function net_event_pop(buf: usize, len: u32): i32;

/**
 * Writes the address at which the app's listeners can be reached: 127.0.0.1.
 * Needs network.use; without it the result is -1.
 * -EINVAL: the buffer is too small.
 */
@external("env", "net_get_ip")
export declare function net_get_ip(buf: usize, len: u32): i32;

/**
 * Opens port 0 or 1 as 8N1. Returns the handle, which is the port's number.
 * Needs uart; without it the result is -1.
 * -EINVAL: no such port, or a baud rate under 1.
 * -EBUSY: the port is open.
 */
@external("env", "uart_open")
export declare function uart_open(port_id: i32, baud_rate: i32): i32;

/**
 * Sends bytes, and returns how many.
 * Needs uart; without it the result is -1.
 * -EINVAL: no such port, or no bytes.
 * -EMSGSIZE: over 1 MiB.
 * -EBADF: the port is not open.
 * -EPERM: another app opened it.
 */
@external("env", "uart_write")
export declare function uart_write(handle: i32, buf: usize, len: u32): i32;

/**
 * Takes what has arrived, without waiting, and returns the count. The buffer holds 256 bytes.
 * Needs uart; without it the result is -1.
 * -EINVAL: no such port, or no room.
 * -EBADF: the port is not open.
 * -EPERM: another app opened it.
 */
@external("env", "uart_read")
export declare function uart_read(handle: i32, buf: usize, max_len: u32): i32;

/**
 * Closes the port, and discards what was not read.
 * Needs uart; without it the result is -1.
 * -EINVAL: no such port.
 * -EBADF: the port is not open.
 * -EPERM: another app opened it.
 */
@external("env", "uart_close")
export declare function uart_close(handle: i32): i32;

/**
 * Writes to a chip on bus 0 or 1, starting at a register. Returns 0.
 * Needs i2c; without it the result is -1.
 * -EINVAL: an address over 0x7F, a register over 0xFF, or a length outside 1 to 256.
 * -ENODEV: no such bus.
 * -EIO: no chip answers at that address.
 */
@external("env", "i2c_write_reg")
export declare function i2c_write_reg(bus_id: i32, dev_addr: i32, reg_addr: i32, buf: usize, len: u32): i32;

/**
 * Reads from a chip on bus 0 or 1, starting at a register. Returns the length.
 * Needs i2c; without it the result is -1.
 * -EINVAL: an address over 0x7F, a register over 0xFF, or a length outside 1 to 256.
 * -ENODEV: no such bus.
 * -EIO: no chip answers at that address.
 */
@external("env", "i2c_read_reg")
export declare function i2c_read_reg(bus_id: i32, dev_addr: i32, reg_addr: i32, buf: usize, len: u32): i32;

/**
 * Drives channel 0 to 3 until it is disabled or the app ends.
 * Needs pwm; without it the result is -1.
 * -EINVAL: a frequency outside 1 Hz to 10 MHz, or a duty outside 0 to 100.
 * -ENODEV: no such channel.
 * -EBUSY: another app drives the channel.
 */
@external("env", "pwm_set")
export declare function pwm_set(channel: i32, freq_hz: i32, duty_pct: i32): i32;

/**
 * Holds the channel low, and frees it for other apps.
 * Needs pwm; without it the result is -1.
 * -ENODEV: no such channel.
 * -EPERM: another app drives the channel.
 */
@external("env", "pwm_disable")
export declare function pwm_disable(channel: i32): i32;

/**
 * One sample, from 0 to 4095.
 * Needs adc; without it the result is -1.
 * -EINVAL: a channel outside 0 to 3.
 */
@external("env", "adc_read")
export declare function adc_read(channel: i32): i32;

/**
 * One sample in millivolts, against a 3300 mV reference.
 * Needs adc; without it the result is -1.
 * -EINVAL: a channel outside 0 to 3.
 */
@external("env", "adc_read_mv")
export declare function adc_read_mv(channel: i32): i32;

/**
 * Sends one packet, and returns 0 when its time on air is over. A length of 0 gives -1.
 * Needs rf.transceive; without it the result is -1.
 * -ENODEV: no chip has been chosen.
 * -EINVAL: over 255 bytes.
 * -EIO: the link has been taken down.
 */
@external("env", "rf_send")
export declare function rf_send(payload: usize, len: u32): i32;

/**
 * Waits up to 60 s for a packet. Returns the bytes copied, or 0 if none came.
 * Needs rf.transceive; without it the result is -1.
 * -ENODEV: no chip has been chosen.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_receive")
export declare function rf_receive(buf: usize, max_len: u32, timeout_ms: u32): i32;

/**
 * Takes the oldest of the 16 newest packets, waiting up to 60 s. Returns the bytes copied.
 * Needs rf.transceive; without it the result is -1.
 * -ENOMSG: there is none, and the timeout is 0.
 * -EAGAIN: none came in time.
 * -EFAULT: the buffer is outside memory.
 * -ENOSYS: no chip has been chosen.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_recv_pop")
export declare function rf_recv_pop(buf: usize, max_len: u32, timeout_ms: u32): i32;

/**
 * The signal strength at this frequency in dBm, which overlaps the errors. Quiet is -110.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 */
@external("env", "rf_get_rssi")
export declare function rf_get_rssi(): i32;

/**
 * Waits up to 2 s for a burst of one-bit samples. Returns the bytes copied, or 0.
 * Needs rf.transceive; without it the result is -1.
 * -EINVAL: a length outside 1 to 8192, or a rate outside 1 to 500 kHz.
 * -EFAULT: the buffer is outside memory.
 * -ENOSYS: no chip has been chosen.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_raw_capture")
export declare function rf_raw_capture(buf: usize, max_bytes: u32, sample_rate_hz: u32, timeout_ms: i32): i32;

/**
 * Sends one-bit samples, high bit first, 10 ms apart and as many times as fit in 2 s.
 * Needs rf.transceive; without it the result is -1.
 * -EINVAL: a length outside 1 to 8192, or a rate outside 1 to 500 kHz.
 * -EFAULT: the buffer is outside memory.
 * -ENOSYS: no chip has been chosen.
 * -E2BIG: one pass takes over 2 s.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_raw_replay")
export declare function rf_raw_replay(buf: usize, len: u32, sample_rate_hz: u32, repeat: i32): i32;

/**
 * Chooses the chip: 0 none, 1 nRF24, 2 CC1101, 3 LR1121, 4 CC1121, 5 LR2021, 6 ESP32-S3.
 * Needs rf.transceive; without it the result is -1.
 * -EINVAL: no such chip.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_select")
export declare function rf_select(chip: i32): i32;

/**
 * Sets the transmit power in dBm, from the low byte.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 */
@external("env", "rf_set_power")
export declare function rf_set_power(dbm: i32): i32;

/**
 * Sets the modulation: 1 FSK, 2 GFSK, 3 OOK, 4 MSK, 5 LoRa, 8 BLE.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: no such modulation.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_set_modulation")
export declare function rf_set_modulation(modulation: i32): i32;

/**
 * Tunes to a frequency in Hz.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 1 to 4294967295.
 */
@external("env", "rf_set_frequency")
export declare function rf_set_frequency(freq_hz: u32): i32;

/**
 * Sets LoRa's spreading factor.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 6 to 12.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_set_spreading_factor")
export declare function rf_set_spreading_factor(sf: u32): i32;

/**
 * Sets the bandwidth in Hz.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 1000 to 20000000.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_set_bandwidth")
export declare function rf_set_bandwidth(bw_hz: u32): i32;

/**
 * Sets LoRa's coding rate by its denominator: 5 is 4/5.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 5 to 8.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_set_coding_rate")
export declare function rf_set_coding_rate(cr: u32): i32;

/**
 * Sets the bits a second of every modulation but LoRa.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 1 to 2000000.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_set_bitrate")
export declare function rf_set_bitrate(bps: u32): i32;

/**
 * Sets LoRa's sync word. Only radios with the same one hear each other.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 0 to 255.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_set_sync_word")
export declare function rf_set_sync_word(sync: u32): i32;

/**
 * Takes the radio for the mesh, as node 0 to 255 with role 0 to 2. Call mesh_start next.
 * Needs mesh; without it the result is -1.
 * -EINVAL: a bad id or role.
 * -EALREADY: there is a session.
 * Not in firmware 1.5.8.
 */
@external("env", "mesh_init")
export declare function mesh_init(node_id: i32, name: usize, role: i32, beacon_interval_ms: u32): i32;

/**
 * Joins the network. Nodes in reach are discovered at once.
 * Needs mesh; without it the result is -1.
 * -ENODEV: mesh_init has not been called.
 * -EPERM: another app called it.
 * Not in firmware 1.5.8.
 */
@external("env", "mesh_start")
export declare function mesh_start(): i32;

/**
 * Leaves the network and ends the session.
 * Needs mesh; without it the result is -1.
 * -ENODEV: mesh_init has not been called.
 * -EPERM: another app called it.
 * Not in firmware 1.5.8.
 */
@external("env", "mesh_stop")
export declare function mesh_stop(): i32;

/**
 * Sends to one node, by its 8-byte id, and returns 0 when it has arrived.
 * Needs mesh; without it the result is -1.
 * -ENODEV: the mesh has not been started.
 * -EPERM: another app started it.
 * -EINVAL: there are no bytes.
 * -EMSGSIZE: over 200 bytes.
 * -EHOSTUNREACH: no route.
 * -ETIMEDOUT: a hop failed three times.
 * Not in firmware 1.5.8.
 */
@external("env", "mesh_send")
export declare function mesh_send(dest_id: usize, data: usize, len: u32): i32;

/**
 * Sends to every node within so many hops, up to 8, with no second try. 0 means 8.
 * Needs mesh; without it the result is -1.
 * -ENODEV: the mesh has not been started.
 * -EPERM: another app started it.
 * -EINVAL: there are no bytes.
 * -EMSGSIZE: over 200 bytes.
 * Not in firmware 1.5.8.
 */
@external("env", "mesh_broadcast")
export declare function mesh_broadcast(data: usize, len: u32, max_hops: i32): i32;

/**
 * Takes the oldest of the 8 newest messages, waiting up to 60 s. Returns the bytes copied.
 * Needs mesh; without it the result is -1.
 * -ENODEV: mesh_init has not been called.
 * -EPERM: another app called it.
 * -EAGAIN: none came.
 * -EINVAL: there is no room.
 * Not in firmware 1.5.8.
 */
@external("env", "mesh_recv_pop")
export declare function mesh_recv_pop(src_id_out: usize, buf: usize, max_len: u32, timeout_ms: u32): i32;

/**
 * Returns how many nodes it wrote, 52 bytes each: id[8], name[32], i32 role, u8 hops, i8 RSSI, u8
 * LQI, 1 of padding, u32 uptime in ms.
 * Needs mesh; without it the result is -1.
 * -ENODEV: mesh_init has not been called.
 * -EINVAL: there is no room.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
@external("env", "mesh_get_nodes")
export declare function mesh_get_nodes(buf: usize, max_nodes: u32): i32;

/**
 * Writes six u32: nodes discovered, sent, received, forwarded, routes, apps distributed.
 * Needs mesh; without it the result is -1.
 * -ENODEV: mesh_init has not been called.
 * Not in firmware 1.5.8.
 */
@external("env", "mesh_get_stats")
export declare function mesh_get_stats(buf: usize): i32;

/**
 * Sends an app to one node, which installs it. Returns 0 when it has arrived.
 * Needs mesh; without it the result is -1.
 * -ENODEV: the mesh has not been started.
 * -EPERM: another app started it.
 * -EINVAL: there are no bytes.
 * -EHOSTUNREACH: no route.
 * -ETIMEDOUT: a hop failed three times.
 * -EFBIG: it is over the board's app size.
 * Not in firmware 1.5.8.
 */
@external("env", "mesh_distribute_app")
export declare function mesh_distribute_app(dest_id: usize, app_name: usize, data: usize, len: u32): i32;

/**
 * Scans for 1.68 s, writes the strongest signal on each channel (-128: none), and returns 14.
 * Needs rf.transceive; without it the result is -1.
 * -EINVAL: the buffer is under 14 bytes.
 * -EFAULT: it is outside memory.
 * Not in firmware 1.5.8.
 */
@external("env", "wifi_scan_rssi")
export declare function wifi_scan_rssi(buf: usize, buf_len: u32): i32;

/**
 * Scans for 1.68 s and returns how many records it wrote, up to 64 of 48 bytes: SSID[33],
 * BSSID[6], u8 channel, i8 RSSI, u8 security, 2 of padding, u32 uptime in ms.
 * Needs rf.transceive; without it the result is -1.
 * -EINVAL: the buffer is under 48 bytes.
 * Not in firmware 1.5.8.
 */
@external("env", "wifi_scan_aps")
export declare function wifi_scan_aps(buf: usize, buf_len: u32): i32;

/**
 * Listens, and returns how many of a network's clients it wrote: MAC[6] and i8 RSSI each.
 * Needs wifi.inject; without it the result is -1.
 * -EINVAL: a channel outside 1 to 14, or a buffer under 7 bytes.
 * Not in firmware 1.5.8.
 */
@external("env", "wifi_scan_clients")
export declare function wifi_scan_clients(bssid: usize, buf: usize, buf_len: u32, channel: i32, timeout_ms: i32): i32;

/**
 * Starts the Bluetooth stack, which HID may be using too.
 * Needs ble; without it the result is -1.
 */
@external("env", "ble_init")
export declare function ble_init(): i32;

/**
 * Stops advertising, drops the central and forgets every service.
 * Needs ble; without it the result is -1.
 */
@external("env", "ble_deinit")
export declare function ble_deinit(): i32;

/**
 * Sets the name to advertise.
 * Needs ble; without it the result is -1.
 * -ENOMEM: it is over 248 bytes.
 */
@external("env", "ble_set_local_name")
export declare function ble_set_local_name(name: usize): i32;

/**
 * Declares a service by its 36-character UUID, and returns its handle.
 * Needs ble; without it the result is -1.
 * -EINVAL: a malformed UUID.
 * -ENOSPC: there are 4 already.
 */
@external("env", "ble_service_create")
export declare function ble_service_create(uuid128_str: usize): i32;

/**
 * Declares a characteristic, and returns its handle. Properties: read 2, write without response 4,
 * write 8, notify 16, indicate 32.
 * Needs ble; without it the result is -1.
 * -EINVAL: a malformed UUID, or a length outside 1 to 64.
 * -ENOSPC: there are 8.
 */
@external("env", "ble_char_create")
export declare function ble_char_create(uuid128_str: usize, props: i32, max_len: i32): i32;

/**
 * Puts a characteristic in a service.
 * Needs ble; without it the result is -1.
 * -EINVAL: a handle is out of range.
 * -ENOENT: a handle was never created.
 * -EBUSY: the service has been added.
 * -ENOSPC: it has 8.
 */
@external("env", "ble_service_add_char")
export declare function ble_service_add_char(svc_h: i32, char_h: i32): i32;

/**
 * Makes a service visible to a central.
 * Needs ble; without it the result is -1.
 * -EINVAL: a handle is out of range.
 * -ENOENT: a handle was never created.
 */
@external("env", "ble_add_service")
export declare function ble_add_service(svc_h: i32): i32;

/**
 * Chooses the service whose UUID is advertised. The handle is not checked.
 * Needs ble; without it the result is -1.
 */
@external("env", "ble_set_advertised_service")
export declare function ble_set_advertised_service(svc_h: i32): i32;

/**
 * Advertises until a central connects. Call it again after a disconnection.
 * Needs ble; without it the result is -1.
 * -EINVAL: ble_init has not been called.
 * -EBUSY: a central is connected.
 */
@external("env", "ble_advertise")
export declare function ble_advertise(): i32;

/**
 * Stops advertising.
 * Needs ble; without it the result is -1.
 */
@external("env", "ble_stop_advertise")
export declare function ble_stop_advertise(): i32;

/**
 * 1 while a central is connected, else 0.
 * Needs ble; without it the result is -1.
 */
@external("env", "ble_is_connected")
export declare function ble_is_connected(): i32;

/**
 * Sets a characteristic's value, and notifies a central that has subscribed. Returns 0.
 * Needs ble; without it the result is -1.
 * -EINVAL: a handle is out of range.
 * -ENOENT: a handle was never created.
 * -EMSGSIZE: the value is over its max_len.
 */
@external("env", "ble_char_write")
export declare function ble_char_write(char_h: i32, data: usize, len: u32): i32;

/**
 * Copies a characteristic's value, and returns the count.
 * Needs ble; without it the result is -1.
 * -EINVAL: a handle is out of range.
 * -ENOENT: a handle was never created.
 */
@external("env", "ble_char_read")
export declare function ble_char_read(char_h: i32, buf: usize, len: u32): i32;

/**
 * Returns 0 for none, 1 connected, 2 disconnected or 3 written, and writes u8 type, u8
 * characteristic, u16 length and what data fits. The queue holds 16.
 * Needs ble; without it the result is -1.
 * -EINVAL: the buffer is under 4 bytes.
 */
@external("env", "ble_event_pop")
export declare function ble_event_pop(buf: usize, len: u32): i32;

/**
 * Starts listening for advertisers. Active and passive scans find the same.
 * Needs ble.scan; without it the result is -1.
 * Not in firmware 1.5.8.
 */
@external("env", "ble_scan_start")
export declare function ble_scan_start(active: i32): i32;

/**
 * Stops listening.
 * Needs ble.scan; without it the result is -1.
 * Not in firmware 1.5.8.
 */
@external("env", "ble_scan_stop")
export declare function ble_scan_stop(): i32;

/**
 * Returns 0, or 1 and writes address[6] (low byte first), i8 RSSI, name[20], u8 length and
 * data[31]. Each advertiser is reported every 100 ms.
 * Needs ble.scan; without it the result is -1.
 * -EINVAL: the buffer is under 59 bytes.
 * -EFAULT: it is outside memory.
 * Not in firmware 1.5.8.
 */
@external("env", "ble_scan_pop")
export declare function ble_scan_pop(buf: usize, len: u32): i32;

/**
 * Sets the transport and the device types, and enables HID.
 * Needs hid; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENODEV: the transport is 0.
 * -EBUSY: HID is enabled already.
 */
@external("env", "hid_init")
export declare function hid_init(transport: i32, types: i32): i32;

/**
 * Chooses 1 BLE, 2 USB or 3 simulated. Here all three lead to the simulated computer.
 * Needs hid; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENODEV: the transport is 0.
 */
@external("env", "hid_set_transport")
export declare function hid_set_transport(transport: i32): i32;

/**
 * Says what the board is: any of keyboard 1, gamepad 2 and mouse 4.
 * Needs hid; without it the result is -1.
 * -EINVAL: no type is given.
 * -EBUSY: HID is enabled already.
 */
@external("env", "hid_set_device_types")
export declare function hid_set_device_types(types: i32): i32;

/**
 * Enables HID, over USB unless a transport was chosen.
 * Needs hid; without it the result is -1.
 */
@external("env", "hid_enable")
export declare function hid_enable(): i32;

/**
 * Disables HID. The computer lets go of all that was held.
 * Needs hid; without it the result is -1.
 */
@external("env", "hid_disable")
export declare function hid_disable(): i32;

/**
 * 1 while HID is enabled and a computer is connected, else 0.
 * Needs hid; without it the result is -1.
 */
@external("env", "hid_is_connected")
export declare function hid_is_connected(): i32;

/**
 * Sends a report of 1 to 64 bytes as it is.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 * -EFAULT: the buffer is outside memory.
 */
@external("env", "hid_send_raw_report")
export declare function hid_send_raw_report(report_id: i32, data: usize, len: u32): i32;

/**
 * Sends a FIDO packet of 1 to 64 bytes.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
@external("env", "hid_fido_send")
export declare function hid_fido_send(buf: usize, len: u32): i32;

/**
 * Takes the oldest raw report that the computer sent, and returns the bytes copied.
 * Needs hid; without it the result is -1.
 * -EAGAIN: there is none.
 * -EINVAL: there is no room.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
@external("env", "hid_raw_recv")
export declare function hid_raw_recv(buf: usize, len: u32): i32;

/**
 * Takes the oldest FIDO packet that the computer sent, and returns the bytes copied.
 * Needs hid; without it the result is -1.
 * -EAGAIN: there is none.
 * -EINVAL: there is no room.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
@external("env", "hid_fido_recv")
export declare function hid_fido_recv(buf: usize, len: u32): i32;

/**
 * Holds a key down, by its USB usage. A seventh key is ignored.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_key_press")
export declare function hid_key_press(keycode: i32): i32;

/**
 * Lets a key go.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_key_release")
export declare function hid_key_release(keycode: i32): i32;

/**
 * Lets go of every key and modifier.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_key_release_all")
export declare function hid_key_release_all(): i32;

/**
 * Holds exactly these: Ctrl 1, Shift 2, Alt 4, GUI 8, and the right-hand ones 16 to 128.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 * Not in firmware 1.5.8.
 */
@external("env", "hid_set_modifiers")
export declare function hid_set_modifiers(mod_mask: i32): i32;

/**
 * Types on a US layout, 20 ms a character, and returns 0 even with no computer. Brackets, quotes,
 * colons and other characters that the firmware has no key for are skipped.
 * Needs hid; without it the result is -1.
 * -E2BIG: it is over 64 KiB.
 */
@external("env", "hid_type_string")
export declare function hid_type_string(str: usize): i32;

/**
 * Presses and releases a media key, by its 16-bit usage.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_consumer_send")
export declare function hid_consumer_send(usage_code: i32): i32;

/**
 * Names a shortcut, for as long as the app runs.
 * Needs hid; without it the result is -1.
 * -EINVAL: no name, or a value over 255.
 * -ENOMEM: there are 8 already.
 */
@external("env", "hid_action_register")
export declare function hid_action_register(name: usize, modifier: i32, keycode: i32): i32;

/**
 * Presses a named shortcut, then lets go of every key. Returns 0 even with no computer.
 * Needs hid; without it the result is -1.
 * -EINVAL: no name.
 * -ENOENT: no such shortcut.
 */
@external("env", "hid_action_trigger")
export declare function hid_action_trigger(name: usize): i32;

/**
 * Moves the pointer, by up to 127 each way.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_mouse_move")
export declare function hid_mouse_move(dx: i32, dy: i32): i32;

/**
 * Turns the wheel, by up to 127 either way.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_mouse_scroll")
export declare function hid_mouse_scroll(delta: i32): i32;

/**
 * Holds mouse buttons down: left 1, right 2, middle 4.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_mouse_btn_press")
export declare function hid_mouse_btn_press(button: i32): i32;

/**
 * Lets mouse buttons go.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_mouse_btn_release")
export declare function hid_mouse_btn_release(button: i32): i32;

/**
 * Holds gamepad buttons down, by a 16-bit mask. The device types must include a gamepad.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_gamepad_press")
export declare function hid_gamepad_press(btn_mask: i32): i32;

/**
 * Lets gamepad buttons go.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_gamepad_release")
export declare function hid_gamepad_release(btn_mask: i32): i32;

/**
 * Sets axis 0 to 5, from -32768 to 32767.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_gamepad_set_axis")
export declare function hid_gamepad_set_axis(axis: i32, value: i32): i32;

/**
 * Sets the D-pad: 0 is centred, and 1 to 8 run clockwise from north.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_gamepad_set_dpad")
export declare function hid_gamepad_set_dpad(direction: i32): i32;

/**
 * Lets every gamepad button go, and centres the D-pad and the axes.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
@external("env", "hid_gamepad_reset")
export declare function hid_gamepad_reset(): i32;

/**
 * Sets the buttons, the D-pad and all six axes in one report.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 * Not in firmware 1.5.8.
 */
@external("env", "hid_gamepad_send_report")
export declare function hid_gamepad_send_report(buttons: i32, hat: i32, a0: i32, a1: i32, a2: i32, a3: i32, a4: i32, a5: i32): i32;

/**
 * Writes the tag's 8-byte UID.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * Not in firmware 1.5.8.
 */
@external("env", "nfc_uid")
export declare function nfc_uid(uid_out: usize): i32;

/**
 * Reads the tag's memory. Returns 0.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * -EINVAL: a length outside 1 to 256, or past the tag's end.
 * Not in firmware 1.5.8.
 */
@external("env", "nfc_read")
export declare function nfc_read(addr: i32, buf: usize, len: u32): i32;

/**
 * Writes the tag's memory. Returns 0.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * -EINVAL: a length outside 1 to 256, or past the tag's end.
 * Not in firmware 1.5.8.
 */
@external("env", "nfc_write")
export declare function nfc_write(addr: i32, buf: usize, len: u32): i32;

/**
 * 1 while a reader is held to the tag, else 0.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * Not in firmware 1.5.8.
 */
@external("env", "nfc_field_present")
export declare function nfc_field_present(): i32;

/**
 * Turns the mailbox on or off. An unread message lasts 2^(wdg-1) x 30 ms, or for ever with 0.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * -EINVAL: wdg is outside 0 to 7.
 * Not in firmware 1.5.8.
 */
@external("env", "nfc_mb_enable")
export declare function nfc_mb_enable(enable: i32, wdg: i32): i32;

/**
 * Leaves a message in the mailbox for a reader.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * -EINVAL: a length outside 1 to 256.
 * -EIO: the mailbox is off.
 * -EBUSY: it holds an unread message.
 * Not in firmware 1.5.8.
 */
@external("env", "nfc_mb_put")
export declare function nfc_mb_put(buf: usize, len: u32): i32;

/**
 * Takes the reader's message. Returns the bytes copied, or 0 if there is none.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * -EINVAL: there is no room.
 * Not in firmware 1.5.8.
 */
@external("env", "nfc_mb_get")
export declare function nfc_mb_get(buf: usize, cap: u32): i32;

/**
 * Writes the ST25DV's MB_CTRL_Dyn register, and the message's length.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * Not in firmware 1.5.8.
 */
@external("env", "nfc_mb_status")
export declare function nfc_mb_status(ctrl_out: usize, msg_len_out: usize): i32;

/**
 * Would key a continuous carrier. Nothing is transmitted.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_tx_cw_start")
export declare function rf_tx_cw_start(): i32;

/**
 * Would stop the carrier.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_tx_cw_stop")
export declare function rf_tx_cw_stop(): i32;

/**
 * Would move the carrier. Nothing is transmitted.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * Not in firmware 1.5.8.
 */
@external("env", "rf_tx_cw_set_freq")
export declare function rf_tx_cw_set_freq(freq_hz: u32): i32;

/**
 * Would flood nearby devices with advertisements. Nothing is transmitted.
 * Needs ble.spam; without it the result is -1.
 * -EINVAL: a preset outside 0 to 3.
 * Not in firmware 1.5.8.
 */
@external("env", "ble_spam_start")
export declare function ble_spam_start(preset: i32): i32;

/**
 * Would stop the flood.
 * Needs ble.spam; without it the result is -1.
 * Not in firmware 1.5.8.
 */
@external("env", "ble_spam_stop")
export declare function ble_spam_stop(): i32;

/**
 * The advertisements sent, which is always 0.
 * Needs ble.spam; without it the result is -1.
 * Not in firmware 1.5.8.
 */
@external("env", "ble_spam_packet_count")
export declare function ble_spam_packet_count(): i32;

/**
 * Would disconnect a client. Takes as long, and returns the frames sent, which is 0.
 * Needs wifi.inject; without it the result is -1.
 * -EINVAL: a channel outside 1 to 14, or a count outside 1 to 9999.
 * Not in firmware 1.5.8.
 */
@external("env", "wifi_deauth")
export declare function wifi_deauth(bssid: usize, client_mac: usize, channel: i32, count: i32, interval_ms: i32): i32;

/**
 * Would force a handshake and record it. Waits out the timeout and returns 0, for none.
 * Needs wifi.inject; without it the result is -1.
 * -EINVAL: a channel outside 1 to 14.
 * Not in firmware 1.5.8.
 */
@external("env", "wifi_capture_pmkid")
export declare function wifi_capture_pmkid(bssid: usize, client_mac: usize, channel: i32, ssid: usize, result: usize, timeout_ms: i32): i32;

/**
 * 0 active, 1 idle, 2 light sleep, 3 deep sleep or 4 hibernate.
 * Needs power.read; without it the result is -1.
 */
@external("env", "power_get_mode")
export declare function power_get_mode(): i32;

/**
 * The charge, from 0 to 100.
 * Needs power.read; without it the result is -1.
 * -ENODEV: the board has no battery.
 */
@external("env", "power_get_battery_level")
export declare function power_get_battery_level(): i32;

/**
 * Writes u8 percent, u8 flags (1 charging, 2 low), 2 of padding, i32 mV and i32 mA.
 * Needs power.read; without it the result is -1.
 * -ENODEV: the board has no battery.
 * -EINVAL: the buffer is under 12 bytes.
 */
@external("env", "power_get_battery_status")
export declare function power_get_battery_status(buf: usize, buf_len: u32): i32;

/**
 * Sets the mode. Light sleep stops every app and returns on waking; waking from deep sleep or
 * hibernation reboots the board.
 * Needs power.control; without it the result is -1.
 * -EINVAL: a mode outside 0 to 4.
 */
@external("env", "power_set_mode")
export declare function power_set_mode(mode: i32): i32;

/**
 * Ends each later sleep when the pin is low (0), is high (1) or changes (2).
 * Needs power.control; without it the result is -1.
 * -EINVAL: no such pin or edge.
 */
@external("env", "power_wake_on_gpio")
export declare function power_wake_on_gpio(pin: i32, edge: i32): i32;

/**
 * Ends each later sleep after so many milliseconds.
 * Needs power.control; without it the result is -1.
 * -EINVAL: the time is 0.
 */
@external("env", "power_wake_on_timer")
export declare function power_wake_on_timer(ms: u32): i32;

/**
 * Records whether the firmware may save power when idle.
 * Needs power.control; without it the result is -1.
 */
@external("env", "power_set_low_power")
export declare function power_set_low_power(enable: i32): i32;

/**
 * Feeds the watchdog, which the firmware also does by itself.
 * Needs wdt; without it the result is -1.
 * -ENODEV: the board has no watchdog.
 */
@external("env", "wdt_pet")
export declare function wdt_pet(): i32;

/**
 * Writes the 32-byte SHA-256 digest.
 * Needs crypto; without it the result is -1.
 * -EMSGSIZE: over 64 KiB.
 */
@external("env", "crypto_sha256")
export declare function crypto_sha256(data: usize, data_len: u32, out: usize): i32;

/**
 * Writes the 32-byte HMAC-SHA-256.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a key outside 1 to 64 bytes.
 * -EMSGSIZE: over 64 KiB.
 */
@external("env", "crypto_hmac_sha256")
export declare function crypto_hmac_sha256(key: usize, key_len: u32, data: usize, data_len: u32, out: usize): i32;

/**
 * AES-256-CBC: encrypts whole blocks of 16 bytes, with no padding.
 * Needs crypto; without it the result is -1.
 * -EINVAL: the length is 0, or not whole blocks.
 * -EMSGSIZE: over 64 KiB.
 */
@external("env", "crypto_aes256_encrypt")
export declare function crypto_aes256_encrypt(key: usize, iv: usize, input: usize, in_len: u32, out: usize): i32;

/**
 * AES-256-CBC: decrypts whole blocks of 16 bytes, with no padding.
 * Needs crypto; without it the result is -1.
 * -EINVAL: the length is 0, or not whole blocks.
 * -EMSGSIZE: over 64 KiB.
 */
@external("env", "crypto_aes256_decrypt")
export declare function crypto_aes256_decrypt(key: usize, iv: usize, input: usize, in_len: u32, out: usize): i32;

/**
 * AES-256-CTR. The block's last 4 bytes count big-endian, and wrap without a carry.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a length outside 1 to 65536.
 * Not in firmware 1.5.8.
 */
@external("env", "crypto_aes256_ctr")
export declare function crypto_aes256_ctr(key: usize, nonce: usize, input: usize, in_len: u32, out: usize): i32;

/**
 * Fills the buffer: from the run's seed in virtual time, and securely in real time.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a length outside 1 to 65536.
 */
@external("env", "crypto_random")
export declare function crypto_random(buf: usize, len: u32): i32;

/**
 * Writes a random 32-byte seed, and its 32-byte public key.
 * Needs crypto; without it the result is -1.
 * Not in firmware 1.5.8.
 */
@external("env", "crypto_ed25519_keygen")
export declare function crypto_ed25519_keygen(seed_out: usize, pub_out: usize): i32;

/**
 * Writes the 64-byte Ed25519 signature.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a length outside 1 to 65536.
 * Not in firmware 1.5.8.
 */
@external("env", "crypto_ed25519_sign")
export declare function crypto_ed25519_sign(seed: usize, msg: usize, msg_len: u32, sig_out: usize): i32;

/**
 * Writes a random 32-byte private key, and its 65-byte uncompressed point.
 * Needs crypto; without it the result is -1.
 * Not in firmware 1.5.8.
 */
@external("env", "crypto_p256_keygen")
export declare function crypto_p256_keygen(priv_out: usize, pub_out: usize): i32;

/**
 * Writes r and s, 64 bytes, of ECDSA over SHA-256. Nonces follow RFC 6979.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a length outside 1 to 65536.
 * -EIO: the key is 0, or not below the curve's order.
 * Not in firmware 1.5.8.
 */
@external("env", "crypto_p256_sign")
export declare function crypto_p256_sign(priv: usize, msg: usize, msg_len: u32, sig_out: usize): i32;

/**
 * Makes a key in a slot of the secure element, and writes its 65-byte public point.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a slot outside 0 to 255.
 * Not in firmware 1.5.8.
 */
@external("env", "crypto_p256_keygen_se050")
export declare function crypto_p256_keygen_se050(slot: i32, pub_out: usize): i32;

/**
 * Signs a 32-byte digest with a slot's key, and writes r and s.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a slot outside 0 to 255.
 * -ENOENT: the slot is empty.
 * Not in firmware 1.5.8.
 */
@external("env", "crypto_p256_sign_se050")
export declare function crypto_p256_sign_se050(slot: i32, hash: usize, sig_out: usize): i32;

/**
 * 1 if the simulated server offers other firmware at this URL, else 0. Always 0 on 1.5.8.
 * Needs ota.trigger; without it the result is -1.
 * -EINVAL: the URL is empty.
 * -EPROTO: it does not start with https://.
 */
@external("env", "ota_check")
export declare function ota_check(manifest_url: usize): i32;

/**
 * Waits while the offered firmware is staged for the next boot. With no offer, returns 0.
 * Needs ota.trigger; without it the result is -1.
 * -EINVAL: the URL is empty.
 * -EPROTO: it does not start with https://.
 * -EBUSY: an update is under way.
 * -EIO: the update failed.
 */
@external("env", "ota_fetch_and_apply")
export declare function ota_fetch_and_apply(manifest_url: usize): i32;

/**
 * 0 idle, 1 in progress, 2 receiving, 3 validating, 4 installing, 5 complete or 6 error.
 * Needs ota.trigger; without it the result is -1.
 */
@external("env", "ota_get_state")
export declare function ota_get_state(): i32;

/**
 * Keeps the running firmware, which the next reboot would otherwise undo.
 * Needs ota.trigger; without it the result is -1.
 */
@external("env", "ota_confirm")
export declare function ota_confirm(): i32;

/**
 * Reboots into the firmware before the last update.
 * Needs ota.trigger; without it the result is -1.
 * -EIO: there has been no update.
 */
@external("env", "ota_rollback")
export declare function ota_rollback(): i32;

/**
 * Lists the card's apps/ *.wasm by line, as many as fit with a NUL, and returns the count.
 * Needs app.control; without it the result is -1.
 * -ENODEV: there is no card, or it has no apps folder.
 * -EINVAL: there is no room.
 */
@external("env", "sd_scan_wasm")
export declare function sd_scan_wasm(buf: usize, buf_len: u32): i32;

/**
 * Installs the card's apps/NAME.wasm, with NAME.json if it is there. Returns the app's id.
 * Needs app.control; without it the result is -1.
 * -ENODEV: there is no card.
 * -ENOENT: no such file.
 * -EINVAL: a bad name, or the file is not an app.
 * -EFBIG: it is over the board's app size.
 * -ENOMEM: the board holds no more apps.
 * -EBUSY: it is the caller.
 */
@external("env", "app_install_from_sd")
export declare function app_install_from_sd(name: usize): i32;

/**
 * Starts the card's apps/NAME.wasm, which is forgotten when it ends.
 * Needs app.control; without it the result is -13.
 * -ENODEV: there is no card.
 * -ENOENT: no such file.
 * -EINVAL: a bad name, or the file is not an app.
 * -EFBIG: it is over the board's app size.
 * -ENOMEM: the board holds no more apps.
 * -EEXIST: an app of that name is installed.
 * -EBUSY: it is running already, or the board runs no more apps.
 * Not in firmware 1.5.8.
 */
@external("env", "app_run_from_sd")
export declare function app_run_from_sd(name: usize): i32;

/**
 * 1, with the version written as a string, if another version of this app is offered. Else 0.
 * Needs app.control; without it the result is -1.
 * -EINVAL: there is no room.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
@external("env", "app_check_update")
export declare function app_check_update(ver_buf: usize, buf_len: u32): i32;

/**
 * Returns 0. After 200 ms the app is stopped, replaced by the offered version and started.
 * Needs app.control; without it the result is -1.
 * -ENOENT: no update is offered.
 * Not in firmware 1.5.8.
 */
@external("env", "app_request_update")
export declare function app_request_update(): i32;

/**
 * 1 while the board is connected to its broker, else 0.
 * Needs mqtt; without it the result is -1.
 * Not in firmware 1.5.8.
 */
@external("env", "mqtt_connected")
export declare function mqtt_connected(): i32;

/**
 * Publishes with QoS 0, or 1 for any other value.
 * Needs mqtt; without it the result is -1.
 * -EINVAL: the topic is empty, or has a wildcard or a control character.
 * -EMSGSIZE: the topic is over 128 bytes, or the payload over 1024.
 * -ENOTCONN: the board is not connected to its broker.
 * -EBUSY: over 20 messages at once, then 10 a second.
 * Not in firmware 1.5.8.
 */
@external("env", "mqtt_publish")
export declare function mqtt_publish(topic: usize, payload: usize, len: u32, qos: i32, retain: i32): i32;

/**
 * Subscribes to a filter, with + and # as wildcards, for as long as the app runs.
 * Needs mqtt; without it the result is -1.
 * -EINVAL: a malformed filter.
 * -EMSGSIZE: it is over 79 bytes.
 * -ENOSPC: the app has 4 already.
 * -ENOTCONN: the board is not connected; the filter applies once it is.
 * Not in firmware 1.5.8.
 */
@external("env", "mqtt_subscribe")
export declare function mqtt_subscribe(topic: usize): i32;

/**
 * Takes the oldest of the 16 newest messages, and returns the payload bytes copied. The topic ends
 * in a NUL. A negative timeout waits for ever.
 * Needs mqtt; without it the result is -1.
 * -EAGAIN: none came in time.
 * -EINVAL: a buffer has no room.
 * Not in firmware 1.5.8.
 */
@external("env", "mqtt_poll")
export declare function mqtt_poll(topic: usize, topic_cap: u32, payload: usize, payload_cap: u32, timeout_ms: i32): i32;

/**
 * Announces an RGB light to Home Assistant, and subscribes to NODE/light/ID/set.
 * Needs mqtt; without it the result is -1.
 * -EINVAL: the id is not 1 to 32 letters, digits, _ and -, or the name is not 1 to 48 bytes.
 * -ENOSPC: the app has 4 subscriptions already.
 * -ENOTCONN: the board is not connected to its broker.
 * -EBUSY: over 20 messages at once, then 10 a second.
 * Not in firmware 1.5.8.
 */
@external("env", "ha_light_register")
export declare function ha_light_register(object_id: usize, name: usize): i32;

/**
 * Publishes the light's state, retained, on NODE/light/ID/state. Levels are 0 to 255.
 * Needs mqtt; without it the result is -1.
 * -EINVAL: the id is not 1 to 32 letters, digits, _ and -.
 * -ENOTCONN: the board is not connected to its broker.
 * -EBUSY: over 20 messages at once, then 10 a second.
 * Not in firmware 1.5.8.
 */
@external("env", "ha_light_report")
export declare function ha_light_report(object_id: usize, on: i32, brightness: i32, r: i32, g: i32, b: i32): i32;

/**
 * Waits for a command, discarding other messages. Returns 0, or the fields it wrote: 1 state, 2
 * brightness, 4 colour. A negative timeout does not wait.
 * Needs mqtt; without it the result is -1.
 * -EINVAL: the id is not 1 to 32 letters, digits, _ and -.
 * Not in firmware 1.5.8.
 */
@external("env", "ha_light_poll")
export declare function ha_light_poll(object_id: usize, on: usize, brightness: usize, r: usize, g: usize, b: usize, timeout_ms: i32): i32;

/**
 * Copies and loads a TensorFlow Lite model, and returns a handle from 0 to 3. Returns -1 if it is
 * too large or has an operator that the firmware lacks, -2 if it is not valid, and -4 if no handle
 * is free.
 * Needs ai.infer; without it the result is -2.
 * Not in firmware 1.5.8.
 */
@external("env", "aiinfer_load")
export declare function aiinfer_load(model: usize, model_size: u32): i32;

/**
 * Runs a model on its first input, and writes its first output. Returns -2 for a handle that is
 * not the app's, and -3 unless the input has exactly the tensor's size and the output has room.
 * Needs ai.infer; without it the result is -2.
 * Not in firmware 1.5.8.
 */
@external("env", "aiinfer_run")
export declare function aiinfer_run(handle: i32, input: usize, input_size: u32, output: usize, output_size: u32): i32;

/**
 * Releases one of the app's models. Any other handle is ignored.
 * Needs ai.infer.
 * Not in firmware 1.5.8.
 */
@external("env", "aiinfer_unload")
export declare function aiinfer_unload(handle: i32): void;

/**
 * Adds the device with this passcode of 1 to 15 bytes to the fabric, and writes its 8-byte
 * address. In this family -1 is no co-processor, -2 a timeout, -3 a bad argument and -5 a refusal.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
@external("env", "matter_commission")
export declare function matter_commission(passcode: usize, eui64_out: usize): i32;

/**
 * Sends 1 to 248 bytes to a commissioned device. One that is out of range gives -2 after 3 s.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
@external("env", "matter_send")
export declare function matter_send(eui64: usize, payload: usize, len: u32): i32;

/**
 * Follows a device's attribute, from 0 to 65535. Its present value is reported first.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
@external("env", "matter_subscribe")
export declare function matter_subscribe(eui64: usize, attr_id: i32): i32;

/**
 * Takes the oldest of 4 waiting reports, and returns the bytes copied, at most 64, or -2 if none
 * came in time. A negative timeout waits for ever. A command reads as a report from address 0.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
@external("env", "matter_poll")
export declare function matter_poll(src_eui64: usize, attr_id: usize, buf: usize, buf_len: u32, timeout_ms: i32): i32;

/**
 * Adds a local endpoint with 1 to 8 clusters of a u32 each, and returns its number. An app may add
 * 8.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
@external("env", "matter_endpoint_add")
export declare function matter_endpoint_add(device_type: i32, clusters: usize, n_clusters: u32): i32;

/**
 * Reports 1 to 246 bytes as a local attribute's value. Another running app's endpoint gives -4.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
@external("env", "matter_report_attr")
export declare function matter_report_attr(endpoint: i32, cluster: i32, attr: i32, val: usize, len: u32): i32;

/**
 * Takes the oldest of 4 waiting commands, and returns the bytes copied, at most 64, or -2 if none
 * came in time. A negative timeout waits for ever. A report is dropped, and gives -2 at once.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
@external("env", "matter_cmd_poll")
export declare function matter_cmd_poll(endpoint: usize, cluster: usize, cmd: usize, buf: usize, buf_len: u32, timeout_ms: i32): i32;

/**
 * Lets a controller adopt the board for up to 65535 seconds. 0 stands for 300.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
@external("env", "matter_open_pairing")
export declare function matter_open_pairing(timeout_sec: i32): i32;

/**
 * Writes the QR text and the manual code for pairing. Each is cut to fit, and ends in a NUL.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
@external("env", "matter_get_pairing")
export declare function matter_get_pairing(qr: usize, qr_len: u32, manual: usize, manual_len: u32): i32;
