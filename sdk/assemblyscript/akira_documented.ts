// The functions that AkiraOS's documents describe, in module akira. No firmware has them.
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

/* Bits of akira_input_read_buttons. */
export const BUTTON_A: i32 = 1;
export const BUTTON_B: i32 = 2;
export const BUTTON_C: i32 = 4;
export const BUTTON_D: i32 = 8;

/* Ids for akira_sensor_read. */
export const SENSOR_TEMPERATURE: i32 = 0;
export const SENSOR_HUMIDITY: i32 = 1;
export const SENSOR_PRESSURE: i32 = 2;
export const SENSOR_ACCEL_X: i32 = 3;
export const SENSOR_ACCEL_Y: i32 = 4;
export const SENSOR_ACCEL_Z: i32 = 5;
export const SENSOR_GYRO_X: i32 = 6;
export const SENSOR_GYRO_Y: i32 = 7;
export const SENSOR_GYRO_Z: i32 = 8;
export const SENSOR_MAG_X: i32 = 9;
export const SENSOR_MAG_Y: i32 = 10;
export const SENSOR_MAG_Z: i32 = 11;

/** Logs one info line of up to 256 bytes. A NUL ends it early. */
@external("akira", "log")
export declare function akira_log(message: usize, length: u32): void;

/** Logs one debug line of up to 256 bytes. A NUL ends it early. */
@external("akira", "log_debug")
export declare function akira_log_debug(message: usize, length: u32): void;

/** Logs one error line of up to 256 bytes. A NUL ends it early. */
@external("akira", "log_error")
export declare function akira_log_error(message: usize, length: u32): void;

/** Milliseconds since boot. */
@external("akira", "time_ms")
export declare function akira_time_ms(): i64;

/** Waits, letting other apps run. */
@external("akira", "sleep_ms")
export declare function akira_sleep_ms(milliseconds: u32): void;

/**
 * Fills the screen. In this module a colour is 0xRRGGBB.
 * Needs display; without it the result is -13.
 */
@external("akira", "display_clear")
export declare function akira_display_clear(color: i32): i32;

/**
 * Sets one pixel. The origin is at the top left, and all drawing is clipped.
 * Needs display; without it the result is -13.
 */
@external("akira", "display_pixel")
export declare function akira_display_pixel(x: i32, y: i32, color: i32): i32;

/**
 * Fills a rectangle. Returns 0.
 * Needs display; without it the result is -13.
 */
@external("akira", "display_rect")
export declare function akira_display_rect(x: i32, y: i32, width: i32, height: i32, color: i32): i32;

/**
 * Draws len bytes of ASCII text in 7×10 cells, 8 pixels apart. Returns 0.
 * Needs display; without it the result is -13.
 */
@external("akira", "display_text")
export declare function akira_display_text(x: i32, y: i32, text: usize, len: u32, color: i32): i32;

/**
 * Shows what has been drawn. Until an app first calls it, draws show within 1 ms; afterwards, at a
 * flush or a pause of 50 ms.
 * Needs display; without it the result is -13.
 */
@external("akira", "display_flush")
export declare function akira_display_flush(): i32;

/**
 * The held buttons. Bits 0 to 3 are A, B, C and D; on a console, X and Y serve as C and D.
 * Needs input; without it the result is -13.
 */
@external("akira", "input_read_buttons")
export declare function akira_input_read_buttons(): i32;

/**
 * Writes where the screen is touched and returns 0, or returns -1 if it is not.
 * Needs input; without it the result is -13.
 */
@external("akira", "input_read_touch")
export declare function akira_input_read_touch(x_out: usize, y_out: usize): i32;

/**
 * An analog input, from 0 to 4095.
 * Needs input; without it the result is -13.
 * -EINVAL: the channel is not 0 to 7.
 */
@external("akira", "input_read_analog")
export declare function akira_input_read_analog(channel: i32): i32;

/**
 * Writes a reading as a float. Ids: 0 °C, 1 humidity (%), 2 hPa, 3-5 acceleration (m/s²), 6-8
 * rotation (°/s), 9-11 magnetic field (µT).
 * Needs sensor; without it the result is -13.
 * -ENOENT: no such sensor answers.
 */
@external("akira", "sensor_read")
export declare function akira_sensor_read(sensor_id: i32, data_out: usize): i32;

/**
 * Writes the ids of up to max_count sensors that answer, each a u32, and returns how many.
 * Needs sensor; without it the result is -13.
 */
@external("akira", "sensor_list")
export declare function akira_sensor_list(buffer: usize, max_count: u32): i32;

/**
 * Reads up to max_length bytes from the start of a file, and returns the count.
 * Needs fs_read; without it the result is -13.
 * -ENAMETOOLONG: the path is over 4096 bytes.
 * -EACCES: the path is not under /data/<app>/.
 * -EINVAL: the path holds ../.
 * -ENOENT: there is no such file or folder.
 */
@external("akira", "fs_read")
export declare function akira_fs_read(path: usize, buffer: usize, max_length: u32): i32;

/**
 * Creates or replaces a file in one step, and returns the bytes written.
 * Needs fs_write; without it the result is -13.
 * -ENAMETOOLONG: the path is over 4096 bytes.
 * -EACCES: the path is not under /data/<app>/.
 * -EINVAL: the path holds ../.
 * -ENOENT: its folder does not exist.
 * -ENOSPC: storage is full.
 */
@external("akira", "fs_write")
export declare function akira_fs_write(path: usize, data: usize, length: u32): i32;

/**
 * Writes a file's size. A folder's is 0.
 * Needs fs_read; without it the result is -13.
 * -ENAMETOOLONG: the path is over 4096 bytes.
 * -EACCES: the path is not under /data/<app>/.
 * -EINVAL: the path holds ../.
 * -ENOENT: there is no such file or folder.
 */
@external("akira", "fs_stat")
export declare function akira_fs_stat(path: usize, size_out: usize): i32;

/**
 * Removes a file or an empty folder, and returns 0.
 * Needs fs_write; without it the result is -13.
 * -ENAMETOOLONG: the path is over 4096 bytes.
 * -EACCES: the path is not under /data/<app>/.
 * -EINVAL: the path holds ../.
 * -ENOENT: there is no such file or folder.
 */
@external("akira", "fs_delete")
export declare function akira_fs_delete(path: usize): i32;

/**
 * Writes a line for each of up to max_entries names, then a NUL, and returns the number of lines.
 * A line takes up to 256 bytes.
 * Needs fs_read; without it the result is -13.
 * -ENAMETOOLONG: the path is over 4096 bytes.
 * -EACCES: the path is not under /data/<app>/.
 * -EINVAL: the path holds ../.
 * -ENOENT: there is no such file or folder.
 */
@external("akira", "fs_list")
export declare function akira_fs_list(path: usize, buffer: usize, max_entries: u32): i32;

/**
 * Sends one packet on the active radio, a CC1101 unless another was chosen, and returns its length
 * when its time on air is over. Gives -113 while the link is down.
 * Needs rf; without it the result is -13.
 * -EINVAL: a length outside 1 to 256.
 */
@external("akira", "rf_send")
export declare function akira_rf_send(data: usize, length: u32): i32;

/**
 * Takes the oldest packet without waiting. Returns the bytes copied, or 0.
 * Needs rf; without it the result is -13.
 */
@external("akira", "rf_recv")
export declare function akira_rf_recv(buffer: usize, max_length: u32): i32;

/**
 * Bit 0 is set while connected, and bit 2 while a packet waits. Sends block, so bit 1 is not.
 * Needs rf; without it the result is -13.
 */
@external("akira", "rf_status")
export declare function akira_rf_status(): i32;
