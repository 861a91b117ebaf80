//! The two buttons, the brightness's steps, and off.

use crate::blocks::assemble;
use crate::blocks::button::Button;
use crate::blocks::counter::Counter;
use crate::designs::pixel::layout::pace::HOLD_SLOW_TICKS;
use rust_hdl::prelude::*;

/// The brightness button halves the light at once, or from an eighth goes back to all of it. If it is then held for a
/// second, that step is taken back and the lights go off. While they are off, a press of either button only lights them.
///
/// A button that has a rule does none of that, and is left to the runtime.
#[derive(LogicBlock)]
pub struct Dimmer {
    pub clock: Signal<In, Clock>,
    /// From a `TimeBase`.
    pub slow_tick: Signal<In, Bit>,
    pub button_pattern_n: Signal<In, Bit>,
    pub button_brightness_n: Signal<In, Bit>,
    /// Pulses with which the show's code sets `halvings` or `is_off` to `value`.
    pub sets_halvings: Signal<In, Bit>,
    pub sets_off: Signal<In, Bit>,
    pub value: Signal<In, Bits<2>>,
    /// No code is running, as frames are live or the flash is bad. The pattern button then leads on, whatever its rules.
    pub is_unattended: Signal<In, Bit>,
    /// A pulse that asks for the next show.
    pub wants_next: Signal<Out, Bit>,
    pub halvings: Signal<Out, Bits<2>>,
    pub is_off: Signal<Out, Bit>,
    pattern_button: Button,
    brightness_button: Button,
    held_time: Counter<8>,
    steps: DFF<Bits<2>>,
    is_dark: DFF<Bit>,
    /// The latest press took a step, and may yet become a long one.
    may_hold: DFF<Bit>,
    pattern_has_rule: Constant<Bit>,
    brightness_has_rule: Constant<Bit>,
    pattern_pressed: Signal<Local, Bit>,
}

impl Dimmer {
    pub fn new([pattern_has_rule, brightness_has_rule]: [bool; 2]) -> Self {
        assemble! {
            pattern_has_rule: Constant::new(pattern_has_rule),
            brightness_has_rule: Constant::new(brightness_has_rule),
            held_time: Counter::new(HOLD_SLOW_TICKS),
            .. clock, slow_tick, button_pattern_n, button_brightness_n, sets_halvings, sets_off, value, wants_next,
            halvings, is_off, pattern_button, brightness_button, steps, is_dark, may_hold, is_unattended, pattern_pressed
        }
    }
}

impl Logic for Dimmer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps, is_dark, may_hold);
        clock!(self, clock, pattern_button, brightness_button, held_time);
        self.pattern_button.slow_tick.next = self.slow_tick.val();
        self.pattern_button.pin_n.next = self.button_pattern_n.val();
        self.brightness_button.slow_tick.next = self.slow_tick.val();
        self.brightness_button.pin_n.next = self.button_brightness_n.val() | self.brightness_has_rule.val();
        self.held_time.step.next = self.slow_tick.val();
        self.held_time.clear.next = !self.brightness_button.is_down.val();
        self.halvings.next = self.steps.q.val();
        self.is_off.next = self.is_dark.q.val();
        self.pattern_pressed.next =
            self.pattern_button.pressed.val() & (!self.pattern_has_rule.val() | self.is_unattended.val());
        self.wants_next.next = self.pattern_pressed.val() & !self.is_dark.q.val();

        if self.sets_halvings.val() {
            self.steps.d.next = self.value.val();
        }
        if self.sets_off.val() {
            self.is_dark.d.next = self.value.val().get_bit(0);
        }
        if self.pattern_pressed.val() | self.brightness_button.pressed.val() {
            self.is_dark.d.next = false;
        }
        if self.brightness_button.pressed.val() {
            self.may_hold.d.next = !self.is_dark.q.val();
            if !self.is_dark.q.val() {
                self.steps.d.next = self.steps.q.val() + 1;
            }
        } else if self.held_time.wraps.val() & self.may_hold.q.val() {
            self.may_hold.d.next = false;
            self.steps.d.next = self.steps.q.val() - 1;
            self.is_dark.d.next = true;
        }
    }
}
