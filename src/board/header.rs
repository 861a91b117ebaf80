//! The names that are printed beside a board's pins.

#[derive(Clone, Copy, Debug)]
pub enum Header {
    /// A pin is named as its pad is. These are the board's two rows, from the USB socket down, with the parts facing up.
    Rows([&'static str; 2]),
    /// A pin is named as its pad is, in more rows than can be drawn.
    Numbered {
        /// What is printed beside a ground pin.
        ground: &'static str,
    },
    /// Gives each name with its pad.
    Named(fn() -> Vec<(String, String)>),
    Pmods(&'static [Pmod]),
}

#[derive(Clone, Copy, Debug)]
pub struct Pmod {
    /// What is printed beside the connector.
    pub printed: &'static str,
    /// In the maker's pin file, a pin's name is this and its number.
    pub prefix: &'static str,
    /// As [`listed`] takes them: each number, with its pad.
    pub pins: &'static str,
}

/// The entries of a table such as `A3:C1 A4:H3`.
pub fn listed(table: &str) -> impl Iterator<Item = (String, String)> {
    table.split(' ').filter_map(|entry| entry.split_once(':')).map(|(name, pad)| (name.into(), pad.into()))
}

impl Header {
    /// Each name with its pad, on a board that has these free pads.
    pub fn pins(self, pads: &str) -> Vec<(String, String)> {
        let of_pmod =
            |pmod: &'static Pmod| listed(pmod.pins).map(|(number, pad)| (format!("{}{number}", pmod.prefix), pad));
        match self {
            Header::Rows(_) | Header::Numbered { .. } => {
                pads.split_whitespace().map(|pad| (pad.to_owned(), pad.to_owned())).collect()
            }
            Header::Named(pins) => pins(),
            Header::Pmods(pmods) => pmods.iter().flat_map(of_pmod).collect(),
        }
    }

    pub fn ground(self) -> &'static str {
        if let Header::Numbered { ground } = self { ground } else { "GND" }
    }

    /// How to find a pin by what is printed on the board: `P1A7` is `PMOD1A pin 7`.
    pub fn label(self, pin: &str) -> String {
        let Header::Pmods(pmods) = self else { return pin.to_owned() };
        let on = |pmod: &Pmod| Some(format!("{} pin {}", pmod.printed, pin.strip_prefix(pmod.prefix)?));
        pmods.iter().find_map(on).unwrap_or(pin.to_owned())
    }
}
