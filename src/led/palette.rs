//! Palettes: ranges of colours for effects to paint from.

use super::named::Channels;
use std::hash::{Hash, Hasher};

/// A stop that is dimmer than this is a gradient's dark end, and no colour for a bulb.
const LEAST_BULB_LIGHT: f64 = 0.25;
/// A loop has about this many colours.
const LOOP_COLORS: usize = 48;

/// A place from 0 to 1, and the colour there.
pub type Stop = (f64, Channels);

/// Neither kind is empty.
#[derive(Clone, Debug, PartialEq)]
pub enum Palette {
    /// They are spread evenly.
    Colors(Vec<Channels>),
    /// In rising order.
    Stops(Vec<Stop>),
}

fn color_at(stops: &[Stop], place: f64) -> Channels {
    let next = stops.partition_point(|&(own, _)| own <= place);
    let [(from, first), (to, second)] = [next.saturating_sub(1), next.min(stops.len() - 1)].map(|index| stops[index]);
    mixed(first, second, if to > from { (place - from) / (to - from) } else { 0.0 })
}

fn mixed(first: Channels, second: Channels, weight: f64) -> Channels {
    [0, 1, 2].map(|channel| first[channel] + (second[channel] - first[channel]) * weight)
}

/// From each colour to the next, and from the last to the first, slowly at both ends.
fn lingering(colors: &[Channels]) -> Vec<Channels> {
    let steps = LOOP_COLORS.div_ceil(colors.len());
    let eased = |part: f64| part.powi(3) / (part.powi(3) + (1.0 - part).powi(3));
    let color = |step: usize| {
        let index = step / steps;
        mixed(colors[index], colors[(index + 1) % colors.len()], eased((step % steps) as f64 / steps as f64))
    };
    (0..steps * colors.len()).map(color).collect()
}

/// Without a last colour that only closes the loop.
fn opened(mut colors: Vec<Channels>) -> Vec<Channels> {
    if colors.len() > 2 && colors.first() == colors.last() {
        colors.pop();
    }
    colors
}

impl Hash for Palette {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        std::mem::discriminant(self).hash(hasher);
        self.stops().into_iter().for_each(|(place, color)| (place.to_bits(), color.map(f64::to_bits)).hash(hasher));
    }
}

impl Palette {
    pub fn stops(&self) -> Vec<Stop> {
        match self {
            Palette::Colors(colors) => {
                let last = (colors.len() - 1).max(1) as f64;
                colors.iter().enumerate().map(|(index, &color)| (index as f64 / last, color)).collect()
            }
            Palette::Stops(stops) => stops.clone(),
        }
    }

    /// Evenly spaced colours that go once round it with no seam. It lingers on each listed colour, as a little of the next
    /// is enough to spoil one. Stops whose ends differ are gone through there and back.
    pub fn as_loop(&self) -> Vec<Channels> {
        let stops = match self {
            Palette::Colors(colors) => return lingering(&opened(colors.clone())),
            Palette::Stops(stops) => stops,
        };
        let is_closed = stops[0].1 == stops[stops.len() - 1].1;
        let turns = (0..LOOP_COLORS).map(|index| index as f64 / LOOP_COLORS as f64);
        turns.map(|turn| color_at(stops, if is_closed { turn } else { 2.0 * turn.min(1.0 - turn) })).collect()
    }

    /// Its colours unmixed: just as they are listed, or each different one of its stops that is not dark.
    pub fn bulbs(&self) -> Vec<Channels> {
        let mut colors: Vec<Channels> = match self {
            Palette::Colors(colors) => return colors.clone(),
            Palette::Stops(stops) => stops.iter().map(|&(_, color)| color).collect(),
        };
        let is_bright = |color: &Channels| color.iter().any(|&channel| channel >= LEAST_BULB_LIGHT);
        if colors.iter().any(is_bright) {
            colors.retain(is_bright);
        }
        colors.dedup();
        opened(colors)
    }

    /// The first, the middle and the last of those, or with fewer than three, each in turn.
    pub fn primaries(&self) -> [Channels; 3] {
        let colors = self.bulbs();
        let count = colors.len();
        [0, 1, 2].map(|place| colors[if count < 3 { place % count } else { place * (count - 1) / 2 }])
    }
}
