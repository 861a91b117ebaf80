//! Named fields of a plain word, for use inside `#[hdl_gen]`, where a Rust `const` cannot be a bit number.

/// A run of bits in a word.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub lsb: u32,
    pub width: u32,
}

impl Field {
    pub const fn bits(msb: u32, lsb: u32) -> Field {
        Field { lsb, width: msb - lsb + 1 }
    }

    pub const fn max(self) -> u32 {
        u32::MAX >> (u32::BITS - self.width)
    }

    pub fn get(self, word: u32) -> u32 {
        word >> self.lsb & self.max()
    }

    /// A word with `value` in this field, and zeros elsewhere.
    pub fn put(self, value: impl Into<u32>) -> u32 {
        (value.into() & self.max()) << self.lsb
    }
}

/// Declares a trait that gives `Bits` a method `get_value_x()` for each [`Field`] constant `X` that is listed. A number
/// is read as `Bits`, and a flag as a `Bit`.
///
/// `#[hdl_gen]` turns `get_value_x()` into a slice, and calls `get_my_width_x()` and `get_my_offset_x()` for its place.
macro_rules! fields {
    ($name:ident; numbers: $($number:ident),*; flags: $($flag:ident),*;) => {
        pastey::paste! {
            pub trait $name: Copy {
                fn word(self) -> usize;
                $(fn [<get_value_ $number:lower>](self) -> rust_hdl::prelude::Bits<{ $number.width as usize }> {
                    $crate::blocks::fast::bits_of(self.word() >> $number.lsb)
                })*
                $(fn [<get_value_ $flag:lower>](self) -> bool {
                    self.word() >> $flag.lsb & 1 == 1
                })*
                $crate::blocks::fields::fields!(@places $($number)* $($flag)*);
            }
        }

        impl<const N: usize> $name for rust_hdl::prelude::Bits<N> {
            fn word(self) -> usize {
                self.index()
            }
        }
    };
    (@places $($field:ident)*) => {
        pastey::paste! {
            $(fn [<get_my_width_ $field:lower>](self) -> usize {
                $field.width as usize
            }
            fn [<get_my_offset_ $field:lower>](self) -> usize {
                $field.lsb as usize
            })*
        }
    };
}
pub(crate) use fields;
