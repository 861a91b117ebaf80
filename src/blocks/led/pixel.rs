//! What a pixel stream carries.

#![allow(missing_docs, reason = "rust-hdl's derives make public methods that have none")]

use rust_hdl::prelude::*;

/// One LED's colour. Each channel is in proportion to the light given off.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Pixel {
    /// 0 is off, and 255 full.
    pub red: Bits<8>,
    /// 0 is off, and 255 full.
    pub green: Bits<8>,
    /// 0 is off, and 255 full.
    pub blue: Bits<8>,
}
