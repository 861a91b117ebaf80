//! A serial port that is written no faster than its wire, for a bridge that drops what its FIFO cannot hold.

use crate::blocks::uart::sending_time;
use serialport::{ClearBuffer, DataBits, FlowControl, Parity, Result, SerialPort, StopBits};
use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

/// The host may hold a write back until the next frame of full-speed USB.
const USB_FRAME: Duration = Duration::from_millis(1);

pub struct Paced {
    port: Box<dyn SerialPort>,
    fifo_bytes: usize,
    /// When the wire has had time for the latest write.
    free_at: Instant,
}

impl Paced {
    pub fn new(port: Box<dyn SerialPort>, fifo_bytes: usize) -> Paced {
        Paced { port, fifo_bytes, free_at: Instant::now() }
    }
}

impl Write for Paced {
    /// Takes half of the FIFO at a time, so that two writes fit even if they arrive together.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        std::thread::sleep(self.free_at.saturating_duration_since(Instant::now()));
        let written = self.port.write(&bytes[..bytes.len().min(self.fifo_bytes / 2)])?;
        self.free_at = Instant::now() + sending_time(written, self.port.baud_rate()?.max(1)).max(USB_FRAME);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.port.flush()
    }
}

impl Read for Paced {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.port.read(bytes)
    }
}

/// Passes methods on to the inner port.
macro_rules! delegate {
    (&mut $($name:ident($($argument:ident: $kind:ty)?) -> $result:ty;)*) => {
        $(fn $name(&mut self $(, $argument: $kind)?) -> $result { self.port.$name($($argument)?) })*
    };
    (& $($name:ident($($argument:ident: $kind:ty)?) -> $result:ty;)*) => {
        $(fn $name(&self $(, $argument: $kind)?) -> $result { self.port.$name($($argument)?) })*
    };
}

impl SerialPort for Paced {
    fn try_clone(&self) -> Result<Box<dyn SerialPort>> {
        Ok(Box::new(Paced::new(self.port.try_clone()?, self.fifo_bytes)))
    }

    delegate! { &
        name() -> Option<String>;
        baud_rate() -> Result<u32>;
        data_bits() -> Result<DataBits>;
        flow_control() -> Result<FlowControl>;
        parity() -> Result<Parity>;
        stop_bits() -> Result<StopBits>;
        timeout() -> Duration;
        bytes_to_read() -> Result<u32>;
        bytes_to_write() -> Result<u32>;
        clear(buffer: ClearBuffer) -> Result<()>;
        set_break() -> Result<()>;
        clear_break() -> Result<()>;
    }

    delegate! { &mut
        set_baud_rate(baud: u32) -> Result<()>;
        set_data_bits(bits: DataBits) -> Result<()>;
        set_flow_control(control: FlowControl) -> Result<()>;
        set_parity(parity: Parity) -> Result<()>;
        set_stop_bits(bits: StopBits) -> Result<()>;
        set_timeout(timeout: Duration) -> Result<()>;
        write_request_to_send(level: bool) -> Result<()>;
        write_data_terminal_ready(level: bool) -> Result<()>;
        read_clear_to_send() -> Result<bool>;
        read_data_set_ready() -> Result<bool>;
        read_ring_indicator() -> Result<bool>;
        read_carrier_detect() -> Result<bool>;
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn every_byte_arrives_and_none_before_the_fifo_has_room_for_it() {
        const FIFO_BYTES: usize = 32;
        const BAUD: u32 = 9600;
        let (mut bridge, mut port) = serialport::TTYPort::pair().unwrap();
        port.set_baud_rate(BAUD).unwrap();
        bridge.set_timeout(Duration::from_secs(10)).unwrap();
        let (sent, mut paced, started) =
            (Vec::from_iter(0..200), Paced::new(Box::new(port), FIFO_BYTES), Instant::now());
        std::thread::scope(|scope| {
            scope.spawn(|| paced.write_all(&sent).unwrap());
            for (index, &wanted) in sent.iter().enumerate() {
                let mut byte = [0];
                bridge.read_exact(&mut byte).unwrap();
                let has_room = started.elapsed() >= sending_time((index + 1).saturating_sub(FIFO_BYTES), BAUD);
                assert!(byte == [wanted] && has_room, "byte {index}");
            }
        });
    }
}
