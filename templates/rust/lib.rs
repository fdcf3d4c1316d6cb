//! Counts presses of the A button. `akira::project` comes from the board and akira.json.
#![no_std]

use akira::project::{BOARD_BUTTON_A, CONFIG_TITLE};
use akira::*;

const POLL_MICROSECONDS: u32 = 20_000;

fn draw(presses: i32) -> Result {
    display_clear(COLOR_BLACK)?;
    display_text_large(16, 16, CONFIG_TITLE, COLOR_CYAN)?;
    display_text(16, 48, "Press A", COLOR_GRAY)?;
    display_number(16, 64, presses, COLOR_WHITE)?;
    display_flush()
}

fn count_presses() -> Result<()> {
    let mut presses = 0;
    let mut was_down = false;
    gpio_configure(BOARD_BUTTON_A, GPIO_INPUT)?;
    draw(presses)?;
    log!("ready");
    loop {
        let is_down = gpio_read(BOARD_BUTTON_A)? == 1;
        if is_down && !was_down {
            log!("pressed");
            presses += 1;
            draw(presses)?;
        }
        was_down = is_down;
        delay(POLL_MICROSECONDS);
    }
}

#[no_mangle]
pub extern "C" fn main() {
    count_presses().expect("a call to the device failed");
}
