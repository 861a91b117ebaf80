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
    ("$outOfMemory", Intrinsic::Halt(HaltReason::OutOfMemory)),
    ("$endShow", Intrinsic::Halt(HaltReason::Asked)),
    ("$damaged", Intrinsic::Halt(HaltReason::Damaged)),
];

/// The registers that outlast a show, in order. All are 0 at power-up.
const KEPT: [&str; 20] = [
    // A frame has been shown.
    "$hasPicture",
    // The playlist's length, the show that is playing, and the one that an effect has asked for.
    "$showCount",
    "$position",
    "$wantedPlusOne",
    // A shuffled round: its seed, its first show, and how many have followed that.
    "$roundSeed",
    "$roundFirst",
    "$roundPlace",
    // The timer: which period it is in, how far, the fractions of a tick that it owes, and when it last looked.
    "$timerIsOff",
    "$timerTicks",
    "$timerCarry",
    "$timerReadAt",
    // The show that was last chosen by hand; the latest choice and when it was seen; and the one that the log ends with.
    "$chosenShow",
    "$seenChoice",
    "$seenAt",
    "$savedChoice",
    // A message has asked for the next show.
    "$wantsNext",
    // The knob: where it was last seen, the steps by which it dims, and its slider's value.
    "$knobSeen",
    "$knobDimming",
    "$knobValuePlusOne",
    // The sound program's entry, once that has been loaded.
    "$hear",
];

pub fn scope() -> Scope {
    let mut scope = Scope::default();
    for &(name, intrinsic) in INTRINSICS {
        scope.insert(name, Binding::Intrinsic(intrinsic));
    }
    let kept = KEPT.into_iter().zip(KEPT_REGISTERS.map(|register| register as u16));
    for (name, register) in kept.chain([("$heap", machine::HEAP), ("$stack", machine::STACK)]) {
        scope.insert(name, Binding::Variable(Variable::Register(register)));
    }
    scope
}
