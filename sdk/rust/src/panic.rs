use crate::text::Text;
use core::fmt::{self, Write};
use core::panic::PanicInfo;

/// Stops taking text when it is full.
struct Line(Text);

impl Write for Line {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|character| self.0.push_printable(character))
    }
}

/// Logs one line, which a device shows too, and traps. akira takes that line for the trap's cause.
#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    let mut line = Line(Text::new());
    let _ = write!(line, "{info}");
    line.0.log();
    core::arch::wasm32::unreachable()
}
