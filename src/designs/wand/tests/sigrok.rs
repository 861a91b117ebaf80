//! sigrok's decoders must agree with ours.

use crate::led::color::Rgb;
use crate::sim::stimulus::{Action, ButtonId, Stimulus};
use crate::tests::sigrok::{both, hex};
use crate::tests::support::*;

#[test]
#[ignore = "needs Verilator and sigrok-cli"]
fn spi_to_the_strip_and_from_the_flash() {
    let hardware = hardware("wand", "");
    let stimulus =
        Stimulus { end_us: 4900, events: vec![at(2500, Action::Press(ButtonId::Pattern))], ..Stimulus::default() };
    let decoders = [
        ("spi:clk=led_clock:mosi=led_data", "spi=mosi-data"),
        ("spi:clk=flash_sck:miso=flash_miso:cs=flash_cs_n", "spi=miso-data"),
    ];
    let (frames, _, theirs) = both(&hardware, stimulus, &decoders);
    let colors = |column: &Vec<Rgb>| {
        column.iter().flat_map(|&Rgb([red, green, blue])| [0xFF, blue, green, red]).collect::<Vec<u8>>()
    };
    assert_eq!(frames.len(), 4);
    assert_eq!(
        theirs[0],
        hex(&frames.iter().flat_map(|column| [vec![0; 4], colors(column), vec![0; 12]].concat()).collect::<Vec<u8>>())
    );
    assert!(theirs[1].concat().contains(&hex(&hardware.flash_content().unwrap().unwrap()[..16]).concat()));
}
