//! `map_up`: stands a map upright, so that its upward axis becomes the effects' -y.

use super::Matrix;
use super::file::Point;
use crate::led::layout::Layout;
use crate::settings::Settings;

/// The axis of a map that points up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Up {
    X,
    MinusX,
    Y,
    MinusY,
    Z,
    MinusZ,
}

impl Up {
    pub fn read(settings: &mut Settings) -> Up {
        let axes =
            [("-y", Up::MinusY), ("y", Up::Y), ("z", Up::Z), ("-z", Up::MinusZ), ("x", Up::X), ("-x", Up::MinusX)];
        settings.choice("map_up", &axes).unwrap_or(Up::MinusY)
    }

    /// Refuses an axis that a map of so many dimensions lacks, and gives the default in its place.
    pub fn checked(self, dimensions: usize, settings: &mut Settings) -> Up {
        match (self, dimensions) {
            (Up::MinusY, _) | (_, 3) | (Up::X | Up::MinusX | Up::Y, 2) => return self,
            (_, 2) => settings.refuse("map_up", "this map is flat, and has no z", "choose from -y, y, x and -x"),
            _ => settings.refuse(
                "map_up",
                "a strip has no map to stand up",
                "give a `map` or a `layout`, or remove this",
            ),
        }
        Up::MinusY
    }

    /// Whether a flat map's width becomes its height.
    pub fn is_sideways(self) -> bool {
        matches!(self, Up::X | Up::MinusX)
    }

    /// `Y` only flips the map, since graphs and screens agree on x. The others turn it by a quarter.
    pub fn apply(self, [x, y, z]: Point) -> Point {
        // Unlike `-along`, this never gives -0, which would count as a place apart from 0.
        let minus = |along: f64| 0.0 - along;
        match self {
            Up::MinusY => [x, y, z],
            Up::Y => [x, minus(y), z],
            Up::X => [y, minus(x), z],
            Up::MinusX => [minus(y), x, z],
            Up::Z => [x, minus(z), y],
            Up::MinusZ => [x, z, minus(y)],
        }
    }

    pub fn apply_to_matrix(self, matrix: Matrix) -> Matrix {
        let [right, bottom, _] = self.apply([(matrix.width - 1) as f64, (matrix.height - 1) as f64, 0.0]);
        let turned = |(x, y): (usize, usize)| {
            let [x, y, _] = self.apply([x as f64, y as f64, 0.0]);
            ((x - right.min(0.0)) as usize, (y - bottom.min(0.0)) as usize)
        };
        let (width, height) =
            if self.is_sideways() { (matrix.height, matrix.width) } else { (matrix.width, matrix.height) };
        Matrix { width, height, cells: matrix.cells.into_iter().map(|cell| cell.map(turned)).collect() }
    }

    /// For a flat layout, which keeps its margins.
    pub fn apply_to_layout(self, layout: Layout) -> Layout {
        let turned = |(x, y): (f32, f32)| {
            let [x, y, _] = self.apply([x.into(), y.into(), 0.0]);
            (x as f32, y as f32)
        };
        let corner = turned(layout.size);
        let moved = |(x, y): (f32, f32)| (x - corner.0.min(0.0), y - corner.1.min(0.0));
        let places = layout.places.iter().map(|place| place.map(turned).map(moved)).collect();
        Layout { size: (corner.0.abs(), corner.1.abs()), places, ..layout }
    }
}
