//! The library's names for the processor's own instructions, ports and registers.

use crate::designs::pixel::compiler::bind::scope::{Binding, Scope};
use crate::designs::pixel::compiler::ir::machine;
use crate::designs::pixel::compiler::syntax::{Axis, Intrinsic, Variable};
use crate::designs::pixel::isa::{ColorPart, HaltReason, KEPT_REGISTERS, Opcode, Port};

const INTRINSICS: &[(&str, Intrinsic)] = &[
    ("$min", Intrinsic::Compute(Opcode::Min)),
    ("$max", Intrinsic::Compute(Opcode::Max)),
    ("$topBit", Intrinsic::Compute(Opcode::TopBit)),
    ("$timesReciprocal", Intrinsic::Compute(Opcode::Reciprocal)),
    ("$root", Intrinsic::Compute(Opcode::Root)),
    ("$wave", Intrinsic::Compute(Opcode::Wave)),
    ("$hueAndSaturation", Intrinsic::Color(ColorPart::HueAndSaturation)),
    ("$redAndGreen", Intrinsic::Color(ColorPart::RedAndGreen)),
    ("$valueOrBlue", Intrinsic::Color(ColorPart::ValueOrBlue)),
    ("$eachLed", Intrinsic::EachLed),
    ("$paintNow", Intrinsic::PaintNow),
    ("$isConstant", Intrinsic::IsConstant),
    ("$isEager", Intrinsic::IsEager),
    ("$rarely", Intrinsic::Rarely),
    ("$slowAxis", Intrinsic::Coordinate(Axis::Slow)),
    ("$fastAxis", Intrinsic::Coordinate(Axis::Fast)),
    ("$seek", Intrinsic::Output(Port::Flash)),
    ("$fetch", Intrinsic::Input(Port::Flash)),
    ("$releaseFlash", Intrinsic::Output(Port::FlashRelease)),
    ("$fade", Intrinsic::Output(Port::Fade)),
    ("$lastGain", Intrinsic::Input(Port::Gain)),
    ("$limitGain", Intrinsic::Output(Port::Gain)),
    ("$chooseNextShow", Intrinsic::Output(Port::NextShow)),
    ("$endedByButton", Intrinsic::Input(Port::NextShow)),
    ("$halvings", Intrinsic::Input(Port::Dimmer)),
    ("$setHalvings", Intrinsic::Output(Port::Dimmer)),
    ("$isOff", Intrinsic::Input(Port::Off)),
    ("$switchOff", Intrinsic::Output(Port::Off)),
    ("$program", Intrinsic::Output(Port::Log)),
    ("$paintMode", Intrinsic::Output(Port::PaintMode)),
    ("$paintedDrive", Intrinsic::Input(Port::PaintMode)),
    ("$setLed", Intrinsic::Output(Port::Led)),
    ("$setLastLed", Intrinsic::Output(Port::LastLed)),
    ("$uptime", Intrinsic::Input(Port::Uptime)),
    ("$shownRed", Intrinsic::Input(Port::ShownRed)),
    ("$shownGreen", Intrinsic::Input(Port::ShownGreen)),
    ("$shownBlue", Intrinsic::Input(Port::ShownBlue)),
    ("$messageByte", Intrinsic::Input(Port::Message)),
    ("$answer", Intrinsic::Output(Port::Message)),
    ("$knobPosition", Intrinsic::Input(Port::Knob)),
    ("$lowPins", Intrinsic::Input(Port::Gpio)),
    ("$accelerationX", Intrinsic::Input(Port::AccelerationX)),
    ("$accelerationY", Intrinsic::Input(Port::AccelerationY)),
    ("$accelerationZ", Intrinsic::Input(Port::AccelerationZ)),
    ("$hasAccelerometer", Intrinsic::Input(Port::HasAccelerometer)),
    ("$soundClock", Intrinsic::Input(Port::SoundClock)),
    ("$soundSample", Intrinsic::Input(Port::Samples)),
    ("$soundHistory", Intrinsic::Input(Port::SoundHistory)),
    ("$send", Intrinsic::Output(Port::Send)),
    ("$eventCount", Intrinsic::Input(Port::EventCount)),
    ("$event", Intrinsic::Input(Port::Events)),
    ("$sdaLevel", Intrinsic::Input(Port::I2c)),
    ("$pullLines", Intrinsic::Output(Port::I2c)),
    ("$outOfMemory", Intrinsic::Halt(HaltReason::OutOfMemory)),
    ("$endShow", Intrinsic::Halt(HaltReason::Asked)),
    ("$damaged", Intrinsic::Halt(HaltReason::Damaged)),
];

/// The registers that outlast a show, in order. All are 0 at power-up.
#[rustfmt::skip]
const KEPT: &[&str] = &[
    // The entries of the runtime and of the sound program, once those have been started.
    "$runtime", "$hear",
    // A frame has been shown; the cycles that the last took; and the uptime at which the runtime last ran.
    "$hasPicture", "$frameCycles", "$attendedAt",
    // The hash of what is in the flash, the count of its shows, and the one that is playing.
    "$contentHash", "$showCount", "$position",
    // Of that show: an upload has replaced it; it is out of the playlist and has a `then`; its `then` is due.
    "$isUploaded", "$isOneOff", "$isOver",
    // What the chooser is asked for: a show; steps through the round; steps through the list; and the states that this changes.
    "$wantedPlusOne", "$nextSteps", "$listSteps", "$showReach",
    // The show that follows once the lights have glided off.
    "$leavesForPlusOne",
    // A shuffled round: its seed, its first show, and how many have followed that.
    "$roundSeed", "$roundFirst", "$roundPlace",
    // The three states, and whether a `for` is running.
    "$present", "$lasting", "$chosen", "$isTemporary",
    // The level as it glides, the time that this has left, and the part of its light that is taken off the fade.
    "$dimming", "$glideMs", "$cut",
    // The logic's dimmer as it was last seen, and the level before the button's last step.
    "$lastHalvings", "$lastOff", "$levelBeforePress",
    // The timer: which period it is in, how far, and the fractions of a tick that it owes.
    "$timerIsOff", "$timerTicks", "$timerCarry",
    // The latest choice, the ticks until it is saved, the one that the log ends with, and where.
    "$seenChoice", "$settlingTicks", "$savedChoice", "$logEnd",
    // The knob: where it was last seen, and its slider's value.
    "$knobSeen", "$knobValuePlusOne",
    // The clock, and how far it is into its second.
    "$utc", "$localTime", "$clockPhase",
];
const _: () = assert!(KEPT.len() <= KEPT_REGISTERS.end - KEPT_REGISTERS.start);

/// The register that the library knows by this name.
pub fn kept_register(name: &str) -> u16 {
    (KEPT_REGISTERS.start + KEPT.iter().position(|kept| *kept == name).expect("it is a kept register")) as u16
}

pub fn scope() -> Scope {
    let mut scope = Scope::default();
    for &(name, intrinsic) in INTRINSICS {
        scope.insert(name, Binding::Intrinsic(intrinsic));
    }
    let kept = KEPT.iter().copied().zip(KEPT_REGISTERS.map(|register| register as u16));
    for (name, register) in kept.chain([("$heap", machine::HEAP), ("$stack", machine::STACK), ("$link", machine::LINK)])
    {
        scope.insert(name, Binding::Variable(Variable::Register(register)));
    }
    scope
}
