//! The engines that tests run a design on, alone or side by side.

use crate::board::clock::ClockRate;
use crate::board::ports::{CLOCK, Pinout, Platform, Port};
use crate::board::{UPDUINO, top};
use crate::designs::Hardware;
use crate::sim::bench::{Device, PinBench};
use crate::sim::core::Core;
use crate::sim::pin_map::{Pin, PinMap};
use crate::sim::rtl::RtlDevice;
use crate::sim::verilator::VerilatorDevice;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum On {
    Rust,
    Verilog,
    /// The Verilog, beside a copy in which every RAM read that collides with a write gives noise.
    /// Every output is compared in every cycle.
    Collisions,
    /// Those two, and the Rust as well.
    Lockstep,
}

/// Runs several named devices on the same inputs, and fails as soon as one differs from the first.
struct Lockstep {
    devices: Vec<(&'static str, Box<dyn Device>)>,
    cycle: u64,
}

impl Device for Lockstep {
    fn run(&mut self, inputs: u64, cycles: u64) -> (u64, u64) {
        // Each stops at its first change, so they stop together only if they agree in every cycle.
        let expected = self.devices[0].1.run(inputs, cycles);
        for (name, device) in &mut self.devices[1..] {
            assert_eq!(
                device.run(inputs, cycles),
                expected,
                "{name} differs from the Verilog after cycle {}",
                self.cycle
            );
        }
        self.cycle += expected.0;
        expected
    }
}

/// An input that is no port: while it is high, a RAM read that collides with a write gives noise.
const NOISY_RAMS: Pin = Pin { offset: 62, width: 1 };

/// A device with [`NOISY_RAMS`] held high.
struct Noisy(VerilatorDevice);

impl Device for Noisy {
    fn run(&mut self, inputs: u64, cycles: u64) -> (u64, u64) {
        self.0.run(inputs | NOISY_RAMS.mask(), cycles)
    }
}

/// Makes each RAM obey [`NOISY_RAMS`], as `-no-rw-check` allows the chip to return anything in a collision. The noise
/// is switched on at run time so that one compiled bench serves every [`On`]. `None` for a design with no RAM.
fn with_noisy_collisions(verilog: &str) -> Option<String> {
    const READ: &str = "read_data <= mem[read_address];";
    let noisy_read = format!(
        "if (bench.inputs[{}] && write_enable && write_address == read_address) begin : noisy
            reg [63:0] noise;
            noise = noise * 64'd6364136223846793005 + 64'd1442695040888963407;
            read_data <= noise >> 24;
        end else {READ}",
        NOISY_RAMS.offset
    );
    assert_eq!(
        verilog.matches("mem[write_address]").count(),
        verilog.matches(READ).count(),
        "a RAM is read another way"
    );
    verilog.contains(READ).then(|| verilog.replace(READ, &noisy_read))
}

fn device_on(
    core: &dyn Fn() -> Box<dyn Core>,
    ports: &[Port],
    platform: &Platform,
    rate: ClockRate,
    on: On,
) -> Box<dyn Device> {
    let pins = PinMap::new(&platform.pinout);
    let rust = || Box::new(RtlDevice::new(core(), ports, &pins, rate, on == On::Rust));
    if on == On::Rust {
        return rust();
    }
    let verilog = top::verilog(core().as_mut(), platform, ports).unwrap();
    let noisy = with_noisy_collisions(&verilog);
    let compiled = || VerilatorDevice::emitted(noisy.as_ref().unwrap_or(&verilog), &pins, &|_| {}).unwrap();
    let mut devices: Vec<(_, Box<dyn Device>)> = vec![("the Verilog", Box::new(compiled()))];
    if on != On::Verilog && noisy.is_some() {
        devices.push(("the RAM that collides", Box::new(Noisy(compiled()))));
    }
    if on == On::Lockstep {
        devices.push(("the Rust", rust()));
    }
    Box::new(Lockstep { devices, cycle: 0 })
}

pub fn device(hardware: &Hardware, rate: ClockRate, on: On) -> Box<dyn Device> {
    device_on(&|| hardware.design.core(rate), &hardware.design.ports(), &hardware.platform, rate, on)
}

pub fn bench(hardware: &Hardware, rate: ClockRate, on: On) -> PinBench {
    PinBench::new(device(hardware, rate, on), PinMap::new(&hardware.platform.pinout), rate)
}

/// For a core that is no design.
pub fn bench_of<C: Core + 'static>(core: impl Fn() -> C, ports: &[Port], rate: ClockRate, on: On) -> PinBench {
    let pinout = Pinout([CLOCK].iter().chain(ports).map(|&port| (port, Vec::new())).collect());
    let platform = Platform { board: &UPDUINO, clock: UPDUINO.pll(), pinout };
    PinBench::new(device_on(&|| Box::new(core()), ports, &platform, rate, on), PinMap::new(&platform.pinout), rate)
}
