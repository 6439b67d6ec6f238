//! The output of a writer.

use std::ops::{Deref, DerefMut};

/// Bytes with initialised room after them. A short piece is written there with moves of a fixed
/// size, of which only a part may count.
#[derive(Default)]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    end: usize,
}

impl Buffer {
    /// Appends as many bytes as `fill` says that it wrote.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill<const N: usize>(&mut self, fill: impl FnOnce(&mut [u8; N]) -> usize) {
        loop {
            let rest = self.bytes.get_mut(self.end..);
            if let Some(room) = rest.and_then(|rest| rest.first_chunk_mut()) {
                let length = fill(room);
                self.end += length;
                return;
            }
            self.grow(N);
        }
    }

    /// Appends `bytes` between `before` and `after`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn enclose<const B: usize, const A: usize>(
        &mut self,
        before: [u8; B],
        bytes: &[u8],
        after: [u8; A],
    ) {
        let length = B + bytes.len() + A;
        loop {
            let rest = self.bytes.get_mut(self.end..);
            if let Some(room) = rest.and_then(|rest| rest.get_mut(..length)) {
                room[..B].copy_from_slice(&before);
                room[length - A..].copy_from_slice(&after);
                room[B..length - A].copy_from_slice(bytes);
                self.end += length;
                return;
            }
            self.grow(length);
        }
    }

    #[inline(never)]
    #[cold]
    fn grow(&mut self, needed: usize) {
        const AHEAD: usize = 1024;
        let least = self.end + needed;
        self.bytes.reserve(least.saturating_sub(self.bytes.len()));
        let length = self.bytes.capacity().min(least + AHEAD);
        self.bytes.resize(length, 0);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn extend_from_slice(&mut self, bytes: &[u8]) {
        self.enclose([], bytes, []);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push(&mut self, byte: u8) {
        self.fill(|room| {
            *room = [byte];
            1
        });
    }

    /// Appends the decimal digits of `number` between `before` and `after`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn digits<const B: usize, const A: usize>(
        &mut self,
        before: [u8; B],
        number: u64,
        after: [u8; A],
    ) {
        const EIGHT: u64 = 100_000_000;
        const ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);
        self.fill::<32>(|room| {
            room[..B].copy_from_slice(&before);
            let mut end = B;
            let mut append = |group: u64, is_first: bool| {
                let digits = eight_digits(group);
                let skipped = match is_first {
                    true => (digits | 1 << 56).trailing_zeros() as usize / 8,
                    false => 0,
                };
                let text = (digits | ZEROS) >> (8 * skipped);
                room[end..end + 8].copy_from_slice(&text.to_le_bytes());
                end += 8 - skipped;
            };
            if number < EIGHT {
                append(number, true);
            } else {
                let upper = number / EIGHT;
                if upper >= EIGHT {
                    append(upper / EIGHT, true);
                    append(upper % EIGHT, false);
                } else {
                    append(upper, true);
                }
                append(number % EIGHT, false);
            }
            room[end..end + A].copy_from_slice(&after);
            end + A
        });
    }

    /// Like [`digits`](Self::digits), with a sign if it is negative.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn integer<const B: usize, const A: usize>(
        &mut self,
        before: [u8; B],
        number: i64,
        after: [u8; A],
    ) {
        if B > 0 || number < 0 {
            self.enclose(before, if number < 0 { b"-" } else { b"" }, []);
        }
        self.digits([], number.unsigned_abs(), after);
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.end
    }

    #[inline]
    pub(crate) fn truncate(&mut self, length: usize) {
        self.end = self.end.min(length);
    }

    /// Drops the last byte.
    #[inline]
    pub(crate) fn pop(&mut self) {
        self.end = self.end.saturating_sub(1);
    }

    /// Changes the bytes in a way that only a `Vec` offers.
    pub(crate) fn edit(&mut self, edit: impl FnOnce(&mut Vec<u8>)) {
        self.bytes.truncate(self.end);
        edit(&mut self.bytes);
        self.end = self.bytes.len();
    }
}

/// The digits of a number below 100,000,000, the first in the lowest byte. Each step halves all
/// lanes at once, and divides by multiplying.
#[cfg_attr(not(debug_assertions), inline(always))]
fn eight_digits(number: u64) -> u64 {
    let upper = u64::from(number as u32 / 10_000);
    let fours = upper | (number - upper * 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (pairs - tens * 10) << 8
}

impl From<Vec<u8>> for Buffer {
    #[inline]
    fn from(bytes: Vec<u8>) -> Self {
        let end = bytes.len();
        Self { bytes, end }
    }
}

impl From<Buffer> for Vec<u8> {
    #[inline]
    fn from(mut buffer: Buffer) -> Self {
        buffer.bytes.truncate(buffer.end);
        buffer.bytes
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[..self.end]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[..self.end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_agree_with_the_standard_library() {
        let near_powers = (0..20).flat_map(|power| [10_u64.pow(power) - 1, 10_u64.pow(power)]);
        // Each value of four digits, in each lane.
        let lanes = (0..10_000).map(|lane| lane * 1_0001_0001_0001);
        for number in near_powers.chain(lanes).chain([1 << 63, u64::MAX]) {
            let mut out = Buffer::default();
            out.digits(*b"<", number, *b">,");
            out.integer([], number as i64, []);
            out.integer(*b" ", (number as i64).wrapping_neg(), *b".");
            let (signed, negated) = (number as i64, (number as i64).wrapping_neg());
            let expected = format!("<{number}>,{signed} {negated}.");
            assert_eq!(Vec::from(out), expected.as_bytes());
        }
    }

    #[test]
    fn pieces_of_any_length_follow_what_was_there() {
        let (mut out, mut expected) = (Buffer::from(vec![7]), vec![7]);
        for length in (0..3000).step_by(37) {
            let piece = vec![length as u8; length];
            out.enclose([1], &piece, [2, 3]);
            out.pop();
            expected.extend([&[1], &piece[..], &[2]].concat());
        }
        assert_eq!(Vec::from(out), expected);
    }
}
