//! The keys of `pixel`, and the design that they describe.

use super::compiler::runtime::Automation;
use super::control::tables::Tables;
use super::control::{Rules, reader};
use super::layout::Lights;
use super::layout::panel::BANK_COLUMNS;
use super::show::Show;
use super::show::builder::{ShowBuilder, UsedWords};
use super::show::format::{self, Records};
use super::show::playback::PowerOn;
use super::show::playlist::Playlist;
use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::board::ports::Pinout;
use crate::board::spec::FlashLayout;
use crate::designs::{Kit, Program};
use crate::picture::font::Font;
use crate::settings::Settings;
use crate::settings::common::baud;
use crate::settings::keys::{self, Key, Section, key, path_key};
use crate::sim::parts::ds3231::Ds3231;
use crate::support::overlay::Overlay;
use anyhow::Result;
use jiff::civil::DateTime;
use std::sync::{Arc, OnceLock};

/// Beside both a microphone and an accelerometer. A panel counts as more.
const MAX_STRINGS_WITH_ALL: usize = 4;

pub const KEYS: &[Key] = &[
    key(
        "chip",
        "\"ws2812b\"",
        "ws2811, ws2812, ws2812b, ws2813, ws2814, ws2815, ws2816, sk6812, sk6812-rgbw, ucs8903, apa102, sk9822, hd108 or hub75.",
    )
    .asked_first(),
    keys::order("\"grb\""),
    keys::strings("1"),
    key("leds", "60", "LEDs on each string, or a list with a length for each; 4,096 in all at most.").asked_first(),
    key(
        "skip",
        "0",
        "LEDs at the start of each string that stay dark, or a list with a number for each. `leds` does not count them.",
    ),
    key("reverse", "false", "The string is fed from its far end; or a list, with true or false for each."),
    key("layout", "\"strip\"", "\"strip\", \"ring\", \"star\", \"matrix\" or \"cube\".").asked_first(),
    key("width", "16", "LEDs across a matrix or a HUB75 panel, or along the side of a cube.").asked_first(),
    keys::MATRIX[0],
    keys::MATRIX[1],
    keys::MATRIX[2],
    keys::MATRIX[3],
    path_key(
        "map",
        "\"map.json\"",
        "Where each LED is, in place of a layout: JSON, CSV, a WLED or FastLED map, or an xLights model.",
    ),
    key("unmapped", "\"lit\"", "What the LEDs do that the map leaves out: \"lit\" or \"dark\"."),
    key("map_fit", "\"fill\"", "\"fill\" stretches each axis from 0 to 1; \"contain\" keeps the proportions."),
    key("map_up", "\"-y\"", "The map's axis that points up: \"-y\", \"y\", \"z\", \"-z\", \"x\" or \"-x\"."),
    key("height", "32", "LEDs down a HUB75 panel: 16, 32 or 64.").asked_first(),
    key("scan", "16", "Half a HUB75 panel's height; or 8, for one of 32 rows that is marked 1/8."),
    keys::FM6126A,
    keys::SHORTEST_PULSE,
    key("fps", "120", "The most frames a second, up to 1000."),
    keys::BRIGHTNESS,
    key(
        "current_limit_ma",
        "850",
        "What the lit LEDs may draw. A show is dimmed to stay within it. 0 is no limit, as a panel has unless told.",
    )
    .under(Section::Color),
    key("white_balance", "[1, 1, 1]", "What red, green and blue are multiplied by, each from 0 to 1.")
        .under(Section::Color),
    key("white_kelvin", "3000", "The colour of an RGBW LED's white die. Without it, that is taken for a neutral white.")
        .under(Section::Color),
    key("gamma", "1", "For sequences and streamed frames. 2.2 suits those that were made for a screen.")
        .under(Section::Streams),
    key("dither", "true", "Gives dim colours more steps, by varying them too fast to see.").under(Section::Color),
    key("transition", "\"black\"", "\"dissolve\" goes straight from one show to the next; \"black\" fades out and in.")
        .under(Section::Playback),
    key("fade_seconds", "0.5", "How long a dissolve takes, or each fade through black.").under(Section::Playback),
    key("shuffle", "false", "Plays the shows in a new order each round.").under(Section::Playback),
    key("timer", "{ on = \"6h\", off = \"18h\" }", "The lights are on and off by turns, from power-up.")
        .under(Section::Playback),
    key("remember", "false", "The show and the level that were last chosen by hand come back after a power cut.")
        .under(Section::Playback),
    key("power_on", "\"on\"", "The lights at power-up: \"on\", \"off\", or with `remember`, \"last\".")
        .under(Section::Playback),
    key("microphone", "false", "An I2S microphone, for effects that listen: an INMP441, ICS-43434 or SPH0645.")
        .under(Section::Inputs),
    key("mic_gain", "\"auto\"", "\"auto\" follows the music's loudness. Or give a number of dB.")
        .under(Section::Inputs),
    key("squelch_db", "45", "Sound under this many dB(A) is silence. Raise it in a noisy room.").under(Section::Inputs),
    key("accelerometer", "false", "A LIS3DH, for effects that follow gravity.").under(Section::Inputs),
    keys::MOUNTING[0],
    keys::MOUNTING[1],
    keys::SENSOR_CLOCK,
    key("knob", "\"none\"", "What a rotary encoder turns: \"brightness\", \"show\", or a slider such as \"speed\".")
        .under(Section::Inputs),
    key("knob_half_step", "false", "For a knob that counts only every second click, as some KY-040s do.")
        .under(Section::Inputs),
    key("ir", "false", "An infrared receiver, for the rules of a remote's keys.").under(Section::Inputs),
    key("ir_address", "0", "Only the remote with this address works those rules. Without it, any does.")
        .under(Section::Inputs),
    key("rtc", "false", "A DS3231 clock, which keeps the time through a power cut.").under(Section::Clock),
    key("time_zone", "\"Europe/London\"", "The zone that the rules' times are in.").under(Section::Clock),
    key("latitude", "51.5", "Where the lights are, for sunrise and sunset. South is negative.").under(Section::Clock),
    key("longitude", "-0.12", "West is negative.").under(Section::Clock),
    keys::FONT,
    keys::FIRST_CHANNEL,
    keys::CHANNELS_PER_LED,
    keys::baud("115200"),
    key("idle_seconds", "3", "The show resumes this long after live frames stop. 0 is never.").under(Section::Streams),
    key(
        "usb_serial",
        "false",
        "Uses the board's own USB serial port. The UPduino cannot, as its port is on the flash's wires.",
    )
    .under(Section::Streams),
    keys::PORT,
    key(
        "segments",
        "{ roof = { start = 0, leds = 30 } }",
        "Named parts of the LEDs, for a show's or a layer's `segment`. On a matrix, give x, y, width and height.",
    ),
    path_key(
        "palettes",
        "{ spooky = [\"orange\", \"purple\"] }",
        "Named lists of colours, for the `palette` of several shows.",
    ),
    key(
        "rule",
        "[{ at = \"23:00\", do = \"off\" }]",
        "What the lights do by themselves. Each `[[rule]]` has `at`, `pin`, `button` or `ir`, and commands to `do`.",
    ),
    path_key(
        "show",
        "[{ effect = \"fire\" }]",
        "The playlist. Each show has an `effect`, `image`, `text` or `sequence`, or several `[[show.layer]]` that have.",
    ),
];

pub const KITS: &[Kit] = &[
    Kit { title: "A strip", settings: &[("leds", "60")] },
    Kit { title: "A matrix", settings: &[("leds", "256"), ("width", "16"), ("serpentine", "true")] },
    Kit { title: "A ring", settings: &[("leds", "24"), ("layout", "\"ring\"")] },
    Kit { title: "A star", settings: &[("strings", "8"), ("leds", "7"), ("layout", "\"star\"")] },
    Kit { title: "A cube", settings: &[("leds", "512"), ("layout", "\"cube\"")] },
    Kit { title: "A HUB75 panel", settings: &[("chip", "\"hub75\""), ("width", "64"), ("height", "32")] },
];

#[derive(Clone, Debug)]
pub struct Pixel {
    pub lights: Lights,
    pub rate: ClockRate,
    pub flash: FlashLayout,
    /// The board's programmer takes no longer an image than this.
    pub max_image_bytes: Option<usize>,
    /// Its shows spend no words on speed, as they would then be over that.
    pub keeps_small: bool,
    pub baud: u32,
    /// It is empty until the pins are known.
    pub pinout: Pinout,
    /// The project sets a key that is for live frames.
    pub expects_live_frames: bool,
    pub playlist: Playlist,
    pub shows: Vec<Show>,
    /// What is read from the flash while they play: the map, the clips, and the rules' tables.
    pub data: Arc<[u8]>,
    pub rules: Rules,
    pub automation: Automation,
    /// That of its texts, once its shows have been read.
    pub font: Arc<Font>,
    pub used_words: UsedWords,
    /// That of its records, once a status has needed it.
    pub content_hash: OnceLock<u32>,
    /// What the clock reads as a show begins.
    pub start_ms: u64,
    pub is_adjustable: bool,
    /// What effects are read through.
    pub overlay: Overlay,
}

impl Pixel {
    /// Everything but the shows.
    pub fn read(settings: &mut Settings, board: &BoardSpec, rate: ClockRate, used_words: UsedWords) -> Pixel {
        if !board.ultra_plus {
            let message =
                format!("`pixel` needs the SPRAM and the DSPs of an UltraPlus, which the {} lacks", board.title);
            settings.refuse(
                "board",
                message,
                "use an upduino; `ring`, `star` and `cube` drive strings from this board",
            );
        }
        if settings.switch("usb_serial") == Some(true) && board.serial_shares_flash() {
            settings.refuse(
                "usb_serial",
                "the UPduino's own serial port shares its wires with the flash, which `pixel` reads as it plays",
                "connect a 3.3 V USB serial adapter to `uart_rx` and `uart_tx`; `glowgate wiring` shows where",
            );
        }
        reader::list_pins(settings, board);
        let mut lights = Lights::read(settings);
        let data = format::map_data(&lights.map);
        let (baud, playlist) = (baud(settings, rate), Playlist::read(settings, &lights));
        let rules = Rules::read(settings, board, &playlist, &mut lights.inputs);
        check_fit(settings, &lights);
        let (data, start_ms, is_adjustable) = (data.into(), settings.start_ms, settings.is_adjustable);
        let flash = board.flash;
        Pixel {
            lights,
            rate,
            flash,
            max_image_bytes: board.max_image_bytes(),
            keeps_small: false,
            baud,
            pinout: Pinout::default(),
            rules,
            automation: Automation::default(),
            font: Arc::default(),
            used_words,
            content_hash: OnceLock::new(),
            expects_live_frames: ["baud", "idle_seconds", "port"].iter().any(|key| settings.entry(key).is_some()),
            playlist,
            shows: Vec::new(),
            data,
            start_ms,
            is_adjustable,
            overlay: settings.overlay.clone(),
        }
    }

    pub fn builder(&self) -> ShowBuilder<'_> {
        let Pixel { lights, playlist, rate, start_ms, is_adjustable, .. } = self;
        ShowBuilder {
            lights,
            playlist,
            overlay: &self.overlay,
            rate: *rate,
            flash: self.flash,
            start_ms: *start_ms,
            has_hash: *is_adjustable,
            opens_all_controls: true,
            keeps_small: self.keeps_small,
            needs_runtime: self.needs_runtime(),
            used_words: self.used_words,
        }
    }

    /// Compiles its shows and its rules, and gives the user's own effects.
    pub fn build_content(&mut self, settings: &mut Settings) -> Result<Vec<Program>> {
        let (earlier_report, (automation, tables)) = (settings.report.clone(), self.tables(0));
        let built = self.builder().build(&self.playlist, &automation, tables.len(), settings)?;
        self.shows = built.shows;
        let (automation, tables) = self.tables(built.data.len());
        (self.automation, self.data) = (automation, [built.data, tables].concat().into());
        if self.keeps_small || self.max_image_bytes.is_none_or(|most| self.records().end() <= most) {
            return Ok(built.programs);
        }
        (self.keeps_small, settings.report) = (true, earlier_report);
        self.build_content(settings)
    }

    pub fn records(&self) -> Records {
        self.builder().records(self.shows.iter(), &self.data, &self.automation, 0)
    }

    /// Those of a device that has only this show, and no rules.
    pub fn records_alone(&self, show: &Show) -> Records {
        let automation = Automation { zone_table: self.automation.zone_table, ..Automation::default() };
        self.builder().records([show].into_iter(), &self.data, &automation, 0)
    }

    /// It has something that only the resident runtime does.
    fn needs_runtime(&self) -> bool {
        let (Rules { calendar, rules, .. }, inputs) = (&self.rules, &self.lights.inputs);
        !rules.is_empty()
            || calendar.zone.is_some()
            || inputs.has_rtc
            || inputs.has_event_log()
            || self.playlist.playback.power_on == PowerOn::Last
            || self.playlist.own.iter().any(|show| show.then.is_some())
    }

    /// The rules' tables, as they lie behind so many bytes of other data.
    pub fn tables(&self, data_bytes: usize) -> (Automation, Vec<u8>) {
        let address = format::data_address(self.flash) + data_bytes;
        let stays_ms: Vec<Option<u32>> =
            (0..self.playlist.shows.len()).map(|show| self.shows.get(show)?.stay_ms).collect();
        Tables { rules: &self.rules, playlist: &self.playlist, inputs: &self.lights.inputs, address }.pack(&stays_ms)
    }

    /// Its real-time clock, if it has one: set to a local time, or else never set.
    pub fn rtc_at(&self, date: Option<DateTime>) -> Option<Ds3231> {
        self.lights.inputs.has_rtc.then(|| Ds3231::new(date.map(|date| self.rules.calendar.clock_at(Some(date)))))
    }

    pub fn can_answer(&self) -> bool {
        self.pinout.has("uart_tx")
    }
}

/// Refuses what the FPGA has no room for, which the tools would take many minutes to find out.
fn check_fit(settings: &mut Settings, lights: &Lights) {
    let inputs = &lights.inputs;
    if inputs.microphone.is_none() {
        return;
    }
    if lights.panel().is_some() && inputs.has_event_log() {
        let message = "beside a panel, the block RAM holds a microphone's sound or what a remote, a pin or a button has done, not both";
        settings.refuse(
            "microphone",
            message,
            "leave the microphone out; or keep only the rules that have `at`, and no `ir`",
        );
    } else if inputs.accelerometer.is_some() && inputs.has_event_log() {
        let message =
            "the FPGA has too few logic cells for a microphone and an accelerometer beside a remote or such rules";
        settings.refuse(
            "accelerometer",
            message,
            "leave one of the two out; or keep only the rules that have `at`, and no `ir`",
        );
    } else if lights.white_kelvin.is_some() && (inputs.accelerometer.is_some() || inputs.has_event_log()) {
        let message = "the FPGA has too few logic cells for this beside a microphone and the other inputs";
        settings.refuse("white_kelvin", message, "leave it out, or the microphone");
    } else if lights.has_long_chain() {
        let message =
            format!("the block RAM holds a microphone's sound or a chain of over {BANK_COLUMNS} columns, not both");
        settings.refuse("microphone", message, "use a shorter chain, or leave the microphone out");
    } else if lights.inputs.accelerometer.is_some() && lights.strings.len() > MAX_STRINGS_WITH_ALL {
        let help = format!("leave one of the two out, or drive up to {MAX_STRINGS_WITH_ALL} strings");
        let message = "the FPGA has too few logic cells for a microphone and an accelerometer beside these LEDs";
        settings.refuse("accelerometer", message, help);
    }
}
