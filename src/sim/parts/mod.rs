//! Models of the chips that a design talks to. Each fails on anything that its datasheet forbids.

pub mod ds3231;
pub mod flash;
pub mod knob;
pub mod lis3dh;
pub mod microphone;
pub mod remote;
pub mod spi;
