//! The blocks of the wand.
//!
//! [`swing`] or [`trigger`] says how far through a *stroke* the wand is; [`playhead`] turns that
//! into a column; the flash or [`sine`] draws it; [`columns`] holds it for the serializer.

mod columns;
pub mod core;
mod playhead;
mod sine;
mod swing;
mod tracker;
mod trigger;

use rust_hdl::prelude::*;

/// How far through a stroke the wand is.
///
/// ```text
/// begins    _/\_____________________________/\___
/// advance   ____/\__/\__/\__ .. __/\______________   `length` of them cover the picture
/// ```
#[derive(LogicInterface, Default)]
#[join = "StrokeSink"]
pub struct StrokeSource {
    /// A sensor or a trigger is supplying strokes. Otherwise the playhead runs free.
    pub guided: Signal<Out, Bit>,
    /// A pulse that begins a stroke. `backward` and `length` then hold until the next.
    pub begins: Signal<Out, Bit>,
    /// The picture is drawn from its last column.
    pub backward: Signal<Out, Bit>,
    /// The picture's width, in advances.
    pub length: Signal<Out, Bits<18>>,
    /// The `valid` of a stream of advances, which have no data.
    pub advance: Signal<Out, Bit>,
    /// The `ready` of the stream of advances.
    pub advanced: Signal<In, Bit>,
}

#[derive(LogicInterface, Default)]
#[join = "StrokeSource"]
pub struct StrokeSink {
    pub guided: Signal<In, Bit>,
    pub begins: Signal<In, Bit>,
    pub backward: Signal<In, Bit>,
    pub length: Signal<In, Bits<18>>,
    pub advance: Signal<In, Bit>,
    pub advanced: Signal<Out, Bit>,
}
