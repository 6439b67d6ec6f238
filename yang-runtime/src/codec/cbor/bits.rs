//! Bits as byte strings with gaps (RFC 9254 section 6.7).

use super::head;
use crate::codec::{Buffer, Token};
use crate::model::schema::Bitfield;
use crate::model::value::{BitSet, Reject};

pub(crate) fn read(token: &Token<'_>, field: &'static Bitfield) -> Result<BitSet, Reject> {
    const MALFORMED: Reject =
        Reject::Because("its array must be two or more byte strings and gaps in turn");
    let parts = match token {
        Token::CborArray(parts) if parts.len() == 1 => return Err(MALFORMED),
        Token::CborArray(parts) => parts,
        single => std::slice::from_ref(single),
    };
    let is_bytes = |part: &Token<'_>| matches!(part, Token::CborBytes(_));
    if parts
        .windows(2)
        .any(|pair| is_bytes(&pair[0]) == is_bytes(&pair[1]))
    {
        return Err(MALFORMED);
    }
    let (mut set, mut offset) = (BitSet::new(field), 0_i128);
    for part in parts {
        let bytes = match part {
            Token::CborInteger(gap @ 1..) => {
                offset += gap;
                continue;
            }
            Token::CborBytes(bytes) => bytes,
            _ => return Err(MALFORMED),
        };
        for byte in bytes.iter() {
            for position in (0..8)
                .filter(|bit| byte >> bit & 1 == 1)
                .map(|bit| offset * 8 + bit)
            {
                let found = field
                    .0
                    .binary_search_by_key(&position, |bit| bit.value.into());
                set.insert(
                    found.map_err(|_| Reject::Other(format!("no bit has position {position}")))?,
                );
            }
            offset += 1;
        }
    }
    Ok(set)
}

pub(super) fn write(out: &mut Buffer, set: &BitSet) {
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
        0 => head::write_bytes(out, &[]),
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
