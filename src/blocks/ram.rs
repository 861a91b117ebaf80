//! The ports of a memory, each with the interface of the block that uses it.
//!
//! A read takes a cycle, and its result is undefined if the same word is written in that cycle.
//!
//! ```text
//! cycle       0     1     2
//! address  <  A  ><  B  >-------
//! data     -------< [A] >< [B] >
//! ```

use rust_hdl::prelude::*;

#[derive(LogicInterface, Default)]
#[join = "RamReader"]
pub struct ReadPort<A: Synth, D: Synth> {
    pub address: Signal<In, A>,
    pub data: Signal<Out, D>,
}

#[derive(LogicInterface, Default)]
#[join = "ReadPort"]
pub struct RamReader<A: Synth, D: Synth> {
    pub address: Signal<Out, A>,
    pub data: Signal<In, D>,
}

#[derive(LogicInterface, Default)]
#[join = "RamWriter"]
pub struct WritePort<A: Synth, D: Synth> {
    pub address: Signal<In, A>,
    pub data: Signal<In, D>,
    pub enable: Signal<In, Bit>,
}

#[derive(LogicInterface, Default)]
#[join = "WritePort"]
pub struct RamWriter<A: Synth, D: Synth> {
    pub address: Signal<Out, A>,
    pub data: Signal<Out, D>,
    pub enable: Signal<Out, Bit>,
}

/// Reads and writes share one address.
#[derive(LogicInterface, Default)]
#[join = "RamUser"]
pub struct RamPort<A: Synth, D: Synth> {
    pub address: Signal<In, A>,
    pub write: Signal<In, Bit>,
    pub write_data: Signal<In, D>,
    pub read_data: Signal<Out, D>,
}

#[derive(LogicInterface, Default)]
#[join = "RamPort"]
pub struct RamUser<A: Synth, D: Synth> {
    pub address: Signal<Out, A>,
    pub write: Signal<Out, Bit>,
    pub write_data: Signal<Out, D>,
    pub read_data: Signal<In, D>,
}
