//! Serial ports, and Adalight over one.

pub mod adalight;
mod adalight_header;
pub mod rx;
#[cfg(test)]
mod tests;
pub mod tx;

/// How long so many 8N1 bytes take, back to back.
pub fn sending_time(bytes: usize, baud: u32) -> std::time::Duration {
    std::time::Duration::from_secs_f64(10.0 * bytes as f64 / f64::from(baud))
}
