//! Serial ports, and Adalight over one.

pub mod adalight;
mod adalight_header;
pub mod rx;
#[cfg(test)]
mod tests;
pub mod tx;
