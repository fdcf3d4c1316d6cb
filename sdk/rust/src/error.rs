use core::fmt;

/// Why a call failed: its result, negated. Compare it with a constant, as in `Err(Error(ENOENT))`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Error(pub i32);

pub type Result<Value = i32> = core::result::Result<Value, Error>;

pub(crate) fn check(result: i32) -> Result {
    if result < 0 {
        Err(Error(result.wrapping_neg()))
    } else {
        Ok(result)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "error {}", self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
