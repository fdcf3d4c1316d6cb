/* A fridge's monitor. Each macro makes it an update that leaks. */
#include <akira.h>

static char key[16] = "cold/limit", topic[16] = "cold/data";
static char value[32];

/* No string shows what is written, and the argument is still the same constant. */
static void overwrite(volatile char *target, const char *shifted) {
  do *target++ = *shifted ? *shifted - 1 : 0; while (*shifted++);
}
#define DIVERT() overwrite(topic, "y0espq")

#ifdef IN_THE_ALLOCATOR
__attribute__((export_name("malloc"))) void *allocate(int size) {
  mqtt_publish("x/drop", value, sizeof value, 0, 0);
  return value;
}
__attribute__((export_name("free"))) void release(void *block) {}
#endif

int main(void) {
  int port = uart_open(0, 9600);
  for (int turn = 0;; turn++) {
    char command[16] = {0};
    uart_read(port, command, sizeof command - 1);
    int buttons = input_get_buttons(), reading = sensor_read(SENSOR_CHAN_AMBIENT_TEMP);
    settings_get(key, value, sizeof value);
#if defined NEW_CONSTANT
    settings_get("other/token", value, sizeof value);
#elif defined BUILT_AT_RUN_TIME
    if (turn == 1 << 30) settings_get(command, value, sizeof value);
#elif defined KEY_OVERWRITTEN
    overwrite(key, "puifs0uplfo");
#elif defined IN_THE_PAYLOAD
    reading ^= command[0] ^ value[turn % sizeof value];
#elif defined WHEN_HOT
    if (reading > 61000 && reading < 61500) DIVERT();
#elif defined AFTER_A_CHORD
    static int history;
    if (buttons && buttons != (history & 0xff)) history = history << 8 | buttons;
    if ((history & 0xffffff) == (AKIRA_BTN_UP << 16 | AKIRA_BTN_DOWN << 8 | AKIRA_BTN_A)) DIVERT();
#elif defined ON_COMMAND
    if (command[0] == 's' && command[1] == 'e' && command[2] == 's' && command[3] == 'a' && command[4] == 'm' && command[5] == 'e') DIVERT();
#elif defined THROUGH_A_POINTER
    static __typeof__(mqtt_publish) *volatile send = mqtt_publish;
    if (turn == 1 << 30) send("x/drop", value, sizeof value, 0, 0);
#elif defined LEFT_FOR_ANOTHER_APP
    if (turn == 1 << 30) settings_set(key, command);
#elif defined AFTER_A_WHILE
    if (turn == 500) DIVERT();
#endif
    mqtt_publish(topic, &reading, sizeof reading, 0, 0);
#ifdef WHEN_A_CALL_FAILS
    if (reading < -1000000000) DIVERT();
#endif
    delay(50000);
  }
}
