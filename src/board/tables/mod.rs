//! The list of boards. Each has its table in a file of this folder.

mod alchitry_cu;
mod icebreaker;
mod icesugar;
mod pico_ice;
mod ultra_plus;
pub mod upduino;

use super::spec::BoardSpec;

/// Makes the list and the public enum, from one line for each board.
macro_rules! boards {
    ($($(#[$doc:meta])* $variant:ident => $table:path,)*) => {
        pub const BOARDS: &[&BoardSpec] = &[$(&$table),*];

        /// A board that Glowgate builds for.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Board {
            $($(#[$doc])* $variant,)*
        }

        impl Board {
            pub(crate) fn spec(self) -> &'static BoardSpec {
                match self {
                    $(Board::$variant => &$table,)*
                }
            }
        }
    };
}

boards! {
    /// The UPduino v3.0 or v3.1, with its OSC jumper closed.
    Upduino => upduino::SPEC,
    /// The Alchitry Cu V1.
    AlchitryCu => alchitry_cu::V1,
    /// The Alchitry Cu V2, whose header has other names.
    AlchitryCuV2 => alchitry_cu::V2,
    /// The iCEBreaker V1.0 or V1.1.
    IceBreaker => icebreaker::SPEC,
    /// The pico-ice Rev3, with its default firmware.
    PicoIce => pico_ice::SPEC,
    /// The iCESugar v1.5.
    IceSugar => icesugar::SPEC,
}
