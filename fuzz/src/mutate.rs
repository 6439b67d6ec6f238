//! Mutations that keep the syntax whole. Most changes of single bytes break it, and then only the
//! lexer is tried. These move a member, element, statement or value from one input into another.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Mutex;

/// Makes a target use these mutations.
#[macro_export]
macro_rules! mutate_by_syntax {
    () => {
        libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], size: usize, max: usize, seed: u32| {
            $crate::mutate(buffer, size, max, seed)
        });
    };
}

/// A piece takes the place of one of its own kind, or goes in front of one.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    JsonMember,
    JsonValue,
    XmlElement,
    XmlAttribute,
    XmlText,
    CborPair,
    CborItem,
    Statement,
    Argument,
}

type Pieces = Vec<(Kind, Range<usize>)>;

/// The positions of the bytes that are outside double quotes.
fn unquoted(text: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    text.iter().copied().enumerate().filter(move |&(_, byte)| {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        !is_quoted
    })
}

fn json(text: &[u8], pieces: &mut Pieces) {
    // For each open object or array: where its current member starts, and where its value does.
    let mut open = Vec::new();
    for (at, byte) in unquoted(text) {
        if let (b',' | b'}' | b']', Some(&(member, value))) = (byte, open.last()) {
            pieces.extend((member < value).then_some((Kind::JsonMember, member..at)));
            pieces.extend((value < at).then_some((Kind::JsonValue, value..at)));
            open.pop();
        }
        match (byte, open.last_mut()) {
            (b'{' | b'[' | b',', _) => open.push((at + 1, at + 1)),
            (b':', Some((_, value))) => *value = at + 1,
            _ => {}
        }
    }
}

fn xml(text: &[u8], pieces: &mut Pieces) {
    let (mut open, mut end) = (Vec::new(), 0);
    for start in memchr::memchr_iter(b'<', text) {
        let Some(length) = memchr::memchr(b'>', &text[start..]) else {
            return;
        };
        pieces.extend((end < start).then_some((Kind::XmlText, end..start)));
        end = start + length + 1;
        match &text[start..end] {
            [_, b'/', ..] => pieces.extend(open.pop().map(|start| (Kind::XmlElement, start..end))),
            [_, b'?' | b'!', ..] => {}
            tag => {
                let is_empty = tag.ends_with(b"/>");
                // Each attribute starts at a space, and after the last there is room for another.
                let mut after = end - 1 - usize::from(is_empty);
                pieces.push((Kind::XmlAttribute, after..after));
                for space in memchr::memrchr_iter(b' ', tag) {
                    pieces.push((Kind::XmlAttribute, start + space..after));
                    after = start + space;
                }
                match is_empty {
                    true => pieces.push((Kind::XmlElement, start..end)),
                    false => open.push(start),
                }
            }
        }
    }
}

/// Gives the end of the item at `start`.
fn cbor(bytes: &[u8], start: usize, pieces: &mut Pieces) -> Option<usize> {
    let (major, short) = (bytes.get(start)? >> 5, bytes[start] & 31);
    let width = short.checked_sub(24).map_or(0, |power| 1 << power);
    let mut end = start + 1 + width;
    let digits = bytes.get(start + 1..end)?.iter();
    let long = digits.fold(0, |number, &byte| number << 8 | usize::from(byte));
    let argument = if width == 0 { short.into() } else { long };
    match major {
        2 | 3 => {
            end = end
                .checked_add(argument)
                .filter(|&end| end <= bytes.len())?
        }
        4 => end = (0..argument).try_fold(end, |at, _| cbor(bytes, at, pieces))?,
        5 => {
            for _ in 0..argument {
                let (key, value) = (end, cbor(bytes, end, pieces)?);
                end = cbor(bytes, value, pieces)?;
                pieces.push((Kind::CborPair, key..end));
            }
        }
        6 => end = cbor(bytes, end, pieces)?,
        _ => {}
    }
    pieces.push((Kind::CborItem, start..end));
    Some(end)
}

fn yang(text: &[u8], pieces: &mut Pieces) {
    let (mut open, mut start) = (Vec::new(), 0);
    for (at, byte) in unquoted(text).filter(|(_, byte)| b";{}".contains(byte)) {
        let head = text[start..at].trim_ascii_start();
        if let Some(space) = memchr::memchr(b' ', head) {
            pieces.push((Kind::Argument, at - head.len() + space..at));
        }
        match byte {
            b';' => pieces.push((Kind::Statement, start..at + 1)),
            b'{' => open.push(start),
            _ => pieces.extend(open.pop().map(|start| (Kind::Statement, start..at + 1))),
        }
        start = at + 1;
    }
}

fn pieces(input: &[u8]) -> Pieces {
    let mut pieces = Vec::new();
    match input
        .iter()
        .find(|byte| matches!(byte, b'{' | b'<' | 0x80..))
    {
        _ if input.starts_with(b"module") => yang(input, &mut pieces),
        Some(b'{') => json(input, &mut pieces),
        Some(b'<') => xml(input, &mut pieces),
        _ => _ = cbor(input, 0, &mut pieces),
    }
    pieces
}

/// Half the time it moves a piece, and else it leaves the input to libFuzzer.
pub fn mutate(buffer: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    match moved_piece(&buffer[..size], seed).filter(|changed| changed.len() <= max_size) {
        Some(changed) => {
            buffer[..changed.len()].copy_from_slice(&changed);
            changed.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(buffer, size, max_size),
    }
}

fn moved_piece(input: &[u8], seed: u32) -> Option<Vec<u8>> {
    /// Pieces of earlier inputs.
    static SPARE: Mutex<Vec<(Kind, Vec<u8>)>> = Mutex::new(Vec::new());
    let mut hasher = DefaultHasher::new();
    let mut below = |count: usize| {
        seed.hash(&mut hasher);
        (hasher.finish() as usize).checked_rem(count)
    };
    let (pieces, mut spare) = (pieces(input), SPARE.lock().unwrap());
    let (kind, mut place) = pieces.get(below(2 * pieces.len())?)?.clone();
    let own = &input[place.clone()];
    if spare.len() == 4096 {
        spare.swap_remove(below(4096)?);
    }
    spare.extend((!own.is_empty()).then(|| (kind, own.to_vec())));
    let fitting = Vec::from_iter(spare.iter().filter(|(other, _)| *other == kind));
    let (mut piece, mut comma) = (&*fitting[below(fitting.len())?].1, &b""[..]);
    let can_repeat = matches!(
        kind,
        Kind::JsonMember | Kind::XmlElement | Kind::XmlAttribute | Kind::Statement
    );
    match below(6)? {
        choice @ ..3 if can_repeat => {
            piece = if choice == 0 { own } else { piece };
            comma = if kind == Kind::JsonMember { b"," } else { b"" };
            place.end = place.start;
        }
        3 if can_repeat => {
            piece = b"";
            place.end += usize::from(input.get(place.end) == Some(&b','));
        }
        _ => {}
    }
    Some([&input[..place.start], piece, comma, &input[place.end..]].concat())
}
