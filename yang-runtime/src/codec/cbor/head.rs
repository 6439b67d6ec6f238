//! The first bytes of a CBOR item: its major type and argument.

use crate::codec::Buffer;

pub(crate) const UNSIGNED: u8 = 0;
pub(crate) const NEGATIVE: u8 = 1;
pub(crate) const BYTES: u8 = 2;
pub(crate) const TEXT: u8 = 3;
pub(crate) const ARRAY: u8 = 4;
pub(crate) const MAP: u8 = 5;
pub(crate) const TAG: u8 = 6;
pub(crate) const SIMPLE: u8 = 7;

pub(crate) const FALSE: u8 = 0xf4;
pub(crate) const TRUE: u8 = 0xf5;
pub(crate) const NULL: u8 = 0xf6;
pub(crate) const BREAK: u8 = 0xff;

/// For an argument that does not fit the first byte: what that byte says of its size, how many of
/// 64 bits it leaves unused, and the length of the head.
const BY_HIGHEST_BIT: [[u8; 4]; 64] = {
    let (mut table, mut bit) = ([[27, 0, 9, 0]; 64], 0);
    while bit < 32 {
        table[bit] = match bit {
            ..8 => [24, 56, 2, 0],
            8..16 => [25, 48, 3, 0],
            _ => [26, 32, 5, 0],
        };
        bit += 1;
    }
    table
};

/// Appends the shortest head.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write(out: &mut Buffer, major: u8, argument: u64) {
    let [first, rest @ ..] = out.room::<9>();
    if argument < 24 {
        *first = major << 5 | argument as u8;
        return out.advance(1);
    }
    // Counters are of any size, so a branch on it would often be mispredicted.
    let [size, unused, length, _] = BY_HIGHEST_BIT[argument.ilog2() as usize];
    *first = major << 5 | size;
    *rest = argument.wrapping_shl(unused.into()).to_be_bytes();
    out.advance(length.into());
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_integer(out: &mut Buffer, number: i64) {
    let major = if number < 0 { NEGATIVE } else { UNSIGNED };
    write(out, major, (number ^ (number >> 63)) as u64);
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_text(out: &mut Buffer, text: &str) {
    write(out, TEXT, text.len() as u64);
    out.extend_from_slice(text.as_bytes());
}

pub(crate) fn write_bytes(out: &mut Buffer, bytes: &[u8]) {
    write(out, BYTES, bytes.len() as u64);
    out.extend_from_slice(bytes);
}
