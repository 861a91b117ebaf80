//! What every design in the list must do.

use super::support::*;
use crate::board::ports::Port;
use crate::designs;
use crate::designs::Hardware;
use crate::led::color::Rgb;
use crate::project::simulation::rig;
use crate::project::verify::{tour, verify};
use crate::sim::Engine;
use crate::sim::bench::PinBench;
use crate::sim::core::{Core, core_pins};
use crate::sim::pin_map::UNLOCKED;
use crate::sim::stimulus::Stimulus;

use proptest::prelude::*;
use rust_hdl::prelude::*;

#[test]
fn top_v_begins_with_the_design_its_settings_and_its_ports() {
    for (name, hardware) in samples() {
        let (out, keys) = (tempfile::tempdir().unwrap(), hardware.family.keys());
        hardware.job().unwrap().emit(out.path()).unwrap();
        let text = std::fs::read_to_string(out.path().join("top.v")).unwrap();
        let heading: Vec<&str> = text.lines().take_while(|line| line.starts_with("//")).collect();
        assert!(heading[0].contains(hardware.name()) && heading[0].contains(hardware.platform.board.name), "{name}");
        for (key, value) in hardware.design.settings() {
            assert!(keys.iter().any(|known| known.name == key) && heading.contains(&&*format!("//   {key} = {value}")));
        }
        assert!(hardware.platform.pinout.bits().all(|(_, port, _)| heading.iter().any(|line| line.contains(&port))));
    }
}

#[test]
#[ignore = "needs Verilator"]
fn the_emitted_verilog_shows_what_the_model_does() {
    for (name, hardware) in samples() {
        let verdict = verify(&hardware, Engine::Verilog, None, 120 * MS, &|_| {}).unwrap();
        assert!(verdict.pictures >= verdict.shows, "{name}");
    }
}

/// The times of the frames that light an LED.
fn lit_frames(hardware: &Hardware, bench: PinBench, stimulus: &Stimulus) -> Vec<u64> {
    let flash = hardware.flash_model().unwrap();
    let frames = collect(|sink| rig(hardware, bench, flash, stimulus).play(stimulus.end_us, sink));
    frames
        .into_iter()
        .filter(|(_, picture)| picture.iter().any(|&led| led != Rgb::BLACK))
        .map(|frame| frame.0)
        .collect()
}

#[test]
#[ignore = "needs Verilator"]
fn noise_from_a_ram_read_that_collides_with_a_write_never_reaches_the_pins() {
    for (name, hardware) in samples() {
        let bench = bench(&hardware, hardware.rate(), On::Collisions);
        assert!(!lit_frames(&hardware, bench, &tour(&hardware, 60 * MS)).is_empty(), "{name}");
    }
}

/// A faulty block: it outputs a RAM word that it reads in the cycle in which it writes it.
#[derive(LogicBlock, Default)]
struct CollidingRam {
    pub clock: Signal<In, Clock>,
    pub clock_ready: Signal<In, Bit>,
    pub write: Signal<In, Bit>,
    pub word: Signal<Out, Bits<8>>,
    ram: RAM<Bits<8>, 4>,
}

impl Logic for CollidingRam {
    #[hdl_gen]
    fn update(&mut self) {
        self.ram.read_clock.next = self.clock.val();
        self.ram.write_clock.next = self.clock.val();
        self.ram.read_address.next = 3.into();
        self.ram.write_address.next = 3.into();
        self.ram.write_data.next = 7.into();
        self.ram.write_enable.next = self.write.val();
        self.word.next = self.ram.read_data.val();
    }
}

impl Core for CollidingRam {
    core_pins! { inputs: write; outputs: word; }
}

#[test]
#[ignore = "needs Verilator"]
#[should_panic(expected = "the RAM that collides differs")]
fn that_noise_is_noticed_in_a_block_that_uses_such_a_read() {
    let ports = [Port::pulled_up("write"), Port::output("word").wide(8)];
    let mut bench = bench_of(CollidingRam::default, &ports, mhz(24.0), On::Collisions);
    while bench.next_change(1000).unwrap() {}
}

#[test]
#[ignore = "needs Verilator"]
fn nothing_lights_until_the_pll_has_locked() {
    for (name, hardware) in samples().filter(|(_, hardware)| hardware.rate().is_exact()) {
        let stimulus = Stimulus { events: Vec::new(), end_us: 130 * MS, ..tour(&hardware, 0) };
        let lit = |locks_us: u64, on: On, end_us: u64| {
            let mut bench = bench(&hardware, hardware.rate(), on);
            bench.schedule(0, UNLOCKED, true);
            bench.schedule(1000 * locks_us, UNLOCKED, false);
            lit_frames(&hardware, bench, &Stimulus { end_us, ..stimulus.clone() }).first().copied()
        };
        let locks_us = 2 * lit(0, On::Verilog, stimulus.end_us).expect(&name);
        let first_us = lit(locks_us, On::Verilog, locks_us + stimulus.end_us);
        assert!(first_us.is_some_and(|first_us| first_us > locks_us), "{name}: {first_us:?}");
        // The Rust waits for it too, and begins in the same cycle.
        assert_eq!(lit(300, On::Lockstep, 900), None);
    }
}

#[test]
#[ignore = "needs Verilator"]
fn spikes_on_the_slow_inputs_change_nothing_at_the_pins() {
    for (name, hardware) in samples() {
        let stimulus = Stimulus { events: Vec::new(), ..tour(&hardware, 0) };
        let frames = |spikes: u64| {
            let mut bench = bench(&hardware, hardware.rate(), On::Verilog);
            let slow = ["button_pattern_n", "button_brightness_n", "reset_n", "power_off", "trigger_n"];
            for (port, spike) in slow.into_iter().flat_map(|port| (1..=spikes).map(move |spike| (port, spike))) {
                let (pin, at_ns) = (bench.pins.pin(port), spike * 1_000_003);
                bench.schedule(at_ns, pin, !port.ends_with("_n"));
                bench.schedule(at_ns + 20 * spike, pin, port.ends_with("_n"));
            }
            let flash = hardware.flash_model().unwrap();
            collect(|sink| rig(&hardware, bench, flash, &stimulus).play(110 * MS, sink))
        };
        let calm = frames(0);
        assert!(!calm.is_empty() && calm == frames(100), "{name}");
    }
}

proptest! {
    #![proptest_config(cases(1500))]

    #[test]
    fn no_bytes_upset_the_project_reader(design in prop::sample::select(designs::names()), bytes in token_soup("leds = |strings = |rotation = |chip = |order = |clock = |board = |patterns = |pcf = |baud = |version = |[pins]\n|led = |\"led[1]\" = |uart_rx = |clock = |0\n|1\n|20\n|-1\n|999999\n|'none'\n|'internal'\n|'alchitry-cu'\n|'A2'\n|'é'\n|true\n|[]\n|[1, 'x']\n|{a = 1}\n|1.5\n|\n|[[a]]\n")) {
        let text = format!("design = '{design}'\n{}", crate::support::files::decode_text("", &bytes).text);
        if let Err(error) = project_in(std::path::Path::new("no such folder"), &text) {
            prop_assert!(error.to_string().contains("test.toml"), "{}", error);
        }
    }
}
