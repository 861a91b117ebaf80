//! Assembles the statements that have colours in them.

use super::Assembler;
use crate::designs::sequencer::isa::{self, Color12, Instruction};
use crate::designs::sequencer::pattern::glow::colors::{self, Color};
use crate::designs::sequencer::pattern::glow::scope::{Evaluated, fail};
use crate::designs::sequencer::pattern::glow::syntax::{Expression, Interval, Paint, Place};

/// A gradient takes a word for each band, so a long one has several LEDs to a band.
const MAX_BANDS: usize = 32;

/// A channel of this many fifteenths changes the hue visibly, as the green in orange does.
const SIGNIFICANT_LEVEL: u8 = 3;

impl Assembler<'_> {
    pub(super) fn brightness_or_default(&self, given: Option<&Expression>) -> Evaluated<u8> {
        given.map_or(Ok(self.brightness), |given| self.scope.brightness(given))
    }

    pub(super) fn led(&mut self, place: &Place, paint: &Paint, brightness: Option<&Expression>) -> Evaluated<()> {
        // A mistake here must not hide one in the rest of the line.
        let brightness = self.brightness_or_default(brightness).unwrap_or_else(|error| {
            if let Some(error) = error {
                self.pattern.report.push(error);
            }
            u8::MAX
        });
        match (paint, place) {
            (&Paint::Drawn { new, no_repeat }, _) => self.drawn(place, new, no_repeat, brightness),
            (Paint::Color(given), Place::Anywhere) => fail(
                given,
                "`anywhere` takes its colour from the palette",
                "write `random`, `different` or `current`, and set the colours with `palette`",
            ),
            (Paint::Color(given), Place::All) => self.fitted(given, brightness).map(|paint| self.fill(0, paint)),
            (Paint::Color(given), Place::Next(count)) => {
                let count = self.scope.integer(count, "a count of LEDs", 1..=255)?;
                self.fitted(given, brightness).map(|paint| self.fill(count as usize, paint))
            }
            (Paint::Color(given), Place::Listed(ranges)) => {
                let ranges: Evaluated<Vec<Vec<u32>>> =
                    ranges.iter().map(|range| self.values(range, "an LED", 255)).collect();
                let (color, brightness) = self.fitted(given, brightness)?;
                for leds in ranges? {
                    let address = leds[0].min(leds[leds.len() - 1]) as u8;
                    if leds.len() == 1 {
                        self.emit(Instruction::SetLed { address, brightness, color });
                    } else {
                        self.emit(Instruction::Pen { address });
                        self.fill(leds.len(), (color, brightness));
                    }
                }
                Ok(())
            }
        }
    }

    /// A count of 256 is encoded as 0, the whole string, which comes to the same.
    fn fill(&mut self, count: usize, (color, brightness): (Color12, u8)) {
        self.emit(Instruction::Fill { count: count as u8, brightness, color });
    }

    /// Each LED draws a colour of its own.
    fn drawn(&mut self, place: &Place, new: bool, no_repeat: bool, brightness: u8) -> Evaluated<()> {
        let write = |anywhere: bool, address: u32| Instruction::FromPalette {
            anywhere,
            address: address as u8,
            brightness,
            no_repeat,
            new,
        };
        match place {
            Place::Anywhere => self.emit(write(true, 0)),
            Place::Next(count) => {
                return fail(
                    count,
                    "`next` needs a colour of its own",
                    "name the LEDs, or give a colour such as `red`",
                );
            }
            Place::All => (0..self.strings.leds as u32).for_each(|address| self.emit(write(false, address))),
            Place::Listed(ranges) => {
                for range in ranges {
                    self.values(range, "an LED", 255)?.into_iter().for_each(|address| self.emit(write(false, address)));
                }
            }
        }
        Ok(())
    }

    fn fitted(&mut self, given: &Expression, brightness: u8) -> Evaluated<(Color12, u8)> {
        let color = self.scope.color(given)?;
        let (nearest, level) = color.fitted(brightness);
        // A colour that fits exactly is the user's own choice at any brightness, unless a channel goes out.
        let is_lost = nearest.0 != 0 && brightness > 0 && nearest.at(level).0 == [0; 3];
        let drops_a_channel = nearest
            .channels()
            .iter()
            .zip(nearest.at(level).0)
            .any(|(&asked, shown)| asked >= SIGNIFICANT_LEVEL && shown == 0);
        if is_lost {
            self.warn(
                given,
                "at this brightness the colour is rounded to black".into(),
                "make it brighter, or write `off`",
            );
        } else if (!color.is_exact() || drops_a_channel) && brightness > 0 && color.differs_visibly(nearest.at(level)) {
            let message = format!("this colour is rounded visibly: the LED gets #{}", nearest.at(level));
            self.warn(given, message, "a colour has 16 steps in each of red, green and blue, and fewer when it is dim");
        }
        Ok((nearest, level))
    }

    pub(super) fn palette(&mut self, entry: &Expression, given: &Expression) -> Evaluated<()> {
        let entry = self.scope.integer(entry, "a palette entry", 0..=isa::PALETTE_ENTRY.max())? as u8;
        let color = self.scope.color(given)?;
        if color.differs_visibly(color.nearest().at(u8::MAX)) {
            let message = format!("this colour is rounded visibly, to {}", colors::spelled(color.nearest()));
            self.warn(given, message, "a palette colour has 16 steps in each of red, green and blue");
        }
        self.emit(Instruction::SetPalette { entry, color: color.nearest() });
        Ok(())
    }

    pub(super) fn gradient(
        &mut self,
        leds: Option<&Interval>,
        given: &[Expression],
        brightness: Option<&Expression>,
    ) -> Evaluated<()> {
        let brightness = self.brightness_or_default(brightness)?;
        let mut stops: Vec<Color> = given.iter().map(|color| self.scope.color(color)).collect::<Evaluated<_>>()?;
        if let [only] = given {
            return fail(only, "a gradient needs two colours or more", "write it like `gradient all red to blue`");
        }
        let mut leds =
            leds.map_or(Ok((0..self.strings.leds as u32).collect()), |range| self.values(range, "an LED", 255))?;
        if leds.first() > leds.last() {
            leds.reverse();
            stops.reverse();
        }
        let bands = leds.len().min(MAX_BANDS);
        let paint = |index: usize| {
            let along = (index * bands / leds.len() * (stops.len() - 1)) as f64 / (bands - 1).max(1) as f64;
            let from = (along as usize).min(stops.len() - 2);
            stops[from].mixed(stops[from + 1], along - from as f64).fitted(brightness)
        };
        let paints: Vec<(Color12, u8)> = (0..leds.len()).map(paint).collect();
        self.together(|assembler| {
            assembler.emit(Instruction::Pen { address: leds[0] as u8 });
            paints.chunk_by(|a, b| a == b).for_each(|band| assembler.fill(band.len(), band[0]));
        });
        Ok(())
    }
}
