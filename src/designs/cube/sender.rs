//! The simulated host, which sends a cube its project's animation.

use super::settings::Cube;
use crate::led::color::Rgb;
use crate::led::cube_protocol::Transfer;
use crate::sim::stimulus::{Flag, FlagValue, Flags, number};
use anyhow::Result;

const DEFAULT_SPI_MHZ: f64 = 8.0;

pub const SPI_MHZ: Flag = Flag {
    name: "spi-mhz",
    help: "The clock at which the cube's host sends its pictures [default: 8]",
    value: Some(FlagValue { name: "MHZ", parse: |text| Ok(vec![number(text, 0.01..=20.0)?]) }),
    meant_for: "the cube's host",
    in_preview: false,
};
pub const ADALIGHT: Flag =
    Flag { name: "adalight", help: "The cube's host sends over Adalight instead", value: None, ..SPI_MHZ };
pub const FLAT_OUT: Flag =
    Flag { name: "flat-out", help: "The cube's host sends frames as fast as it can", value: None, ..SPI_MHZ };

/// A host waits this long for the design to come out of reset.
pub const READY_US: u64 = 200;

/// How the simulated host is connected, and how it paces itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    /// The SPI clock; `None` for Adalight.
    pub spi_hz: Option<f64>,
    /// Sends frames as fast as it can, whatever their own times.
    pub flat_out: bool,
}

impl Link {
    pub fn of(flags: &Flags) -> Link {
        let spi_hz =
            if flags.has(&ADALIGHT) { None } else { Some(flags.number(&SPI_MHZ).unwrap_or(DEFAULT_SPI_MHZ) * 1e6) };
        Link { spi_hz, flat_out: flags.has(&FLAT_OUT) }
    }
}

/// How long the host takes to send a frame.
pub fn sending_us(design: &Cube, link: Link) -> u64 {
    let bytes = (3 * design.strings * design.leds) as f64;
    let seconds = link.spi_hz.map_or(10.0 * (bytes + 6.0) / f64::from(design.baud), |hz| 8.0 * (bytes + 2.0) / hz);
    (seconds * 1e6).ceil() as u64 + 1
}

/// Each frame that the host sends: when it begins, when it ends, and its LEDs.
pub fn schedule(design: &Cube, link: Link) -> impl Iterator<Item = (u64, u64, &[Rgb])> {
    let sending_us = sending_us(design, link);
    design.animation.iter().cycle().scan(READY_US, move |due_us, (stays_us, leds)| {
        let begins_us = *due_us;
        *due_us += if link.flat_out { sending_us } else { sending_us.max(*stays_us) };
        Some((begins_us, begins_us + sending_us, &leds[..]))
    })
}

/// The SPI command for a frame.
pub fn colors(design: &Cube, leds: &[Rgb]) -> Result<Transfer> {
    Ok(design.host().colors(&leds.iter().map(|&led| design.order.encode(led)).collect::<Vec<[u8; 3]>>())?)
}
