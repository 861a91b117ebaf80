//! How a panel's driver gets its picture.

#![allow(missing_docs, reason = "rust-hdl's derives make public methods that have none")]

use rust_hdl::prelude::*;

/// One LED of a panel. Each channel is in proportion to the light given off.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct PanelPixel {
    /// 0 is off, and 1,023 full.
    pub red: Bits<10>,
    /// 0 is off, and 1,023 full.
    pub green: Bits<10>,
    /// 0 is off, and 1,023 full.
    pub blue: Bits<10>,
}

/// How a panel's driver reads its picture: two pixels at a time, one in each half.
#[derive(LogicInterface, Default)]
#[join = "ScanPort"]
#[non_exhaustive]
pub struct ScanReader {
    /// The column, from the left. While it is past the last, the answer is not used.
    pub x: Signal<Out, Bits<8>>,
    /// The row within each half, from the top.
    pub y: Signal<Out, Bits<5>>,
    /// The top half's pixel at `x` and `y`, at once or a cycle later.
    pub top: Signal<In, PanelPixel>,
    /// The bottom half's pixel, with the same timing as `top`.
    pub bottom: Signal<In, PanelPixel>,
}

/// The picture's end of a [`ScanReader`].
#[derive(LogicInterface, Default)]
#[join = "ScanReader"]
#[non_exhaustive]
pub struct ScanPort {
    /// The column.
    pub x: Signal<In, Bits<8>>,
    /// The row within each half.
    pub y: Signal<In, Bits<5>>,
    /// The top half's pixel.
    pub top: Signal<Out, PanelPixel>,
    /// The bottom half's pixel.
    pub bottom: Signal<Out, PanelPixel>,
}
