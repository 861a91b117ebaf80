//! `pixel`, live.

use super::profile::Profile;
use super::status::level_of;
use crate::designs::Commander;
use crate::designs::pixel::compiler::controls;
use crate::designs::pixel::compiler::library::kept_register;
use crate::designs::pixel::compiler::runtime::status::IS_OFF;
use crate::designs::pixel::isa::HaltReason;
use crate::designs::pixel::layout::inputs::Inputs;
use crate::designs::pixel::layout::map::Map;
use crate::designs::pixel::layout::strings::LedString;
use crate::designs::pixel::model::board::Board;
use crate::designs::pixel::model::machine::Stop;
use crate::designs::pixel::protocol::adjustments;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::Show;
use crate::designs::pixel::show::effects::takes_palette;
use crate::designs::pixel::show::playlist::PlaylistEntry;
use crate::led::adalight::command_in;
use crate::led::layout::Layout;
use crate::preview::{Adjustments, Input, Layer, Light, Live, Reading, View};
use crate::sim::bench::PRESS_US;
use crate::sim::parts::ds3231::date_at;
use crate::sim::parts::remote::Key;
use crate::sim::sound::Sound;
use crate::sim::stimulus::{HOLD_US, Stimulus};
use crate::sim::surroundings::{PinLevel, Surroundings, Turn};
use crate::sim::tilt::{self, Tilt};
use crate::support::diagnostic::printable;

/// A picture of a matrix undoes the current limit, as the eye does, but by no more than this.
const MAX_GAIN: f32 = 64.0;

/// A show is played for this long to find its layers' shares.
const SHARES_US: u64 = 500_000;

/// The tilt that the arrow keys begin from.
const UPRIGHT: Tilt = [0.0, 1.0];

pub struct LivePixel {
    design: Pixel,
    board: Board,
    layout: Layout,
    /// For each dot of that, its LED's index; or `None` for one that is skipped.
    sources: Vec<Option<usize>>,
    wiring: Vec<String>,
    now_us: u64,
    /// Each show's.
    names: Vec<String>,
    /// Those of the layers of the show that it began with.
    texts: Vec<String>,
    frames: u64,
    inputs: Inputs,
    tilt: Tilt,
    /// For each show, whether it listens in vain.
    lacks_microphone: Vec<bool>,
    adjustments: Option<Adjustments>,
}

/// The strings as they lie, each with its skipped LEDs at the end that it is fed from.
fn along_strips(strings: &[LedString]) -> Vec<Option<usize>> {
    let (mut sources, mut first) = (Vec::new(), 0);
    for string in strings {
        let (lit, dark) = ((first..first + string.leds).map(Some).collect(), vec![None; string.skip]);
        sources.extend(if string.reverse { [lit, dark] } else { [dark, lit] }.concat());
        first += string.leds;
    }
    sources
}

impl LivePixel {
    pub fn new(design: &Pixel, view: &View) -> Self {
        let first_show = view.show.map_or(design.automation.first_listed, usize::from) % design.shows.len();
        let records = design.builder().records(design.shows.iter(), &design.data, &design.automation, first_show);
        let layers = &design.shows[first_show].program.layers;
        let lights = &design.lights;
        let (layout, sources) = if view.as_strip || lights.map.dimensions == 0 {
            let lengths: Vec<usize> = lights.strings.iter().map(LedString::wire_length).collect();
            (Map::strip(&lengths).layout, along_strips(&lights.strings))
        } else {
            (lights.map.layout.clone(), (0..lights.count()).map(Some).collect())
        };
        let note = |string: usize| Some(format!("string {string}: {}", lights.describe_string(string)?));
        let wiring = (0..lights.strings.len()).filter_map(note).collect();
        let name = |(show, entry): (&Show, &PlaylistEntry)| {
            printable(&entry.name.as_ref().map_or_else(|| show.program.name(), |(name, _)| name.clone()))
        };
        let names = design.shows.iter().zip(design.playlist.shows.iter().cycle()).map(name).collect();
        let (inputs, tilt) = (lights.inputs.clone(), tilt::given(&view.flags));
        let sound = view.surroundings.sound.clone().or_else(|| inputs.microphone.map(|_| Sound::demo()));
        let surroundings = Surroundings {
            sound,
            date: view.surroundings.date.or_else(|| Some(design.now())),
            ..view.surroundings.clone()
        };
        let stimulus = Stimulus { events: view.events.clone(), flags: view.flags.clone(), surroundings, end_us: 0 };
        let mut board = Board::new(design, records, &stimulus);
        if !inputs.has_rtc && view.surroundings.date.is_none() {
            board.player.command(&design.time_message(None), 0);
        }
        let lacks = |show: &Show| show.program.layers.iter().any(|layer| layer.lacks_microphone);
        Self {
            layout,
            sources,
            wiring,
            design: design.clone(),
            board,
            now_us: 0,
            names,
            texts: layers.iter().map(|layer| layer.report.source.text.clone()).collect(),
            frames: 0,
            inputs,
            tilt: tilt.unwrap_or(UPRIGHT),
            lacks_microphone: design.shows.iter().map(lacks).collect(),
            adjustments: adjustments(lights, &design.shows[first_show]),
        }
    }

    /// One of the runtime's variables.
    fn kept(&self, name: &str) -> u32 {
        self.board.player.machine.register(kept_register(name)) as u32
    }

    fn gain(&self) -> f32 {
        if self.layout.is_screen { self.board.player.allowed.recip().min(MAX_GAIN) } else { 1.0 }
    }

    fn lights(&self) -> impl Iterator<Item = Light> {
        let (gain, lights) = (self.gain(), self.board.player.light());
        self.sources.iter().map(move |source| source.map_or([0.0; 3], |led| lights[led].map(|channel| channel * gain)))
    }
}

impl Live for LivePixel {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn advance(&mut self, until_us: u64) -> Vec<Light> {
        self.now_us = until_us.max(self.now_us);
        let (mut sums, mut refreshes) = (vec![[0.0; 3]; self.sources.len()], 0_u32);
        let mut counted = self.board.player.frames;
        while self.board.next_refresh(self.now_us, &mut ()).is_some() {
            self.frames += u64::from(std::mem::replace(&mut counted, self.board.player.frames) != counted);
            sums.iter_mut().flatten().zip(self.lights().flatten()).for_each(|(sum, light)| *sum += light);
            refreshes += 1;
        }
        if refreshes == 0 {
            return self.lights().collect();
        }
        sums.into_iter().map(|sum: Light| sum.map(|channel| channel / refreshes as f32)).collect()
    }

    fn input(&mut self, input: Input) {
        let (at_us, player) = (self.now_us - self.board.power_up_us, &mut self.board.player);
        input.button().into_iter().for_each(|button| player.press(button, at_us, PRESS_US));
        let sensors = &mut player.machine.ports.sensors;
        match input {
            Input::Turn(steps) => sensors.turn(&[Turn { at_us, steps: steps.into() }]),
            Input::Pin(pin, is_high) => sensors.set_pin(PinLevel { at_us, pin, is_high }),
            Input::Key(command) => {
                sensors.press_key(&Key { at_us, address: self.design.remote_address(command), command, repeats: 0 })
            }
            Input::Hold(button) => player.press(button, at_us, HOLD_US),
            _ if let Some(tilt) = input.tilt(self.tilt) => {
                self.tilt = tilt;
                sensors.tilt(tilt);
            }
            _ => {}
        }
    }

    fn reading(&self) -> Reading {
        Reading {
            frames: Some(self.frames),
            gain: self.gain(),
            tilts: self.inputs.accelerometer.is_some(),
            has_knob: self.inputs.knob.is_some(),
            has_microphone: self.inputs.microphone.is_some(),
            has_failed: self
                .board
                .player
                .ending
                .is_some_and(|(stop, _)| stop != Stop::Halted(HaltReason::Asked as u16)),
            show: Some(self.board.player.show),
            is_off: IS_OFF.get(self.kept("$present")) == 1,
        }
    }

    fn led_indices(&self) -> &[Option<usize>] {
        &self.sources
    }

    fn layers(&self) -> Vec<Layer> {
        let layer = |text: &String| Layer { controls: controls(text), paints: takes_palette(text) };
        self.texts.iter().map(layer).collect()
    }

    fn layer_shares(&self) -> Vec<f64> {
        match &self.design.shows[..] {
            [show] if show.layers.len() > 1 => Profile::of(&self.design, show, SHARES_US).shares(),
            _ => Vec::new(),
        }
    }

    fn adjustments(&self) -> Option<&Adjustments> {
        self.adjustments.as_ref()
    }

    fn adjust(&mut self, wanted: &Adjustments) -> bool {
        let Some(commands) = self.adjustments.as_ref().and_then(|present| wanted.since(present)) else { return false };
        commands
            .into_iter()
            .filter_map(command_in)
            .for_each(|message| self.board.player.command(message, self.now_us - self.board.power_up_us));
        self.adjustments = Some(wanted.clone());
        true
    }

    fn status(&self) -> String {
        let (show, allowed) = (&self.board.player.show, &self.board.player.allowed);
        let limited = if *allowed < 1.0 {
            format!(", held to {:.0} % by the current limit", 100.0 * allowed)
        } else {
            String::new()
        };
        let (state, time) = (self.kept("$present"), self.kept("$localTime"));
        let level = if IS_OFF.get(state) == 1 { "off".to_owned() } else { format!("level {:.0}", level_of(state)) };
        let clock = match self.design.rules.rules.iter().any(|rule| rule.needs_clock()) && time != 0 {
            true => date_at(time.into()).strftime("   %a %-d %b, %H:%M:%S").to_string(),
            false => String::new(),
        };
        let hints = [
            (self.inputs.knob.is_some(), "[, .] knob"),
            (self.inputs.accelerometer.is_some(), "[arrows] tilt"),
            (self.lacks_microphone[*show], "to hear it, set microphone = true"),
        ];
        let hints = hints.into_iter().filter(|&(applies, _)| applies).map(|(_, hint)| hint);
        let notes: String =
            hints.chain(self.wiring.iter().map(String::as_str)).map(|note| format!("   {note}")).collect();
        format!("[p] show {show}, {}   [b] {level}{limited}{clock}{notes}", self.names[*show])
    }
}
