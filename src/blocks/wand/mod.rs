//! The blocks of the wand.
//!
//! [`swing`] or [`trigger`] says how far through a *stroke* the wand is; [`playhead`] turns that
//! into a column; the flash or [`sine`] draws it; [`columns`] holds it for the serializer.

pub mod columns;
pub mod playhead;
pub mod sine;
pub mod swing;
mod tracker;
pub mod trigger;
