//! The accelerometer.

pub mod axis;
pub mod lis3dh;
#[cfg(test)]
mod tests;
