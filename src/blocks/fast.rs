//! Slices and shifts that simulate quickly.
//!
//! rust-hdl 0.46 does every `<<`, `>>` and `get_bits` on [`Bits`] in heap-allocated integers, which
//! takes most of a simulation's time. These give the same Verilog and the same values.

use rust_hdl::prelude::*;

/// A faster `get_bits`. It takes `self` by value, so method resolution prefers it to the one on `Bits`.
pub trait FastSlice {
    fn get_bits<const M: usize>(self, lsb: usize) -> Bits<M>;
}

impl<const N: usize> FastSlice for Bits<N> {
    #[inline(always)]
    fn get_bits<const M: usize>(self, lsb: usize) -> Bits<M> {
        assert!(lsb + M <= N, "Verilog would read undefined bits");
        bits_of(self.index() >> lsb)
    }
}

/// The low `N` bits of an expression of `index()` values, for shifting and joining. `#[hdl_gen]`
/// takes a function whose name begins with `bits` for a cast, and emits a mask.
#[inline(always)]
pub fn bits_of<const N: usize>(value: usize) -> Bits<N> {
    (value as u64 & ((1 << N) - 1)).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_and_shifts_are_those_of_rust_hdl() {
        for word in [0, 1, 0x8000_0001, 0xDEAD_BEEF].map(Bits::<32>::from) {
            for lsb in 0..=25 {
                assert_eq!(FastSlice::get_bits::<7>(word, lsb), Bits::<32>::get_bits::<7>(&word, lsb));
                assert_eq!(bits_of::<32>(word.index() << lsb), word << lsb as u64);
            }
        }
    }
}
