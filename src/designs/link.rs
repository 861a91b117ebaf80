//! The wire to a running design.

use serialport::{ClearBuffer, SerialPort};
use std::io::{self, Read, Write};
use std::time::Duration;

/// A serial port, or what stands in for one.
pub trait Link: Read + Write + Send {
    /// Forgets what has come and has not been read.
    fn discard_input(&mut self) -> io::Result<()>;
    /// How long a read waits.
    fn set_read_timeout(&mut self, timeout: Duration) -> io::Result<()>;
    fn baud(&self) -> Option<u32>;
}

impl Link for Box<dyn SerialPort> {
    fn discard_input(&mut self) -> io::Result<()> {
        Ok(self.clear(ClearBuffer::Input)?)
    }

    fn set_read_timeout(&mut self, timeout: Duration) -> io::Result<()> {
        Ok(self.set_timeout(timeout)?)
    }

    fn baud(&self) -> Option<u32> {
        self.baud_rate().ok().filter(|&baud| baud > 0)
    }
}
