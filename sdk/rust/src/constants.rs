// Generated from akira's table of host functions by `npm run generate`.

// A call that fails returns one of these, negated.
pub const EPERM: i32 = 1;
pub const ENOENT: i32 = 2;
pub const EINTR: i32 = 4;
pub const EIO: i32 = 5;
pub const E2BIG: i32 = 7;
pub const EBADF: i32 = 9;
pub const EAGAIN: i32 = 11;
pub const ENOMEM: i32 = 12;
pub const EACCES: i32 = 13;
pub const EFAULT: i32 = 14;
pub const EBUSY: i32 = 16;
pub const EEXIST: i32 = 17;
pub const ENODEV: i32 = 19;
pub const ENOTDIR: i32 = 20;
pub const EISDIR: i32 = 21;
pub const EINVAL: i32 = 22;
pub const EMFILE: i32 = 24;
pub const EFBIG: i32 = 27;
pub const ENOSPC: i32 = 28;
pub const ENOMSG: i32 = 35;
pub const ENODATA: i32 = 61;
pub const EPROTO: i32 = 71;
pub const ENOSYS: i32 = 88;
pub const ENOTEMPTY: i32 = 90;
pub const ENAMETOOLONG: i32 = 91;
pub const ECONNRESET: i32 = 104;
pub const EPROTOTYPE: i32 = 107;
pub const ECONNREFUSED: i32 = 111;
pub const EADDRINUSE: i32 = 112;
pub const ETIMEDOUT: i32 = 116;
pub const EHOSTUNREACH: i32 = 118;
pub const EALREADY: i32 = 120;
pub const EMSGSIZE: i32 = 122;
pub const ENOTCONN: i32 = 128;
pub const ENOTSUP: i32 = 134;
pub const EOVERFLOW: i32 = 139;
pub const ECANCELED: i32 = 140;

// Colours are RGB565. A converted image has TRANSPARENT where it is fully clear.
pub const COLOR_BLACK: i32 = 0x0000;
pub const COLOR_WHITE: i32 = 0xFFFF;
pub const COLOR_GRAY: i32 = 0x7BEF;
pub const COLOR_RED: i32 = 0xF800;
pub const COLOR_GREEN: i32 = 0x07E0;
pub const COLOR_BLUE: i32 = 0x001F;
pub const COLOR_YELLOW: i32 = 0xFFE0;
pub const COLOR_CYAN: i32 = 0x07FF;
pub const COLOR_MAGENTA: i32 = 0xF81F;
pub const COLOR_ORANGE: i32 = 0xFD20;
pub const COLOR_TRANSPARENT: i32 = 0xF81F;

// Flags for gpio_configure.
pub const GPIO_INPUT: u32 = 1;
pub const GPIO_OUTPUT: u32 = 2;
pub const GPIO_OUTPUT_INIT_LOW: u32 = 4;
pub const GPIO_OUTPUT_INIT_HIGH: u32 = 8;
pub const GPIO_PULL_UP: u32 = 16;
pub const GPIO_PULL_DOWN: u32 = 32;
pub const GPIO_ACTIVE_LOW: u32 = 64;
pub const GPIO_ACTIVE_HIGH: u32 = 128;

// Bits of input_get_buttons.
pub const AKIRA_BTN_OK: i32 = 2;
pub const AKIRA_BTN_UP: i32 = 4;
pub const AKIRA_BTN_DOWN: i32 = 8;
pub const AKIRA_BTN_LEFT: i32 = 16;
pub const AKIRA_BTN_RIGHT: i32 = 32;
pub const AKIRA_BTN_A: i32 = 64;
pub const AKIRA_BTN_B: i32 = 128;
pub const AKIRA_BTN_X: i32 = 256;
pub const AKIRA_BTN_Y: i32 = 512;

// Channels for sensor_read.
pub const SENSOR_CHAN_ACCEL_X: i32 = 0;
pub const SENSOR_CHAN_ACCEL_Y: i32 = 1;
pub const SENSOR_CHAN_ACCEL_Z: i32 = 2;
pub const SENSOR_CHAN_GYRO_X: i32 = 4;
pub const SENSOR_CHAN_GYRO_Y: i32 = 5;
pub const SENSOR_CHAN_GYRO_Z: i32 = 6;
pub const SENSOR_CHAN_MAGN_X: i32 = 8;
pub const SENSOR_CHAN_MAGN_Y: i32 = 9;
pub const SENSOR_CHAN_MAGN_Z: i32 = 10;
pub const SENSOR_CHAN_AMBIENT_TEMP: i32 = 13;
pub const SENSOR_CHAN_PRESS: i32 = 14;
pub const SENSOR_CHAN_HUMIDITY: i32 = 16;
pub const SENSOR_CHAN_ALTITUDE: i32 = 23;
pub const SENSOR_CHAN_VOLTAGE: i32 = 33;
pub const SENSOR_CHAN_CURRENT: i32 = 35;
pub const SENSOR_CHAN_POWER: i32 = 36;

// What sensor_read gives when nothing answers.
pub const AKIRA_SENSOR_ERROR: i32 = -2147483647 - 1;

// Modes for storage_open.
pub const STORAGE_O_READ: i32 = 0;
pub const STORAGE_O_WRITE: i32 = 1;
pub const STORAGE_O_APPEND: i32 = 2;
pub const STORAGE_O_RDWR: i32 = 3;

// Types for net_open.
pub const NET_TYPE_TCP: i32 = 0;
pub const NET_TYPE_UDP: i32 = 1;

// Events from net_event_pop.
pub const NET_EVT_NONE: i32 = 0;
pub const NET_EVT_CONNECTED: i32 = 1;
pub const NET_EVT_DISCONNECTED: i32 = 2;
pub const NET_EVT_DATA_READY: i32 = 3;
pub const NET_EVT_ACCEPT: i32 = 4;
pub const NET_EVT_ERROR: i32 = 5;

// Events from ble_event_pop.
pub const BLE_EVT_NONE: i32 = 0;
pub const BLE_EVT_CONNECTED: i32 = 1;
pub const BLE_EVT_DISCONNECTED: i32 = 2;
pub const BLE_EVT_CHAR_WRITTEN: i32 = 3;

// Properties for ble_char_create.
pub const BLE_PROP_READ: i32 = 2;
pub const BLE_PROP_WRITE_WO_RSP: i32 = 4;
pub const BLE_PROP_WRITE: i32 = 8;
pub const BLE_PROP_NOTIFY: i32 = 16;
pub const BLE_PROP_INDICATE: i32 = 32;

// States from app_get_status.
pub const APP_STATE_NEW: i32 = 0;
pub const APP_STATE_INSTALLED: i32 = 1;
pub const APP_STATE_RUNNING: i32 = 2;
pub const APP_STATE_STOPPED: i32 = 3;
pub const APP_STATE_ERROR: i32 = 4;
pub const APP_STATE_FAILED: i32 = 5;
