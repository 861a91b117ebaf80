//! What comes over the serial port.
//!
//! [`serial`] puts it in the [`inbox`]. From there the loader takes an uploaded effect, and [`relay`] a live frame.

mod inbox;
mod relay;
mod replies;
pub mod serial;
