// Each wake measures, stores, sends what is unsent, and sleeps. All that must last is in the journal.
#include <akira.h>
#include <stdio.h>

#include "bme280.h"
#include "journal.h"
#include "uplink.h"

#define SENSOR_BUS 0
#define POWER_MODE_DEEP_SLEEP 3

_Static_assert(CONFIG_PERIOD_S <= INT32_MAX / 1000000, "delay takes up to 35 minutes");

// A failed measurement is stored too, so that whoever reads the topic learns of it.
static int record(Journal *journal) {
  Reading reading = {0};
  reading.error = bme280_measure(SENSOR_BUS, BOARD_I2C_BME280, &reading.weather);
  int result = journal_append(journal, &reading);
  if (result == 0) printf("stored %u\n", reading.seq);
  return result;
}

static int send_oldest(Journal *journal) {
  Reading reading;
  int result = journal_peek(journal, &reading);
  if (result == -ENODATA) {
    printf("reading %u is lost\n", journal->unsent);
    return journal_pop(journal);
  }
  if (result < 0) return result;
  char json[READING_JSON_SIZE];
  result = uplink_send(json, reading_to_json(&reading, json));
  if (result < 0) return result;
  printf("sent %u\n", reading.seq);
  return journal_pop(journal);
}

static void wake(void) {
  Journal journal;
  int result = journal_open(&journal);
  if (result < 0) {
    printf("cannot open the journal: %d\n", result);
    return;
  }
  result = record(&journal);
  if (result < 0) printf("cannot store: %d\n", result);
  // While nothing can be stored the counts stand still, so each wake tries.
  if (result == 0 && !uplink_is_due(journal_backlog(&journal), journal.next)) return;
  while (journal_backlog(&journal) > 0) {
    result = send_oldest(&journal);
    if (result < 0) {
      printf("cannot send: %d, with %u unsent\n", result, journal_backlog(&journal));
      return;
    }
  }
}

static void sleep_until_next_reading(void) {
  // Without the timer nothing would wake the board. With it, power_set_mode ends in a boot.
  int result = power_wake_on_timer(CONFIG_PERIOD_S * 1000);
  if (result == 0) result = power_set_mode(POWER_MODE_DEEP_SLEEP);
  printf("cannot sleep: %d\n", result);
  delay(CONFIG_PERIOD_S * 1000000);
}

int main(void) {
  for (;;) {
    wake();
    sleep_until_next_reading();
  }
}
