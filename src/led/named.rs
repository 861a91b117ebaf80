//! Colours as users write them: by name, by temperature, or in hex.

use super::white::{KELVINS, of_kelvin, parse_kelvin};

/// Chosen for how they look on LEDs, which is not always as on a screen.
pub const NAMED: [(&str, &str); 20] = [
    ("off", "000"),
    ("black", "000"),
    ("white", "fff"),
    ("warmwhite", "f93"),
    ("coolwhite", "cdf"),
    ("red", "f00"),
    ("orange", "f30"),
    ("amber", "f60"),
    ("gold", "f90"),
    ("yellow", "ff0"),
    ("lime", "6f0"),
    ("green", "0f0"),
    ("mint", "0f4"),
    ("cyan", "0ff"),
    ("sky", "06f"),
    ("blue", "00f"),
    ("violet", "30f"),
    ("purple", "70f"),
    ("magenta", "f0f"),
    ("pink", "f24"),
];

/// Red, green and blue from 0 to 1, in proportion to an LED's light.
pub type Channels = [f64; 3];

pub fn named(name: &str) -> Option<Channels> {
    NAMED.iter().find(|(known, _)| *known == name).and_then(|(_, digits)| from_hex(digits))
}

/// From `rrggbb` or `rgb`.
pub fn from_hex(digits: &str) -> Option<Channels> {
    let value =
        u32::from_str_radix(digits, 16).ok().filter(|_| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    let width = match digits.len() {
        3 => 4,
        6 => 8,
        _ => return None,
    };
    let max: u32 = (1 << width) - 1;
    Some([2, 1, 0].map(|place| f64::from(value >> (place * width) & max) / f64::from(max)))
}

/// A colour such as `red`, `2700K` or `#ff8000`, in any letter case.
pub fn parse(text: &str) -> Option<Channels> {
    if let Some(kelvin) = parse_kelvin(text).filter(|kelvin| KELVINS.contains(kelvin)) {
        return Some(of_kelvin(kelvin));
    }
    text.strip_prefix('#').map_or_else(|| named(&text.to_lowercase()), from_hex)
}
