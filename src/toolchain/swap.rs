//! Finds placeholder words in a design's block RAMs, and gives the real words that belong there.
//!
//! A block RAM is a matrix of 256 rows and 16 columns, and a column holds one bit of 256 words. The placeholders are
//! random, so a column can be recognised wherever the tools put it.

use super::memories::{ROWS, RamImage};
use std::collections::HashMap;

/// One bit of 256 words: those at `first`, `first + stride` and so on.
#[derive(Clone, Copy)]
struct Column {
    memory: usize,
    bit: u32,
    first: usize,
    stride: usize,
}

impl Column {
    fn addresses(self) -> impl Iterator<Item = usize> {
        (0..ROWS).map(move |row| self.first + row * self.stride)
    }

    fn bits(self, memories: &[RamImage]) -> Vec<bool> {
        self.addresses().map(|address| memories[self.memory].words[address] >> self.bit & 1 == 1).collect()
    }
}

/// Every way in which a block RAM's modes can lay a memory's bits along a column.
fn possible_columns(memories: &[RamImage]) -> HashMap<Vec<bool>, Column> {
    let mut columns = HashMap::new();
    for (memory, RamImage { width, words }) in memories.iter().enumerate() {
        for stride in [1, 2, 4, 8] {
            let starts = (0..words.len() / (ROWS * stride))
                .flat_map(|block| (0..stride).map(move |lane| block * ROWS * stride + lane));
            for (first, bit) in starts.flat_map(|first| (0..*width).map(move |bit| (first, bit))) {
                let column = Column { memory, bit, first, stride };
                columns.insert(column.bits(memories), column);
            }
        }
    }
    columns
}

/// Replaces placeholders column by column, and keeps track of which it has seen.
pub struct ColumnSwap<'a> {
    contents: &'a [RamImage],
    columns: HashMap<Vec<bool>, Column>,
    /// For each word of each memory, a mask of the bits that have been found.
    found: Vec<Vec<u64>>,
}

impl<'a> ColumnSwap<'a> {
    pub fn new(placeholders: &[RamImage], contents: &'a [RamImage]) -> Self {
        let found = contents.iter().map(|memory| vec![0; memory.words.len()]).collect();
        Self { contents, columns: possible_columns(placeholders), found }
    }

    /// The real bits for a column that holds `old_bits`. `None` if those are not a placeholder's.
    pub fn replace(&mut self, old_bits: &[bool]) -> Option<Vec<bool>> {
        let column = self.columns.get(old_bits)?;
        for address in column.addresses() {
            self.found[column.memory][address] |= 1 << column.bit;
        }
        Some(column.bits(self.contents))
    }

    /// Whether every bit of every placeholder has been found.
    pub fn is_complete(&self) -> bool {
        let mut memories = self.found.iter().zip(self.contents);
        memories.all(|(masks, memory)| masks.iter().all(|mask| mask.count_ones() == memory.width))
    }
}
