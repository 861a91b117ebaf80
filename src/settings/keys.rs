//! The keys of a project file that several designs have. `glowgate new` writes its comments from them.

use crate::board;
use std::sync::LazyLock;

/// The project file format that this release writes.
pub const VERSION: i64 = 1;

/// Where the studio shows a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Lights,
    Color,
    Inputs,
    Clock,
    Board,
    Streams,
    /// Under the playlist, and not in the form.
    Playback,
}

impl Section {
    /// The form's headings, in their order.
    pub const HEADINGS: [(Section, &str); 6] = [
        (Section::Lights, "The lights"),
        (Section::Color, "Brightness and colour"),
        (Section::Inputs, "Inputs"),
        (Section::Clock, "Time and place"),
        (Section::Board, "The board"),
        (Section::Streams, "Uploads, streams and sequences"),
    ];
}

#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub name: &'static str,
    /// The value that a new file shows, as TOML.
    pub example: &'static str,
    pub comment: &'static str,
    /// Its value is a file, or a list of them.
    pub is_path: bool,
    pub section: Section,
    /// The studio asks for it before it makes a project.
    pub is_asked_first: bool,
}

impl Key {
    pub const fn under(self, section: Section) -> Key {
        Key { section, ..self }
    }

    pub const fn asked_first(self) -> Key {
        Key { is_asked_first: true, ..self }
    }
}

pub const fn key(name: &'static str, example: &'static str, comment: &'static str) -> Key {
    Key { name, example, comment, is_path: false, section: Section::Lights, is_asked_first: false }
}

pub const fn path_key(name: &'static str, example: &'static str, comment: &'static str) -> Key {
    Key { is_path: true, ..key(name, example, comment) }
}

// Every design has these three.
pub fn board() -> Key {
    static COMMENT: LazyLock<String> = LazyLock::new(|| format!("One of {}.", board::choices()));
    key("board", "\"upduino\"", &COMMENT).under(Section::Board).asked_first()
}
pub const CLOCK: Key = key(
    "clock",
    "\"external\"",
    "\"external\" is the board's crystal; on a UPduino, close the solder jumper marked OSC.\n\
     \"internal\" (not on the Cu) needs no soldering, but is up to 10 % off and rules out the serial port.",
)
.under(Section::Board)
.asked_first();
pub const PCF: Key = path_key("pcf", "\"pins.pcf\"", "A file of your own that gives all the pins, in place of [pins].")
    .under(Section::Board);

pub const ANY_CHIP: Key = key(
    "chip",
    "\"ws2812b\"",
    "ws2811, ws2812, ws2812b, ws2813, ws2814, ws2815, sk6812, sk6812-rgbw, apa102 or sk9822.",
)
.asked_first();
pub const BRIGHTNESS: Key =
    key("brightness", "255", "Scales every picture, out of 255. Mind the power supply.").under(Section::Color);
pub const USB_SERIAL: Key = key(
    "usb_serial",
    "true",
    "Puts the serial port on the board's own USB socket, as it is by default on all but the UPduino.",
)
.under(Section::Streams);
pub const SENSOR_CLOCK: Key =
    key("sensor_clock_khz", "2000", "The sensor's clock, at most. Lower it for long wires.").under(Section::Inputs);
/// How an accelerometer is mounted.
pub const MOUNTING: [Key; 2] = [
    key("right_axis", "\"x\"", "The sensor's axis that points to the picture's right: x, y, z, -x, -y or -z.")
        .under(Section::Inputs),
    key("up_axis", "\"y\"", "The sensor's axis that points to the picture's top.").under(Section::Inputs),
];
pub const FONT: Key = path_key(
    "font",
    "\"font.ttf\"",
    "A TrueType or OpenType font for text, in place of the built-in Latin, Greek and Cyrillic one.",
);
pub const FIRST_CHANNEL: Key =
    key("first_channel", "1", "Where this controller's part of a sequence or a network stream begins, from 1.")
        .under(Section::Streams);
pub const CHANNELS_PER_LED: Key =
    key("channels_per_led", "3", "In a sequence or a network stream: 3 for RGB, or 4 for RGBW.")
        .under(Section::Streams);
pub const PORT: Key =
    key("port", "\"/dev/ttyUSB0\"", "This computer's serial port, if it has several.").under(Section::Streams);

pub const SHORTEST_PULSE: Key = key(
    "shortest_pulse_ns",
    "125",
    "The least time for a panel's latch and its dimmest light. Less refreshes faster, if the panel bears it.",
);
pub const FM6126A: Key = key("fm6126a", "false", "Sets up a panel of FM6126A chips, which stays dark otherwise.");

/// With `width`, these say how a matrix is wired.
pub const MATRIX: [Key; 4] = [
    key("serpentine", "false", "The wire runs back along every second row or column.").asked_first(),
    key("wired_by", "\"rows\"", "\"rows\" or \"columns\"."),
    key("first_corner", "\"top-left\"", "Where the first LED is: top-left, top-right, bottom-left or bottom-right."),
    key("tiles", "[1, 1]", "Equal matrices, across and down. They are chained in reading order."),
];

pub const fn order(example: &'static str) -> Key {
    let comment = "The order of the colours on the wire, if not the chip's usual one. Change it if red shows as green.";
    key("order", example, comment)
}

pub const fn leds(example: &'static str) -> Key {
    key("leds", example, "LEDs on each string.").asked_first()
}

pub const fn strings(example: &'static str) -> Key {
    key("strings", example, "Strings, each on a pin of its own.").asked_first()
}

pub const fn baud(example: &'static str) -> Key {
    key("baud", example, "The serial port's speed.").under(Section::Streams)
}
