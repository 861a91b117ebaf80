//! How one show leads to the next.

/// The project's keys for its playlist as a whole.
#[derive(Clone, Copy, Debug, Default)]
pub struct Playback {
    pub transition: Transition,
    pub fade_ms: u32,
    pub shuffle: bool,
    pub timer: Option<Timer>,
    /// The show and the brightness that were last chosen by hand are kept in the flash.
    pub remember: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Transition {
    /// The old show fades out, and the new one in.
    #[default]
    Black,
    /// The old show's last picture gives way to the new show.
    Dissolve,
}

/// The lights are on and off by turns, from power-up.
#[derive(Clone, Copy, Debug)]
pub struct Timer {
    pub on_ms: u32,
    pub off_ms: u32,
}
