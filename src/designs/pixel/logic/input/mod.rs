//! What comes over the serial port.
//!
//! [`serial`] puts it in the [`inbox`], and joins the other blocks. [`commands`] passes on a command whose CRC is
//! right, and has [`replies`] answer it. [`live`] says when a live frame waits, and [`relay`] paints it.

mod commands;
mod inbox;
mod live;
mod relay;
mod replies;
pub mod serial;
