//! Every key of a project file. `glowgate new` writes its comments from this table.

/// The project file format that this release writes.
pub const VERSION: i64 = 1;

pub const DESIGNS: [&str; 5] = ["ring", "star", "wand", "cube", "panel"];

pub struct Key {
    pub name: &'static str,
    /// Each design that has the key, with the value that a new file shows for it.
    pub examples: &'static [(&'static str, &'static str)],
    pub comment: &'static str,
}

const fn key(name: &'static str, examples: &'static [(&str, &str)], comment: &'static str) -> Key {
    Key { name, examples, comment }
}

const ALL: &str = "ring star wand cube panel";

/// A list of designs is separated by spaces. A key comes twice where it means different things.
#[rustfmt::skip]
pub const KEYS: &[Key] = &[
    key("board", &[(ALL, "\"upduino\"")], "\"upduino\" or \"alchitry-cu\"."),
    key("clock", &[(ALL, "\"external\"")],
        "\"external\" is the board's crystal; on a UPduino, close the solder jumper marked OSC.\n\
         \"internal\" (UPduino only) needs no soldering, but is up to 10 % off and rules out the serial port."),
    key("chip", &[("ring star", "\"ws2812b\"")],
        "ws2811, ws2812, ws2812b, ws2813, ws2815, sk6812, sk6812-rgbw, apa102 or sk9822."),
    key("chip", &[("cube", "\"ws2812b\"")], "ws2811, ws2812, ws2812b, ws2813, ws2815 or sk6812."),
    key("chip", &[("wand", "\"apa102\"")], "apa102 or sk9822."),
    key("order", &[("ring star cube", "\"grb\""), ("wand", "\"bgr\"")],
        "The order of the colours on the wire, if not the chip's usual one. Change it if red shows as green."),
    key("leds", &[("ring", "24"), ("star", "7"), ("wand", "72"), ("cube", "256")], "LEDs on each string."),
    key("strings", &[("star", "8"), ("cube", "16")], "Strings, each on a pin of its own."),
    key("rotation", &[("ring star", "0")], "How many LEDs along the wire the pattern's LED 0 is."),
    key("double_sided", &[("ring star", "false")],
        "Each string has `leds` more LEDs, as a second half that repeats the first."),
    key("brightness_cap", &[("ring star", "255")], "No write is brighter than this, out of 255."),
    key("patterns", &[("ring star", "[\"show.glow\"]")],
        "Up to four pattern files, relative to this file. A set that is not given keeps the built-in one."),

    key("mode", &[("panel", "\"sand\"")], "\"sand\", or \"host\" to take rows over SPI."),
    key("width", &[("panel", "32")], "32 or 64 pixels. A panel is 32 high."),
    key("fm6126a", &[("panel", "false")], "Sets up a panel of FM6126A chips, which stays dark otherwise."),
    key("brightness", &[("wand cube panel", "255")], "Scales every picture, out of 255. Mind the power supply."),
    key("images", &[("wand", "[\"picture.png\"]")], "Pictures, relative to this file, each scaled to the strip."),
    key("images", &[("cube", "[\"animation.gif\"]")], "What `stream`, `preview` and `sim` play, relative to this file."),
    key("images", &[("panel", "[\"picture.png\"]")],
        "Pictures of the panel's size, relative to this file. Half-transparent pixels are grains;\n\
         black and clear ones are empty; the rest are fixed."),
    key("text", &[("wand", "[\"Hello!\"]")], "Lines of text, each a show of its own, after the pictures."),
    key("text_color", &[("wand", "\"rainbow\"")], "\"rainbow\", a colour's name, or \"#rrggbb\"."),
    key("first_led", &[("wand", "\"handle\"")], "Where the strip's data goes in: \"handle\" or \"tip\"."),
    key("led_clock_khz", &[("wand", "12000")], "The strip's clock, at most. Lower it for long wires."),
    key("timing", &[("wand", "\"free\"")],
        "\"free\" runs at `column_rate`; \"trigger\" fits a picture to each turn; \"swing\" follows a LIS3DH."),
    key("column_rate", &[("wand", "1000")], "Columns a second, when running free."),
    key("swing_axis", &[("wand", "\"x\"")],
        "The sensor's axis that points to the viewer's right: x, y, z, -x, -y or -z. If text is mirrored, flip it."),
    key("swing_lead_us", &[("wand", "5600")],
        "How late the sensor's readings are. If the two strokes' pictures do not meet, adjust this."),
    key("right_axis", &[("panel", "\"x\"")], "The sensor's axis that points to the panel's right: x, y, z, -x, -y or -z."),
    key("up_axis", &[("panel", "\"y\"")], "The sensor's axis that points to the panel's top."),
    key("width", &[("cube", "64")], "LEDs in a row of the picture. Each string is folded into rows, below the one before."),
    key("serpentine", &[("cube", "false")], "Each string runs back along every second one of its rows."),
    key("latch_us", &[("cube", "300")], "The gap between refreshes. Today's WS2812B needs 280."),

    key("baud", &[("ring star", "9600"), ("cube", "115200")], "The serial port's speed."),
    key("usb_serial", &[("ring star cube", "true")],
        "Puts the serial port on the board's own USB socket, as it is by default on the Alchitry Cu."),
    key("port", &[("ring star cube", "\"/dev/ttyUSB0\"")], "This computer's serial port, if it has several."),
    key("pcf", &[(ALL, "\"pins.pcf\"")], "A file of your own that gives all the pins, in place of [pins]."),
];

impl Key {
    pub fn example(&self, design: &str) -> Option<&'static str> {
        let found = self.examples.iter().find(|(designs, _)| designs.split(' ').any(|name| name == design));
        found.map(|&(_, example)| example)
    }
}
