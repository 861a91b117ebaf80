//! The parts of the LEDs that layers are shown on.

mod settings;

pub use settings::Segments;

use super::map::Map;
use crate::led::layout::Grid;

/// Some of the project's LEDs, as an effect sees them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Segment {
    Run(Run),
    Rectangle(Rectangle),
}

/// LEDs that follow one another. To an effect they are a strip with no map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    pub start: usize,
    pub leds: usize,
    /// The second half repeats the first, backward.
    pub mirror: bool,
    /// The effect's order is turned round, before any mirroring.
    pub reverse: bool,
    /// So many LEDs show each of the effect's.
    pub group: usize,
}

/// Part of a matrix. To an effect it is a plain matrix.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rectangle {
    pub width: usize,
    pub height: usize,
    /// The project's index of each of its LEDs, in reading order.
    pub leds: Vec<usize>,
}

/// What a layer's effect has as `pixelCount`, in a project of `all_leds`.
pub fn pixel_count(segment: Option<&Segment>, all_leds: usize) -> usize {
    segment.map_or(all_leds, Segment::pixel_count)
}

impl Run {
    /// The LEDs that are not a mirror's copies.
    pub fn half(&self) -> usize {
        if self.mirror { self.leds.div_ceil(2) } else { self.leds }
    }
}

impl Segment {
    fn pixel_count(&self) -> usize {
        match self {
            Segment::Run(run) => run.half().div_ceil(run.group),
            Segment::Rectangle(rectangle) => rectangle.leds.len(),
        }
    }

    /// The LEDs that an effect sees, for pictures and text to be fitted to.
    pub fn map(&self) -> Map {
        match self {
            Segment::Run(_) => Map::strip(&[self.pixel_count()]),
            Segment::Rectangle(rectangle) => Map::of_grid(&Grid::plain(rectangle.width, rectangle.height), false),
        }
    }

    /// The project's index of each LED that it covers.
    pub fn covered(&self) -> Vec<usize> {
        match self {
            Segment::Run(run) => (run.start..run.start + run.leds).collect(),
            Segment::Rectangle(rectangle) => rectangle.leds.clone(),
        }
    }
}
