// Counts presses of the A button. BOARD_ and CONFIG_ macros come from the board and akira.json.
#include <akira.h>

#define POLL_MICROSECONDS 20000

static void draw(int presses) {
  display_clear(COLOR_BLACK);
  display_text_large(16, 16, CONFIG_TITLE, COLOR_CYAN);
  display_text(16, 48, "Press A", COLOR_GRAY);
  display_number(16, 64, presses, COLOR_WHITE);
  display_flush();
}

int main(void) {
  int presses = 0;
  int was_down = 0;
  gpio_configure(BOARD_BUTTON_A, GPIO_INPUT);
  draw(presses);
  printf_native("ready");
  for (;;) {
    int is_down = gpio_read(BOARD_BUTTON_A) == 1;
    if (is_down && !was_down) {
      printf_native("pressed");
      draw(++presses);
    }
    was_down = is_down;
    delay(POLL_MICROSECONDS);
  }
}
