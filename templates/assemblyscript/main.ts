// Counts presses of the A button. `akira build` supplies both modules that this imports.
import * as akira from "akira";
import { BOARD_BUTTON_A, CONFIG_TITLE } from "akira_project";

const POLL_MICROSECONDS = 20_000;

function draw(presses: i32): void {
  akira.display_clear(akira.COLOR_BLACK);
  akira.display_text_large(16, 16, akira.cstr(CONFIG_TITLE), akira.COLOR_CYAN);
  akira.display_text(16, 48, akira.cstr("Press A"), akira.COLOR_GRAY);
  akira.display_number(16, 64, presses, akira.COLOR_WHITE);
  akira.display_flush();
}

export function main(): void {
  let presses = 0;
  let wasDown = false;
  akira.gpio_configure(BOARD_BUTTON_A, akira.GPIO_INPUT);
  draw(presses);
  akira.printf_native(akira.cstr("ready"));
  while (true) {
    const isDown = akira.gpio_read(BOARD_BUTTON_A) == 1;
    if (isDown && !wasDown) {
      akira.printf_native(akira.cstr("pressed"));
      draw(++presses);
    }
    wasDown = isDown;
    akira.delay(POLL_MICROSECONDS);
  }
}
