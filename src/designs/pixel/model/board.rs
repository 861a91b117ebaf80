//! A device on a bench: all that is done to it, from power-up and through any power cuts.

use super::machine::Observer;
use super::player::Player;
use crate::blocks::uart::sending_time;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::format::Records;
use crate::led::adalight::command_in;
use crate::sim::stimulus::{Action, Stimulus};
use crate::sim::tilt;

pub struct Board {
    design: Pixel,
    records: Records,
    stimulus: Stimulus,
    /// Its times count from `power_up_us`.
    pub player: Player,
    pub power_up_us: u64,
}

/// A player at power-up, which has been told all that will be done to it until the next cut.
fn power_up(design: &Pixel, records: &Records, whole: &Stimulus, at_us: u64) -> Player {
    let (mut player, stimulus) = (Player::new(design, records.clone()), whole.after(at_us));
    player.surround(&stimulus.surroundings, tilt::given(&stimulus.flags));
    player.power_fails = next_cut_us(whole, at_us).map_or(u64::MAX, |cut_us| player.cycle(cut_us - at_us));
    // Each with the time at which its last byte has come.
    let mut uploads: Vec<(u64, &[u8])> = Vec::new();
    for event in stimulus.debounced() {
        if let Some((button, lasts_us)) = event.action.contact() {
            player.press(button, event.at_us, lasts_us);
        } else if let Action::Upload(bytes) = &event.action {
            uploads.push((event.at_us + sending_time(bytes.len(), design.baud).as_micros() as u64, bytes));
        }
    }
    uploads.sort_by_key(|&(at_us, _)| at_us);
    for (at_us, frame) in uploads {
        command_in(frame).into_iter().for_each(|bytes| player.command(bytes, at_us));
    }
    player
}

fn next_cut_us(stimulus: &Stimulus, after_us: u64) -> Option<u64> {
    stimulus.surroundings.power_cuts_us.iter().copied().find(|&cut_us| cut_us > after_us)
}

impl Board {
    pub fn new(design: &Pixel, records: Records, stimulus: &Stimulus) -> Board {
        let mut player = power_up(design, &records, stimulus, 0);
        player.machine.ports.sensors.rtc = design.rtc_at(stimulus.surroundings.date);
        Board { design: design.clone(), records, stimulus: stimulus.clone(), player, power_up_us: 0 }
    }

    /// As [`Player::next_refresh`]. A power cut counts as one, which leaves the LEDs dark.
    pub fn next_refresh(&mut self, until_us: u64, observer: &mut impl Observer) -> Option<u64> {
        let cut_us = next_cut_us(&self.stimulus, self.power_up_us).filter(|&cut_us| cut_us < until_us);
        let shown_us = self.player.next_refresh(cut_us.unwrap_or(until_us) - self.power_up_us, observer);
        match (shown_us.map(|shown_us| self.power_up_us + shown_us), cut_us) {
            (shown_us, None) => shown_us,
            (Some(shown_us), Some(cut_us)) if shown_us < cut_us => Some(shown_us),
            (_, Some(cut_us)) => {
                self.cut_power(cut_us);
                Some(cut_us)
            }
        }
    }

    /// The flash and the real-time clock keep what they had.
    fn cut_power(&mut self, at_us: u64) {
        let before = std::mem::replace(&mut self.player, power_up(&self.design, &self.records, &self.stimulus, at_us))
            .machine
            .ports;
        let ports = &mut self.player.machine.ports;
        (ports.flash.log, ports.sensors.rtc, ports.sensors.power_up_ns) =
            (before.flash.log, before.sensors.rtc, 1000 * at_us);
        ports.sensors.rtc.iter_mut().for_each(|rtc| rtc.cut_power());
        self.power_up_us = at_us;
    }
}
