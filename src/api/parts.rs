//! Blocks to build with.
//!
//! All run on one clock, and divide it with enables. A *pulse* is high for one cycle. Blocks meet
//! through a [`Source`] and a [`Sink`], which make a *stream*. Every input must be driven.
//!
//! | For | Use |
//! | --- | --- |
//! | One string of LEDs | [`PixelOutput`] |
//! | Up to 16 strings at once | [`LedOutput`] |
//! | A HUB75 panel | [`Hub75Driver`] |
//! | A serial port | [`UartRx`], [`UartTx`] |
//! | An I2S microphone | [`I2sReceiver`] |
//! | An infrared remote | [`NecDecoder`] |
//! | SPI chips | [`SpiMaster`], [`FlashReader`], [`Lis3dh`] |
//! | Time, reset and buttons | [`TimeBase`], [`Counter`], [`Reset`], [`Button`], [`GlitchFilter`] |

pub use super::flat::{LedOutput, UartReceiver, UartTransmitter};
pub use crate::blocks::button::Button;
pub use crate::blocks::counter::Counter;
pub use crate::blocks::flash::reader::{FlashRead, FlashReader};
pub use crate::blocks::glitch_filter::GlitchFilter;
pub use crate::blocks::hub75::driver::Hub75Driver;
pub use crate::blocks::hub75::{PanelPixel, ScanPort, ScanReader};
pub use crate::blocks::i2s::{I2sReceiver, I2sWires};
pub use crate::blocks::infrared::NecDecoder;
pub use crate::blocks::led::Pixel;
pub use crate::blocks::led::pixel_output::PixelOutput;
pub use crate::blocks::reset::Reset;
pub use crate::blocks::sensor::lis3dh::{Acceleration, Lis3dh, SensorRange};
pub use crate::blocks::spi::SpiWires;
pub use crate::blocks::spi::master::{SpiByte, SpiMaster};
pub use crate::blocks::stream::{Sink, Source};
pub use crate::blocks::time_base::TimeBase;
pub use crate::blocks::uart::rx::UartRx;
pub use crate::blocks::uart::tx::UartTx;
