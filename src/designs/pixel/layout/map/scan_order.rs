//! Finds the rows and columns in a map, for the compiler to share work along.

use crate::designs::pixel::isa::{Fixed, ONE};
use std::collections::BTreeSet;

/// Sharing pays only if each row or column has at least this many LEDs.
const MIN_SHARERS: usize = 4;

/// How a map's wire runs through its x and y.
#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct ScanOrder {
    /// The axis, 0 for x or 1 for y, whose coordinate stays the same for runs of LEDs.
    pub slow_axis: Option<usize>,
    /// The other's coordinates, in rising order, if each one times their count gives its place in this list.
    pub columns: Vec<Fixed>,
}

impl ScanOrder {
    /// `points` are in the order of `index`.
    pub fn of(points: &[[u16; 2]]) -> ScanOrder {
        let runs = |axis: usize| points.chunk_by(|a, b| a[axis] == b[axis]).count();
        let slow_axis = if runs(0) < runs(1) { 0 } else { 1 };
        if points.is_empty() || runs(slow_axis) * MIN_SHARERS > points.len() {
            return ScanOrder::default();
        }
        let columns: BTreeSet<Fixed> = points.iter().map(|point| point[1 - slow_axis].into()).collect();
        let count = columns.len() as Fixed;
        let is_even = (0..).zip(&columns).all(|(place, column)| column * count / ONE == place);
        let pays = is_even && columns.len() * MIN_SHARERS <= points.len();
        ScanOrder { slow_axis: Some(slow_axis), columns: if pays { columns.into_iter().collect() } else { Vec::new() } }
    }
}
