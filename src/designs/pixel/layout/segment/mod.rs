//! The parts of the LEDs that layers are shown on.

mod settings;

pub use settings::Segments;

use super::map::{Map, Matrix};
use crate::led::layout::Grid;
use std::ops::Range;

/// An effect's tables have a word for each of a rectangle's cells, whether or not an LED is there.
pub const MAX_CELLS: usize = 8192;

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
    /// So many LEDs are left out after each group.
    pub spacing: usize,
}

/// Part of a matrix. To an effect it is a plain matrix, of which only the cells with LEDs are rendered.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rectangle {
    pub width: usize,
    pub height: usize,
    /// The project's index of each of its LEDs, in reading order.
    pub leds: Vec<usize>,
    /// The effect's index of each of those.
    pub cells: Vec<usize>,
}

impl Rectangle {
    pub fn of(matrix: &Matrix, columns: Range<usize>, rows: Range<usize>) -> Rectangle {
        let inside = |(led, cell): (usize, &Option<(usize, usize)>)| {
            let (x, y) = cell.filter(|(x, y)| columns.contains(x) && rows.contains(y))?;
            Some(((y - rows.start) * columns.len() + x - columns.start, led))
        };
        let mut placed: Vec<(usize, usize)> = matrix.cells.iter().enumerate().filter_map(inside).collect();
        placed.sort_unstable();
        let (cells, leds) = placed.into_iter().unzip();
        Rectangle { width: columns.len(), height: rows.len(), leds, cells }
    }

    pub fn whole(matrix: &Matrix) -> Rectangle {
        Rectangle::of(matrix, 0..matrix.width, 0..matrix.height)
    }

    pub fn has_holes(&self) -> bool {
        self.leds.len() < self.width * self.height
    }

    /// With all of its cells.
    pub fn plain_map(&self) -> Map {
        Map::of_grid(&Grid::plain(self.width, self.height), false)
    }
}

/// What a layer's effect has as `pixelCount`, in a project of `all_leds`.
pub fn pixel_count(segment: Option<&Segment>, all_leds: usize) -> usize {
    segment.map_or(all_leds, Segment::pixel_count)
}

impl Run {
    pub fn plain(start: usize, leds: usize) -> Run {
        Run { start, leds, mirror: false, reverse: false, group: 1, spacing: 0 }
    }

    /// From one group's first LED to the next one's.
    pub fn stride(&self) -> usize {
        self.group + self.spacing
    }

    /// The LEDs that are not a mirror's copies.
    pub fn half(&self) -> usize {
        if self.mirror { self.leds.div_ceil(2) } else { self.leds }
    }
}

impl Segment {
    fn pixel_count(&self) -> usize {
        match self {
            Segment::Run(run) => run.half().div_ceil(run.stride()),
            Segment::Rectangle(rectangle) => rectangle.width * rectangle.height,
        }
    }

    /// The LEDs that an effect sees, for pictures and text to be fitted to.
    pub fn map(&self) -> Map {
        match self {
            Segment::Run(_) => Map::strip(&[self.pixel_count()]),
            Segment::Rectangle(rectangle) => rectangle.plain_map().only(&rectangle.cells),
        }
    }

    /// The project's index of each LED that it covers.
    pub fn covered(&self) -> Vec<usize> {
        match self {
            Segment::Run(run) => {
                let original = |place: usize| if place < run.half() { place } else { run.leds - 1 - place };
                let places = (0..run.leds).filter(|&place| original(place) % run.stride() < run.group);
                places.map(|place| run.start + place).collect()
            }
            Segment::Rectangle(rectangle) => rectangle.leds.clone(),
        }
    }
}
