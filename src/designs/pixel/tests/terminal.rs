//! The simulated logic, as a program finds it on a serial port.

use super::support::*;
use crate::designs::Hardware;
use crate::designs::pixel::host::rig::PixelRig;
use crate::designs::pixel::settings::Pixel;
use crate::led::color::Rgb;
use crate::sim::stimulus::Stimulus;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Plays the simulated logic at the far end of a pseudo-terminal, while `host` uses the near end.
/// `host` is given its name, and the number of pictures shown so far.
pub fn over_a_terminal<T: Send>(
    hardware: &Hardware,
    stimulus: &Stimulus,
    host: impl FnOnce(String, &AtomicUsize) -> T + Send,
) -> (T, Vec<Vec<Rgb>>) {
    use serialport::SerialPort;
    use std::io::{Read, Write};
    let (mut board, terminal) = serialport::TTYPort::pair().unwrap();
    board.set_timeout(us(1000)).unwrap();
    let (mut rig, mut frames): (PixelRig, Frames) = (rig(hardware, stimulus, On::Verilog), Vec::new());
    let (name, pin, baud) = (terminal.name().unwrap(), rig.bench.pins.pin("uart_rx"), design::<Pixel>(hardware).baud);
    frames.extend(collect(|sink| rig.play(15 * MS, sink)));
    let picture_count = AtomicUsize::new(0);
    std::thread::scope(|scope| {
        let (host, mut buffer, mut rounds_left) = (scope.spawn(|| host(name, &picture_count)), [0; 4096], 10);
        while rounds_left > 0 {
            let length = board.read(&mut buffer).unwrap_or(0);
            let end_ns = rig.bench.send_serial(rig.bench.now_ns(), pin, baud.into(), &buffer[..length]);
            frames.extend(collect(|sink| rig.play(end_ns / 1000 + 2 * MS, sink)));
            frames = changes(std::mem::take(&mut frames));
            picture_count.store(frames.len(), Ordering::Relaxed);
            board.write_all(&std::mem::take(&mut rig.listener.received)).unwrap();
            rounds_left -= usize::from(host.is_finished() && length == 0);
        }
        (host.join().unwrap(), pictures(frames))
    })
}
