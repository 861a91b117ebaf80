//! Runs the FPGA tools. Nothing here knows a design: it sees only Verilog and PCF text.

mod anneal;
pub mod bitstream;
pub mod build;
pub mod cache;
mod flow;
pub mod folder;
pub mod job;
mod logs;
pub mod memories;
mod place;
pub mod ready;
mod report;
mod swap;
#[cfg(test)]
mod tests;
pub mod tools;
pub mod yowasp;

/// Told the name of each slow step as it begins.
pub type Progress<'a> = &'a dyn Fn(&str);
