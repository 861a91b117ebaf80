//! Serial ports.

pub mod uart_rx;
pub mod uart_tx;
