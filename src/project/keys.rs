//! Every key of a project file. `glowgate new` writes its comments from this table.

/// The project file format that this release writes.
pub const VERSION: i64 = 1;

pub const DESIGNS: [&str; 2] = ["ring", "star"];

pub struct Key {
    pub name: &'static str,
    /// Each design that has the key, with the value that a new file shows for it.
    pub examples: &'static [(&'static str, &'static str)],
    pub comment: &'static str,
}

const fn key(name: &'static str, examples: &'static [(&str, &str)], comment: &'static str) -> Key {
    Key { name, examples, comment }
}

/// A list of designs is separated by spaces.
pub const KEYS: &[Key] = &[
    key("board", &[("ring star", "\"upduino\"")], "\"upduino\" or \"alchitry-cu\"."),
    key(
        "clock",
        &[("ring star", "\"external\"")],
        "\"external\" is the board's crystal; on a UPduino, close the solder jumper marked OSC.\n\
         \"internal\" (UPduino only) needs no soldering, but is up to 10 % off and rules out the serial port.",
    ),
    key(
        "chip",
        &[("ring star", "\"ws2812b\"")],
        "ws2811, ws2812, ws2812b, ws2813, ws2815, sk6812, sk6812-rgbw, apa102 or sk9822.",
    ),
    key(
        "order",
        &[("ring star", "\"grb\"")],
        "The order of the colours on the wire, if not the chip's usual one. Change it if red shows as green.",
    ),
    key("leds", &[("ring", "24"), ("star", "7")], "LEDs on each string."),
    key("strings", &[("star", "8")], "Strings, each on a pin of its own."),
    key("rotation", &[("ring star", "0")], "How many LEDs along the wire the pattern's LED 0 is."),
    key(
        "double_sided",
        &[("ring star", "false")],
        "Each string has `leds` more LEDs, as a second half that repeats the first.",
    ),
    key("brightness_cap", &[("ring star", "255")], "No write is brighter than this, out of 255."),
    key(
        "patterns",
        &[("ring star", "[\"show.glow\"]")],
        "Up to four pattern files, relative to this file. A set that is not given keeps the built-in one.",
    ),
    key("baud", &[("ring star", "9600")], "The serial port's speed."),
    key(
        "usb_serial",
        &[("ring star", "true")],
        "Puts the serial port on the board's own USB socket, as it is by default on the Alchitry Cu.",
    ),
    key("port", &[("ring star", "\"/dev/ttyUSB0\"")], "This computer's serial port, if it has several."),
    key("pcf", &[("ring star", "\"pins.pcf\"")], "A file of your own that gives all the pins, in place of [pins]."),
];

impl Key {
    pub fn example(&self, design: &str) -> Option<&'static str> {
        let found = self.examples.iter().find(|(designs, _)| designs.split(' ').any(|name| name == design));
        found.map(|&(_, example)| example)
    }
}
