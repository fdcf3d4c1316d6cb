// What one wake records, and its form on the wire.
#pragma once

#include "bme280.h"

// The journal stores this as it is, so a change of layout needs new file names there.
typedef struct {
  uint32_t seq;
  int32_t error; // The sensor's negative errno, or 0 if `weather` holds.
  Weather weather;
} Reading;

// The host cuts a message that it receives at this size, and the uplink needs its echo whole.
#define READING_JSON_SIZE 160

// Returns the length.
int reading_to_json(const Reading *reading, char json[READING_JSON_SIZE]);
