/*
 * The functions of AkiraOS's firmware, which apps import from module env.
 * Generated from akira's table of host functions by `npm run generate`.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* A call that fails returns one of these, negated. */
#define EPERM 1
#define ENOENT 2
#define EINTR 4
#define EIO 5
#define E2BIG 7
#define EBADF 9
#define EAGAIN 11
#define ENOMEM 12
#define EACCES 13
#define EFAULT 14
#define EBUSY 16
#define EEXIST 17
#define ENODEV 19
#define ENOTDIR 20
#define EISDIR 21
#define EINVAL 22
#define EMFILE 24
#define EFBIG 27
#define ENOSPC 28
#define ENOMSG 35
#define ENODATA 61
#define EPROTO 71
#define ENOSYS 88
#define ENOTEMPTY 90
#define ENAMETOOLONG 91
#define ECONNRESET 104
#define EPROTOTYPE 107
#define ECONNREFUSED 111
#define EADDRINUSE 112
#define ETIMEDOUT 116
#define EHOSTUNREACH 118
#define EALREADY 120
#define EMSGSIZE 122
#define ENOTCONN 128
#define ENOTSUP 134
#define EOVERFLOW 139
#define ECANCELED 140

/* Colours are RGB565. A converted image has TRANSPARENT where it is fully clear. */
#define COLOR_BLACK 0x0000
#define COLOR_WHITE 0xFFFF
#define COLOR_GRAY 0x7BEF
#define COLOR_RED 0xF800
#define COLOR_GREEN 0x07E0
#define COLOR_BLUE 0x001F
#define COLOR_YELLOW 0xFFE0
#define COLOR_CYAN 0x07FF
#define COLOR_MAGENTA 0xF81F
#define COLOR_ORANGE 0xFD20
#define COLOR_TRANSPARENT 0xF81F

/* Flags for gpio_configure. */
#define GPIO_INPUT 1
#define GPIO_OUTPUT 2
#define GPIO_OUTPUT_INIT_LOW 4
#define GPIO_OUTPUT_INIT_HIGH 8
#define GPIO_PULL_UP 16
#define GPIO_PULL_DOWN 32
#define GPIO_ACTIVE_LOW 64
#define GPIO_ACTIVE_HIGH 128

/* Bits of input_get_buttons. */
#define AKIRA_BTN_OK 2
#define AKIRA_BTN_UP 4
#define AKIRA_BTN_DOWN 8
#define AKIRA_BTN_LEFT 16
#define AKIRA_BTN_RIGHT 32
#define AKIRA_BTN_A 64
#define AKIRA_BTN_B 128
#define AKIRA_BTN_X 256
#define AKIRA_BTN_Y 512

/* Channels for sensor_read. */
#define SENSOR_CHAN_ACCEL_X 0
#define SENSOR_CHAN_ACCEL_Y 1
#define SENSOR_CHAN_ACCEL_Z 2
#define SENSOR_CHAN_GYRO_X 4
#define SENSOR_CHAN_GYRO_Y 5
#define SENSOR_CHAN_GYRO_Z 6
#define SENSOR_CHAN_MAGN_X 8
#define SENSOR_CHAN_MAGN_Y 9
#define SENSOR_CHAN_MAGN_Z 10
#define SENSOR_CHAN_AMBIENT_TEMP 13
#define SENSOR_CHAN_PRESS 14
#define SENSOR_CHAN_HUMIDITY 16
#define SENSOR_CHAN_ALTITUDE 23
#define SENSOR_CHAN_VOLTAGE 33
#define SENSOR_CHAN_CURRENT 35
#define SENSOR_CHAN_POWER 36

/* What sensor_read gives when nothing answers. */
#define AKIRA_SENSOR_ERROR (-2147483647 - 1)

/* Modes for storage_open. */
#define STORAGE_O_READ 0
#define STORAGE_O_WRITE 1
#define STORAGE_O_APPEND 2
#define STORAGE_O_RDWR 3

/* Types for net_open. */
#define NET_TYPE_TCP 0
#define NET_TYPE_UDP 1

/* Events from net_event_pop. */
#define NET_EVT_NONE 0
#define NET_EVT_CONNECTED 1
#define NET_EVT_DISCONNECTED 2
#define NET_EVT_DATA_READY 3
#define NET_EVT_ACCEPT 4
#define NET_EVT_ERROR 5

/* Events from ble_event_pop. */
#define BLE_EVT_NONE 0
#define BLE_EVT_CONNECTED 1
#define BLE_EVT_DISCONNECTED 2
#define BLE_EVT_CHAR_WRITTEN 3

/* Properties for ble_char_create. */
#define BLE_PROP_READ 2
#define BLE_PROP_WRITE_WO_RSP 4
#define BLE_PROP_WRITE 8
#define BLE_PROP_NOTIFY 16
#define BLE_PROP_INDICATE 32

/* States from app_get_status. */
#define APP_STATE_NEW 0
#define APP_STATE_INSTALLED 1
#define APP_STATE_RUNNING 2
#define APP_STATE_STOPPED 3
#define APP_STATE_ERROR 4
#define APP_STATE_FAILED 5

#ifdef __wasm__
#define AKIRA_IMPORT(name) __attribute__((import_module("env"), import_name(name)))
#else
#define AKIRA_IMPORT(name)
#endif

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Logs one line, taken literally.
 * -EAGAIN: the app is over its log rate.
 */
AKIRA_IMPORT("printf_native")
int32_t printf_native(const char *message);

/** Waits, letting other apps run. The unit is microseconds; 0 only yields. */
AKIRA_IMPORT("delay")
int32_t delay(uint32_t microseconds);

/**
 * Subscribes to a topic; twice is fine. `akira.lifecycle` carries a 32-byte name and an i32 state
 * on each start, stop and crash.
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic is empty.
 * -ENOMEM: there are 8 topics, or this one has 4 subscribers.
 */
AKIRA_IMPORT("msg_subscribe")
int32_t msg_subscribe(const char *topic);

/**
 * Leaves a topic, and drops its unread messages.
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic is empty.
 * -ENOENT: the app has not subscribed.
 */
AKIRA_IMPORT("msg_unsubscribe")
int32_t msg_unsubscribe(const char *topic);

/**
 * Sends to every subscriber, the sender included, and returns how many had room. A queue holds 2
 * messages (4 on the AkiraConsole).
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic is empty.
 * -EMSGSIZE: it is not 1 to 64 bytes (256 on the AkiraConsole).
 */
AKIRA_IMPORT("msg_publish")
int32_t msg_publish(const char *topic, const void *data, uint32_t len);

/**
 * Waits for a message and returns the bytes copied; what does not fit is lost. A negative timeout
 * waits for ever.
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic or the buffer is empty.
 * -ENOENT: the app has not subscribed.
 * -EAGAIN: nothing came.
 */
AKIRA_IMPORT("msg_recv")
int32_t msg_recv(const char *topic, void *buf, uint32_t buf_len, int32_t timeout_ms);

/**
 * As `msg_recv`, without waiting.
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic or the buffer is empty.
 * -ENOENT: the app has not subscribed.
 * -EAGAIN: nothing came.
 */
AKIRA_IMPORT("msg_try_recv")
int32_t msg_try_recv(const char *topic, void *buf, uint32_t buf_len);

/**
 * How many messages wait on a topic.
 * Needs ipc; without it the result is -1.
 * -EINVAL: the topic is empty.
 * -ENOENT: the app has not subscribed.
 */
AKIRA_IMPORT("msg_pending")
int32_t msg_pending(const char *topic);

/**
 * An app's state: 0 NEW, 1 INSTALLED, 2 RUNNING, 3 STOPPED, 4 ERROR, 5 FAILED. An unknown name is
 * 0.
 * Needs app.info or app.control; without it the result is -1.
 * -EINVAL: the name is empty.
 */
AKIRA_IMPORT("app_get_status")
int32_t app_get_status(const char *name);

/**
 * Writes a `name:STATE` line for each app that fits, up to 16, then a NUL. Returns the count of
 * apps.
 * Needs app.info or app.control; without it the result is -1.
 * -EINVAL: the buffer is too small.
 * -EFAULT: the buffer is outside memory.
 */
AKIRA_IMPORT("app_list")
int32_t app_list(void *buf, uint32_t buf_len);

/**
 * Writes the caller's name and a NUL, and returns the length copied.
 * Needs app.info or app.control; without it the result is -1.
 * -EINVAL: the buffer is too small.
 * -EFAULT: the buffer is outside memory.
 */
AKIRA_IMPORT("app_get_self_name")
int32_t app_get_self_name(void *buf, uint32_t buf_len);

/**
 * Starts an installed app. One that is running stays so.
 * Needs app.control; without it the result is -1.
 * -EINVAL: the name is empty.
 * -ENOENT: there is no such app.
 * -EBUSY: the board runs all it can.
 */
AKIRA_IMPORT("app_start")
int32_t app_start(const char *name);

/**
 * Stops another app, and releases all it held.
 * Needs app.control; without it the result is -1.
 * -EINVAL: the name is empty, or the caller's own.
 * -ENOENT: there is no such app.
 */
AKIRA_IMPORT("app_stop")
int32_t app_stop(const char *name);

/**
 * Starts another app in 200 ms, without checking its name. The last request wins, and the caller
 * must return by itself.
 * Needs app.switch or app.control; without it the result is -1.
 * -EINVAL: the name is empty, or the caller's own.
 */
AKIRA_IMPORT("app_switch")
int32_t app_switch(const char *name);

/**
 * Fills the screen. In this module a colour is RGB565, in the low 16 bits.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_clear")
int32_t display_clear(int32_t color);

/**
 * Shows what has been drawn. Without it, that shows once drawing has paused for 50 ms.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_flush")
int32_t display_flush(void);

/**
 * Writes the screen's width and height.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_get_size")
int32_t display_get_size(int32_t *w_out, int32_t *h_out);

/**
 * The screen's width in pixels.
 * Needs display.write; without it the result is 0.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("display_get_width")
int32_t display_get_width(void);

/**
 * The screen's height in pixels.
 * Needs display.write; without it the result is 0.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("display_get_height")
int32_t display_get_height(void);

/**
 * Draws ASCII text in 7×10 cells, 8 pixels apart, with no background and no wrapping. It follows
 * \n and \t.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_text")
int32_t display_text(int32_t x, int32_t y, const char *text, int32_t color);

/**
 * Draws ASCII text in 11×18 cells, 12 pixels apart, with no background and no wrapping. It follows
 * \n and \t.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_text_large")
int32_t display_text_large(int32_t x, int32_t y, const char *text, int32_t color);

/**
 * Draws ASCII text in 16×28 cells, 17 pixels apart, with no background and no wrapping. It follows
 * \n and \t.
 * Needs display.write; without it the result is -1.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("display_text_huge")
int32_t display_text_huge(int32_t x, int32_t y, const char *text, int32_t color);

/**
 * Draws a signed decimal number in the small font.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_number")
int32_t display_number(int32_t x, int32_t y, int32_t value, int32_t color);

/**
 * Draws w × h RGB565 pixels, given row by row.
 * Needs display.write; without it the result is -1.
 * -EINVAL: data_size is under w × h × 2.
 */
AKIRA_IMPORT("display_bitmap")
int32_t display_bitmap(int32_t x, int32_t y, int32_t w, int32_t h, const void *data, uint32_t data_size);

/**
 * As display_bitmap, but skips the pixels that equal key.
 * Needs display.write; without it the result is -1.
 * -EINVAL: data_size is under w × h × 2.
 */
AKIRA_IMPORT("display_bitmap_transparent")
int32_t display_bitmap_transparent(int32_t x, int32_t y, int32_t w, int32_t h, const void *data, uint32_t data_size, int32_t key);

/**
 * Sends RGB565 pixels straight to the panel, as one frame. The next flush paints over them.
 * Needs display.write; without it the result is -1.
 * -EINVAL: w or h is not positive, or data_size is under w × h × 2.
 */
AKIRA_IMPORT("display_raw_write")
int32_t display_raw_write(int32_t x, int32_t y, int32_t w, int32_t h, const void *data, uint32_t data_size);

/**
 * As display_raw_write. The simulated panel has the pixels by the time the call returns.
 * Needs display.write; without it the result is -1.
 * -EINVAL: w or h is not positive, or data_size is under w × h × 2.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("display_raw_write_async")
int32_t display_raw_write_async(int32_t x, int32_t y, int32_t w, int32_t h, const void *data, uint32_t data_size);

/**
 * Waits for display_raw_write_async to finish, which on the simulated panel it always has.
 * Needs display.write; without it the result is -1.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("display_raw_wait")
int32_t display_raw_wait(void);

/**
 * Sets one pixel. The origin is at the top left, and all drawing is clipped.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_pixel")
int32_t display_pixel(int32_t x, int32_t y, int32_t color);

/**
 * Fills a rectangle.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_rect")
int32_t display_rect(int32_t x, int32_t y, int32_t w, int32_t h, int32_t color);

/**
 * Outlines a rectangle.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_rect_outline")
int32_t display_rect_outline(int32_t x, int32_t y, int32_t w, int32_t h, int32_t color);

/**
 * Outlines a rectangle with round corners. The radius is at most half the shorter side.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_rounded_rect")
int32_t display_rounded_rect(int32_t x, int32_t y, int32_t w, int32_t h, int32_t radius, int32_t color);

/**
 * Fills a rectangle with round corners. The radius is at most half the shorter side.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_rounded_rect_fill")
int32_t display_rounded_rect_fill(int32_t x, int32_t y, int32_t w, int32_t h, int32_t radius, int32_t color);

/**
 * Draws len pixels to the right.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_hline")
int32_t display_hline(int32_t x, int32_t y, int32_t len, int32_t color);

/**
 * Draws len pixels downwards.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_vline")
int32_t display_vline(int32_t x, int32_t y, int32_t len, int32_t color);

/**
 * Draws a line, both ends included.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_line")
int32_t display_line(int32_t x0, int32_t y0, int32_t x1, int32_t y1, int32_t color);

/**
 * Outlines a circle.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_circle")
int32_t display_circle(int32_t cx, int32_t cy, int32_t r, int32_t color);

/**
 * Fills a circle.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_circle_fill")
int32_t display_circle_fill(int32_t cx, int32_t cy, int32_t r, int32_t color);

/**
 * Outlines a triangle.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_triangle")
int32_t display_triangle(int32_t x0, int32_t y0, int32_t x1, int32_t y1, int32_t x2, int32_t y2, int32_t color);

/**
 * Fills a triangle.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_triangle_fill")
int32_t display_triangle_fill(int32_t x0, int32_t y0, int32_t x1, int32_t y1, int32_t x2, int32_t y2, int32_t color);

/**
 * Draws a box in bg, fills value / max_val of it in fg, and outlines it in fg.
 * Needs display.write; without it the result is -1.
 */
AKIRA_IMPORT("display_progress_bar")
int32_t display_progress_bar(int32_t x, int32_t y, int32_t w, int32_t h, int32_t value, int32_t max_val, int32_t fg, int32_t bg);

/**
 * The held buttons. Bits 1 to 9 are Home, Up, Down, Left, Right, A, B, X and Y.
 * Needs input.read; without it the result is -1.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("input_get_buttons")
int32_t input_get_buttons(void);

/**
 * Takes the oldest of the last 16 presses and releases, writes its button's bit number and 1 or 0
 * as two u32, and returns 1. Returns 0 if there is none.
 * Needs input.read; without it the result is -1.
 * -EINVAL: event_len is under 8.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("input_poll_event")
int32_t input_poll_event(void *event, uint32_t event_len);

/**
 * The dial's position, from 0 to 255.
 * Needs input.read; without it the result is -1.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("input_get_dial")
int32_t input_get_dial(void);

/**
 * Sets a pin up. Flags: input 1, output 2, start low 4, start high 8, pull-up 16, pull-down 32,
 * active-low 64, active-high 128.
 * Needs gpio.read, or gpio.write for some values of flags; without it the result is -1.
 * -EINVAL: the pin is not 0 to 48.
 */
AKIRA_IMPORT("gpio_configure")
int32_t gpio_configure(uint32_t pin, uint32_t flags);

/**
 * A pin's logical value, so active-low inverts it. A held button reads 1 with either polarity.
 * Needs gpio.read; without it the result is -1.
 * -EINVAL: the pin is not 0 to 48.
 */
AKIRA_IMPORT("gpio_read")
int32_t gpio_read(uint32_t pin);

/**
 * Sets an output's logical value. Anything but 0 is 1.
 * Needs gpio.write; without it the result is -1.
 * -EINVAL: the pin is not 0 to 48.
 */
AKIRA_IMPORT("gpio_write")
int32_t gpio_write(uint32_t pin, uint32_t value);

/**
 * A reading × 1000, or INT32_MIN if no sensor answers. Channels: 0-2 acceleration (m/s²), 4-6
 * rotation (rad/s), 8-10 magnetic field (gauss), 13 °C, 14 kPa, 16 humidity (%), 23 altitude (m),
 * 33 V, 35 A, 36 W.
 * Needs sensor.read; without it the result is -1.
 */
AKIRA_IMPORT("sensor_read")
int32_t sensor_read(int32_t channel);

/**
 * Makes a stopwatch that reads 0, and returns its handle.
 * Needs timer; without it the result is -1.
 * -ENOMEM: all 8, which apps share, are taken.
 */
AKIRA_IMPORT("timer_create")
int32_t timer_create(void);

/**
 * Starts a stopwatch from 0.
 * Needs timer; without it the result is -1.
 * -EINVAL: there is no such timer.
 * -EPERM: it is another app's.
 */
AKIRA_IMPORT("timer_start")
int32_t timer_start(int32_t handle);

/**
 * Freezes a stopwatch.
 * Needs timer; without it the result is -1.
 * -EINVAL: there is no such timer.
 * -EPERM: it is another app's.
 */
AKIRA_IMPORT("timer_stop")
int32_t timer_stop(int32_t handle);

/**
 * A stopwatch's milliseconds, cut to 31 bits.
 * Needs timer; without it the result is -1.
 * -EINVAL: there is no such timer.
 * -EPERM: it is another app's.
 */
AKIRA_IMPORT("timer_elapsed")
int32_t timer_elapsed(int32_t handle);

/**
 * Gives a stopwatch back.
 * Needs timer; without it the result is -1.
 * -EINVAL: there is no such timer.
 * -EPERM: it is another app's.
 */
AKIRA_IMPORT("timer_free")
int32_t timer_free(int32_t handle);

/**
 * Seconds since 1970, or 0 until the clock has been set.
 * Needs rtc.read; without it the result is -1.
 */
AKIRA_IMPORT("rtc_get_unix_time")
int32_t rtc_get_unix_time(void);

/**
 * Milliseconds since boot, cut to 31 bits.
 * Needs rtc.read; without it the result is -1.
 */
AKIRA_IMPORT("rtc_get_uptime_ms")
int32_t rtc_get_uptime_ms(void);

/**
 * Sets the clock, in seconds since 1970, until the next boot.
 * Needs rtc.write; without it the result is -1.
 */
AKIRA_IMPORT("rtc_set_unix_time")
int32_t rtc_set_unix_time(int32_t unix_time);

/**
 * Sets the device's one alarm to an uptime in milliseconds.
 * Needs rtc.write; without it the result is -1.
 * -EINVAL: the deadline is not positive.
 */
AKIRA_IMPORT("rtc_set_alarm")
int32_t rtc_set_alarm(int32_t deadline_ms);

/**
 * 1 the first time it is asked after the alarm's deadline, and otherwise 0.
 * Needs rtc.read; without it the result is -1.
 */
AKIRA_IMPORT("rtc_alarm_fired")
int32_t rtc_alarm_fired(void);

/**
 * Allocates from the app's quota. Returns an address aligned to 8, or 0 if the size is 0, over 16
 * MiB or more than is left.
 * Needs memory; without it the result is 0.
 */
AKIRA_IMPORT("mem_alloc")
void *mem_alloc(uint32_t size);

/**
 * Frees a block from mem_alloc. Any other address is ignored, with a warning.
 * Needs memory.
 */
AKIRA_IMPORT("mem_free")
void mem_free(void *ptr);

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
AKIRA_IMPORT("storage_open")
int32_t storage_open(const char *path, int32_t flags);

/**
 * Reads up to len bytes and returns the count, which is 0 at the end.
 * Needs storage.read; without it the result is -1.
 * -EINVAL: len is 0.
 * -EBADF: the app has no such descriptor.
 * -EACCES: the file is not open for this.
 */
AKIRA_IMPORT("storage_read")
int32_t storage_read(int32_t fd, void *buf, uint32_t len);

/**
 * Writes all len bytes or none, and returns the count.
 * Needs storage.write; without it the result is -1.
 * -EINVAL: len is 0.
 * -EBADF: the app has no such descriptor.
 * -EACCES: the file is not open for this.
 * -ENOSPC: storage is full.
 * -EFBIG: the file would pass 64 MiB.
 */
AKIRA_IMPORT("storage_write")
int32_t storage_write(int32_t fd, const void *buf, uint32_t len);

/**
 * Closes a descriptor. It needs storage.read, so an app that may only write cannot close.
 * Needs storage.read.
 */
AKIRA_IMPORT("storage_close")
void storage_close(int32_t fd);

/**
 * Removes a file or an empty folder.
 * Needs storage.write; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENOENT: there is no such file or folder.
 * -EINVAL: the path is empty.
 * -ENOTEMPTY: the folder is not empty.
 */
AKIRA_IMPORT("storage_delete")
int32_t storage_delete(const char *path);

/**
 * Writes a line for each entry that fits, with / after a folder and no dot files, then a NUL.
 * Returns the bytes written, the NUL included.
 * Needs storage.read; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENOENT: there is no such file or folder.
 * -EINVAL: len is 0.
 */
AKIRA_IMPORT("storage_list")
int32_t storage_list(const char *path, char *buf, uint32_t len);

/**
 * Opens a file in the app's folder, the one that storage_open uses, and returns a descriptor.
 * Flags: read 0, write 1, append 2, read-write 4, create 8, truncate 16.
 * Needs fs.read, or fs.write for some values of flags; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
 * -ENOENT: there is no such file or folder.
 * -EMFILE: all 8 descriptors, which apps share, are taken.
 */
AKIRA_IMPORT("fs_open")
int32_t fs_open(const char *path, int32_t flags);

/**
 * Closes a descriptor.
 * Needs fs.read; without it the result is -1.
 * -EBADF: the app has no such descriptor.
 */
AKIRA_IMPORT("fs_close")
int32_t fs_close(int32_t fd);

/**
 * Reads up to len bytes and returns the count, which is 0 at the end.
 * Needs fs.read; without it the result is -1.
 * -EINVAL: len is 0.
 * -EBADF: the app has no such descriptor.
 * -EACCES: the file is not open for this.
 */
AKIRA_IMPORT("fs_read")
int32_t fs_read(int32_t fd, void *buf, uint32_t len);

/**
 * Writes all len bytes or none, and returns the count.
 * Needs fs.write; without it the result is -1.
 * -EINVAL: len is 0.
 * -EBADF: the app has no such descriptor.
 * -EACCES: the file is not open for this.
 * -ENOSPC: storage is full.
 * -EFBIG: the file would pass 64 MiB.
 */
AKIRA_IMPORT("fs_write")
int32_t fs_write(int32_t fd, const void *buf, uint32_t len);

/**
 * Moves to an offset from the start (whence 0), the position (1) or the end (2). Returns 0, not
 * the position.
 * Needs fs.read; without it the result is -1.
 * -EBADF: the app has no such descriptor.
 * -EINVAL: whence is unknown, or the position out of range.
 */
AKIRA_IMPORT("fs_seek")
int32_t fs_seek(int32_t fd, int32_t offset, int32_t whence);

/**
 * The position in a file.
 * Needs fs.read; without it the result is -1.
 * -EBADF: the app has no such descriptor.
 */
AKIRA_IMPORT("fs_tell")
int32_t fs_tell(int32_t fd);

/**
 * Writes 16 bytes: a u32 size, a u8 that is 1 for a folder, and zeros.
 * Needs fs.read; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
 * -ENOENT: there is no such file or folder.
 */
AKIRA_IMPORT("fs_stat")
int32_t fs_stat(const char *path, void *out);

/**
 * Removes a file or an empty folder.
 * Needs fs.write; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
 * -ENOENT: there is no such file or folder.
 * -ENOTEMPTY: the folder is not empty.
 */
AKIRA_IMPORT("fs_unlink")
int32_t fs_unlink(const char *path);

/**
 * Makes a folder inside one that exists.
 * Needs fs.write; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
 * -ENOENT: there is no such file or folder.
 * -EEXIST: the name is taken.
 */
AKIRA_IMPORT("fs_mkdir")
int32_t fs_mkdir(const char *path);

/**
 * Writes a line for each entry that fits, then a NUL. Returns the number of lines.
 * Needs fs.read; without it the result is -1.
 * -EACCES: the path holds two dots.
 * -ENAMETOOLONG: the path, with /akira/apps/<app>/ before it, is over 255 bytes.
 * -ENOENT: there is no such file or folder.
 * -EINVAL: out_len is 0.
 */
AKIRA_IMPORT("fs_readdir")
int32_t fs_readdir(const char *path, char *out_buf, uint32_t out_len);

/**
 * Writes as much of a setting as fits, and zeros to the end of the buffer. For a missing key it
 * writes an empty string and returns -1.
 * Needs settings.*; without it the result is -1.
 * -EINVAL: the key is empty or over 31 bytes, or buf_len is 0.
 * -EACCES: the key starts with system/.
 */
AKIRA_IMPORT("settings_get")
int32_t settings_get(const char *key, char *buf, uint32_t buf_len);

/**
 * Stores a string under a key, in a store that all apps share.
 * Needs settings.*; without it the result is -1.
 * -EINVAL: the key is empty.
 * -EACCES: the key starts with system/.
 * -E2BIG: the key is over 31 bytes, or the value over 63.
 * -ENOSPC: the store has 256 keys.
 */
AKIRA_IMPORT("settings_set")
int32_t settings_set(const char *key, const char *value);

/**
 * Removes a setting. Returns -1 if there is none.
 * Needs settings.*; without it the result is -1.
 * -EINVAL: the key is empty.
 * -EACCES: the key starts with system/.
 */
AKIRA_IMPORT("settings_delete")
int32_t settings_delete(const char *key);

/**
 * Opens an IPv4 stream and returns its handle. Types: 0 TCP, 1 UDP, and after firmware 1.5.8, 2
 * TLS. The app's dead streams are closed first.
 * Needs network.use; without it the result is -1.
 * -EINVAL: there is no such type.
 * -ENOSPC: all 4, which apps share, are taken.
 */
AKIRA_IMPORT("net_open")
int32_t net_open(int32_t type);

/**
 * Starts to connect, and reports by event. A host beyond loopback that `--allow-net` does not name
 * reports EACCES.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 * -EACCES: the manifest's `network_policy` forbids it.
 * -EALREADY: it is connected, or connecting.
 */
AKIRA_IMPORT("net_connect")
int32_t net_connect(int32_t handle, const char *host, int32_t port);

/**
 * Takes a port on loopback, where a device would on every interface. Port 0 is any free one.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 * -EACCES: the manifest's `network_policy` forbids it.
 * -EADDRINUSE: the port is taken.
 */
AKIRA_IMPORT("net_bind")
int32_t net_bind(int32_t handle, int32_t port);

/**
 * Accepts connections while there are free handles, and reports each by event.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 * -EACCES: the manifest's `network_policy` forbids it.
 * -EPROTOTYPE: it is not TCP.
 */
AKIRA_IMPORT("net_listen")
int32_t net_listen(int32_t handle, int32_t backlog);

/**
 * Closes a stream. What is still in its TX ring is not sent.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 */
AKIRA_IMPORT("net_close")
int32_t net_close(int32_t handle);

/**
 * Empties a ring and makes it the one that is sent from every 10 ms. It has a 16-byte header, and
 * each message a u16 length.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 */
AKIRA_IMPORT("net_tx_bind")
int32_t net_tx_bind(int32_t handle, void *ring, int32_t total_size);

/**
 * Empties a ring and makes it the one that each read of up to 1500 bytes is put in, or dropped
 * from for lack of room. It has a 16-byte header, and each message a u16 length.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOENT: the app has no such stream.
 */
AKIRA_IMPORT("net_rx_bind")
int32_t net_rx_bind(int32_t handle, void *ring, int32_t total_size);

/**
 * Sends what the TX ring holds now, and returns the bytes sent.
 * Needs network.use; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENOTCONN: it is not connected.
 */
AKIRA_IMPORT("net_tx_flush")
int32_t net_tx_flush(int32_t handle);

/**
 * Returns the next event's type, or 0, and writes u8 type, u8 handle and u16 extra. Types: 1
 * connected, 2 disconnected, 3 data, 4 accepted (extra is the new handle), 5 error (extra is the
 * errno). The queue holds 8. Called in a busy loop, it waits up to 10 ms.
 * Needs network.use; without it the result is -1.
 * -EINVAL: the buffer is too small.
 */
AKIRA_IMPORT("net_event_pop")
int32_t net_event_pop(void *buf, uint32_t len);

/**
 * Writes the address at which the app's listeners can be reached: 127.0.0.1.
 * Needs network.use; without it the result is -1.
 * -EINVAL: the buffer is too small.
 */
AKIRA_IMPORT("net_get_ip")
int32_t net_get_ip(void *buf, uint32_t len);

/**
 * Opens port 0 or 1 as 8N1. Returns the handle, which is the port's number.
 * Needs uart; without it the result is -1.
 * -EINVAL: no such port, or a baud rate under 1.
 * -EBUSY: the port is open.
 */
AKIRA_IMPORT("uart_open")
int32_t uart_open(int32_t port_id, int32_t baud_rate);

/**
 * Sends bytes, and returns how many.
 * Needs uart; without it the result is -1.
 * -EINVAL: no such port, or no bytes.
 * -EMSGSIZE: over 1 MiB.
 * -EBADF: the port is not open.
 * -EPERM: another app opened it.
 */
AKIRA_IMPORT("uart_write")
int32_t uart_write(int32_t handle, const void *buf, uint32_t len);

/**
 * Takes what has arrived, without waiting, and returns the count. The buffer holds 256 bytes.
 * Needs uart; without it the result is -1.
 * -EINVAL: no such port, or no room.
 * -EBADF: the port is not open.
 * -EPERM: another app opened it.
 */
AKIRA_IMPORT("uart_read")
int32_t uart_read(int32_t handle, void *buf, uint32_t max_len);

/**
 * Closes the port, and discards what was not read.
 * Needs uart; without it the result is -1.
 * -EINVAL: no such port.
 * -EBADF: the port is not open.
 * -EPERM: another app opened it.
 */
AKIRA_IMPORT("uart_close")
int32_t uart_close(int32_t handle);

/**
 * Writes to a chip on bus 0 or 1, starting at a register. Returns 0.
 * Needs i2c; without it the result is -1.
 * -EINVAL: an address over 0x7F, a register over 0xFF, or a length outside 1 to 256.
 * -ENODEV: no such bus.
 * -EIO: no chip answers at that address.
 */
AKIRA_IMPORT("i2c_write_reg")
int32_t i2c_write_reg(int32_t bus_id, int32_t dev_addr, int32_t reg_addr, const void *buf, uint32_t len);

/**
 * Reads from a chip on bus 0 or 1, starting at a register. Returns the length.
 * Needs i2c; without it the result is -1.
 * -EINVAL: an address over 0x7F, a register over 0xFF, or a length outside 1 to 256.
 * -ENODEV: no such bus.
 * -EIO: no chip answers at that address.
 */
AKIRA_IMPORT("i2c_read_reg")
int32_t i2c_read_reg(int32_t bus_id, int32_t dev_addr, int32_t reg_addr, void *buf, uint32_t len);

/**
 * Drives channel 0 to 3 until it is disabled or the app ends.
 * Needs pwm; without it the result is -1.
 * -EINVAL: a frequency outside 1 Hz to 10 MHz, or a duty outside 0 to 100.
 * -ENODEV: no such channel.
 * -EBUSY: another app drives the channel.
 */
AKIRA_IMPORT("pwm_set")
int32_t pwm_set(int32_t channel, int32_t freq_hz, int32_t duty_pct);

/**
 * Holds the channel low, and frees it for other apps.
 * Needs pwm; without it the result is -1.
 * -ENODEV: no such channel.
 * -EPERM: another app drives the channel.
 */
AKIRA_IMPORT("pwm_disable")
int32_t pwm_disable(int32_t channel);

/**
 * One sample, from 0 to 4095.
 * Needs adc; without it the result is -1.
 * -EINVAL: a channel outside 0 to 3.
 */
AKIRA_IMPORT("adc_read")
int32_t adc_read(int32_t channel);

/**
 * One sample in millivolts, against a 3300 mV reference.
 * Needs adc; without it the result is -1.
 * -EINVAL: a channel outside 0 to 3.
 */
AKIRA_IMPORT("adc_read_mv")
int32_t adc_read_mv(int32_t channel);

/**
 * Sends one packet, and returns 0 when its time on air is over. A length of 0 gives -1.
 * Needs rf.transceive; without it the result is -1.
 * -ENODEV: no chip has been chosen.
 * -EINVAL: over 255 bytes.
 * -EIO: the link has been taken down.
 */
AKIRA_IMPORT("rf_send")
int32_t rf_send(void *payload, uint32_t len);

/**
 * Waits up to 60 s for a packet. Returns the bytes copied, or 0 if none came.
 * Needs rf.transceive; without it the result is -1.
 * -ENODEV: no chip has been chosen.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_receive")
int32_t rf_receive(void *buf, uint32_t max_len, uint32_t timeout_ms);

/**
 * Takes the oldest of the 16 newest packets, waiting up to 60 s. Returns the bytes copied.
 * Needs rf.transceive; without it the result is -1.
 * -ENOMSG: there is none, and the timeout is 0.
 * -EAGAIN: none came in time.
 * -EFAULT: the buffer is outside memory.
 * -ENOSYS: no chip has been chosen.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_recv_pop")
int32_t rf_recv_pop(void *buf, uint32_t max_len, uint32_t timeout_ms);

/**
 * The signal strength at this frequency in dBm, which overlaps the errors. Quiet is -110.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 */
AKIRA_IMPORT("rf_get_rssi")
int32_t rf_get_rssi(void);

/**
 * Waits up to 2 s for a burst of one-bit samples. Returns the bytes copied, or 0.
 * Needs rf.transceive; without it the result is -1.
 * -EINVAL: a length outside 1 to 8192, or a rate outside 1 to 500 kHz.
 * -EFAULT: the buffer is outside memory.
 * -ENOSYS: no chip has been chosen.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_raw_capture")
int32_t rf_raw_capture(void *buf, uint32_t max_bytes, uint32_t sample_rate_hz, int32_t timeout_ms);

/**
 * Sends one-bit samples, high bit first, 10 ms apart and as many times as fit in 2 s.
 * Needs rf.transceive; without it the result is -1.
 * -EINVAL: a length outside 1 to 8192, or a rate outside 1 to 500 kHz.
 * -EFAULT: the buffer is outside memory.
 * -ENOSYS: no chip has been chosen.
 * -E2BIG: one pass takes over 2 s.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_raw_replay")
int32_t rf_raw_replay(const void *buf, uint32_t len, uint32_t sample_rate_hz, int32_t repeat);

/**
 * Chooses the chip: 0 none, 1 nRF24, 2 CC1101, 3 LR1121, 4 CC1121, 5 LR2021, 6 ESP32-S3.
 * Needs rf.transceive; without it the result is -1.
 * -EINVAL: no such chip.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_select")
int32_t rf_select(int32_t chip);

/**
 * Sets the transmit power in dBm, from the low byte.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 */
AKIRA_IMPORT("rf_set_power")
int32_t rf_set_power(int32_t dbm);

/**
 * Sets the modulation: 1 FSK, 2 GFSK, 3 OOK, 4 MSK, 5 LoRa, 8 BLE.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: no such modulation.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_set_modulation")
int32_t rf_set_modulation(int32_t modulation);

/**
 * Tunes to a frequency in Hz.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 1 to 4294967295.
 */
AKIRA_IMPORT("rf_set_frequency")
int32_t rf_set_frequency(uint32_t freq_hz);

/**
 * Sets LoRa's spreading factor.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 6 to 12.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_set_spreading_factor")
int32_t rf_set_spreading_factor(uint32_t sf);

/**
 * Sets the bandwidth in Hz.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 1000 to 20000000.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_set_bandwidth")
int32_t rf_set_bandwidth(uint32_t bw_hz);

/**
 * Sets LoRa's coding rate by its denominator: 5 is 4/5.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 5 to 8.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_set_coding_rate")
int32_t rf_set_coding_rate(uint32_t cr);

/**
 * Sets the bits a second of every modulation but LoRa.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 1 to 2000000.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_set_bitrate")
int32_t rf_set_bitrate(uint32_t bps);

/**
 * Sets LoRa's sync word. Only radios with the same one hear each other.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * -EINVAL: a value outside 0 to 255.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_set_sync_word")
int32_t rf_set_sync_word(uint32_t sync);

/**
 * Takes the radio for the mesh, as node 0 to 255 with role 0 to 2. Call mesh_start next.
 * Needs mesh; without it the result is -1.
 * -EINVAL: a bad id or role.
 * -EALREADY: there is a session.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("mesh_init")
int32_t mesh_init(int32_t node_id, const char *name, int32_t role, uint32_t beacon_interval_ms);

/**
 * Joins the network. Nodes in reach are discovered at once.
 * Needs mesh; without it the result is -1.
 * -ENODEV: mesh_init has not been called.
 * -EPERM: another app called it.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("mesh_start")
int32_t mesh_start(void);

/**
 * Leaves the network and ends the session.
 * Needs mesh; without it the result is -1.
 * -ENODEV: mesh_init has not been called.
 * -EPERM: another app called it.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("mesh_stop")
int32_t mesh_stop(void);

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
AKIRA_IMPORT("mesh_send")
int32_t mesh_send(const void *dest_id, const void *data, uint32_t len);

/**
 * Sends to every node within so many hops, up to 8, with no second try. 0 means 8.
 * Needs mesh; without it the result is -1.
 * -ENODEV: the mesh has not been started.
 * -EPERM: another app started it.
 * -EINVAL: there are no bytes.
 * -EMSGSIZE: over 200 bytes.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("mesh_broadcast")
int32_t mesh_broadcast(const void *data, uint32_t len, int32_t max_hops);

/**
 * Takes the oldest of the 8 newest messages, waiting up to 60 s. Returns the bytes copied.
 * Needs mesh; without it the result is -1.
 * -ENODEV: mesh_init has not been called.
 * -EPERM: another app called it.
 * -EAGAIN: none came.
 * -EINVAL: there is no room.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("mesh_recv_pop")
int32_t mesh_recv_pop(void *src_id_out, void *buf, uint32_t max_len, uint32_t timeout_ms);

/**
 * Returns how many nodes it wrote, 52 bytes each: id[8], name[32], i32 role, u8 hops, i8 RSSI, u8
 * LQI, 1 of padding, u32 uptime in ms.
 * Needs mesh; without it the result is -1.
 * -ENODEV: mesh_init has not been called.
 * -EINVAL: there is no room.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("mesh_get_nodes")
int32_t mesh_get_nodes(void *buf, uint32_t max_nodes);

/**
 * Writes six u32: nodes discovered, sent, received, forwarded, routes, apps distributed.
 * Needs mesh; without it the result is -1.
 * -ENODEV: mesh_init has not been called.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("mesh_get_stats")
int32_t mesh_get_stats(void *buf);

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
AKIRA_IMPORT("mesh_distribute_app")
int32_t mesh_distribute_app(const void *dest_id, const char *app_name, const void *data, uint32_t len);

/**
 * Scans for 1.68 s, writes the strongest signal on each channel (-128: none), and returns 14.
 * Needs rf.transceive; without it the result is -1.
 * -EINVAL: the buffer is under 14 bytes.
 * -EFAULT: it is outside memory.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("wifi_scan_rssi")
int32_t wifi_scan_rssi(void *buf, uint32_t buf_len);

/**
 * Scans for 1.68 s and returns how many records it wrote, up to 64 of 48 bytes: SSID[33],
 * BSSID[6], u8 channel, i8 RSSI, u8 security, 2 of padding, u32 uptime in ms.
 * Needs rf.transceive; without it the result is -1.
 * -EINVAL: the buffer is under 48 bytes.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("wifi_scan_aps")
int32_t wifi_scan_aps(void *buf, uint32_t buf_len);

/**
 * Listens, and returns how many of a network's clients it wrote: MAC[6] and i8 RSSI each.
 * Needs wifi.inject; without it the result is -1.
 * -EINVAL: a channel outside 1 to 14, or a buffer under 7 bytes.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("wifi_scan_clients")
int32_t wifi_scan_clients(const void *bssid, void *buf, uint32_t buf_len, int32_t channel, int32_t timeout_ms);

/**
 * Starts the Bluetooth stack, which HID may be using too.
 * Needs ble; without it the result is -1.
 */
AKIRA_IMPORT("ble_init")
int32_t ble_init(void);

/**
 * Stops advertising, drops the central and forgets every service.
 * Needs ble; without it the result is -1.
 */
AKIRA_IMPORT("ble_deinit")
int32_t ble_deinit(void);

/**
 * Sets the name to advertise.
 * Needs ble; without it the result is -1.
 * -ENOMEM: it is over 248 bytes.
 */
AKIRA_IMPORT("ble_set_local_name")
int32_t ble_set_local_name(const char *name);

/**
 * Declares a service by its 36-character UUID, and returns its handle.
 * Needs ble; without it the result is -1.
 * -EINVAL: a malformed UUID.
 * -ENOSPC: there are 4 already.
 */
AKIRA_IMPORT("ble_service_create")
int32_t ble_service_create(const char *uuid128_str);

/**
 * Declares a characteristic, and returns its handle. Properties: read 2, write without response 4,
 * write 8, notify 16, indicate 32.
 * Needs ble; without it the result is -1.
 * -EINVAL: a malformed UUID, or a length outside 1 to 64.
 * -ENOSPC: there are 8.
 */
AKIRA_IMPORT("ble_char_create")
int32_t ble_char_create(const char *uuid128_str, int32_t props, int32_t max_len);

/**
 * Puts a characteristic in a service.
 * Needs ble; without it the result is -1.
 * -EINVAL: a handle is out of range.
 * -ENOENT: a handle was never created.
 * -EBUSY: the service has been added.
 * -ENOSPC: it has 8.
 */
AKIRA_IMPORT("ble_service_add_char")
int32_t ble_service_add_char(int32_t svc_h, int32_t char_h);

/**
 * Makes a service visible to a central.
 * Needs ble; without it the result is -1.
 * -EINVAL: a handle is out of range.
 * -ENOENT: a handle was never created.
 */
AKIRA_IMPORT("ble_add_service")
int32_t ble_add_service(int32_t svc_h);

/**
 * Chooses the service whose UUID is advertised. The handle is not checked.
 * Needs ble; without it the result is -1.
 */
AKIRA_IMPORT("ble_set_advertised_service")
int32_t ble_set_advertised_service(int32_t svc_h);

/**
 * Advertises until a central connects. Call it again after a disconnection.
 * Needs ble; without it the result is -1.
 * -EINVAL: ble_init has not been called.
 * -EBUSY: a central is connected.
 */
AKIRA_IMPORT("ble_advertise")
int32_t ble_advertise(void);

/**
 * Stops advertising.
 * Needs ble; without it the result is -1.
 */
AKIRA_IMPORT("ble_stop_advertise")
int32_t ble_stop_advertise(void);

/**
 * 1 while a central is connected, else 0.
 * Needs ble; without it the result is -1.
 */
AKIRA_IMPORT("ble_is_connected")
int32_t ble_is_connected(void);

/**
 * Sets a characteristic's value, and notifies a central that has subscribed. Returns 0.
 * Needs ble; without it the result is -1.
 * -EINVAL: a handle is out of range.
 * -ENOENT: a handle was never created.
 * -EMSGSIZE: the value is over its max_len.
 */
AKIRA_IMPORT("ble_char_write")
int32_t ble_char_write(int32_t char_h, const void *data, uint32_t len);

/**
 * Copies a characteristic's value, and returns the count.
 * Needs ble; without it the result is -1.
 * -EINVAL: a handle is out of range.
 * -ENOENT: a handle was never created.
 */
AKIRA_IMPORT("ble_char_read")
int32_t ble_char_read(int32_t char_h, void *buf, uint32_t len);

/**
 * Returns 0 for none, 1 connected, 2 disconnected or 3 written, and writes u8 type, u8
 * characteristic, u16 length and what data fits. The queue holds 16.
 * Needs ble; without it the result is -1.
 * -EINVAL: the buffer is under 4 bytes.
 */
AKIRA_IMPORT("ble_event_pop")
int32_t ble_event_pop(void *buf, uint32_t len);

/**
 * Starts listening for advertisers. Active and passive scans find the same.
 * Needs ble.scan; without it the result is -1.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("ble_scan_start")
int32_t ble_scan_start(int32_t active);

/**
 * Stops listening.
 * Needs ble.scan; without it the result is -1.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("ble_scan_stop")
int32_t ble_scan_stop(void);

/**
 * Returns 0, or 1 and writes address[6] (low byte first), i8 RSSI, name[20], u8 length and
 * data[31]. Each advertiser is reported every 100 ms.
 * Needs ble.scan; without it the result is -1.
 * -EINVAL: the buffer is under 59 bytes.
 * -EFAULT: it is outside memory.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("ble_scan_pop")
int32_t ble_scan_pop(void *buf, uint32_t len);

/**
 * Sets the transport and the device types, and enables HID.
 * Needs hid; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENODEV: the transport is 0.
 * -EBUSY: HID is enabled already.
 */
AKIRA_IMPORT("hid_init")
int32_t hid_init(int32_t transport, int32_t types);

/**
 * Chooses 1 BLE, 2 USB or 3 simulated. Here all three lead to the simulated computer.
 * Needs hid; without it the result is -1.
 * -EINVAL: an argument is out of range.
 * -ENODEV: the transport is 0.
 */
AKIRA_IMPORT("hid_set_transport")
int32_t hid_set_transport(int32_t transport);

/**
 * Says what the board is: any of keyboard 1, gamepad 2 and mouse 4.
 * Needs hid; without it the result is -1.
 * -EINVAL: no type is given.
 * -EBUSY: HID is enabled already.
 */
AKIRA_IMPORT("hid_set_device_types")
int32_t hid_set_device_types(int32_t types);

/**
 * Enables HID, over USB unless a transport was chosen.
 * Needs hid; without it the result is -1.
 */
AKIRA_IMPORT("hid_enable")
int32_t hid_enable(void);

/**
 * Disables HID. The computer lets go of all that was held.
 * Needs hid; without it the result is -1.
 */
AKIRA_IMPORT("hid_disable")
int32_t hid_disable(void);

/**
 * 1 while HID is enabled and a computer is connected, else 0.
 * Needs hid; without it the result is -1.
 */
AKIRA_IMPORT("hid_is_connected")
int32_t hid_is_connected(void);

/**
 * Sends a report of 1 to 64 bytes as it is.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 * -EFAULT: the buffer is outside memory.
 */
AKIRA_IMPORT("hid_send_raw_report")
int32_t hid_send_raw_report(int32_t report_id, const void *data, uint32_t len);

/**
 * Sends a FIDO packet of 1 to 64 bytes.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("hid_fido_send")
int32_t hid_fido_send(const void *buf, uint32_t len);

/**
 * Takes the oldest raw report that the computer sent, and returns the bytes copied.
 * Needs hid; without it the result is -1.
 * -EAGAIN: there is none.
 * -EINVAL: there is no room.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("hid_raw_recv")
int32_t hid_raw_recv(void *buf, uint32_t len);

/**
 * Takes the oldest FIDO packet that the computer sent, and returns the bytes copied.
 * Needs hid; without it the result is -1.
 * -EAGAIN: there is none.
 * -EINVAL: there is no room.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("hid_fido_recv")
int32_t hid_fido_recv(void *buf, uint32_t len);

/**
 * Holds a key down, by its USB usage. A seventh key is ignored.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_key_press")
int32_t hid_key_press(int32_t keycode);

/**
 * Lets a key go.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_key_release")
int32_t hid_key_release(int32_t keycode);

/**
 * Lets go of every key and modifier.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_key_release_all")
int32_t hid_key_release_all(void);

/**
 * Holds exactly these: Ctrl 1, Shift 2, Alt 4, GUI 8, and the right-hand ones 16 to 128.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("hid_set_modifiers")
int32_t hid_set_modifiers(int32_t mod_mask);

/**
 * Types on a US layout, 20 ms a character, and returns 0 even with no computer. Brackets, quotes,
 * colons and other characters that the firmware has no key for are skipped.
 * Needs hid; without it the result is -1.
 * -E2BIG: it is over 64 KiB.
 */
AKIRA_IMPORT("hid_type_string")
int32_t hid_type_string(const char *str);

/**
 * Presses and releases a media key, by its 16-bit usage.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_consumer_send")
int32_t hid_consumer_send(int32_t usage_code);

/**
 * Names a shortcut, for as long as the app runs.
 * Needs hid; without it the result is -1.
 * -EINVAL: no name, or a value over 255.
 * -ENOMEM: there are 8 already.
 */
AKIRA_IMPORT("hid_action_register")
int32_t hid_action_register(const char *name, int32_t modifier, int32_t keycode);

/**
 * Presses a named shortcut, then lets go of every key. Returns 0 even with no computer.
 * Needs hid; without it the result is -1.
 * -EINVAL: no name.
 * -ENOENT: no such shortcut.
 */
AKIRA_IMPORT("hid_action_trigger")
int32_t hid_action_trigger(const char *name);

/**
 * Moves the pointer, by up to 127 each way.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_mouse_move")
int32_t hid_mouse_move(int32_t dx, int32_t dy);

/**
 * Turns the wheel, by up to 127 either way.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_mouse_scroll")
int32_t hid_mouse_scroll(int32_t delta);

/**
 * Holds mouse buttons down: left 1, right 2, middle 4.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_mouse_btn_press")
int32_t hid_mouse_btn_press(int32_t button);

/**
 * Lets mouse buttons go.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_mouse_btn_release")
int32_t hid_mouse_btn_release(int32_t button);

/**
 * Holds gamepad buttons down, by a 16-bit mask. The device types must include a gamepad.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_gamepad_press")
int32_t hid_gamepad_press(int32_t btn_mask);

/**
 * Lets gamepad buttons go.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_gamepad_release")
int32_t hid_gamepad_release(int32_t btn_mask);

/**
 * Sets axis 0 to 5, from -32768 to 32767.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_gamepad_set_axis")
int32_t hid_gamepad_set_axis(int32_t axis, int32_t value);

/**
 * Sets the D-pad: 0 is centred, and 1 to 8 run clockwise from north.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_gamepad_set_dpad")
int32_t hid_gamepad_set_dpad(int32_t direction);

/**
 * Lets every gamepad button go, and centres the D-pad and the axes.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 */
AKIRA_IMPORT("hid_gamepad_reset")
int32_t hid_gamepad_reset(void);

/**
 * Sets the buttons, the D-pad and all six axes in one report.
 * Needs hid; without it the result is -1.
 * -ENODEV: there is no transport.
 * -EINVAL: HID is not enabled, or an argument is out of range.
 * -ENOTCONN: no computer is connected.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("hid_gamepad_send_report")
int32_t hid_gamepad_send_report(int32_t buttons, int32_t hat, int32_t a0, int32_t a1, int32_t a2, int32_t a3, int32_t a4, int32_t a5);

/**
 * Writes the tag's 8-byte UID.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("nfc_uid")
int32_t nfc_uid(void *uid_out);

/**
 * Reads the tag's memory. Returns 0.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * -EINVAL: a length outside 1 to 256, or past the tag's end.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("nfc_read")
int32_t nfc_read(int32_t addr, void *buf, uint32_t len);

/**
 * Writes the tag's memory. Returns 0.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * -EINVAL: a length outside 1 to 256, or past the tag's end.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("nfc_write")
int32_t nfc_write(int32_t addr, const void *buf, uint32_t len);

/**
 * 1 while a reader is held to the tag, else 0.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("nfc_field_present")
int32_t nfc_field_present(void);

/**
 * Turns the mailbox on or off. An unread message lasts 2^(wdg-1) x 30 ms, or for ever with 0.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * -EINVAL: wdg is outside 0 to 7.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("nfc_mb_enable")
int32_t nfc_mb_enable(int32_t enable, int32_t wdg);

/**
 * Leaves a message in the mailbox for a reader.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * -EINVAL: a length outside 1 to 256.
 * -EIO: the mailbox is off.
 * -EBUSY: it holds an unread message.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("nfc_mb_put")
int32_t nfc_mb_put(const void *buf, uint32_t len);

/**
 * Takes the reader's message. Returns the bytes copied, or 0 if there is none.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * -EINVAL: there is no room.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("nfc_mb_get")
int32_t nfc_mb_get(void *buf, uint32_t cap);

/**
 * Writes the ST25DV's MB_CTRL_Dyn register, and the message's length.
 * Needs nfc; without it the result is -1.
 * -ENODEV: the board has no tag.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("nfc_mb_status")
int32_t nfc_mb_status(uint8_t *ctrl_out, uint32_t *msg_len_out);

/**
 * Would key a continuous carrier. Nothing is transmitted.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_tx_cw_start")
int32_t rf_tx_cw_start(void);

/**
 * Would stop the carrier.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_tx_cw_stop")
int32_t rf_tx_cw_stop(void);

/**
 * Would move the carrier. Nothing is transmitted.
 * Needs rf.transceive; without it the result is -1.
 * -ENOSYS: no chip has been chosen.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("rf_tx_cw_set_freq")
int32_t rf_tx_cw_set_freq(uint32_t freq_hz);

/**
 * Would flood nearby devices with advertisements. Nothing is transmitted.
 * Needs ble.spam; without it the result is -1.
 * -EINVAL: a preset outside 0 to 3.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("ble_spam_start")
int32_t ble_spam_start(int32_t preset);

/**
 * Would stop the flood.
 * Needs ble.spam; without it the result is -1.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("ble_spam_stop")
int32_t ble_spam_stop(void);

/**
 * The advertisements sent, which is always 0.
 * Needs ble.spam; without it the result is -1.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("ble_spam_packet_count")
int32_t ble_spam_packet_count(void);

/**
 * Would disconnect a client. Takes as long, and returns the frames sent, which is 0.
 * Needs wifi.inject; without it the result is -1.
 * -EINVAL: a channel outside 1 to 14, or a count outside 1 to 9999.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("wifi_deauth")
int32_t wifi_deauth(const void *bssid, const void *client_mac, int32_t channel, int32_t count, int32_t interval_ms);

/**
 * Would force a handshake and record it. Waits out the timeout and returns 0, for none.
 * Needs wifi.inject; without it the result is -1.
 * -EINVAL: a channel outside 1 to 14.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("wifi_capture_pmkid")
int32_t wifi_capture_pmkid(const void *bssid, const void *client_mac, int32_t channel, const char *ssid, void *result, int32_t timeout_ms);

/**
 * 0 active, 1 idle, 2 light sleep, 3 deep sleep or 4 hibernate.
 * Needs power.read; without it the result is -1.
 */
AKIRA_IMPORT("power_get_mode")
int32_t power_get_mode(void);

/**
 * The charge, from 0 to 100.
 * Needs power.read; without it the result is -1.
 * -ENODEV: the board has no battery.
 */
AKIRA_IMPORT("power_get_battery_level")
int32_t power_get_battery_level(void);

/**
 * Writes u8 percent, u8 flags (1 charging, 2 low), 2 of padding, i32 mV and i32 mA.
 * Needs power.read; without it the result is -1.
 * -ENODEV: the board has no battery.
 * -EINVAL: the buffer is under 12 bytes.
 */
AKIRA_IMPORT("power_get_battery_status")
int32_t power_get_battery_status(void *buf, uint32_t buf_len);

/**
 * Sets the mode. Light sleep stops every app and returns on waking; waking from deep sleep or
 * hibernation reboots the board.
 * Needs power.control; without it the result is -1.
 * -EINVAL: a mode outside 0 to 4.
 */
AKIRA_IMPORT("power_set_mode")
int32_t power_set_mode(int32_t mode);

/**
 * Ends each later sleep when the pin is low (0), is high (1) or changes (2).
 * Needs power.control; without it the result is -1.
 * -EINVAL: no such pin or edge.
 */
AKIRA_IMPORT("power_wake_on_gpio")
int32_t power_wake_on_gpio(int32_t pin, int32_t edge);

/**
 * Ends each later sleep after so many milliseconds.
 * Needs power.control; without it the result is -1.
 * -EINVAL: the time is 0.
 */
AKIRA_IMPORT("power_wake_on_timer")
int32_t power_wake_on_timer(uint32_t ms);

/**
 * Records whether the firmware may save power when idle.
 * Needs power.control; without it the result is -1.
 */
AKIRA_IMPORT("power_set_low_power")
int32_t power_set_low_power(int32_t enable);

/**
 * Feeds the watchdog, which the firmware also does by itself.
 * Needs wdt; without it the result is -1.
 * -ENODEV: the board has no watchdog.
 */
AKIRA_IMPORT("wdt_pet")
int32_t wdt_pet(void);

/**
 * Writes the 32-byte SHA-256 digest.
 * Needs crypto; without it the result is -1.
 * -EMSGSIZE: over 64 KiB.
 */
AKIRA_IMPORT("crypto_sha256")
int32_t crypto_sha256(const void *data, uint32_t data_len, void *out);

/**
 * Writes the 32-byte HMAC-SHA-256.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a key outside 1 to 64 bytes.
 * -EMSGSIZE: over 64 KiB.
 */
AKIRA_IMPORT("crypto_hmac_sha256")
int32_t crypto_hmac_sha256(const void *key, uint32_t key_len, const void *data, uint32_t data_len, void *out);

/**
 * AES-256-CBC: encrypts whole blocks of 16 bytes, with no padding.
 * Needs crypto; without it the result is -1.
 * -EINVAL: the length is 0, or not whole blocks.
 * -EMSGSIZE: over 64 KiB.
 */
AKIRA_IMPORT("crypto_aes256_encrypt")
int32_t crypto_aes256_encrypt(const void *key, const void *iv, const void *input, uint32_t in_len, void *out);

/**
 * AES-256-CBC: decrypts whole blocks of 16 bytes, with no padding.
 * Needs crypto; without it the result is -1.
 * -EINVAL: the length is 0, or not whole blocks.
 * -EMSGSIZE: over 64 KiB.
 */
AKIRA_IMPORT("crypto_aes256_decrypt")
int32_t crypto_aes256_decrypt(const void *key, const void *iv, const void *input, uint32_t in_len, void *out);

/**
 * AES-256-CTR. The block's last 4 bytes count big-endian, and wrap without a carry.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a length outside 1 to 65536.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("crypto_aes256_ctr")
int32_t crypto_aes256_ctr(const void *key, const void *nonce, const void *input, uint32_t in_len, void *out);

/**
 * Fills the buffer: from the run's seed in virtual time, and securely in real time.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a length outside 1 to 65536.
 */
AKIRA_IMPORT("crypto_random")
int32_t crypto_random(void *buf, uint32_t len);

/**
 * Writes a random 32-byte seed, and its 32-byte public key.
 * Needs crypto; without it the result is -1.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("crypto_ed25519_keygen")
int32_t crypto_ed25519_keygen(void *seed_out, void *pub_out);

/**
 * Writes the 64-byte Ed25519 signature.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a length outside 1 to 65536.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("crypto_ed25519_sign")
int32_t crypto_ed25519_sign(const void *seed, const void *msg, uint32_t msg_len, void *sig_out);

/**
 * Writes a random 32-byte private key, and its 65-byte uncompressed point.
 * Needs crypto; without it the result is -1.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("crypto_p256_keygen")
int32_t crypto_p256_keygen(void *priv_out, void *pub_out);

/**
 * Writes r and s, 64 bytes, of ECDSA over SHA-256. Nonces follow RFC 6979.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a length outside 1 to 65536.
 * -EIO: the key is 0, or not below the curve's order.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("crypto_p256_sign")
int32_t crypto_p256_sign(const void *priv, const void *msg, uint32_t msg_len, void *sig_out);

/**
 * Makes a key in a slot of the secure element, and writes its 65-byte public point.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a slot outside 0 to 255.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("crypto_p256_keygen_se050")
int32_t crypto_p256_keygen_se050(int32_t slot, void *pub_out);

/**
 * Signs a 32-byte digest with a slot's key, and writes r and s.
 * Needs crypto; without it the result is -1.
 * -EINVAL: a slot outside 0 to 255.
 * -ENOENT: the slot is empty.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("crypto_p256_sign_se050")
int32_t crypto_p256_sign_se050(int32_t slot, const void *hash, void *sig_out);

/**
 * 1 if the simulated server offers other firmware at this URL, else 0. Always 0 on 1.5.8.
 * Needs ota.trigger; without it the result is -1.
 * -EINVAL: the URL is empty.
 * -EPROTO: it does not start with https://.
 */
AKIRA_IMPORT("ota_check")
int32_t ota_check(const char *manifest_url);

/**
 * Waits while the offered firmware is staged for the next boot. With no offer, returns 0.
 * Needs ota.trigger; without it the result is -1.
 * -EINVAL: the URL is empty.
 * -EPROTO: it does not start with https://.
 * -EBUSY: an update is under way.
 * -EIO: the update failed.
 */
AKIRA_IMPORT("ota_fetch_and_apply")
int32_t ota_fetch_and_apply(const char *manifest_url);

/**
 * 0 idle, 1 in progress, 2 receiving, 3 validating, 4 installing, 5 complete or 6 error.
 * Needs ota.trigger; without it the result is -1.
 */
AKIRA_IMPORT("ota_get_state")
int32_t ota_get_state(void);

/**
 * Keeps the running firmware, which the next reboot would otherwise undo.
 * Needs ota.trigger; without it the result is -1.
 */
AKIRA_IMPORT("ota_confirm")
int32_t ota_confirm(void);

/**
 * Reboots into the firmware before the last update.
 * Needs ota.trigger; without it the result is -1.
 * -EIO: there has been no update.
 */
AKIRA_IMPORT("ota_rollback")
int32_t ota_rollback(void);

/**
 * Lists the card's apps/ *.wasm by line, as many as fit with a NUL, and returns the count.
 * Needs app.control; without it the result is -1.
 * -ENODEV: there is no card, or it has no apps folder.
 * -EINVAL: there is no room.
 */
AKIRA_IMPORT("sd_scan_wasm")
int32_t sd_scan_wasm(void *buf, uint32_t buf_len);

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
AKIRA_IMPORT("app_install_from_sd")
int32_t app_install_from_sd(const char *name);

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
AKIRA_IMPORT("app_run_from_sd")
int32_t app_run_from_sd(const char *name);

/**
 * 1, with the version written as a string, if another version of this app is offered. Else 0.
 * Needs app.control; without it the result is -1.
 * -EINVAL: there is no room.
 * -EFAULT: the buffer is outside memory.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("app_check_update")
int32_t app_check_update(void *ver_buf, uint32_t buf_len);

/**
 * Returns 0. After 200 ms the app is stopped, replaced by the offered version and started.
 * Needs app.control; without it the result is -1.
 * -ENOENT: no update is offered.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("app_request_update")
int32_t app_request_update(void);

/**
 * 1 while the board is connected to its broker, else 0.
 * Needs mqtt; without it the result is -1.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("mqtt_connected")
int32_t mqtt_connected(void);

/**
 * Publishes with QoS 0, or 1 for any other value.
 * Needs mqtt; without it the result is -1.
 * -EINVAL: the topic is empty, or has a wildcard or a control character.
 * -EMSGSIZE: the topic is over 128 bytes, or the payload over 1024.
 * -ENOTCONN: the board is not connected to its broker.
 * -EBUSY: over 20 messages at once, then 10 a second.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("mqtt_publish")
int32_t mqtt_publish(const char *topic, const void *payload, uint32_t len, int32_t qos, int32_t retain);

/**
 * Subscribes to a filter, with + and # as wildcards, for as long as the app runs.
 * Needs mqtt; without it the result is -1.
 * -EINVAL: a malformed filter.
 * -EMSGSIZE: it is over 79 bytes.
 * -ENOSPC: the app has 4 already.
 * -ENOTCONN: the board is not connected; the filter applies once it is.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("mqtt_subscribe")
int32_t mqtt_subscribe(const char *topic);

/**
 * Takes the oldest of the 16 newest messages, and returns the payload bytes copied. The topic ends
 * in a NUL. A negative timeout waits for ever.
 * Needs mqtt; without it the result is -1.
 * -EAGAIN: none came in time.
 * -EINVAL: a buffer has no room.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("mqtt_poll")
int32_t mqtt_poll(void *topic, uint32_t topic_cap, void *payload, uint32_t payload_cap, int32_t timeout_ms);

/**
 * Announces an RGB light to Home Assistant, and subscribes to NODE/light/ID/set.
 * Needs mqtt; without it the result is -1.
 * -EINVAL: the id is not 1 to 32 letters, digits, _ and -, or the name is not 1 to 48 bytes.
 * -ENOSPC: the app has 4 subscriptions already.
 * -ENOTCONN: the board is not connected to its broker.
 * -EBUSY: over 20 messages at once, then 10 a second.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("ha_light_register")
int32_t ha_light_register(const char *object_id, const char *name);

/**
 * Publishes the light's state, retained, on NODE/light/ID/state. Levels are 0 to 255.
 * Needs mqtt; without it the result is -1.
 * -EINVAL: the id is not 1 to 32 letters, digits, _ and -.
 * -ENOTCONN: the board is not connected to its broker.
 * -EBUSY: over 20 messages at once, then 10 a second.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("ha_light_report")
int32_t ha_light_report(const char *object_id, int32_t on, int32_t brightness, int32_t r, int32_t g, int32_t b);

/**
 * Waits for a command, discarding other messages. Returns 0, or the fields it wrote: 1 state, 2
 * brightness, 4 colour. A negative timeout does not wait.
 * Needs mqtt; without it the result is -1.
 * -EINVAL: the id is not 1 to 32 letters, digits, _ and -.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("ha_light_poll")
int32_t ha_light_poll(const char *object_id, int32_t *on, int32_t *brightness, int32_t *r, int32_t *g, int32_t *b, int32_t timeout_ms);

/**
 * Copies and loads a TensorFlow Lite model, and returns a handle from 0 to 3. Returns -1 if it is
 * too large or has an operator that the firmware lacks, -2 if it is not valid, and -4 if no handle
 * is free.
 * Needs ai.infer; without it the result is -2.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("aiinfer_load")
int32_t aiinfer_load(const void *model, uint32_t model_size);

/**
 * Runs a model on its first input, and writes its first output. Returns -2 for a handle that is
 * not the app's, and -3 unless the input has exactly the tensor's size and the output has room.
 * Needs ai.infer; without it the result is -2.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("aiinfer_run")
int32_t aiinfer_run(int32_t handle, const void *input, uint32_t input_size, void *output, uint32_t output_size);

/**
 * Releases one of the app's models. Any other handle is ignored.
 * Needs ai.infer.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("aiinfer_unload")
void aiinfer_unload(int32_t handle);

/**
 * Adds the device with this passcode of 1 to 15 bytes to the fabric, and writes its 8-byte
 * address. In this family -1 is no co-processor, -2 a timeout, -3 a bad argument and -5 a refusal.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("matter_commission")
int32_t matter_commission(const char *passcode, void *eui64_out);

/**
 * Sends 1 to 248 bytes to a commissioned device. One that is out of range gives -2 after 3 s.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("matter_send")
int32_t matter_send(const void *eui64, const void *payload, uint32_t len);

/**
 * Follows a device's attribute, from 0 to 65535. Its present value is reported first.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("matter_subscribe")
int32_t matter_subscribe(const void *eui64, int32_t attr_id);

/**
 * Takes the oldest of 4 waiting reports, and returns the bytes copied, at most 64, or -2 if none
 * came in time. A negative timeout waits for ever. A command reads as a report from address 0.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("matter_poll")
int32_t matter_poll(void *src_eui64, int32_t *attr_id, void *buf, uint32_t buf_len, int32_t timeout_ms);

/**
 * Adds a local endpoint with 1 to 8 clusters of a u32 each, and returns its number. An app may add
 * 8.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("matter_endpoint_add")
int32_t matter_endpoint_add(int32_t device_type, const void *clusters, uint32_t n_clusters);

/**
 * Reports 1 to 246 bytes as a local attribute's value. Another running app's endpoint gives -4.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("matter_report_attr")
int32_t matter_report_attr(int32_t endpoint, int32_t cluster, int32_t attr, const void *val, uint32_t len);

/**
 * Takes the oldest of 4 waiting commands, and returns the bytes copied, at most 64, or -2 if none
 * came in time. A negative timeout waits for ever. A report is dropped, and gives -2 at once.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("matter_cmd_poll")
int32_t matter_cmd_poll(int32_t *endpoint, int32_t *cluster, int32_t *cmd, void *buf, uint32_t buf_len, int32_t timeout_ms);

/**
 * Lets a controller adopt the board for up to 65535 seconds. 0 stands for 300.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("matter_open_pairing")
int32_t matter_open_pairing(int32_t timeout_sec);

/**
 * Writes the QR text and the manual code for pairing. Each is cut to fit, and ends in a NUL.
 * Needs matter; without it the result is -4.
 * Not in firmware 1.5.8.
 */
AKIRA_IMPORT("matter_get_pairing")
int32_t matter_get_pairing(void *qr, uint32_t qr_len, void *manual, uint32_t manual_len);

#ifdef __cplusplus
}
#endif

#undef AKIRA_IMPORT
