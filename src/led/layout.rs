//! Where each LED sits.

use std::f32::consts::TAU;

/// A strip is folded into rows of this many LEDs at most.
const STRIP_ROW: usize = 48;

/// How a matrix is wired. Its tiles are all wired alike, and follow one another in reading order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    pub width: usize,
    pub height: usize,
    /// LEDs on each string. If that is whole rows or columns, each string starts in the same direction as the first.
    pub string_leds: usize,
    /// The wire runs back along every second row or column.
    pub serpentine: bool,
    pub by_columns: bool,
    pub from_right: bool,
    pub from_bottom: bool,
    /// Across and down.
    pub tiles: (usize, usize),
}

impl Grid {
    /// In reading order.
    pub fn plain(width: usize, height: usize) -> Grid {
        let (serpentine, by_columns, from_right, from_bottom) = Default::default();
        Grid {
            width,
            height,
            string_leds: width * height,
            serpentine,
            by_columns,
            from_right,
            from_bottom,
            tiles: (1, 1),
        }
    }

    /// Each LED's column and row, in wire order.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let grid = *self;
        (0..grid.width * grid.height).map(move |index| grid.place(index))
    }

    fn place(&self, index: usize) -> (usize, usize) {
        let (width, height) = (self.width / self.tiles.0, self.height / self.tiles.1);
        let (tile, led) = (index / (width * height), index % (width * height));
        let length = if self.by_columns { height } else { width };
        let run = if self.string_leds.is_multiple_of(length) { led.min(index % self.string_leds) } else { led };
        let mirrored = |at: usize, size: usize, is_mirrored: bool| if is_mirrored { size - 1 - at } else { at };
        let along = mirrored(led % length, length, self.serpentine && run / length % 2 == 1);
        let (x, y) = if self.by_columns { (led / length, along) } else { (along, led / length) };
        (
            tile % self.tiles.0 * width + mirrored(x, width, self.from_right),
            tile / self.tiles.0 * height + mirrored(y, height, self.from_bottom),
        )
    }
}

/// How strings of LEDs are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrangement {
    /// The first LED is at the top, and the string runs clockwise.
    Ring,
    /// The first string points up, and each runs outward.
    Star,
    /// Every string is laid straight.
    Strip,
}

/// Positions in units of the distance between neighbouring LEDs, with y downward.
#[derive(Clone, Debug, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Layout {
    pub size: (f32, f32),
    /// For each LED of a picture; `None` for one that faces away.
    pub places: Vec<Option<(f32, f32)>>,
    /// The LEDs are close together and show pictures, as a screen does.
    pub is_screen: bool,
    /// For LEDs that fill a space: each one's x, y and depth, at any scale.
    pub points: Option<Vec<[f32; 3]>>,
}

impl Layout {
    /// Moves the places to lie `margin` inside its edges.
    pub fn around(places: Vec<Option<(f32, f32)>>, margin: f32) -> Layout {
        let bounds = |axis: fn(&(f32, f32)) -> f32| {
            places.iter().flatten().map(axis).fold((f32::MAX, f32::MIN), |(low, high), at| (low.min(at), high.max(at)))
        };
        let ((left, right), (top, bottom)) = (bounds(|place| place.0), bounds(|place| place.1));
        let places = places.iter().map(|place| place.map(|(x, y)| (x - left + margin, y - top + margin))).collect();
        Layout {
            size: (right - left + 2.0 * margin, bottom - top + 2.0 * margin),
            places,
            is_screen: false,
            points: None,
        }
    }

    pub fn of_grid(grid: &Grid) -> Layout {
        Layout {
            is_screen: true,
            ..Layout::around(grid.places().map(|(x, y)| Some((x as f32, y as f32))).collect(), 0.5)
        }
    }

    /// For `count` strings of `wired` LEDs, of which the first `leds` can be seen.
    pub fn of_strings(arrangement: Arrangement, count: usize, leds: usize, wired: usize) -> Layout {
        let polar = |turn: f32, radius: f32| (radius * (turn * TAU).sin(), -radius * (turn * TAU).cos());

        let rows = leds.div_ceil(STRIP_ROW);
        let place = |index: usize| {
            let (string, led) = (index / wired, index % wired);
            if led >= leds {
                return None;
            }
            Some(match arrangement {
                Arrangement::Strip => {
                    let row_length = leds.div_ceil(rows);
                    ((led % row_length) as f32, 2.0 * (string * rows + led / row_length) as f32)
                }
                Arrangement::Ring => polar(led as f32 / leds as f32, leds as f32 / TAU),
                Arrangement::Star => polar(string as f32 / count as f32, led as f32 + (count as f32 / TAU).max(0.8)),
            })
        };
        Layout::around((0..count * wired).map(place).collect(), 1.5)
    }
}

/// The row-major index of LED number `led` on a serpentine wire.
pub fn serpentine(led: usize, width: usize) -> usize {
    if (led / width).is_multiple_of(2) { led } else { led + width - 1 - 2 * (led % width) }
}
