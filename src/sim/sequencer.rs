//! Plays `ring` and `star`.

use super::bench::Bench;
use super::decode::{strings::StringsDecoder, uart::UartListener};
use super::trace::FrameSink;
use super::{Action, Event, noticed};
use crate::blocks::sequencer::scanner::Scanner;
use crate::board::clock::ClockRate;
use crate::designs::sequencer::Sequencer;
use crate::model::player::Player;
use crate::protocol;
use crate::strings::DOTSTAR_HZ;
use anyhow::Result;

/// The slowest clock at which the blocks keep real time. One-wire pulses are then too coarse for
/// the datasheet, but still read as the right bits.
pub fn slowest_rate(design: &Sequencer) -> ClockRate {
    let cycles = Scanner::slice_cycles(&design.strings);
    let hz = if design.strings.chip.is_clocked() { 2 * cycles.div_ceil(2) * DOTSTAR_HZ } else { cycles * 800_000 };
    ClockRate::exactly(hz as f64)
}

pub fn play_model(design: &Sequencer, events: &[Event], end_us: u64, sink: FrameSink) -> Result<()> {
    let mut player = Player::new(design.strings, &design.sets, design.hour_us);
    // An upload acts in the middle of its last stop bit.
    let acts_us = |event: &Event| match (&event.action, design.baud) {
        (Action::Upload(words), Some(baud)) => event.at_us + (80 * words.len() as u64 - 1) * 500_000 / u64::from(baud),
        _ => event.at_us,
    };
    let mut events: Vec<(u64, &Action)> =
        noticed(events).into_iter().map(|event| (acts_us(event), &event.action)).collect();
    events.sort_by_key(|&(at_us, _)| at_us);
    for (at_us, action) in events.into_iter().map(|(at_us, action)| (at_us, Some(action))).chain([(end_us, None)]) {
        while let Some(time_us) = player.next_frame(at_us.min(end_us)) {
            sink(time_us, player.picture())?;
        }
        match action {
            Some(&Action::Press(button)) => player.press(button, at_us),
            Some(Action::Upload(words)) => player.upload(words, at_us),
            None => {}
        }
    }
    Ok(())
}

/// A sequencer on a bench, with LEDs on its outputs and a listener on its serial port.
pub struct Rig {
    pub bench: Bench,
    pub answers: UartListener,
    decoder: StringsDecoder,
    baud: u32,
}

impl Rig {
    /// `strict` holds pulses to the chip's datasheet.
    pub fn new(design: &Sequencer, bench: Bench, strict: bool) -> Rig {
        let strings = &design.strings;
        let decoder =
            StringsDecoder::new(strings.chip.wire, strings.order, strings.count, strings.wired_leds(), strict);
        let baud = design.baud.unwrap_or(protocol::BAUD);
        Rig { bench, answers: UartListener::new(baud), decoder, baud }
    }

    pub fn schedule(&mut self, event: &Event) {
        let at_ns = event.at_us * 1000;
        match &event.action {
            Action::Press(button) => self.bench.press(at_ns, super::button_port(*button)),
            Action::Upload(words) => {
                self.bench.send_serial(
                    at_ns,
                    self.bench.wiring.pin("uart_rx"),
                    self.baud.into(),
                    &protocol::bytes(words),
                );
            }
        }
    }

    pub fn play(&mut self, until_us: u64, sink: FrameSink) -> Result<()> {
        let [led, led_clock, uart_tx] = ["led", "led_clock", "uart_tx"].map(|name| self.bench.wiring.pin(name));
        loop {
            let changed = self.bench.next_change(until_us * 1000)?;
            let (bench, now_ns) = (&self.bench, self.bench.now_ns());
            self.decoder.observe(now_ns, bench.output(led), bench.is_high(led_clock), sink)?;
            self.answers.observe(now_ns, uart_tx.width == 0 || bench.is_high(uart_tx))?;
            if !changed {
                return Ok(());
            }
        }
    }
}
