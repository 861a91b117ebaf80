//! What `Input` and `Output` reach.

use super::dimmer::{Change, Dimmer};
use super::flash::Flash;
use super::inbox::Inbox;
use super::painter::Painter;
use super::sensors::Sensors;
use crate::designs::pixel::isa::{FADE_BITS, Fixed, ONE, Port, SLOW_TICK_CYCLES, UPTIME_BITS};
use crate::designs::pixel::show::format::address_bits;

const NO_FADE: u64 = 1 << FADE_BITS;

/// All that is round the processor. It outlasts a show.
#[derive(Clone)]
pub struct Ports {
    pub painter: Painter,
    pub flash: Flash,
    pub dimmer: Dimmer,
    pub sensors: Sensors,
    pub inbox: Inbox,
    /// With [`FADE_BITS`] bits below the point.
    pub fade: u64,
    /// The most gain that the frame may have.
    pub ceiling: u16,
    /// What the last frame had.
    pub gain: u16,
    /// The address in the flash of the show that follows.
    pub next_show: usize,
    pub ended_by_button: bool,
}

impl Ports {
    pub fn new(leds: usize) -> Ports {
        Ports {
            painter: Painter::new(leds),
            flash: Flash::default(),
            dimmer: Dimmer::default(),
            sensors: Sensors::default(),
            inbox: Inbox::default(),
            fade: NO_FADE,
            ceiling: u16::MAX,
            gain: 0,
            next_show: 0,
            ended_by_button: false,
        }
    }

    /// As a show begins.
    pub fn reset(&mut self) {
        (self.fade, self.ceiling) = (NO_FADE, u16::MAX);
        self.painter.reset();
        self.inbox.rewind();
    }

    /// Gives the value, and the cycle in which the request is taken.
    pub fn read(&mut self, port: Option<Port>, index: Fixed, cycle: u64) -> (Fixed, u64) {
        let value = match port {
            Some(Port::Flash) => {
                let (byte, taken) = self.flash.read(cycle);
                return (Fixed::from(byte) * ONE, taken);
            }
            Some(Port::ShownRed) => return self.painter.shown(0, cycle),
            Some(Port::ShownGreen) => return self.painter.shown(1, cycle),
            Some(Port::ShownBlue) => return self.painter.shown(2, cycle),
            Some(Port::PaintMode) => return (self.painter.drive() as Fixed, cycle.max(self.painter.idle)),
            Some(Port::Gain) => self.gain.into(),
            Some(Port::NextShow) => Fixed::from(self.ended_by_button) * ONE,
            Some(Port::Dimmer) => self.dimmer.at(cycle).halvings as Fixed * ONE,
            Some(Port::Off) => Fixed::from(self.dimmer.at(cycle).is_off) * ONE,
            Some(Port::Uptime) => (cycle / SLOW_TICK_CYCLES % (1 << UPTIME_BITS)) as Fixed,
            Some(Port::Message) => self.inbox.read(cycle),
            Some(port) => self.sensors.read(port, (index as u32 >> 16) as usize, cycle),
            None => 0,
        };
        (value, cycle)
    }

    /// Gives the cycle in which the value is taken.
    pub fn write(&mut self, port: Option<Port>, value: Fixed, cycle: u64) -> u64 {
        let (bits, whole) = (value as u32 as usize, value as u32 >> 16);
        let address = bits % (1 << address_bits(self.flash.layout));
        match port {
            Some(Port::Flash) => return self.flash.seek(address, cycle),
            Some(Port::FlashRelease) => return self.flash.release(cycle),
            Some(Port::Log) => return self.flash.program(bits >> 8, bits as u8, cycle),
            Some(Port::PaintMode) => return self.painter.set_mode(value, cycle),
            Some(Port::Led) => return self.painter.set_led(value, cycle),
            Some(Port::LastLed) => return self.painter.set_last_led(value, cycle),
            Some(Port::Send) => return self.inbox.send(bits as u8, cycle),
            Some(Port::I2c) => self.sensors.pull_lines(whole, cycle),
            Some(Port::Fade) => self.fade = NO_FADE.min((value >> (16 - FADE_BITS)) as u64 % (2 * NO_FADE)),
            Some(Port::Gain) => self.ceiling = value as u16,
            Some(Port::NextShow) => self.next_show = address,
            Some(Port::Dimmer) => self.dimmer.add(cycle, Change::Halvings(whole)),
            Some(Port::Off) => self.dimmer.add(cycle, Change::Off(whole % 2 == 1)),
            Some(Port::Message) => self.inbox.answer(whole % 2 == 1, cycle),
            _ => {}
        }
        cycle
    }
}
