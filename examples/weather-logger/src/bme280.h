// A driver for Bosch's BME280 in forced mode: the chip measures once, and goes back to sleep.
#pragma once

#include <stdint.h>

// Each value is in hundredths of its unit.
typedef struct {
  int32_t temperature; // °C
  int32_t pressure;    // hPa
  int32_t humidity;    // % relative
} Weather;

// Takes about 10 ms. Returns 0 or a negative errno: the bus's, ENODEV for another chip, ETIMEDOUT
// if the measurement does not end, or ERANGE for a value outside the chip's operating range.
int bme280_measure(int bus, int address, Weather *weather);
