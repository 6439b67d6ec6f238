//! A name in the form that it has on the wire.

use super::Buffer;
use crate::model::value::block::Block;

/// Bytes that are compared and copied often. Short ones take a few fixed-size moves for that.
#[derive(Clone)]
pub(crate) struct Snippet {
    padded: [u8; Self::SHORT],
    /// All ones for each byte of `padded` that counts.
    mask: [Block; 2],
    bytes: Box<[u8]>,
}

impl Snippet {
    const SHORT: usize = 32;

    /// Whether `input` starts with it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn starts(&self, input: &[u8]) -> bool {
        let Some(head) = input.first_chunk::<{ Self::SHORT }>() else {
            return input.starts_with(&self.bytes);
        };
        let is_equal = |half: usize| {
            let bytes = Block::new(head.as_chunks().0[half]) & self.mask[half];
            bytes.cmp_eq(Block::new(self.padded.as_chunks().0[half]))
        };
        let is_same = (is_equal(0) & is_equal(1)).move_mask() == 0xffff;
        is_same && (self.bytes.len() <= Self::SHORT || input.starts_with(&self.bytes))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn write(&self, out: &mut Buffer) {
        if self.bytes.len() > Self::SHORT {
            return self.write_long(out);
        }
        let length = self.bytes.len();
        out.room::<{ Self::SHORT }>().copy_from_slice(&self.padded);
        out.advance(length);
    }

    #[inline(never)]
    fn write_long(&self, out: &mut Buffer) {
        out.extend_from_slice(&self.bytes);
    }
}

impl From<Vec<u8>> for Snippet {
    fn from(bytes: Vec<u8>) -> Self {
        Self {
            padded: std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0)),
            mask: [0, 16].map(|start| {
                let counts = |at: usize| if start + at < bytes.len() { 0xff } else { 0 };
                Block::new(std::array::from_fn(counts))
            }),
            bytes: bytes.into(),
        }
    }
}

impl std::ops::Deref for Snippet {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snippet_matches_and_writes_exactly_its_bytes() {
        let text: Vec<u8> = (1..80).collect();
        for length in 1..40 {
            let snippet = Snippet::from(text[..length].to_vec());
            assert!(snippet.starts(&text) && snippet.starts(&text[..length]));
            assert!(!snippet.starts(&text[..length - 1]));
            for changed in 0..length {
                let mut other = text.clone();
                other[changed] = 0;
                assert!(!snippet.starts(&other));
            }
            let mut out = Buffer::from(vec![0]);
            snippet.write(&mut out);
            assert_eq!(out[1..], text[..length]);
        }
    }
}
