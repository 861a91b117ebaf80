//! Serial ports, and the chips that are read through them.

pub mod flash;
pub mod lis3dh;
pub mod spi_master;
pub mod uart_rx;
pub mod uart_tx;
