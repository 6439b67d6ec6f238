//! Users' text inside our messages.

use std::fmt;

/// Prints users' text in a message: quoted, escaped and cut short.
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 100;
        let is_plain = |byte: u8| matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\');
        if self.0.len() <= SHOWN && self.0.bytes().fold(true, |all, byte| all & is_plain(byte)) {
            return ["\"", self.0, "\""]
                .into_iter()
                .try_for_each(|part| f.write_str(part));
        }
        match self.0.char_indices().nth(SHOWN) {
            Some((end, _)) => write!(f, "{:?}...", &self.0[..end]),
            None => write!(f, "{:?}", self.0),
        }
    }
}
