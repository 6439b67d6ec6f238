//! Sixteen bytes that are worked on at once.
//!
//! The crate `wide` does this for every processor, but is slow to compile. On x86-64 these few
//! operations go straight to SSE2 instead, under the names that `wide` gives them.

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(crate) use wide::u8x16 as Block;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use sse2::Block;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use std::ops::{Add, BitAnd, BitOr};

    #[derive(Clone, Copy)]
    pub(crate) struct Block(safe_arch::m128i);

    impl Block {
        #[inline(always)]
        pub(crate) fn new(bytes: [u8; 16]) -> Self {
            Self(bytes.into())
        }

        #[inline(always)]
        pub(crate) fn splat(byte: u8) -> Self {
            Self::new([byte; 16])
        }

        #[inline(always)]
        pub(crate) fn min(self, other: Self) -> Self {
            Self(safe_arch::min_u8_m128i(self.0, other.0))
        }

        #[inline(always)]
        pub(crate) fn max(self, other: Self) -> Self {
            Self(safe_arch::max_u8_m128i(self.0, other.0))
        }

        /// All ones where the bytes are equal.
        #[inline(always)]
        pub(crate) fn cmp_eq(self, other: Self) -> Self {
            Self(safe_arch::cmp_eq_mask_i8_m128i(self.0, other.0))
        }

        /// The highest bit of each byte.
        #[inline(always)]
        pub(crate) fn move_mask(self) -> i32 {
            safe_arch::move_mask_i8_m128i(self.0)
        }
    }

    /// Each byte wraps around.
    impl Add for Block {
        type Output = Self;

        #[inline(always)]
        fn add(self, other: Self) -> Self {
            Self(safe_arch::add_i8_m128i(self.0, other.0))
        }
    }

    impl BitAnd for Block {
        type Output = Self;

        #[inline(always)]
        fn bitand(self, other: Self) -> Self {
            Self(self.0 & other.0)
        }
    }

    impl BitOr for Block {
        type Output = Self;

        #[inline(always)]
        fn bitor(self, other: Self) -> Self {
            Self(self.0 | other.0)
        }
    }
}
