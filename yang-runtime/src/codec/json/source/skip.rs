//! Passes over a value that is kept raw, and checks its syntax.
//!
//! This is most of the work of a collector that has no modules. The loop takes compact JSON by
//! itself, and leaves all else, and every fault, to the source's own steps.

use smallvec::SmallVec;

use super::{JsonSource, Open};
use crate::Result;
use crate::codec::json::string::plain_length;
use crate::codec::source::too_deep;
use crate::model::value::scan::stop_bits;

impl JsonSource<'_> {
    /// Passes over the value, which may nest `depth` deep.
    pub(super) fn skip(&mut self, depth: usize) -> Result<()> {
        let (bytes, mut at) = (self.text.as_bytes(), self.at);
        let mut strings = Strings::new(bytes);
        // The innermost bracket that is awaited, and those around it. Outside all, it is 0.
        let (mut closer, mut outer) = (0, SmallVec::<[u8; 32]>::new());
        loop {
            let mut is_first = false;
            at = match bytes.get(at) {
                Some(b'{' | b'[') if outer.len() >= depth => return Err(too_deep(at)),
                Some(&opener @ (b'{' | b'[')) => {
                    outer.push(closer);
                    closer = if opener == b'{' { b'}' } else { b']' };
                    is_first = true;
                    at + 1
                }
                Some(b' ' | b'\n' | b'\r' | b'\t') => {
                    self.at = at;
                    self.peek_past_space();
                    at = self.at;
                    continue;
                }
                _ => match strings.end(at).or_else(|| word_end(bytes, at)) {
                    Some(end) => end,
                    None => self.any_scalar(at)?,
                },
            };
            loop {
                if closer == 0 {
                    self.at = at;
                    return Ok(());
                }
                let has_next;
                (has_next, at) = match bytes.get(at) {
                    Some(b',') if !is_first => (true, at + 1),
                    Some(b'"' | b'{') if is_first => (true, at),
                    Some(&next) if next == closer => (false, at + 1),
                    _ => self.any_next(at, Open { is_first }, closer)?,
                };
                if has_next {
                    break;
                }
                (closer, is_first) = (outer.pop().unwrap_or(0), false);
            }
            if closer == b'}' {
                at = match strings.end(at) {
                    Some(end) if bytes.get(end) == Some(&b':') => end + 1,
                    _ => self.any_name(at)?,
                };
            }
        }
    }

    #[inline(never)]
    fn any_scalar(&mut self, at: usize) -> Result<usize> {
        self.at = at;
        self.scalar().map(|_| self.at)
    }

    #[inline(never)]
    fn any_next(&mut self, at: usize, mut open: Open, closer: u8) -> Result<(bool, usize)> {
        self.at = at;
        Ok((self.next(&mut open, closer)?, self.at))
    }

    #[inline(never)]
    fn any_name(&mut self, at: usize) -> Result<usize> {
        self.at = at;
        self.name_by(Self::string).map(|_| self.at)
    }
}

/// The index after the natural number or boolean at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn word_end(bytes: &[u8], at: usize) -> Option<usize> {
    let rest = bytes.get(at..)?;
    let length = match rest {
        [b'0', ..] => 1,
        [b'1'..=b'9', ..] => rest.iter().position(|byte| !byte.is_ascii_digit())?,
        _ if rest.starts_with(b"true") => return Some(at + 4),
        _ if rest.starts_with(b"false") => return Some(at + 5),
        _ => return None,
    };
    matches!(rest.get(length)?, b',' | b'}' | b']').then_some(at + length)
}

/// Finds the ends of strings. One scan of 64 bytes serves all the strings that end in them.
struct Strings<'a> {
    bytes: &'a [u8],
    /// Where the last scan ended, or 0.
    scanned: usize,
    /// A bit for each quote, backslash and control character of that scan.
    stops: u64,
}

impl<'a> Strings<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            scanned: 0,
            stops: 0,
        }
    }

    /// The index after the string at `at`, if there is one and it has no escape. Calls must go forward.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&mut self, at: usize) -> Option<usize> {
        if *self.bytes.get(at)? != b'"' {
            return None;
        }
        let stop = self.next_stop(at + 1);
        (*self.bytes.get(stop)? == b'"').then_some(stop + 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_stop(&mut self, mut from: usize) -> usize {
        if from < self.scanned {
            match self.stops >> ((from + 64 - self.scanned) % 64) {
                0 => from = self.scanned,
                later => return from + later.trailing_zeros() as usize,
            }
        }
        while let Some(window) = self.bytes[from..].first_chunk::<64>() {
            (self.scanned, self.stops) = (from + 64, 0);
            for (index, block) in window.as_chunks().0.iter().enumerate() {
                self.stops |= u64::from(stop_bits::<false, 2>(block, *b"\"\\")) << (16 * index);
            }
            if self.stops != 0 {
                return from + self.stops.trailing_zeros() as usize;
            }
            from += 64;
        }
        last_stop(self.bytes, from)
    }
}

#[inline(never)]
fn last_stop(bytes: &[u8], from: usize) -> usize {
    from + plain_length(&bytes[from..])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Where the value at the start of `text` ends.
    fn end(text: &str, depth: usize) -> Option<usize> {
        let mut source = JsonSource::new(text);
        source.skip(depth).ok().map(|()| source.at)
    }

    #[test]
    fn it_takes_what_serde_json_takes_after_any_change_of_one_byte() {
        let sample = format!(
            r#"{{"a":"x,y","":0,"counter":1234567,"b":[true,false,null,[],{{}},[{{"c":-1.5e3}}],"s",70],"{}":"x\",y\n", "d" : [ 1 , {{ }} ] ,"e":{{"f":"{}"}},"g":10}}"#,
            "n".repeat(70),
            "v".repeat(140),
        );
        assert_eq!(end(&sample, 9), Some(sample.len()));
        for at in 0..sample.len() {
            for new in "\"\\,:{}[]01-.et \n\0".split("") {
                for removed in [0, 1] {
                    let text = [&sample[..at], new, &sample[at + removed..]].concat();
                    let is_whole = end(&text, 9).is_some_and(|end| text[end..].trim().is_empty());
                    let is_json = serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok();
                    assert_eq!(is_whole, is_json, "{text}");
                }
            }
            assert_eq!(end(&sample[..at], 9), None);
        }
    }

    #[test]
    fn each_bracket_is_a_level() {
        let text = r#"[{"a":[]},1] 2"#;
        assert_eq!((end(text, 3), end(text, 2)), (Some(12), None));
        assert_eq!((end("12", 0), end("{}", 0)), (Some(2), None));
    }
}
