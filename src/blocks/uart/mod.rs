//! Serial ports, and Adalight over one.

pub mod adalight;
pub mod rx;
#[cfg(test)]
mod tests;
pub mod tx;
