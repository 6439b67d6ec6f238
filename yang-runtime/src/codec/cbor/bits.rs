//! Bits as byte strings with gaps (RFC 9254 section 6.7).

use super::head;
use crate::codec::{Buffer, Token};
use crate::model::schema::{Bitfield, Variant};
use crate::model::value::{BitSet, Reject};

/// Reads one byte string.
pub(crate) fn read(bytes: &[u8], field: &'static Bitfield) -> Result<BitSet, Reject> {
    let mut set = BitSet::new(field);
    insert_all(&mut set, bytes, 0, field).map(|()| set)
}

/// Reads the items of an array.
pub(crate) fn read_parts(parts: &[Token<'_>], field: &'static Bitfield) -> Result<BitSet, Reject> {
    const MALFORMED: Reject =
        Reject::Because("its array must be two or more byte strings and gaps in turn");
    let is_bytes = |part: &Token<'_>| matches!(part, Token::CborBytes(_));
    let is_alike = |pair: &[Token<'_>]| is_bytes(&pair[0]) == is_bytes(&pair[1]);
    if parts.len() == 1 || parts.windows(2).any(is_alike) {
        return Err(MALFORMED);
    }
    let (mut set, mut offset) = (BitSet::new(field), 0);
    for part in parts {
        offset += match part {
            Token::CborInteger(gap @ 1..) => *gap,
            Token::CborBytes(bytes) => {
                insert_all(&mut set, bytes, offset, field)?;
                bytes.len() as i128
            }
            _ => return Err(MALFORMED),
        };
    }
    Ok(set)
}

/// Sets the bits of `bytes`, which start after `offset` others.
#[inline]
fn insert_all(
    set: &mut BitSet,
    bytes: &[u8],
    offset: i128,
    field: &Bitfield,
) -> Result<(), Reject> {
    for (offset, &byte) in (offset..).zip(bytes) {
        let mut left = byte;
        while left != 0 {
            let position = offset * 8 + i128::from(left.trailing_zeros());
            left &= left - 1;
            // Mostly the positions have no gaps.
            let found = match field.0.get(position as usize) {
                Some(bit) if i128::from(bit.value) == position => Ok(bit.index),
                _ => field
                    .0
                    .binary_search_by_key(&position, |bit| bit.value.into()),
            };
            set.insert(
                found.map_err(|_| Reject::Other(format!("no bit has position {position}")))?,
            );
        }
    }
    Ok(())
}

/// The one byte string of a set whose positions are too low for a gap, and its length.
#[inline]
pub(crate) fn dense(set: &BitSet) -> Option<([u8; 4], usize)> {
    let add =
        |word: u32, bit: &Variant| Some(word | 1_u32.checked_shl(bit.value.try_into().ok()?)?);
    let word = set.iter().try_fold(0, add)?;
    Some((word.to_le_bytes(), 4 - word.leading_zeros() as usize / 8))
}

pub(super) fn write(out: &mut Buffer, set: &BitSet) {
    match dense(set) {
        Some((bytes, length)) => {
            head::write(out, head::BYTES, length as u64);
            *out.room() = bytes;
            out.advance(length);
        }
        None => write_with_gaps(out, set),
    }
}

fn write_with_gaps(out: &mut Buffer, set: &BitSet) {
    /// A gap costs an integer, another string's head and perhaps the array's.
    const LONGEST_FILLED: u64 = 3;
    // Each string, with the gap before it.
    let mut runs: Vec<(u64, Vec<u8>)> = Vec::new();
    let mut end = 0;
    for bit in set.iter() {
        let (byte, mask) = (bit.value as u64 / 8, 1 << (bit.value % 8));
        let gap = byte.saturating_sub(end);
        if gap > LONGEST_FILLED {
            runs.push((gap, Vec::new()));
            end = byte;
        } else if runs.is_empty() {
            runs.push((0, Vec::new()));
        }
        if let Some((_, bytes)) = runs.last_mut() {
            bytes.resize(bytes.len() + (byte + 1 - end) as usize, 0);
            bytes.last_mut().into_iter().for_each(|last| *last |= mask);
        }
        end = byte + 1;
    }
    match runs.iter().map(|(gap, _)| 1 + u64::from(*gap > 0)).sum() {
        1 => {}
        parts => head::write(out, head::ARRAY, parts),
    }
    for (gap, bytes) in &runs {
        if *gap > 0 {
            head::write(out, head::UNSIGNED, *gap);
        }
        head::write_bytes(out, bytes);
    }
}
