// Registers, times and formulas are those of Bosch's datasheet, BST-BME280-DS002.
#include "bme280.h"

#include <akira.h>
#include <errno.h>
#include <math.h>

enum {
  REG_CALIB_00 = 0x88,
  REG_ID = 0xd0,
  REG_CALIB_26 = 0xe1,
  REG_CTRL_HUM = 0xf2,
  REG_STATUS = 0xf3,
  REG_CTRL_MEAS = 0xf4,
  REG_DATA = 0xf7,
};

#define CHIP_ID 0x60
#define STATUS_MEASURING 0x08
#define OVERSAMPLE_X1 1
#define MODE_FORCED 1
// The longest that one sample of each of the three takes.
#define MEASURE_US 9300

// The chip's trimming values, dig_T1 to dig_H6.
typedef struct {
  double t1, t2, t3;
  double p1, p2, p3, p4, p5, p6, p7, p8, p9;
  double h1, h2, h3, h4, h5, h6;
} Trim;

static uint16_t u16(const uint8_t *bytes) { return bytes[0] | bytes[1] << 8; }
static int16_t s16(const uint8_t *bytes) { return (int16_t)u16(bytes); }
static int32_t u20(const uint8_t *bytes) { return bytes[0] << 12 | bytes[1] << 4 | bytes[2] >> 4; }

static int read_trim(int bus, int address, Trim *trim) {
  uint8_t a[26], b[7];
  int result = i2c_read_reg(bus, address, REG_CALIB_00, a, sizeof a);
  if (result >= 0) result = i2c_read_reg(bus, address, REG_CALIB_26, b, sizeof b);
  if (result < 0) return result;
  *trim = (Trim){
      .t1 = u16(a),      .t2 = s16(a + 2),  .t3 = s16(a + 4),
      .p1 = u16(a + 6),  .p2 = s16(a + 8),  .p3 = s16(a + 10),
      .p4 = s16(a + 12), .p5 = s16(a + 14), .p6 = s16(a + 16),
      .p7 = s16(a + 18), .p8 = s16(a + 20), .p9 = s16(a + 22),
      .h1 = a[25],       .h2 = s16(b),      .h3 = b[2],
      // These two have 12 bits and a sign, and share a byte.
      .h4 = (int8_t)b[3] * 16 + (b[4] & 0x0f),
      .h5 = (int8_t)b[5] * 16 + (b[4] >> 4),
      .h6 = (int8_t)b[6],
  };
  return 0;
}

static int convert(int bus, int address) {
  const uint8_t ctrl_hum = OVERSAMPLE_X1;
  const uint8_t ctrl_meas = OVERSAMPLE_X1 << 5 | OVERSAMPLE_X1 << 2 | MODE_FORCED;
  // ctrl_hum goes first, since it takes effect only when ctrl_meas is written.
  int result = i2c_write_reg(bus, address, REG_CTRL_HUM, &ctrl_hum, 1);
  if (result >= 0) result = i2c_write_reg(bus, address, REG_CTRL_MEAS, &ctrl_meas, 1);
  if (result < 0) return result;
  delay(MEASURE_US);
  uint8_t status;
  result = i2c_read_reg(bus, address, REG_STATUS, &status, 1);
  if (result < 0) return result;
  return status & STATUS_MEASURING ? -ETIMEDOUT : 0;
}

// The datasheet's t_fine, in 5120ths of a degree. The other two formulas need it.
static double fine_temperature(const Trim *trim, int32_t raw) {
  double x = raw / 0x1p17 - trim->t1 / 0x1p13;
  return x * (8 * trim->t2 + x * trim->t3);
}

static double pascals(const Trim *trim, int32_t raw, double fine) {
  double t = fine / 2 - 64000;
  double offset = trim->p4 * 16 + t * (trim->p5 / 0x1p13 + t * trim->p6 / 0x1p29);
  double gain = trim->p1 * (1 + t * (trim->p2 + t * trim->p3 / 0x1p19) / 0x1p34);
  double p = (0x1p20 - raw - offset) * 6250 / gain;
  return p + (trim->p7 + p * (trim->p8 / 0x1p15 + p * trim->p9 / 0x1p31)) / 16;
}

static double percent(const Trim *trim, int32_t raw, double fine) {
  double t = fine - 76800;
  double offset = trim->h4 * 64 + t * trim->h5 / 0x1p14;
  double gain = trim->h2 / 0x1p16 * (1 + t * trim->h6 / 0x1p26 * (1 + t * trim->h3 / 0x1p26));
  double h = (raw - offset) * gain;
  return fmin(fmax(h * (1 - h * trim->h1 / 0x1p19), 0), 100);
}

int bme280_measure(int bus, int address, Weather *weather) {
  uint8_t id, data[8];
  Trim trim;
  int result = i2c_read_reg(bus, address, REG_ID, &id, 1);
  if (result >= 0 && id != CHIP_ID) return -ENODEV;
  if (result >= 0) result = read_trim(bus, address, &trim);
  if (result >= 0) result = convert(bus, address);
  // One burst, so that all three values are of one measurement.
  if (result >= 0) result = i2c_read_reg(bus, address, REG_DATA, data, sizeof data);
  if (result < 0) return result;

  double fine = fine_temperature(&trim, u20(data + 3));
  double celsius = fine / 5120;
  double pressure = pascals(&trim, u20(data), fine);
  // NaN, which a blank trim can give, fails this test too.
  if (!(celsius >= -40 && celsius <= 85 && pressure >= 30000 && pressure <= 110000)) return -ERANGE;
  weather->temperature = lround(celsius * 100);
  weather->pressure = lround(pressure);
  weather->humidity = lround(percent(&trim, data[6] << 8 | data[7], fine) * 100);
  return 0;
}
