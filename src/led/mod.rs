//! What LEDs are, apart from any logic: chips, colours and layouts.

pub mod adalight;
pub mod chip;
pub mod color;
pub mod layout;
pub mod named;
pub mod power;
