//! Copies a string to the output, escapes it and checks its characters, all in one pass.

use super::Buffer;
use crate::model::value::block::Block;
use crate::model::value::is_legal;
use crate::model::value::scan::suspects;

/// How many bytes are copied and tested at once.
const STEP: usize = 32;

/// What one byte is written as, with the length last. A length of 0 leaves the byte as it is, if
/// its character is legal.
type Escape = [u8; 8];

/// How an encoding writes text.
pub(super) trait Syntax {
    /// The printable characters that have an escape.
    const SPECIAL: &[u8];
    const ESCAPES: &[Escape; 256];
}

/// The table of [`Syntax::ESCAPES`].
pub(super) const fn escapes(mut all: &[(u8, &str)]) -> [Escape; 256] {
    let mut table = [[0; 8]; 256];
    while let [(byte, escape), rest @ ..] = all {
        let entry = &mut table[*byte as usize];
        entry
            .split_at_mut(escape.len())
            .0
            .copy_from_slice(escape.as_bytes());
        entry[7] = escape.len() as u8;
        all = rest;
    }
    table
}

/// Appends `text` between `before` and `after`. At a character that no string may have, it stops
/// and gives its index.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn write<S: Syntax, const B: usize, const A: usize>(
    out: &mut Buffer,
    before: [u8; B],
    text: &str,
    after: [u8; A],
) -> Result<(), usize> {
    match write_plain::<S, B, A>(out, before, text, after) {
        true => Ok(()),
        false => write_any::<S, B, A>(out, before, text, after),
    }
}

/// Like [`write`], if `text` is short and stays as it is. Otherwise nothing is written.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn write_plain<S: Syntax, const B: usize, const A: usize>(
    out: &mut Buffer,
    before: [u8; B],
    text: &str,
    after: [u8; A],
) -> bool {
    if text.len() > STEP {
        return false;
    }
    let room = out.room::<{ STEP + 8 }>();
    room[..B].copy_from_slice(&before);
    if !copy_short::<S>(text.as_bytes(), &mut room[B..B + STEP]) {
        return false;
    }
    room[B + text.len()..][..A].copy_from_slice(&after);
    out.advance(B + text.len() + A);
    true
}

#[inline(never)]
fn write_any<S: Syntax, const B: usize, const A: usize>(
    out: &mut Buffer,
    before: [u8; B],
    text: &str,
    after: [u8; A],
) -> Result<(), usize> {
    let (bytes, length) = (text.as_bytes(), text.len());
    if let (Some(first), Some(last), ..=64) = (bytes.first_chunk(), bytes.last_chunk(), length)
        && step_stops::<S>(first) | step_stops::<S>(last) == 0
    {
        let room = out.room::<{ 2 * STEP + 8 }>();
        room[..B].copy_from_slice(&before);
        room[B..][..STEP].copy_from_slice(first);
        room[B + length - STEP..][..STEP].copy_from_slice(last);
        room[B + length..][..A].copy_from_slice(&after);
        out.advance(B + length + A);
        return Ok(());
    }
    out.put(before);
    let mut done = 0;
    while let Some(window) = bytes[done..].first_chunk() {
        write_step::<S>(out, window, text, done)?;
        done += STEP;
    }
    // The rest is filled up with blanks, which are taken back afterwards.
    let mut padded = [b' '; 3 * STEP];
    padded[..length - done].copy_from_slice(&bytes[done..]);
    for window in [padded.first_chunk(), padded.last_chunk()]
        .into_iter()
        .flatten()
    {
        if done < length {
            write_step::<S>(out, window, text, done)?;
            done += STEP;
        }
    }
    out.truncate(out.len() - (done - length));
    out.put(after);
    Ok(())
}

/// Writes the first half of `window`, which is `text` from `start` on.
///
/// After each escape, what follows is copied again. So the next step's place in the input never
/// waits for this one's result.
#[cfg_attr(not(debug_assertions), inline(always))]
fn write_step<S: Syntax>(
    out: &mut Buffer,
    window: &[u8; 2 * STEP],
    text: &str,
    start: usize,
) -> Result<(), usize> {
    let step = window.first_chunk().expect("it is half");
    let mut stops = step_stops::<S>(step);
    // Each byte may grow to an escape, and a whole step is copied after the last.
    let room = out.room::<{ 256 + 2 * STEP + size_of::<Escape>() }>();
    room[..STEP].copy_from_slice(step);
    let mut grown = 0_u8;
    while stops != 0 {
        let at = stops.trailing_zeros() as usize;
        stops &= stops - 1;
        let (escape, to) = (
            &S::ESCAPES[usize::from(window[at])],
            at + usize::from(grown),
        );
        if let length @ 1.. = escape[7] & 7 {
            room[to..to + 8].copy_from_slice(escape);
            room[to + usize::from(length)..][..STEP].copy_from_slice(&window[at + 1..][..STEP]);
            grown += length - 1;
        } else if !text[start + at..].starts_with(is_legal) {
            out.advance(to);
            return Err(start + at);
        }
    }
    out.advance(STEP + usize::from(grown));
    Ok(())
}

/// Copies up to [`STEP`] bytes as two pieces that may overlap. False if one of them is a stop.
#[cfg_attr(not(debug_assertions), inline(always))]
fn copy_short<S: Syntax>(from: &[u8], to: &mut [u8]) -> bool {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ends<const N: usize>(from: &[u8], to: &mut [u8]) -> Option<[[u8; N]; 2]> {
        let (first, last) = (*from.first_chunk()?, *from.last_chunk()?);
        to[..N].copy_from_slice(&first);
        to[from.len() - N..from.len()].copy_from_slice(&last);
        Some([first, last])
    }
    let found = if let Some([first, last]) = ends::<16>(from, to) {
        (stops::<S>(first) | stops::<S>(last)).move_mask()
    } else if let Some([first, last]) = ends::<8>(from, to) {
        let both =
            u128::from(u64::from_le_bytes(first)) | u128::from(u64::from_le_bytes(last)) << 64;
        stops::<S>(both.to_le_bytes()).move_mask()
    } else if let Some([first, last]) = ends::<4>(from, to) {
        let both = u64::from(u32::from_le_bytes(first)) | u64::from(u32::from_le_bytes(last)) << 32;
        stops::<S>(u128::from(both).to_le_bytes()).move_mask() & 0xff
    } else if let [first, ..] = *from {
        let all = [first, from[from.len() / 2], from[from.len() - 1], first];
        to[..4].copy_from_slice(&all);
        stops::<S>(u128::from(u32::from_le_bytes(all)).to_le_bytes()).move_mask() & 0xf
    } else {
        0
    };
    found == 0
}

/// A bit for each of the [`stops`], the first byte's lowest.
#[cfg_attr(not(debug_assertions), inline(always))]
fn step_stops<S: Syntax>(step: &[u8; STEP]) -> u32 {
    let (halves, _) = step.as_chunks();
    (stops::<S>(halves[0]).move_mask() | stops::<S>(halves[1]).move_mask() << 16) as u32
}

/// All ones for each byte that is special, a control character, or may start a noncharacter.
#[cfg_attr(not(debug_assertions), inline(always))]
fn stops<S: Syntax>(bytes: [u8; 16]) -> Block {
    let bytes = Block::new(bytes);
    let mut stops = suspects(bytes);
    for &special in S::SPECIAL {
        stops = stops | bytes.cmp_eq(Block::splat(special));
    }
    stops
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Sample;

    impl Syntax for Sample {
        const SPECIAL: &[u8] = b"&";
        const ESCAPES: &[Escape; 256] = &escapes(&[(b'&', "&amp;"), (b'\n', "\\n")]);
    }

    fn written(text: &str) -> (String, Result<(), usize>) {
        let mut out = Buffer::default();
        let outcome = write::<Sample, 1, 2>(&mut out, *b"(", text, *b"),");
        (String::from_utf8(out.into()).unwrap(), outcome)
    }

    fn escaped(text: &str) -> String {
        text.replace('&', "&amp;").replace('\n', "\\n")
    }

    #[test]
    fn a_character_is_escaped_kept_or_refused_at_any_place() {
        let filler: String = ('0'..='z').collect();
        for (length, at) in (0..70).flat_map(|length| (0..=length).map(move |at| (length, at))) {
            let with = |character| format!("{}{character}{}", &filler[..at], &filler[at..length]);
            for text in [
                '&', '\n', '\t', ' ', 'é', '\u{efff}', '\u{fdcf}', '\u{fffd}', '😀',
            ]
            .map(with)
            {
                assert_eq!(written(&text), (format!("({}),", escaped(&text)), Ok(())));
            }
            for text in [
                '\0',
                '\u{1f}',
                '\u{fdd0}',
                '\u{ffff}',
                '\u{1fffe}',
                '\u{10ffff}',
            ]
            .map(with)
            {
                assert_eq!(written(&text), (format!("({}", &filler[..at]), Err(at)));
            }
        }
    }

    #[test]
    fn a_text_may_outgrow_the_buffer_many_times() {
        for text in [
            String::new(),
            "&".repeat(9000),
            "x".repeat(9000),
            "a & b\n😀 ".repeat(2000),
        ] {
            assert_eq!(written(&text), (format!("({}),", escaped(&text)), Ok(())));
        }
    }
}
