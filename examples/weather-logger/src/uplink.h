// Delivers messages to the MQTT broker, and knows when to leave the battery alone.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Whether to try at this wake: with 1, 2, 4 or 8 readings unsent, and at every 16th reading. Both
// counts are on flash already, so the back-off needs no state that deep sleep could lose.
bool uplink_is_due(uint32_t unsent, uint32_t taken);

// Returns 0 once the broker is known to have the message. After a negative errno it may or may not.
int uplink_send(const char *message, int length);
