//! The one handshake that joins blocks.

#![allow(missing_docs, reason = "rust-hdl's derives make public methods that have none")]

use rust_hdl::prelude::*;

/// The sending end of a stream.
///
/// The source raises `valid` and keeps `data` steady until a cycle in which the sink's `ready` is
/// high too; that cycle is the transfer. `valid` never waits for `ready`.
///
/// ```text
/// cycle     0   1   2   3   4   5
/// data    ----<     A     >< B >----
/// valid   ____/----------------\____
/// ready   ____________/-------------
///                       ^    ^        transfers of A and B
/// ```
///
/// Join two sub-blocks with `Source::<T>::join(&mut self.a.output, &mut self.b.input)`.
#[derive(LogicInterface, Default)]
#[join = "Sink"]
#[non_exhaustive]
pub struct Source<T: Synth> {
    /// The payload.
    pub data: Signal<Out, T>,
    /// `data` is valid.
    pub valid: Signal<Out, Bit>,
    /// The sink can accept `data`.
    pub ready: Signal<In, Bit>,
}

/// The receiving end of a stream. [`Source`] gives the rules.
#[derive(LogicInterface, Default)]
#[join = "Source"]
#[non_exhaustive]
pub struct Sink<T: Synth> {
    /// The payload.
    pub data: Signal<In, T>,
    /// `data` is valid.
    pub valid: Signal<In, Bit>,
    /// The sink can accept `data`.
    pub ready: Signal<Out, Bit>,
}
