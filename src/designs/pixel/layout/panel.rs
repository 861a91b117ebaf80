//! A HUB75 panel, or a chain of them.

use crate::blocks::hub75::FULL;
use crate::blocks::hub75::driver::Hub75Driver;
use crate::blocks::hub75::timing::ScanTiming;
use crate::board::clock::ClockRate;
use crate::designs::pixel::isa::MAX_LEDS;
use crate::led::layout::Grid;
use crate::settings::Settings;
use crate::settings::common::{grid, shortest_pulse_ns};

/// The keys that only a panel has, and those that it lacks.
pub const OWN_KEYS: [&str; 4] = ["height", "scan", "fm6126a", "shortest_pulse_ns"];
const OTHERS_KEYS: [&str; 10] =
    ["strings", "leds", "skip", "reverse", "layout", "map", "map_fit", "map_up", "unmapped", "wired_by"];
/// The columns that one bank of the line buffer holds. There is room for two.
pub const BANK_COLUMNS: usize = 128;
/// With this much rest, the driver never has to wait for the limiter at the start of a refresh.
const REST_CYCLES: u64 = 40;

/// The byte that gives a string of LEDs the light that a panel has at this level.
pub fn byte_of(level: u16) -> u8 {
    ((u32::from(level) * 255 + u32::from(FULL / 2)) / u32::from(FULL)) as u8
}

#[derive(Clone, Copy, Debug)]
pub struct Panel {
    /// Of the whole picture.
    pub width: usize,
    pub height: usize,
    /// Across and down. What is shifted in first goes to the top left, and the rest follow in reading order.
    pub tiles: (usize, usize),
    /// Every second row of tiles is upside down, so that the chain runs back along it.
    pub serpentine: bool,
    /// The rows that its address lines choose among.
    pub scan: usize,
    pub fm6126a: bool,
    pub shortest_pulse_ns: u32,
}

impl Panel {
    /// Also gives the order in which an effect sees its LEDs. Mistakes go to the settings' report.
    pub fn read(settings: &mut Settings) -> (Panel, Grid) {
        let height = settings.integer("height", 16..=128, 32);
        let width = settings.integer("width", 16..=2 * BANK_COLUMNS, if height == 16 { 32 } else { 64 });
        let whole = grid(settings, width * height, width, width);
        let panel = Panel {
            width,
            height,
            tiles: whole.tiles,
            serpentine: whole.serpentine,
            scan: settings.integer("scan", 1..=usize::MAX, height / whole.tiles.1 / 2),
            fm6126a: settings.switch("fm6126a").unwrap_or(false),
            shortest_pulse_ns: shortest_pulse_ns(settings),
        };
        for key in OTHERS_KEYS {
            if settings.entry(key).is_some() {
                settings.refuse(
                    key,
                    format!("a HUB75 panel has no `{key}`"),
                    "give its `width` and `height`, and remove this",
                );
            }
        }
        match panel.fault() {
            None => (panel, Grid { tiles: (1, 1), serpentine: false, ..whole }),
            Some((key, message, help)) => {
                settings.refuse(key, message, help);
                (Panel { width: 64, height: 32, tiles: (1, 1), scan: 16, ..panel }, Grid::plain(64, 32))
            }
        }
    }

    /// The key that is to blame, what is wrong, and what to do.
    fn fault(&self) -> Option<(&'static str, String, &'static str)> {
        let (width, height, scan) = (self.tile_width(), self.tile_height(), self.scan);
        Some(if ![16, 32, 64].contains(&height) {
            let help = "it is 16, 32 or 64 high; for several, one above another, give `tiles` as in [1, 2]";
            ("height", format!("a panel cannot be {height} LEDs high"), help)
        } else if !width.is_multiple_of(16) {
            ("width", format!("a panel cannot be {width} LEDs wide"), "its width is a multiple of 16")
        } else if self.width * self.height > MAX_LEDS {
            let help = "a frame holds 4096, which is 64 × 64 or 128 × 32";
            ("width", format!("that makes {} LEDs in all", self.width * self.height), help)
        } else if scan != height / 2 && (height, scan) != (32, 8) {
            let help = "`scan` is half a panel's height; or 8, for a 32-row panel that is marked 1/8";
            ("scan", format!("a panel of {height} rows cannot have a scan of 1/{scan}"), help)
        } else if self.serpentine && self.tiles.1 == 1 {
            let help = "remove it, or give `tiles` for panels that are one above another, as in [1, 2]";
            (
                "serpentine",
                "`serpentine` turns every second row of panels round, and there is only one".to_owned(),
                help,
            )
        } else {
            return None;
        })
    }

    pub fn tile_width(&self) -> usize {
        self.width / self.tiles.0
    }

    fn tile_height(&self) -> usize {
        self.height / self.tiles.1
    }

    /// The length of its shift registers.
    pub fn columns(&self) -> usize {
        self.width * self.height / (2 * self.scan)
    }

    /// The LED, in reading order, at a column of the shift registers and a row. The second set of colour lines has
    /// the rows from `scan` on. A 1/8-scan tile takes each row's LEDs after those of the row 8 below it.
    pub fn led_at(&self, column: usize, row: usize) -> usize {
        let (width, height) = (self.tile_width(), self.tile_height());
        let (run, folds) = (column / width, height / (2 * self.scan));
        let (tile, lower) = (run / folds, folds - 1 - run % folds);
        let y = row / self.scan * height / 2 + lower * self.scan + row % self.scan;
        let (band, within) = (height * self.width, y * self.width + tile % self.tiles.0 * width + column % width);
        tile / self.tiles.0 * band + if self.is_upside_down(column) { band - 1 - within } else { within }
    }

    /// Whether the tile at a column of the shift registers is.
    pub fn is_upside_down(&self, column: usize) -> bool {
        self.serpentine && column / (self.columns() / self.tiles.1) % 2 == 1
    }

    pub fn timing(&self, rate: ClockRate) -> ScanTiming {
        ScanTiming::new(self.columns(), 2 * self.scan, self.shortest_pulse_ns, rate)
    }

    /// From one refresh's start to the next.
    pub fn refresh_cycles(&self, rate: ClockRate) -> u64 {
        self.timing(rate).refresh() as u64 + REST_CYCLES
    }

    pub fn driver(&self, rate: ClockRate) -> Hub75Driver {
        let driver = Hub75Driver::new(self.columns(), 2 * self.scan, rate);
        let driver = driver.and_then(|driver| driver.with_shortest_pulse(self.shortest_pulse_ns));
        let driver = driver.expect("the settings have been checked");
        if self.fm6126a { driver.with_fm6126a() } else { driver }
    }
}
