//! The fast path past members whose values are not wanted yet.
//!
//! Looking for one quote after another makes each search wait for the last. This finds all the
//! quotes of 64 bytes at once.

use crate::model::value::scan::stop_bits;

/// The length of the members that `bytes` start with, as far as each is short and compact, has a
/// comma, and holds a string without escapes, a whole number or a boolean.
#[inline(never)]
pub(super) fn plain_members_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    while let Some(window) = bytes[length..].first_chunk::<64>() {
        let (mut stops, mut end) = (0, 0);
        for (index, block) in window.as_chunks().0.iter().enumerate() {
            stops |= u64::from(stop_bits::<false, 2>(block, *b"\"\\")) << (16 * index);
        }
        while let Some(next) = member_end(window, &mut stops, end) {
            end = next;
        }
        if end == 0 {
            break;
        }
        length += end;
    }
    length
}

/// The index after the comma of the member at `start`, whose bits it takes out of `stops`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn member_end(window: &[u8; 64], stops: &mut u64, start: usize) -> Option<usize> {
    let mut next_quote = || {
        let at = stops.trailing_zeros() as usize;
        *stops &= stops.wrapping_sub(1);
        (*window.get(at)? == b'"').then_some(at)
    };
    next_quote().filter(|&at| at == start)?;
    let colon = next_quote()? + 1;
    let end = match &window[colon..] {
        [b':', b'"', ..] => next_quote().and_then(|_| next_quote())? + 1,
        [b':', b'0', ..] => colon + 2,
        [b':', b'1'..=b'9', digits @ ..] => {
            colon + 2 + digits.iter().position(|byte| !byte.is_ascii_digit())?
        }
        other if other.starts_with(b":true") => colon + 5,
        other if other.starts_with(b":false") => colon + 6,
        _ => return None,
    };
    (*window.get(end)? == b',').then_some(end + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stops_before_the_first_member_that_is_not_plain_and_whole() {
        let plain = r#""a":"x,y","":0,"long-name-of-a-counter":1234567,"é":true,"c":false,"#;
        let others = [
            r#""a":01,"#,
            r#""a":1.5,"#,
            r#""a":-1,"#,
            r#""a":tru,"#,
            r#""a":"x\",y","#,
            "\"a\":\"x\ny\",",
            r#""a" :1,"#,
            r#""a""b","#,
            r#"x"a":1,"#,
            r#""a":{},"#,
            r#""a":1}"#,
        ];
        for other in others {
            for count in 0..5 {
                let text = plain.repeat(count) + other + &plain.repeat(2);
                let length = plain_members_length(text.as_bytes());
                assert_eq!(length, plain.len() * count, "{other}");
            }
        }
    }
}
