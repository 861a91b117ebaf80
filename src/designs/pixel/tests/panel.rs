//! HUB75 panels, judged by the light of each LED.

use super::support::*;
use crate::designs::Hardware;
use crate::designs::pixel::settings::Pixel;
use crate::sim::decode::hub75::{Hub75Panel, PORTS, Refresh};
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::spi::SpiTarget;

pub const SQUARE: &str = "chip = 'hub75'; height = 64; baud = 2000000";
const SMALL: &str = "chip = 'hub75'; height = 16";
/// Red and green tell each LED's number, in all ten bits. Blue counts the frames.
const NUMBERED: &str = "var n\nexport function beforeRender() { n++ }
export function render(index) { rgb((index % 1024 + 0.5) / 1024, (floor(index / 4) + 0.5) / 1024, (n + 0.5) / 1024) }";
const UNIT_NS: f64 = 125.0;

/// The light on a panel whose shift registers and address lines are as given, whatever the design takes them for.
fn light(hardware: &Hardware, content: &[u8], mut panel: Hub75Panel, count: usize) -> Vec<Refresh> {
    let mut bench = bench(hardware, hardware.rate(), On::Verilog);
    let mut flash = SpiTarget::new(FlashModel::with_content(content), &bench.pins);
    let (pins, mut refreshes) = (PORTS.map(|name| bench.pins.pin(name)), Vec::new());
    while refreshes.len() < count {
        assert!(bench.next_change(200_000_000).unwrap(), "it has stopped");
        flash.observe(&mut bench).unwrap();
        refreshes.extend(panel.observe(bench.now_ns(), pins.map(|pin| bench.output(pin))).unwrap());
    }
    refreshes
}

fn numbered(settings: &str, panel: Hub75Panel, count: usize) -> Vec<Refresh> {
    let hardware = playing(settings, &[NUMBERED]);
    light(&hardware, &hardware.flash_content().unwrap().unwrap(), panel, count)
}

fn number([red, green, _]: [u16; 3]) -> usize {
    assert_eq!(red / 4 % 256, green % 256);
    usize::from(4 * green + red % 4)
}

#[test]
#[ignore = "needs Verilator"]
fn sixty_four_square_has_ten_planes_at_two_hundred_hertz_and_never_tears() {
    let (refreshes, mut frames) = (numbered(SQUARE, Hub75Panel::new(64, 64, false), 12), Vec::new());
    for levels in refreshes.iter().map(|refresh| refresh.levels(UNIT_NS)) {
        assert!(levels.iter().enumerate().all(|(index, &led)| number(led) == index && led[2] == levels[0][2]));
        frames.push(levels[0][2]);
    }
    frames.dedup();
    assert!(frames.len() >= 5 && frames.iter().copied().eq(1..=frames.len() as u16));
    assert!(refreshes.windows(2).all(|pair| pair[1].end_ns - pair[0].end_ns <= 5_000_000));
}

#[test]
#[ignore = "needs Verilator"]
fn a_chain_of_eighth_scan_panels_one_above_another_gets_each_led_in_its_place() {
    let settings = "chip = 'hub75'; height = 64; tiles = [1, 2]; scan = 8; fm6126a = true";
    let levels = numbered(settings, Hub75Panel::new(256, 16, true), 2)[1].levels(UNIT_NS);
    for (x, y) in (0..64).flat_map(|y| (0..64).map(move |x| (x, y))) {
        // Each panel takes 64 LEDs of rows 8 to 15, and then 64 of rows 0 to 7; likewise in its lower half.
        let (column, row) = (y / 32 * 128 + if y % 16 < 8 { 64 } else { 0 } + x, y % 32 / 16 * 8 + y % 8);
        assert_eq!(number(levels[row * 256 + column]), y * 64 + x);
    }
    on_verilog(&playing(settings, &[BUSY]), 60 * MS);
}

#[test]
#[ignore = "needs Verilator"]
fn in_a_serpentine_chain_every_second_row_of_panels_is_upside_down() {
    let settings = "chip = 'hub75'; height = 64; tiles = [2, 2]; serpentine = true";
    let levels = numbered(settings, Hub75Panel::new(128, 32, false), 1)[0].levels(UNIT_NS);
    for (x, y) in (0..64).flat_map(|y| (0..64).map(move |x| (x, y))) {
        let (column, row) = if y < 32 { (x, y) } else { (127 - x, 63 - y) };
        assert_eq!(number(levels[row * 128 + column]), y * 64 + x);
    }
    let hardware = playing(settings, &["export function render(index) { hsv(index / 99, 1, 1) }"]);
    on_verilog(&hardware, 20 * MS);
}

#[test]
#[ignore = "needs Verilator"]
fn a_panel_shows_the_models_refreshes_within_its_current_limit() {
    let hardware = playing(&format!("{SMALL}; order = 'rbg'; current_limit_ma = 900; brightness = 200"), &[BUSY]);
    let drawn: Vec<u64> =
        on_verilog(&hardware, 50 * MS).iter().map(|(_, picture)| hardware.design.power().milliamps(picture)).collect();
    assert!(drawn.iter().all(|ma| (850..=905).contains(ma)), "{drawn:?}");
    let white = on_verilog(&playing(SMALL, &["export function render() { rgb(1, 1, 1) }"]), 13 * MS);
    assert!(white[0].1.iter().all(|led| led.0 == [255; 3]));
    refreshes(
        &playing(SMALL, &["export function render(index) { hsv(index / 99, 1, 1) }"]),
        &lasting(12 * MS),
        On::Lockstep,
    );
}

#[test]
#[ignore = "needs Verilator"]
fn with_blank_flash_a_panel_keeps_one_dim_led() {
    for refresh in light(&playing(SMALL, &[GREEN]), &[], Hub75Panel::new(32, 16, false), 5) {
        assert!(
            refresh.levels(UNIT_NS).iter().enumerate().all(|(index, led)| *led == [if index == 0 { 16 } else { 0 }; 3])
        );
    }
}

#[test]
fn a_chain_is_one_wide_picture_and_odd_sizes_are_refused() {
    let chain = hardware("pixel", "chip = 'hub75'; width = 96; tiles = [3, 1]; show = { effect = 'fire' }");
    let panel = design::<Pixel>(&chain).lights.panel().unwrap();
    assert!((0..32).all(|row| (0..96).all(|column| panel.led_at(column, row) == 96 * row + column)));
    let cases = [
        ("height = 48", "48 LEDs high"),
        ("width = 40", "40 LEDs wide"),
        ("width = 128\nheight = 64", "8192"),
        ("scan = 4", "1/4"),
        ("serpentine = true", "there is only one"),
        ("leds = 9", "no `leds`"),
    ];
    for (setting, cause) in cases {
        assert!(
            project_in(".".as_ref(), &format!("design = 'pixel'\nchip = 'hub75'\n{setting}"))
                .unwrap_err()
                .to_string()
                .contains(cause)
        );
    }
}
