//! What LEDs are, apart from any logic: chips, colours, layouts and the protocols that hosts send them by.

pub mod adalight;
pub mod chip;
pub mod color;
pub mod cube_protocol;
pub mod layout;
pub mod named;
pub mod palette;
pub mod power;
pub mod shown;
pub mod white;
