//! From colours to the LEDs' wires.
//!
//! [`painter`] fills one of the two [`frames`], and [`pacer`] swaps them. [`limiter`] works out how bright a frame may
//! be, and [`sender`] turns it into slices for the serializer, or [`scanout`] into rows for a panel.

mod blender;
mod color;
pub mod frames;
pub mod led_power;
pub mod limiter;
mod meter;
pub mod pacer;
pub mod painter;
pub mod scanout;
pub mod sender;
mod slicer;
mod white;
