//! Lifts the initial contents of RAMs out of emitted Verilog, so that slow work on the logic can be
//! reused for other contents.

use rand::{Rng, SeedableRng};
use std::fmt::Write;

// The shape of an iCE40 block RAM.
pub const ROWS: usize = 256;
pub const COLUMNS: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RamImage {
    pub width: u32,
    pub words: Vec<u64>,
}

/// Verilog with holes where the contents were.
#[derive(Clone, Debug)]
pub struct Lifted {
    /// The text before, between and after the holes.
    pieces: Vec<String>,
    pub memories: Vec<RamImage>,
}

impl Lifted {
    /// Lifts every memory whose words are all given, and that fills whole block RAMs. Smaller
    /// tables stay, as synthesis may make logic of them.
    pub fn new(verilog: &str) -> Lifted {
        let mut lifted = Lifted { pieces: vec![String::new()], memories: Vec::new() };
        let lines: Vec<&str> = verilog.split_inclusive('\n').collect();
        let mut at = 0;
        while at < lines.len() {
            let entries =
                lines[at..].iter().zip(0..).map_while(|(line, index)| entry(line).filter(|found| found.0 == index));
            let (widths, words): (Vec<u32>, Vec<u64>) = entries.map(|(_, width, word)| (width, word)).unzip();
            let count = words.len();
            if count > 0 && count.is_multiple_of(ROWS) && (count * widths[0] as usize).is_multiple_of(COLUMNS * ROWS) {
                lifted.memories.push(RamImage { width: widths[0], words });
                lifted.pieces.push(String::new());
            } else if let Some(piece) = lifted.pieces.last_mut() {
                piece.extend(lines[at..at + count.max(1)].iter().copied());
            }
            at += count.max(1);
        }
        lifted
    }

    /// The Verilog, with each hole filled by `statements` for that memory's index.
    pub fn filled(&self, statements: impl Fn(usize) -> String) -> String {
        let holes = (0..self.memories.len()).map(statements).chain([String::new()]);
        self.pieces.iter().zip(holes).map(|(piece, hole)| format!("{piece}{hole}")).collect()
    }

    /// The Verilog, with [`Self::placeholders`] for contents.
    pub fn with_placeholders(&self) -> String {
        let placeholders = self.placeholders();
        self.filled(|index| placeholders[index].statements())
    }

    /// Random contents of the same sizes, the same on every call. Synthesis can prune none of their
    /// bits, and each column can be found again in the bitstream.
    pub fn placeholders(&self) -> Vec<RamImage> {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
        let mut like = |memory: &RamImage| {
            let words = memory.words.iter().map(|_| random.r#gen::<u64>() >> (64 - memory.width)).collect();
            RamImage { width: memory.width, words }
        };
        self.memories.iter().map(&mut like).collect()
    }
}

impl RamImage {
    fn statements(&self) -> String {
        self.words.iter().enumerate().fold(String::new(), |mut text, (address, word)| {
            let _ = writeln!(text, "mem[{address}] = {}'h{word:x};", self.width);
            text
        })
    }

    /// The contents as `$readmemh` takes them.
    pub fn hex(&self) -> String {
        self.words.iter().map(|word| format!("{word:x}\n")).collect()
    }
}

/// The address, width and value in a line such as `mem[10'b11] = 8'h2f;`.
fn entry(line: &str) -> Option<(u64, u32, u64)> {
    let (address, word) = line.trim().strip_prefix("mem[")?.strip_suffix(';')?.split_once("] = ")?;
    let (width, word) = literal(word)?;
    Some((literal(address)?.1, width, word))
}

fn literal(text: &str) -> Option<(u32, u64)> {
    let (width, digits) = text.split_once('\'')?;
    let radix = if digits.starts_with('b') { 2 } else { 16 };
    Some((
        width.parse().ok().filter(|width| (1..=64).contains(width))?,
        u64::from_str_radix(digits.get(1..)?, radix).ok()?,
    ))
}
