//! The tests that go by the list of designs, and what all tests share. Every other is beside its code,
//! and those that need only the program or the public API are in `tests/`.
//!
//! A test that runs an outside tool is ignored by default; `make test` runs those too.

mod devices;
mod every_board;
mod every_design;
pub mod proof;
pub mod sigrok;
mod structure;
pub mod support;
#[cfg(target_os = "linux")]
pub mod usb;
