//! `--tilt`, for designs that feel gravity.

use super::stimulus::{Flag, FlagValue, Flags, number};
use crate::blocks::sensor::axis::Axis;

/// The pull of gravity to the right and downward, in g.
pub type Tilt = [f64; 2];

pub const TILT: Flag = Flag {
    name: "tilt",
    help: "Tilt the LEDs: the pull to the right and downward, in g, as in 0,1",
    value: Some(FlagValue { name: "RIGHT,DOWN", parse: |text| parse(text).map(Vec::from) }),
    meant_for: "a panel with sand, or for pixel with `accelerometer = true`",
    in_preview: true,
};

pub fn parse(text: &str) -> Result<Tilt, String> {
    let (right, down) = text.split_once(',').ok_or("give two numbers, as in 0,1")?;
    Ok([number(right, -1.0..=1.0)?, number(down, -1.0..=1.0)?])
}

/// The tilt that the flag gives, if it was given.
pub fn given(flags: &Flags) -> Option<Tilt> {
    flags.numbers(&TILT)?.try_into().ok()
}

/// What an accelerometer reads on x, y and z, in g, when these axes of it point to the right and up.
pub fn sensor_reading([right, down]: Tilt, right_axis: Axis, up_axis: Axis) -> [f64; 3] {
    let mut reading = [(1.0 - right * right - down * down).max(0.0).sqrt(); 3];
    for (axis, along) in [(right_axis, -right), (up_axis, down)] {
        reading[axis.index] = if axis.flipped { -along } else { along };
    }
    reading
}
