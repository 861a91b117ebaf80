//! The cube over SPI, judged at its pins.

use crate::designs::Hardware;
use crate::designs::cube::model::{CubeModel, Refresh};
use crate::designs::cube::rig::SpiHost;
use crate::designs::cube::sender::READY_US;
use crate::designs::cube::settings::Cube;
use crate::led::cube_protocol::{COLORS, CONFIGURE, Host, LINKS, LinkTable, READ};
use crate::sim::bench::PinBench;
use crate::tests::support::*;
use rand::Rng;

/// A cube with a host, and the model that says what each frame should give.
pub struct HostRig {
    pub bench: PinBench,
    spi: SpiHost,
    model: CubeModel,
    /// When the host is next free.
    pub host_ns: u64,
    /// What each whole frame that has been sent should give.
    expected: Vec<Refresh>,
    /// For each string, when each pulse rose and how long it lasted.
    pulses: Vec<Vec<(u64, u64)>>,
    lines: u64,
    miso: Vec<(u64, bool)>,
}

impl HostRig {
    pub fn new(settings: &str, spi_hz: f64, on: On) -> HostRig {
        HostRig::of(&hardware("cube", &format!("latch_us = 20; {settings}")), spi_hz, on)
    }

    fn of(hardware: &Hardware, spi_hz: f64, on: On) -> HostRig {
        let design: &Cube = design(hardware);
        let bench = bench(hardware, hardware.rate(), on);
        let (spi, model) = (SpiHost::new(&bench, spi_hz), CubeModel::new(design.host().config_bytes()));
        HostRig {
            bench,
            spi,
            model,
            host_ns: READY_US * 1000,
            expected: Vec::new(),
            pulses: vec![Vec::new(); design.strings],
            lines: 0,
            miso: vec![(0, false)],
        }
    }

    fn send(&mut self, command: u8, data: &[u8]) {
        self.host_ns = self.spi.send(&mut self.bench, self.host_ns, command, data);
        self.expected.extend(self.model.command(command, data));
    }

    fn send_noise(&mut self, command: u8, bytes: usize) {
        let mut random = random(self.host_ns);
        self.send(command, &(0..bytes).map(|_| random.r#gen::<u8>()).collect::<Vec<u8>>());
    }

    /// Runs until the host has been quiet for `after_us`.
    pub fn run(&mut self, after_us: u64) {
        self.host_ns += after_us * 1000;
        let [led, miso] = ["led", "spi_miso"].map(|name| self.bench.pins.pin(name));
        while self.bench.next_change(self.host_ns).unwrap() {
            let (now_ns, lines) = (self.bench.now_ns(), self.bench.output(led));
            for (string, pulses) in
                self.pulses.iter_mut().enumerate().filter(|(string, _)| (lines ^ self.lines) >> string & 1 == 1)
            {
                match pulses.last_mut() {
                    Some(pulse) if lines >> string & 1 == 0 => pulse.1 = now_ns - pulse.0,
                    _ => pulses.push((now_ns, 0)),
                }
            }
            self.lines = lines;
            self.miso.push((now_ns, self.bench.is_high(miso)));
        }
    }

    /// Every refresh so far. No low inside one is long enough to latch, and all between them are.
    pub fn refreshes_by(&self, is_one: impl Fn(u64) -> bool) -> Vec<Refresh> {
        let frames: Vec<&[(u64, u64)]> = self.pulses[0].chunk_by(|a, b| b.0 - a.0 < 6000).collect();
        let starts: Vec<u64> = frames.iter().map(|frame| frame[0].0).chain([u64::MAX]).collect();
        let all = || self.pulses.iter().flatten();
        assert!(
            starts.iter().all(|&start| all().all(|pulse| pulse.0 >= start || pulse.0 + pulse.1 + 20_000 <= start)),
            "a latch is too short"
        );
        let bytes = |pulses: &Vec<(u64, u64)>, from: u64, until: u64| {
            let own: Vec<&(u64, u64)> = pulses.iter().filter(|pulse| (from..until).contains(&pulse.0)).collect();
            assert!(own.len().is_multiple_of(24) && own.windows(2).all(|pair| pair[1].0 - pair[0].0 < 6000));
            own.chunks(8).map(|byte| byte.iter().fold(0, |byte, pulse| byte << 1 | u8::from(is_one(pulse.1)))).collect()
        };
        starts
            .windows(2)
            .map(|span| self.pulses.iter().map(|pulses| bytes(pulses, span[0], span[1])).collect())
            .collect()
    }

    pub fn refreshes(&self) -> Vec<Refresh> {
        self.refreshes_by(|high_ns| high_ns > 500)
    }

    fn shows_every_frame(&mut self, after_us: u64) {
        self.run(after_us);
        assert!(!self.expected.is_empty());
        assert_eq!(self.refreshes(), self.expected);
    }

    /// Reads with a transaction for each `chunk` bytes. The data must be there from each falling edge.
    fn read(&mut self, bytes: usize, chunk: usize) -> Vec<u8> {
        self.send(READ, &[]);
        let mut edges = Vec::new();
        for _ in 0..bytes / chunk {
            edges.extend(self.spi.send_bits(&mut self.bench, self.host_ns, true, &vec![0xFF; chunk], 8 * chunk));
            self.host_ns = edges.pop().unwrap();
        }
        self.run(1);
        let level = |at_ns: u64| self.miso.iter().rev().find(|change| change.0 <= at_ns).unwrap().1;
        assert!(edges.iter().all(|&edge| level(edge - 20) == level(edge + 20)));
        edges.chunks(8).map(|byte| byte.iter().fold(0, |byte, &edge| byte << 1 | u8::from(level(edge)))).collect()
    }
}

const SMALL: &str = "strings = 3; leds = 4";
/// A frame of that size takes 120 µs on the wire.
const SMALL_BYTES: usize = 36;
const USUAL: [u8; 4] = [32, 91, 66, 57];

fn configure(rig: &mut HostRig, times: [u8; 4], leds: u8, strings: u8) {
    rig.send(CONFIGURE, &[&times[..], &[leds - 1, strings - 1]].concat());
}

fn the_real_host(on: On, settings: &str, spi_hz: f64) {
    let mut rig = HostRig::of(&hardware("cube", settings), spi_hz, on);
    let reset_n = rig.bench.pins.pin("reset_n");
    rig.bench.schedule(0, reset_n, false);
    rig.bench.schedule(rig.host_ns, reset_n, true);
    rig.host_ns += 1000;
    let config = [0x27, 0x54, 0x54, 0x27, 0x3F, 0x07];
    rig.send(CONFIGURE, &[]);
    for byte in config {
        rig.host_ns = rig.spi.send_bits(&mut rig.bench, rig.host_ns, true, &[byte], 8)[8];
    }
    rig.model.command(CONFIGURE, &config);
    rig.send(LINKS, &Host::new(8, 64).unwrap().links(&vec![LinkTable::serpentine(64, 8).unwrap(); 8]).unwrap().data);
    rig.send(COLORS, &[0; 1536]);
    assert_eq!(rig.read(2, 2), [0x00, 0x40]);
    let numbered: Vec<u8> = (0..1536).map(|byte| [byte / 192, byte / 3 % 64, 0xA5][byte % 3] as u8).collect();
    rig.send(COLORS, &numbered);
    rig.shows_every_frame(4200);
    let third_string: Vec<u8> = rig.refreshes()[1][2].chunks(3).map(|led| led[1]).collect();
    assert_eq!(third_string[6..18], [6, 7, 15, 14, 13, 12, 11, 10, 9, 8, 16, 17]);
    assert!(
        rig.pulses[0].iter().all(|pulse| [416, 417, 418, 833, 834, 835].contains(&pulse.1)) && rig.pulses[8].is_empty()
    );
}

#[test]
fn the_real_hosts_start_up_and_frames() {
    the_real_host(On::Rust, "", 8e6);
}

#[test]
fn every_spi_speed_at_many_phases_with_read_back() {
    for (spi_hz, phases) in [(1e6, 3), (8e6, 12), (20e6, 21), (19.7e6, 4)] {
        let mut rig = HostRig::new("strings = 2; leds = 2", spi_hz, On::Rust);
        for phase in 0..phases {
            rig.host_ns = rig.host_ns.next_multiple_of(125) + 2 * phase;
            let times = [30 + phase as u8 % 4, 90, 70, 50 + phase as u8];
            configure(&mut rig, times, 2, 2);
            assert_eq!(
                rig.read(10, if phase % 2 == 0 { 10 } else { 1 }),
                [&[0, 0x40], &times[..], &[1, 1, 0, 0]].concat()
            );
            rig.send_noise(COLORS, 12);
            rig.run(90);
        }
        rig.shows_every_frame(1);
    }
}

#[test]
fn a_host_faster_than_the_leds_gets_the_newest_whole_frames() {
    for settings in [SMALL.to_owned(), format!("{SMALL}; board = 'alchitry-cu'")] {
        let mut rig = HostRig::new(&settings, 20e6, On::Rust);
        let mut ended = Vec::new();
        for _ in 0..50 {
            rig.send_noise(COLORS, SMALL_BYTES);
            ended.push(rig.host_ns);
        }
        rig.run(300);
        let starts: Vec<u64> = rig.pulses[0].chunks(96).map(|frame| frame[0].0).collect();
        for (refresh, start) in rig.refreshes().iter().zip(&starts) {
            let index = rig.expected.iter().position(|frame| frame == refresh).expect("a frame is torn");
            assert!(ended.get(index + 1).is_none_or(|newer| newer + 4000 > *start), "a newer frame was there");
        }
        assert_eq!(rig.refreshes().last(), rig.expected.last());
        assert!(starts.len() > 5 && starts.windows(2).all(|pair| pair[1] - pair[0] < 144_500));
    }
}

#[test]
fn a_frame_may_end_in_the_very_cycle_that_the_latch_does() {
    let mut outcomes = Vec::new();
    for cycles in 0..30 {
        let mut rig = HostRig::new("strings = 1; leds = 1", 20e6, On::Rust);
        rig.host_ns = 400_000;
        rig.send(COLORS, &[1; 3]);
        // That frame's latch is over about 52.5 µs after it ended; sending one takes 1.7 µs.
        let first_ns = rig.host_ns;
        rig.send(COLORS, &[2; 3]);
        rig.host_ns = first_ns + 50_000 + 125 * cycles / 3;
        rig.send(COLORS, &[3; 3]);
        rig.run(120);
        let shown: Vec<u8> = rig.refreshes().iter().map(|refresh| refresh[0][0]).collect();
        outcomes.push(shown);
    }
    outcomes.dedup();
    assert_eq!(outcomes, [vec![1, 3], vec![1, 2, 3]]);
}

#[test]
fn short_long_and_unknown_commands_cost_nothing_else() {
    let mut rig = HostRig::new(SMALL, 20e6, On::Rust);
    rig.send_noise(COLORS, SMALL_BYTES);
    rig.send_noise(COLORS, SMALL_BYTES - 1);
    rig.send_noise(0x55, 50);
    rig.send_noise(LINKS, 11);
    rig.run(200);
    rig.send_noise(COLORS, SMALL_BYTES + 40);
    rig.send(CONFIGURE, &[&USUAL[..], &[1, 0, 9, 9, 9]].concat());
    rig.run(200);
    rig.send_noise(COLORS, 6);
    rig.shows_every_frame(100);
    assert_eq!(rig.expected.len(), 3);
}

#[test]
fn select_rising_inside_a_byte_only_drops_that_byte() {
    let mut rig = HostRig::new(SMALL, 20e6, On::Rust);
    let frame: Vec<u8> = (0..SMALL_BYTES as u8).map(|byte| byte.wrapping_mul(77)).collect();
    rig.send(COLORS, &[]);
    for (index, byte) in frame.iter().enumerate() {
        let stray = rig.spi.send_bits(&mut rig.bench, rig.host_ns, index % 2 == 0, &[0xFF], index % 8);
        rig.host_ns = rig.spi.send_bits(&mut rig.bench, stray[index % 8], true, &[*byte], 8)[8];
    }
    rig.expected.extend(rig.model.command(COLORS, &frame));
    rig.shows_every_frame(150);
}

fn changes_during_a_refresh(on: On, board: &str) {
    let mut rig = HostRig::new(&format!("strings = 3; leds = 8; board = '{board}'"), 20e6, on);
    rig.send(LINKS, &[7, 0, 1, 2, 3, 4, 5, 6].repeat(3));
    rig.send_noise(COLORS, 72);
    rig.run(30);
    // A second frame waits, with a size and links of its own, while yet more tables come.
    configure(&mut rig, [25, 99, 79, 45], 4, 2);
    rig.send(LINKS, &[2, 0, 3, 1, 3, 2, 0, 1]);
    rig.send_noise(COLORS, 24);
    rig.send(LINKS, &[3, 0, 0, 2, 1, 0, 0, 0]);
    configure(&mut rig, USUAL, 4, 2);
    rig.send(LINKS, &[1, 3, 0, 2, 2, 0, 1, 0]);
    rig.run(400);
    assert!(
        rig.pulses[0][..192].iter().all(|pulse| (330..670).contains(&pulse.1))
            && rig.pulses[0][192..].iter().any(|pulse| pulse.1 > 780)
    );
    rig.send_noise(COLORS, 24);
    rig.run(150);
    // A larger size leaves the links in order again.
    configure(&mut rig, USUAL, 5, 2);
    rig.send_noise(COLORS, 30);
    rig.shows_every_frame(200);
}

#[test]
fn a_new_configuration_or_table_waits_for_the_next_frame() {
    changes_during_a_refresh(On::Rust, "upduino");
}

#[test]
fn strings_end_where_their_links_say_or_after_256_leds() {
    let mut rig = HostRig::new("strings = 4; leds = 4", 20e6, On::Rust);
    configure(&mut rig, [7, 25, 23, 9], 4, 4);
    rig.send(LINKS, &[1, 2, 3, 2, 0, 1, 1, 1, 3, 0, 0, 0, 1, 200, 0, 0]);
    rig.send_noise(COLORS, 48);
    rig.run(2200);
    assert_eq!(rig.refreshes_by(|high_ns| high_ns > 170), rig.expected);
    assert_eq!(rig.expected[0].iter().map(|bytes| bytes.len() / 3).collect::<Vec<_>>(), [256, 1, 2, 2]);
}

#[test]
fn a_host_that_has_more_leds_than_were_built_keeps_its_place() {
    let mut rig = HostRig::new(SMALL, 20e6, On::Rust);
    configure(&mut rig, USUAL, 6, 20);
    rig.send_noise(COLORS, 360);
    rig.shows_every_frame(150);
}

#[test]
fn times_are_met_to_the_nearest_clock() {
    for times in
        [[39, 84, 84, 39], [0, 0, 0, 0], [255, 255, 255, 255], [99, 9, 19, 149], [19, 29, 59, 79], [45, 7, 2, 12]]
    {
        let mut rig = HostRig::new("strings = 16; leds = 2", 20e6, On::Rust);
        configure(&mut rig, times, 2, 16);
        rig.send(COLORS, &[0x55; 96]);
        // The host goes on writing, which takes memory cycles from the strings.
        rig.send_noise(COLORS, 95);
        rig.run(250);
        let cycles = |nanoseconds: f64| (nanoseconds * 0.024).round();
        let [zero_high, zero_low, one_high, one_low] = times.map(|time| 10.0 * (f64::from(time) + 1.0));
        let highs = [zero_high, one_high].map(|high| cycles(high).max(1.0));
        let period = cycles((zero_high + zero_low).max(one_high + one_low)).max(highs[0].max(highs[1]) + 1.0).max(8.0);
        assert_eq!(rig.pulses[15].len(), 48);
        for (bit, pair) in rig.pulses[15].windows(2).enumerate() {
            assert_eq!(
                (cycles(pair[0].1 as f64), cycles((pair[1].0 - pair[0].0) as f64)),
                (highs[bit % 2], period),
                "{times:?}"
            );
        }
    }
}

fn random_bytes_then_a_good_frame(on: On, settings: &str) {
    for seed in 0..3 {
        let (mut rig, mut random) = (HostRig::new(settings, 20e6, on), random(seed));
        for _ in 0..40 {
            let byte = if random.gen_bool(0.5) { random.gen_range(0x2A..=0x2C) } else { random.gen_range(0..4) };
            let bytes: Vec<u8> = (0..random.gen_range(1..12))
                .map(|_| if random.gen_bool(0.7) { byte } else { random.r#gen() })
                .collect();
            let bits = 8 * bytes.len() - random.gen_range(0..2);
            rig.host_ns = rig.spi.send_bits(&mut rig.bench, rig.host_ns, byte < 4, &bytes, bits)[bits];
        }
        configure(&mut rig, USUAL, 4, 3);
        rig.send(LINKS, &[1, 2, 3, 0].repeat(3));
        // Whatever the noise began must end by itself.
        loop {
            rig.pulses.iter_mut().for_each(Vec::clear);
            rig.run(40);
            assert!(rig.host_ns < 70_000_000, "it never stops");
            if rig.pulses[0].is_empty() {
                break;
            }
        }
        rig.send_noise(COLORS, SMALL_BYTES);
        rig.shows_every_frame(150);
    }
}

#[test]
fn a_good_frame_shows_after_random_bytes() {
    random_bytes_then_a_good_frame(On::Rust, SMALL);
}

#[test]
fn reset_returns_the_configuration_and_the_links() {
    let mut rig = HostRig::new(SMALL, 20e6, On::Rust);
    let (fresh, reset_n) = (rig.model.clone(), rig.bench.pins.pin("reset_n"));
    rig.send(LINKS, &[0; 12]);
    configure(&mut rig, [1; 4], 1, 1);
    rig.bench.schedule(rig.host_ns + 500, reset_n, false);
    rig.bench.schedule(rig.host_ns + 5500, reset_n, true);
    rig.run(7);
    rig.model = fresh;
    assert_eq!(rig.read(8, 8), [0, 0x40, 32, 91, 66, 57, 3, 2]);
    rig.send_noise(COLORS, SMALL_BYTES);
    rig.shows_every_frame(150);
}

#[test]
#[ignore = "needs Verilator"]
fn the_largest_size_of_each_board_never_tears() {
    for (board, leds) in [("upduino", 256), ("alchitry-cu", 85)] {
        let mut rig = HostRig::of(&hardware("cube", &format!("board = '{board}'")), 20e6, On::Verilog);
        rig.send(LINKS, &(0..16 * leds).map(|slot| ((slot + leds - 1) % leds) as u8).collect::<Vec<u8>>());
        (0..6).for_each(|_| rig.send_noise(COLORS, 48 * leds));
        rig.run(17_000);
        let shown = rig.refreshes();
        assert!(
            shown.len() >= 4
                && shown.iter().all(|refresh| rig.expected.contains(refresh))
                && shown.last() == rig.expected.last()
        );
    }
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree() {
    the_real_host(On::Lockstep, "", 20e6);
    changes_during_a_refresh(On::Lockstep, "alchitry-cu");
    random_bytes_then_a_good_frame(On::Lockstep, SMALL);
}

#[test]
fn the_default_pins_are_the_documented_ones() {
    assert_eq!(
        pins(&hardware("cube", "")),
        "clock 20; led 12 21 13 19 18 11 9 6 44 4 3 48 45 47 46 2; spi_sck 37; spi_mosi 34; spi_miso 43; \
         spi_cs_n 36; spi_dc 42; reset_n 38; uart_rx 28"
    );
    assert_eq!(
        pins(&hardware("cube", "board = 'alchitry-cu'")),
        "clock P7; led A2 A3 A5 A6 A8 A9 A11 A12 A14 A15 A17 A18 A20 A21 A23 A24; spi_sck A40; spi_mosi A42; \
         spi_miso A43; spi_cs_n A45; spi_dc A46; reset_n A48; uart_rx P14"
    );
}
