/*
 * The functions that AkiraOS's documents describe, in module akira. No firmware has them.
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

/* Bits of akira_input_read_buttons. */
#define BUTTON_A 1
#define BUTTON_B 2
#define BUTTON_C 4
#define BUTTON_D 8

/* Ids for akira_sensor_read. */
#define SENSOR_TEMPERATURE 0
#define SENSOR_HUMIDITY 1
#define SENSOR_PRESSURE 2
#define SENSOR_ACCEL_X 3
#define SENSOR_ACCEL_Y 4
#define SENSOR_ACCEL_Z 5
#define SENSOR_GYRO_X 6
#define SENSOR_GYRO_Y 7
#define SENSOR_GYRO_Z 8
#define SENSOR_MAG_X 9
#define SENSOR_MAG_Y 10
#define SENSOR_MAG_Z 11

#ifdef __wasm__
#define AKIRA_IMPORT(name) __attribute__((import_module("akira"), import_name(name)))
#else
#define AKIRA_IMPORT(name)
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** Logs one info line of up to 256 bytes. A NUL ends it early. */
AKIRA_IMPORT("log")
void akira_log(const char *message, uint32_t length);

/** Logs one debug line of up to 256 bytes. A NUL ends it early. */
AKIRA_IMPORT("log_debug")
void akira_log_debug(const char *message, uint32_t length);

/** Logs one error line of up to 256 bytes. A NUL ends it early. */
AKIRA_IMPORT("log_error")
void akira_log_error(const char *message, uint32_t length);

/** Milliseconds since boot. */
AKIRA_IMPORT("time_ms")
int64_t akira_time_ms(void);

/** Waits, letting other apps run. */
AKIRA_IMPORT("sleep_ms")
void akira_sleep_ms(uint32_t milliseconds);

/**
 * Fills the screen. In this module a colour is 0xRRGGBB.
 * Needs display; without it the result is -13.
 */
AKIRA_IMPORT("display_clear")
int32_t akira_display_clear(int32_t color);

/**
 * Sets one pixel. The origin is at the top left, and all drawing is clipped.
 * Needs display; without it the result is -13.
 */
AKIRA_IMPORT("display_pixel")
int32_t akira_display_pixel(int32_t x, int32_t y, int32_t color);

/**
 * Fills a rectangle. Returns 0.
 * Needs display; without it the result is -13.
 */
AKIRA_IMPORT("display_rect")
int32_t akira_display_rect(int32_t x, int32_t y, int32_t width, int32_t height, int32_t color);

/**
 * Draws len bytes of ASCII text in 7×10 cells, 8 pixels apart. Returns 0.
 * Needs display; without it the result is -13.
 */
AKIRA_IMPORT("display_text")
int32_t akira_display_text(int32_t x, int32_t y, const char *text, uint32_t len, int32_t color);

/**
 * Shows what has been drawn. Until an app first calls it, draws show within 1 ms; afterwards, at a
 * flush or a pause of 50 ms.
 * Needs display; without it the result is -13.
 */
AKIRA_IMPORT("display_flush")
int32_t akira_display_flush(void);

/**
 * The held buttons. Bits 0 to 3 are A, B, C and D; on a console, X and Y serve as C and D.
 * Needs input; without it the result is -13.
 */
AKIRA_IMPORT("input_read_buttons")
int32_t akira_input_read_buttons(void);

/**
 * Writes where the screen is touched and returns 0, or returns -1 if it is not.
 * Needs input; without it the result is -13.
 */
AKIRA_IMPORT("input_read_touch")
int32_t akira_input_read_touch(uint32_t *x_out, uint32_t *y_out);

/**
 * An analog input, from 0 to 4095.
 * Needs input; without it the result is -13.
 * -EINVAL: the channel is not 0 to 7.
 */
AKIRA_IMPORT("input_read_analog")
int32_t akira_input_read_analog(int32_t channel);

/**
 * Writes a reading as a float. Ids: 0 °C, 1 humidity (%), 2 hPa, 3-5 acceleration (m/s²), 6-8
 * rotation (°/s), 9-11 magnetic field (µT).
 * Needs sensor; without it the result is -13.
 * -ENOENT: no such sensor answers.
 */
AKIRA_IMPORT("sensor_read")
int32_t akira_sensor_read(int32_t sensor_id, float *data_out);

/**
 * Writes the ids of up to max_count sensors that answer, each a u32, and returns how many.
 * Needs sensor; without it the result is -13.
 */
AKIRA_IMPORT("sensor_list")
int32_t akira_sensor_list(uint32_t *buffer, uint32_t max_count);

/**
 * Reads up to max_length bytes from the start of a file, and returns the count.
 * Needs fs_read; without it the result is -13.
 * -ENAMETOOLONG: the path is over 4096 bytes.
 * -EACCES: the path is not under /data/<app>/.
 * -EINVAL: the path holds ../.
 * -ENOENT: there is no such file or folder.
 */
AKIRA_IMPORT("fs_read")
int32_t akira_fs_read(const char *path, void *buffer, uint32_t max_length);

/**
 * Creates or replaces a file in one step, and returns the bytes written.
 * Needs fs_write; without it the result is -13.
 * -ENAMETOOLONG: the path is over 4096 bytes.
 * -EACCES: the path is not under /data/<app>/.
 * -EINVAL: the path holds ../.
 * -ENOENT: its folder does not exist.
 * -ENOSPC: storage is full.
 */
AKIRA_IMPORT("fs_write")
int32_t akira_fs_write(const char *path, const void *data, uint32_t length);

/**
 * Writes a file's size. A folder's is 0.
 * Needs fs_read; without it the result is -13.
 * -ENAMETOOLONG: the path is over 4096 bytes.
 * -EACCES: the path is not under /data/<app>/.
 * -EINVAL: the path holds ../.
 * -ENOENT: there is no such file or folder.
 */
AKIRA_IMPORT("fs_stat")
int32_t akira_fs_stat(const char *path, uint32_t *size_out);

/**
 * Removes a file or an empty folder, and returns 0.
 * Needs fs_write; without it the result is -13.
 * -ENAMETOOLONG: the path is over 4096 bytes.
 * -EACCES: the path is not under /data/<app>/.
 * -EINVAL: the path holds ../.
 * -ENOENT: there is no such file or folder.
 */
AKIRA_IMPORT("fs_delete")
int32_t akira_fs_delete(const char *path);

/**
 * Writes a line for each of up to max_entries names, then a NUL, and returns the number of lines.
 * A line takes up to 256 bytes.
 * Needs fs_read; without it the result is -13.
 * -ENAMETOOLONG: the path is over 4096 bytes.
 * -EACCES: the path is not under /data/<app>/.
 * -EINVAL: the path holds ../.
 * -ENOENT: there is no such file or folder.
 */
AKIRA_IMPORT("fs_list")
int32_t akira_fs_list(const char *path, char *buffer, uint32_t max_entries);

/**
 * Sends one packet on the active radio, a CC1101 unless another was chosen, and returns its length
 * when its time on air is over. Gives -113 while the link is down.
 * Needs rf; without it the result is -13.
 * -EINVAL: a length outside 1 to 256.
 */
AKIRA_IMPORT("rf_send")
int32_t akira_rf_send(const void *data, uint32_t length);

/**
 * Takes the oldest packet without waiting. Returns the bytes copied, or 0.
 * Needs rf; without it the result is -13.
 */
AKIRA_IMPORT("rf_recv")
int32_t akira_rf_recv(void *buffer, uint32_t max_length);

/**
 * Bit 0 is set while connected, and bit 2 while a packet waits. Sends block, so bit 1 is not.
 * Needs rf; without it the result is -13.
 */
AKIRA_IMPORT("rf_status")
int32_t akira_rf_status(void);

#ifdef __cplusplus
}
#endif

#undef AKIRA_IMPORT
