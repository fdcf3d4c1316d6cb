//! The functions of AkiraOS, for a `no_std` app.
//!
//! Each has the name that it has in C. Those at the top level are safe: they take slices and `&str`,
//! and return [`Result`] where they can fail. [`sys`] has them all as the firmware declares them.
#![no_std]

mod constants;
mod error;
mod functions;
mod heap;
#[cfg(feature = "panic-handler")]
mod panic;
pub mod sys;
mod text;

pub use constants::*;
pub use error::{Error, Result};
pub use functions::*;
pub use heap::Heap;
pub use text::{log_line, MAX_TEXT_BYTES};

/// The project's macros and resources, from `akira.json` and the board.
pub mod project {
    include!(env!("AKIRA_PROJECT"));
}

/// The firmware reads a bitmap's pixels as 16-bit words.
#[allow(dead_code)]
#[repr(C, align(4))]
struct Aligned<Bytes: ?Sized>(Bytes);
