//! Where each LED is: from a layout's name, or from a file of coordinates.

mod file;
mod scan_order;
mod up;

pub use scan_order::ScanOrder;

use crate::designs::pixel::isa::ONE;
use crate::led::layout::{Arrangement, Grid, Layout};
use crate::settings::Settings;
use crate::settings::common::grid;
use anyhow::Result;
use file::Point;
use std::collections::BTreeSet;
use up::Up;

/// The keys that only a matrix or a cube has.
pub const GRID_KEYS: [&str; 5] = ["width", "serpentine", "wired_by", "first_corner", "tiles"];
/// How far to the right and up the back of a 3D map is drawn, as a part of its depth.
const SLANT: (f64, f64) = (0.38, 0.27);

/// The most pixels along a side of a picture for LEDs that are not in rows.
const MAX_RESOLUTION: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    Strip,
    Ring,
    Star,
    Matrix,
    Cube,
}

impl Shape {
    fn dimensions(self) -> usize {
        match self {
            Shape::Strip => 0,
            Shape::Ring | Shape::Star | Shape::Matrix => 2,
            Shape::Cube => 3,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Map {
    /// 2, 3, or 0 for a plain strip.
    pub dimensions: usize,
    /// Each axis runs from 0 to 1.
    points: Vec<Point>,
    /// How a preview draws it.
    pub layout: Layout,
    /// Across and down: the pixels of a picture that suits it.
    pub resolution: (usize, usize),
    /// The width and height that the LEDs span, in the units of their map.
    span: (f64, f64),
    /// Only a matrix, a panel or a map that is a flat grid has one.
    pub matrix: Option<Matrix>,
    pub order: Option<StripOrder>,
    /// No show lights these.
    pub dark_leds: Vec<usize>,
}

/// LEDs in rows and columns as they are seen, however they are wired.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub width: usize,
    pub height: usize,
    /// Each LED's column and row, if it has a cell. No two share one.
    pub cells: Vec<Option<(usize, usize)>>,
}

/// A map of one row, along which effects count their `index`.
#[derive(Clone, Copy, Debug, Hash)]
pub struct StripOrder {
    /// With those that have no LED.
    pub places: usize,
    /// The places of the LEDs whose x is 0 and 1.
    pub first: usize,
    pub last: usize,
}

impl Matrix {
    pub fn of(grid: &Grid) -> Matrix {
        Matrix { width: grid.width, height: grid.height, cells: grid.places().map(Some).collect() }
    }
}

impl Map {
    pub fn strip(lengths: &[usize]) -> Map {
        let (layout, resolution) = (strings(Arrangement::Strip, lengths), (lengths.iter().sum(), 1));
        Map {
            dimensions: 0,
            points: Vec::new(),
            layout,
            resolution,
            span: (0.0, 0.0),
            matrix: None,
            order: None,
            dark_leds: Vec::new(),
        }
    }

    pub fn of_grid(grid: &Grid, keeps_proportions: bool) -> Map {
        Map::matrix(grid, Up::MinusY, keeps_proportions)
    }

    fn matrix(grid: &Grid, up: Up, keeps_proportions: bool) -> Map {
        let (across, down) = if up.is_sideways() { (grid.height, grid.width) } else { (grid.width, grid.height) };
        let resolution = if keeps_proportions { (across.max(down), across.max(down)) } else { (across, down) };
        let map = Map::flat(Layout::of_grid(grid), up, keeps_proportions);
        Map { resolution, matrix: Some(up.apply_to_matrix(Matrix::of(grid))), ..map }
    }

    /// For points that follow no pattern.
    fn of_points(dimensions: usize, points: &[Point], up: Up, keeps_proportions: bool) -> Map {
        let points: Vec<Point> = points.iter().map(|&point| up.apply(point)).collect();
        Map::of(dimensions, &points, scattered(&points), keeps_proportions)
    }

    fn flat(layout: Layout, up: Up, keeps_proportions: bool) -> Map {
        let layout = up.apply_to_layout(layout);
        let points: Vec<Point> = layout.places.iter().flatten().map(|&(x, y)| [x.into(), y.into(), 0.0]).collect();
        Map::of(2, &points, layout, keeps_proportions)
    }

    /// Mistakes in the settings go to their report.
    pub fn read(settings: &mut Settings, lengths: &[usize]) -> Result<Map> {
        use Shape::*;
        let count: usize = lengths.iter().sum();
        let shapes = [("strip", Strip), ("ring", Ring), ("star", Star), ("matrix", Matrix), ("cube", Cube)];
        let named = settings.choice("layout", &shapes);
        let keeps_proportions = settings.choice("map_fit", &[("fill", false), ("contain", true)]).unwrap_or(false);
        let up = Up::read(settings);
        let (path, has_width) = (settings.files("map").pop(), settings.entry("width").is_some());
        let (default_name, default) = if has_width && path.is_none() { ("matrix", Matrix) } else { ("strip", Strip) };
        settings.record_default("layout", default_name);
        if let Some(path) = path {
            if named.is_some() {
                settings.refuse("layout", "both `layout` and `map` say where the LEDs are", "keep one of the two");
            }
            let file::MapFile { coordinates, matrix, is_order, dark_leds, grid_keys } =
                file::read(&path, count, settings)?;
            refuse_grid_keys(settings, grid_keys);
            let up = up.checked(coordinates.dimensions, settings);
            let map = Map::of_points(coordinates.dimensions, &coordinates.points, up, keeps_proportions);
            let (first, last) = extent(coordinates.points.iter().map(|&[x, ..]| x));
            let row = matrix.as_ref().filter(|_| is_order && up == Up::MinusY);
            let order = row.map(|row| StripOrder { places: row.width, first: first as usize, last: last as usize });
            return Ok(Map { matrix: matrix.map(|matrix| up.apply_to_matrix(matrix)), order, dark_leds, ..map });
        }
        if settings.entry("unmapped").is_some() && settings.entry("map").is_none() {
            settings.refuse(
                "unmapped",
                "`unmapped` is for the LEDs that a `map` leaves out",
                "give a `map`, or remove this",
            );
        }
        let shape = named.unwrap_or(default);
        if ![Matrix, Cube].contains(&shape) {
            refuse_grid_keys(settings, &[]);
        }
        // A `map` that is not there has had its error, and says nothing about the axes.
        let up = if settings.entry("map").is_some() { Up::MinusY } else { up.checked(shape.dimensions(), settings) };
        let string_leds = if lengths.iter().all(|&length| length == lengths[0]) { lengths[0] } else { count };

        Ok(match shape {
            Strip => Map::strip(lengths),
            Ring => Map::flat(strings(Arrangement::Ring, &[count]), up, keeps_proportions),
            Star => Map::flat(strings(Arrangement::Star, lengths), up, keeps_proportions),
            Matrix => {
                let squarest =
                    (1..=count).filter(|&width| count.is_multiple_of(width)).find(|width| width * width >= count);
                Map::matrix(&grid(settings, count, string_leds, squarest.unwrap_or(count)), up, keeps_proportions)
            }
            Cube => {
                let side = (1..=count).find(|side| side.pow(3) >= count).filter(|side| count.is_multiple_of(*side));
                let layers = grid(settings, count, string_leds, side.unwrap_or(count));
                let (side, points) = (layers.width, cube(layers, settings));
                let down = if matches!(up, Up::Z | Up::MinusZ) { count.div_ceil(side * side) } else { side };
                Map { resolution: (side, down), ..Map::of_points(3, &points, up, keeps_proportions) }
            }
        })
    }

    /// Scales the points to run from 0 to 1. If it keeps its proportions, its shorter sides are centred.
    fn of(dimensions: usize, points: &[Point], layout: Layout, keeps_proportions: bool) -> Map {
        let bounds = [0, 1, 2].map(|axis| extent(points.iter().map(|point| point[axis])));
        let longest = bounds.iter().map(|(least, most)| most - least).fold(0.0, f64::max);
        let scaled = |point: &Point| {
            [0, 1, 2].map(|axis| {
                let (least, most) = bounds[axis];
                let size = if keeps_proportions { longest } else { most - least };
                if size > 1e-4 * longest { 0.5 + (point[axis] - (least + most) / 2.0) / size } else { 0.5 }
            })
        };
        // The distinct places along each axis are enough, if there are few.
        let steps = |axis: usize, drawn: f32| {
            let places: BTreeSet<u64> = points.iter().map(|point| point[axis].to_bits()).collect();
            places.len().min(drawn as usize).clamp(1, MAX_RESOLUTION)
        };
        let resolution = (steps(0, layout.size.0), steps(1, layout.size.1));
        let in_space = (dimensions == 3).then(|| points.iter().map(|point| point.map(|along| along as f32)).collect());
        Map {
            dimensions,
            points: points.iter().map(scaled).collect(),
            layout: Layout { points: in_space, ..layout },
            resolution,
            span: (bounds[0].1 - bounds[0].0, bounds[1].1 - bounds[1].0),
            matrix: None,
            order: None,
            dark_leds: Vec::new(),
        }
    }

    /// Only some of its LEDs, which stay where they were.
    pub fn only(self, leds: &[usize]) -> Map {
        let places = leds.iter().map(|&led| self.layout.places[led]).collect();
        let points = leds.iter().map(|&led| self.points[led]).collect();
        Map { points, layout: Layout { places, ..self.layout }, matrix: None, ..self }
    }

    /// Each LED's coordinates in turn, as 16-bit fractions with the most significant byte first.
    pub fn bytes(&self) -> Vec<u8> {
        self.points
            .iter()
            .flat_map(|point| &point[..self.dimensions])
            .flat_map(|&along| fraction(along).to_be_bytes())
            .collect()
    }

    /// Each LED's x and y, as an effect gets them.
    pub fn flat_places(&self) -> Vec<[u16; 2]> {
        self.points.iter().map(|&[x, y, _]| [x, y].map(fraction)).collect()
    }

    pub fn scan_order(&self) -> ScanOrder {
        ScanOrder::of(&self.flat_places())
    }

    /// The width over the height of a picture that just covers the LEDs, if it has so many pixels across and down
    /// and the outermost LEDs are in the middle of theirs.
    pub fn aspect_ratio(&self, (across, down): (u32, u32)) -> f64 {
        if across == 1 || down == 1 || self.span.0 * self.span.1 == 0.0 {
            return f64::from(across) / f64::from(down);
        }
        let side = |span: f64, pixels: u32| span * f64::from(pixels) / f64::from(pixels - 1);
        side(self.span.0, across) / side(self.span.1, down)
    }

    /// For each LED, its pixel in a picture of [`Map::resolution`].
    pub fn pixels(&self) -> Vec<(u32, u32)> {
        let (across, down) = self.resolution;
        let nearest = |along: f64, pixels: usize| (along * (pixels - 1) as f64).round() as u32;
        match self.dimensions {
            0 => (0..across as u32).map(|x| (x, 0)).collect(),
            _ => self.points.iter().map(|point| (nearest(point[0], across), nearest(point[1], down))).collect(),
        }
    }
}

/// Refuses the first key of a matrix that is given and is not among those `allowed`.
fn refuse_grid_keys(settings: &mut Settings, allowed: &[&str]) {
    if let Some(key) = GRID_KEYS.into_iter().find(|key| settings.entry(key).is_some() && !allowed.contains(key)) {
        let help = "give `width` with no other `layout`, and with no `map` but a WLED gaps file";
        settings.refuse(key, format!("`{key}` is for a matrix or a cube"), help);
    }
}

/// A coordinate as an effect gets it.
fn fraction(along: f64) -> u16 {
    (along * f64::from(ONE) + 1e-6) as u16
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)))
}

fn strings(arrangement: Arrangement, lengths: &[usize]) -> Layout {
    let longest = lengths.iter().copied().fold(0, usize::max);
    let mut layout = Layout::of_strings(arrangement, lengths.len(), longest, longest);
    layout.places =
        layout.places.chunks(longest).zip(lengths).flat_map(|(places, &length)| &places[..length]).copied().collect();
    layout
}

/// Square layers, one behind another, each wired as the first is.
fn cube(grid: Grid, settings: &mut Settings) -> Vec<Point> {
    let (side, count) = (grid.width, grid.width * grid.height);
    if !count.is_multiple_of(side * side) || grid.tiles != (1, 1) {
        let help = "a cube is whole square layers, with no `tiles`; `width` is the LEDs along a layer's side";
        settings.refuse("layout", format!("{count} LEDs do not make a cube {side} wide"), help);
    }
    let layer = Grid { height: side.min(grid.height), tiles: (1, 1), ..grid };
    let places = (0..).flat_map(|z: u32| layer.places().map(move |(x, y)| [x as f64, y as f64, z.into()]));
    places.take(count).collect()
}

/// Any points, seen from the front and a little above, at a scale that suits their number.
fn scattered(points: &[Point]) -> Layout {
    let seen: Vec<(f64, f64)> = points.iter().map(|[x, y, z]| (x + SLANT.0 * z, y - SLANT.1 * z)).collect();
    let [across, down] = [extent(seen.iter().map(|at| at.0)), extent(seen.iter().map(|at| at.1))];
    let (width, height, count) = (across.1 - across.0, down.1 - down.0, points.len() as f64);
    let spacing = (width * height / count / 2.0).sqrt().max(width.max(height) / count).max(f64::MIN_POSITIVE);
    Layout::around(
        seen.iter().map(|(x, y)| Some((((x - across.0) / spacing) as f32, ((y - down.0) / spacing) as f32))).collect(),
        1.5,
    )
}
