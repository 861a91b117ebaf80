//! Which way an accelerometer is mounted.

use super::lis3dh::Acceleration;
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// One of the sensor's axes, or its opposite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Axis {
    /// 0 to 2, for x, y and z.
    pub index: usize,
    pub flipped: bool,
}

const fn axis(index: usize, flipped: bool) -> Axis {
    Axis { index, flipped }
}

impl Axis {
    pub const X: Axis = axis(0, false);
    pub const Y: Axis = axis(1, false);
    pub const NAMED: [(&str, Axis); 6] = [
        ("x", Axis::X),
        ("y", Axis::Y),
        ("z", axis(2, false)),
        ("-x", axis(0, true)),
        ("-y", axis(1, true)),
        ("-z", axis(2, true)),
    ];

    pub fn name(self) -> &'static str {
        Axis::NAMED.iter().find(|(_, axis)| *axis == self).map_or("", |(name, _)| name)
    }
}

/// Picks the reading along one [`Axis`].
#[derive(LogicBlock)]
pub struct AxisSelector {
    pub acceleration: Signal<In, Acceleration>,
    /// In two's complement. A flipped axis is inverted, which is its negative less one.
    pub reading: Signal<Out, Bits<12>>,
    index: Constant<Bits<2>>,
    flipped: Constant<Bit>,
}

impl AxisSelector {
    pub fn new(axis: Axis) -> Self {
        assemble! { index: constant(axis.index), flipped: Constant::new(axis.flipped), .. acceleration, reading }
    }
}

impl Logic for AxisSelector {
    #[hdl_gen]
    fn update(&mut self) {
        match self.index.val().index() {
            0 => self.reading.next = self.acceleration.val().x,
            1 => self.reading.next = self.acceleration.val().y,
            _ => self.reading.next = self.acceleration.val().z,
        }
        if self.flipped.val() {
            self.reading.next = !self.reading.val();
        }
    }
}
