#include "light.h"

#include <akira.h>

#define BUS 0
#define REGISTER_LUX 0x10

int light_lux(void) {
  uint8_t bytes[2];
  int result = i2c_read_reg(BUS, BOARD_I2C_LIGHT, REGISTER_LUX, bytes, sizeof bytes);
  return result < 0 ? result : bytes[0] << 8 | bytes[1];
}
