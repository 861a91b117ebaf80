//! Maps that give places to LEDs by their numbers, as WLED's and xLights' grids and a camera's scans do.

use super::{Coordinates, Point};
use crate::designs::pixel::layout::map::Matrix;
use crate::designs::pixel::layout::segment::MAX_CELLS;
use crate::settings::Settings;
use crate::settings::common::grid;
use crate::support::diagnostic::Diagnostic;

/// A cell of WLED's gaps file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    /// -1: the wire has no LED here.
    Missing,
    /// 0: to WLED, an LED that stays dark. People also write it for a cell with no LED.
    Unused,
    /// 1
    Used,
}

/// The width and the height, where a file gives them.
pub type Sides = (Option<usize>, Option<usize>);

/// The places that hold LEDs.
pub struct Placements {
    /// What the file calls its first LED: 0 or 1.
    pub first_number: usize,
    /// An LED's index from 0, and its place. An LED may have several, or none.
    pub places: Vec<(usize, Point)>,
    pub dimensions: usize,
    /// The columns and rows, if the places are the cells of a flat grid.
    pub grid: Option<(usize, usize)>,
}

impl Placements {
    /// Each place is a cell's column, row and layer. The grid is at least `least_size`.
    pub fn of_cells(first_number: usize, mut places: Vec<(usize, Point)>, least_size: (usize, usize)) -> Placements {
        if places.iter().any(|(_, [.., layer])| *layer != places[0].1[2]) {
            return Placements { first_number, places, dimensions: 3, grid: None };
        }
        places.iter_mut().for_each(|(_, [.., layer])| *layer = 0.0);
        let side =
            |axis: usize, least: usize| places.iter().map(|(_, at)| at[axis] as usize + 1).fold(least, usize::max);
        let grid = Some((side(0, least_size.0), side(1, least_size.1)));
        Placements { first_number, places, dimensions: 2, grid }
    }

    /// The fewest LEDs that have all the numbers.
    pub fn least_count(&self) -> usize {
        self.places.iter().map(|(led, _)| led.saturating_add(1)).max().unwrap_or(0)
    }

    fn places_by_led(&self, count: usize) -> Vec<Vec<Point>> {
        let mut places_of = vec![Vec::new(); count];
        self.places.iter().for_each(|&(led, place)| places_of[led].push(place));
        places_of
    }

    /// An LED with several places is at their centre. One with none shares the place of the LED before it.
    pub fn coordinates(&self, count: usize) -> Coordinates {
        let centres: Vec<Option<Point>> = self.places_by_led(count).iter().map(|places| centre(places)).collect();
        let mut previous = centres.iter().flatten().next().copied().unwrap_or_default();
        let mut points = Vec::new();
        for centre in centres {
            previous = centre.unwrap_or(previous);
            points.push(previous);
        }
        Coordinates { dimensions: self.dimensions, points }
    }

    pub fn unplaced(&self, count: usize) -> Vec<usize> {
        let places_of = self.places_by_led(count);
        (0..count).filter(|&led| places_of[led].is_empty()).collect()
    }

    /// An LED with several cells counts as in the first.
    pub fn matrix(&self, count: usize) -> Option<Matrix> {
        let (width, height) = self.grid?;
        let first_cell = |places: &Vec<Point>| places.first().map(|&[x, y, _]| (x as usize, y as usize));
        Some(Matrix { width, height, cells: self.places_by_led(count).iter().map(first_cell).collect() })
    }
}

fn centre(places: &[Point]) -> Option<Point> {
    if places.is_empty() {
        return None;
    }
    Some([0, 1, 2].map(|axis| places.iter().map(|place| place[axis]).sum::<f64>() / places.len() as f64))
}

/// A grid's cells in reading order, each with its LED if it has one.
fn of_rows(cells: &[Option<usize>], (width, least_height): (usize, usize)) -> Placements {
    let placed =
        |(cell, led): (usize, &Option<usize>)| Some(((*led)?, [(cell % width) as f64, (cell / width) as f64, 0.0]));
    let places = cells.iter().enumerate().filter_map(placed).collect();
    Placements::of_cells(0, places, (width, least_height.max(cells.len().div_ceil(width))))
}

/// WLED's `ledmap.json`. Older ones leave the width to WLED's own settings, so the project's `width` stands in.
pub fn of_led_map(cells: &[Option<usize>], (own_width, height): Sides, settings: &mut Settings) -> Placements {
    let width = settings.integer("width", 1..=usize::MAX, own_width.unwrap_or(1));
    if let Some(own_width) = own_width.filter(|&own_width| own_width != width) {
        settings.refuse("width", format!("the map says that it is {own_width} wide"), "remove `width`");
    }
    of_rows(cells, (width, height.unwrap_or(1)))
}

/// WLED's `ledmap.json` for a strip. As in WLED, the LEDs beyond the end of the list keep their own places.
pub fn of_order(cells: &[Option<usize>], count: usize) -> Result<Placements, Diagnostic> {
    if cells.len() > MAX_CELLS {
        let error = Diagnostic::error(format!("this map has {} cells, and one row may have {MAX_CELLS}", cells.len()));
        return Err(error.at(0..0).help("give the project a `width` if the LEDs are a matrix"));
    }
    let unlisted = |led: usize| Some(led).filter(|&led| !cells.contains(&Some(led)));
    let row: Vec<Option<usize>> = cells.iter().copied().chain((cells.len()..count).map(unlisted)).collect();
    Ok(of_rows(&row, (row.len().max(1), 1)))
}

/// WLED's gaps file: the project's matrix, without some of its cells. The count of LEDs tells whether the wire has
/// those that are marked 0. If it has, they are given too.
pub fn of_gaps(gaps: &[Gap], count: usize, settings: &mut Settings) -> Result<(Placements, Vec<usize>), Diagnostic> {
    if settings.entry("width").is_none() {
        let error = Diagnostic::error("this is a WLED gaps file, which does not say how wide its matrix is");
        return Err(error.at(0..0).help("give the project a `width`, and `serpentine` and the like as in WLED"));
    }
    let [used, unused] = [Gap::Used, Gap::Unused].map(|kind| gaps.iter().filter(|&&gap| gap == kind).count());
    if count != used && count != used + unused {
        let error = super::wrong_count(used, count, settings);
        let help = format!("set `leds` to {used}, or to {} if the cells marked 0 have LEDs too", used + unused);
        return Err(if unused > 0 { error.help(help) } else { error });
    }
    let matrix = grid(settings, gaps.len(), gaps.len(), gaps.len());
    let gap_at = |(x, y): (usize, usize)| gaps[y * matrix.width + x];
    let has_led = |&cell: &(usize, usize)| gap_at(cell) == Gap::Used || (gap_at(cell) == Gap::Unused && count != used);
    let cells: Vec<(usize, usize)> = matrix.places().filter(has_led).collect();
    let hidden = (0..count).filter(|&led| gap_at(cells[led]) == Gap::Unused).collect();
    let places = cells.into_iter().map(|(x, y)| [x as f64, y as f64, 0.0]).enumerate().collect();
    Ok((Placements::of_cells(0, places, (matrix.width, matrix.height)), hidden))
}
