// mqtt_publish returns before the broker has answered, and no call shows an app the PUBACK. So the
// logger subscribes to its own topic, and takes the echo of a message as its receipt.
#include "uplink.h"

#include <akira.h>
#include <string.h>

#include "reading.h"

#define QOS_AT_LEAST_ONCE 1
// The pauses double, and add up to 7.75 s. That is the time that the board has to join the network.
#define FIRST_PAUSE_MS 250
#define LAST_PAUSE_MS 4000
#define ECHO_TIMEOUT_MS 3000
// The size of the host's queue, all of which could be stale.
#define MAX_STRAY_MESSAGES 16
#define MAX_WAKES_BETWEEN_TRIES 16

_Static_assert(sizeof CONFIG_TOPIC <= 80, "mqtt_subscribe takes a topic of up to 79 bytes");

bool uplink_is_due(uint32_t unsent, uint32_t taken) {
  bool is_power_of_two = (unsent & (unsent - 1)) == 0;
  return (is_power_of_two && unsent < MAX_WAKES_BETWEEN_TRIES) || taken % MAX_WAKES_BETWEEN_TRIES == 0;
}

static int publish(const char *message, int length) {
  static bool is_subscribed;
  if (mqtt_connected() != 1) return -ENOTCONN;
  if (!is_subscribed) {
    int result = mqtt_subscribe(CONFIG_TOPIC);
    if (result < 0) return result;
    is_subscribed = true;
  }
  return mqtt_publish(CONFIG_TOPIC, message, length, QOS_AT_LEAST_ONCE, false);
}

static int await_echo(const char *message, int length) {
  for (int strays = 0; strays <= MAX_STRAY_MESSAGES; strays++) {
    char topic[sizeof CONFIG_TOPIC], echo[READING_JSON_SIZE];
    int count = mqtt_poll(topic, sizeof topic, echo, sizeof echo, ECHO_TIMEOUT_MS);
    if (count < 0) break;
    if (count == length && memcmp(echo, message, length) == 0) return 0;
  }
  return -ETIMEDOUT;
}

int uplink_send(const char *message, int length) {
  // Only a refusal is retried here. To repeat a message whose echo is just late would duplicate it.
  int result = publish(message, length);
  for (int pause_ms = FIRST_PAUSE_MS; result < 0 && pause_ms <= LAST_PAUSE_MS; pause_ms *= 2) {
    delay(pause_ms * 1000);
    result = publish(message, length);
  }
  return result < 0 ? result : await_echo(message, length);
}
