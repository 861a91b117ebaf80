//! The boards, as tables, and what joins a design to one: its clock, its pins and module `top`.

pub mod clock;
mod clock_generator;
pub mod defaults;
pub mod header;
mod open_drain;
pub mod pcf;
pub mod pins;
pub mod ports;
pub mod spec;
mod tables;
pub mod top;

pub use spec::BoardSpec;
pub use tables::upduino::SPEC as UPDUINO;
pub use tables::{BOARDS, Board};

/// The board of this name, in either case.
pub fn named(name: &str) -> Option<&'static BoardSpec> {
    BOARDS.iter().copied().find(|board| board.name.eq_ignore_ascii_case(name))
}

pub fn names() -> Vec<&'static str> {
    BOARDS.iter().map(|board| board.name).collect()
}

/// The names, for a person to choose from. One that does not tell the whole of its board's title has that beside it.
pub fn choices() -> String {
    let describe = |board: &&BoardSpec| {
        let is_title = board.title.replace(' ', "-").eq_ignore_ascii_case(board.name);
        if is_title { board.name.to_owned() } else { format!("{} ({})", board.name, board.title) }
    };
    BOARDS.iter().map(describe).collect::<Vec<String>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::clock::ClockSource;
    use super::*;

    #[test]
    fn the_pll_settings_are_those_of_icepll() {
        let settings = |board: Board| match board.spec().pll() {
            ClockSource::Pll(pll) => (pll.divr, pll.divf, pll.divq, pll.filter_range(), pll.output_hz().round()),
            _ => unreachable!(),
        };
        assert_eq!(settings(Board::Upduino), (0, 63, 5, 1, 24e6));
        assert_eq!(settings(Board::AlchitryCu), (2, 22, 5, 3, 23_958_333.0));
    }
}
