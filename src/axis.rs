//! Which way an accelerometer is mounted.

/// One of the sensor's axes, or its opposite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
}
