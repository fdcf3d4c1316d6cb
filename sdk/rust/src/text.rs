//! The firmware takes text with a NUL after it, so each `&str` is copied to the stack first.
use crate::{sys, Error, Result, E2BIG, EINVAL};
use core::fmt::{self, Write};

/// The longest `&str` that a function takes. A longer one is `Error(E2BIG)`.
pub const MAX_TEXT_BYTES: usize = 255;

pub(crate) struct Text {
    bytes: [u8; MAX_TEXT_BYTES + 1],
    length: usize,
}

impl Text {
    pub(crate) const fn new() -> Self {
        Text { bytes: [0; MAX_TEXT_BYTES + 1], length: 0 }
    }

    /// Appends all of `text`, or none of it.
    pub(crate) fn push(&mut self, text: &str) -> Result<*const u8> {
        let end = self.length + text.len();
        let room = self.bytes[..MAX_TEXT_BYTES].get_mut(self.length..end).ok_or(Error(E2BIG))?;
        if text.bytes().any(|byte| byte == 0) {
            return Err(Error(EINVAL));
        }
        room.iter_mut().zip(text.bytes()).for_each(|(slot, byte)| *slot = byte);
        self.length = end;
        Ok(self.bytes.as_ptr())
    }

    /// Appends a character of a log line, where a newline or a NUL becomes a space.
    pub(crate) fn push_printable(&mut self, character: char) -> fmt::Result {
        let shown = if matches!(character, '\n' | '\0') { ' ' } else { character };
        self.push(shown.encode_utf8(&mut [0; 4])).map(drop).map_err(|_| fmt::Error)
    }

    pub(crate) fn log(&self) {
        unsafe { sys::printf_native(self.bytes.as_ptr()) };
    }
}

/// Goes on in a new line after a newline, or when the line is full.
struct Lines(Text);

impl Write for Lines {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if character == '\n' || self.0.length + character.len_utf8() > MAX_TEXT_BYTES {
                self.0.log();
                self.0.bytes.fill(0);
                self.0.length = 0;
            }
            if character != '\n' {
                self.0.push_printable(character)?;
            }
        }
        Ok(())
    }
}

#[doc(hidden)]
pub fn log_line(arguments: fmt::Arguments) {
    let mut lines = Lines(Text::new());
    // Only a value's own `fmt` can fail, and what came before it is still worth logging.
    let _ = lines.write_fmt(arguments);
    lines.0.log();
}

/// Formats as `println!` does, and logs the line.
#[macro_export]
macro_rules! log {
    ($($argument:tt)*) => { $crate::log_line(format_args!($($argument)*)) };
}
