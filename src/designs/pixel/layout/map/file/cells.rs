//! Maps that put LEDs into the cells of a grid, as WLED's and xLights' do.

use super::{Coordinates, Point, wrong_count};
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

/// The cells that hold LEDs.
pub struct Placements {
    /// What the file calls its first LED: 0 or 1.
    pub first_number: usize,
    /// An LED's index from 0, and its cell's column, row and layer. An LED may have several cells, or none.
    pub cells: Vec<(usize, Point)>,
}

impl Placements {
    /// An LED with several cells is at their centre. One with none shares the place of the LED before it.
    pub fn coordinates(&self, count: usize, warnings: &mut Vec<Diagnostic>) -> Result<Coordinates, Diagnostic> {
        let numbered = self.cells.iter().map(|(led, _)| led.saturating_add(1)).max().unwrap_or(0);
        if numbered != count {
            return Err(wrong_count(numbered, count));
        }
        let mut cells_of = vec![Vec::new(); count];
        for &(led, cell) in &self.cells {
            cells_of[led].push(cell);
        }
        let centres: Vec<Option<Point>> = cells_of.iter().map(|cells| centre(cells)).collect();
        if let Some(first) = centres.iter().position(Option::is_none) {
            let (unplaced, number) =
                (centres.iter().filter(|centre| centre.is_none()).count(), first + self.first_number);
            let message = format!(
                "the map has no cell for {unplaced} of the LEDs, the first being number {number}; each is lit as its \
                 neighbour on the wire is"
            );
            warnings.push(Diagnostic::warning(message).help("give every LED a cell, or cover those that are spare"));
        }
        let mut previous = centres.iter().flatten().next().copied().unwrap_or_default();
        let mut points = Vec::new();
        for centre in centres {
            previous = centre.unwrap_or(previous);
            points.push(previous);
        }
        let has_layers = self.cells.iter().any(|(_, [.., layer])| *layer != self.cells[0].1[2]);
        if !has_layers {
            points.iter_mut().for_each(|[.., layer]| *layer = 0.0);
        }
        Ok(Coordinates { dimensions: if has_layers { 3 } else { 2 }, points })
    }
}

fn centre(cells: &[Point]) -> Option<Point> {
    if cells.is_empty() {
        return None;
    }
    Some([0, 1, 2].map(|axis| cells.iter().map(|cell| cell[axis]).sum::<f64>() / cells.len() as f64))
}

/// WLED's `ledmap.json`. Older ones leave the width to WLED's own settings, so the project's `width` stands in.
pub fn of_led_map(
    cells: &[Option<usize>],
    own_width: Option<usize>,
    settings: &mut Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Placements {
    if own_width.is_none() && settings.entry("width").is_none() {
        let warning = Diagnostic::warning("this WLED map gives no width, so it is taken as one row");
        warnings.push(warning.help(format!("give the project its `width`, which is {} for one row", cells.len())));
    }
    let width = settings.integer("width", 1..=usize::MAX, own_width.unwrap_or(cells.len().max(1)));
    if let Some(own_width) = own_width.filter(|&own_width| own_width != width) {
        settings.refuse("width", format!("the map says that it is {own_width} wide"), "remove `width`");
    }
    let placed =
        |(cell, led): (usize, &Option<usize>)| Some(((*led)?, [(cell % width) as f64, (cell / width) as f64, 0.0]));
    Placements { first_number: 0, cells: cells.iter().enumerate().filter_map(placed).collect() }
}

/// WLED's gaps file: the project's matrix, without some of its cells. The count of LEDs tells whether the wire has
/// those that are marked 0.
pub fn of_gaps(
    gaps: &[Gap],
    count: usize,
    settings: &mut Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Coordinates, Diagnostic> {
    if settings.entry("width").is_none() {
        let error = Diagnostic::error("this is a WLED gaps file, which does not say how wide its matrix is");
        return Err(error.at(0..0).help("give the project a `width`, and `serpentine` and the like as in WLED"));
    }
    let [used, unused] = [Gap::Used, Gap::Unused].map(|kind| gaps.iter().filter(|&&gap| gap == kind).count());
    if count != used && count != used + unused {
        let error = wrong_count(used, count);
        let help = format!("set `leds` to {used}, or to {} if the cells marked 0 have LEDs too", used + unused);
        return Err(if unused > 0 { error.help(help) } else { error });
    }
    let has_unused_leds = count != used;
    if has_unused_leds {
        let warning =
            Diagnostic::warning(format!("WLED keeps the {unused} LEDs that are marked 0 dark; here they are lit"));
        warnings.push(warning.help("mark them 1 to accept that"));
    }
    let matrix = grid(settings, gaps.len(), gaps.len(), gaps.len());
    let has_led = |&(x, y): &(usize, usize)| match gaps[y * matrix.width + x] {
        Gap::Missing => false,
        Gap::Unused => has_unused_leds,
        Gap::Used => true,
    };
    let points = matrix.places().filter(has_led).map(|(x, y)| [x as f64, y as f64, 0.0]).collect();
    Ok(Coordinates { dimensions: 2, points })
}
