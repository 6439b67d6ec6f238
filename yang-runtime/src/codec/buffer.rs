//! The output of a writer.

use std::ops::{Deref, DerefMut};

use crate::model::value::print::{self, Room};
use crate::model::value::{BitSet, Decimal, write_base64};

/// Bytes with initialised room after them. A short piece is written there with moves of a fixed
/// size, of which only a part may count.
#[derive(Default)]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    end: usize,
    /// How much more than was needed the room last grew by.
    ahead: usize,
}

impl Buffer {
    /// The room after the end, to be followed by [`advance`](Self::advance).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn room<const N: usize>(&mut self) -> &mut [u8; N] {
        self.spare(N).first_chunk_mut().expect("there is that much")
    }

    /// Likewise, for a `length` that is not known before.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn spare(&mut self, length: usize) -> &mut [u8] {
        // No length has the highest bit. Saying so spares a test for overflow.
        let (start, length) = (self.end & (usize::MAX >> 1), length & (usize::MAX >> 1));
        match start + length <= self.bytes.len() {
            true => &mut self.bytes[start..start + length],
            false => &mut self.grow(length)[..length],
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn advance(&mut self, length: usize) {
        self.end += length;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put<const N: usize>(&mut self, bytes: [u8; N]) {
        if N > 0 {
            *self.room() = bytes;
            self.end += N;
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
        let room = self.spare(length);
        room[..B].copy_from_slice(&before);
        room[length - A..].copy_from_slice(&after);
        room[B..length - A].copy_from_slice(bytes);
        self.end += length;
    }

    #[inline(never)]
    #[cold]
    fn grow(&mut self, needed: usize) -> &mut [u8] {
        // A short message must not pay for room that it never uses, nor a long one for many calls.
        self.ahead = if self.ahead == 0 {
            1024
        } else {
            8192.min(2 * self.ahead)
        };
        let least = self.end + needed;
        self.bytes.reserve(least.saturating_sub(self.bytes.len()));
        let length = self.bytes.capacity().min(least + self.ahead);
        self.bytes.resize(length, 0);
        &mut self.bytes[self.end..]
    }

    /// Like [`extend_from_slice`](Self::extend_from_slice), without clearing room for many bytes first.
    pub(crate) fn extend_with_long(&mut self, bytes: &[u8]) {
        if bytes.len() <= (self.bytes.len() - self.end).max(256) {
            return self.extend_from_slice(bytes);
        }
        self.edit(|all| all.extend_from_slice(bytes));
        // More of the kind may follow.
        self.ahead = 64;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn extend_from_slice(&mut self, bytes: &[u8]) {
        self.enclose([], bytes, []);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push(&mut self, byte: u8) {
        self.put([byte]);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<const B: usize, const A: usize>(
        &mut self,
        before: [u8; B],
        print: impl FnOnce(&mut Room) -> usize,
        after: [u8; A],
    ) {
        let room: &mut Room = self.room();
        room[..B].copy_from_slice(&before);
        let end = print(room);
        room[end..end + A].copy_from_slice(&after);
        self.end += end + A;
    }

    /// Appends the digits of `number` between `before` and `after`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unsigned<const B: usize, const A: usize>(
        &mut self,
        before: [u8; B],
        number: u64,
        after: [u8; A],
    ) {
        self.number(
            before,
            #[inline(always)]
            |room| print::unsigned(room, B, number),
            after,
        );
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn signed<const B: usize, const A: usize>(
        &mut self,
        before: [u8; B],
        number: i64,
        after: [u8; A],
    ) {
        self.number(
            before,
            #[inline(always)]
            |room| print::signed(room, B, number),
            after,
        );
    }

    #[inline(never)]
    pub(crate) fn decimal<const B: usize, const A: usize>(
        &mut self,
        before: [u8; B],
        number: Decimal,
        after: [u8; A],
    ) {
        self.number(before, |room| print::decimal(room, B, number), after);
    }

    pub(crate) fn base64(&mut self, bytes: &[u8]) {
        let length = write_base64(bytes, |needed| self.spare(needed));
        self.end += length;
    }

    /// Appends the names of the bits that are set, which are identifiers and need no escapes.
    pub(crate) fn bit_names(&mut self, set: &BitSet) {
        let start = self.end;
        for bit in set.iter() {
            self.enclose([], bit.name.as_bytes(), *b" ");
        }
        self.end -= usize::from(self.end > start);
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

impl From<Vec<u8>> for Buffer {
    #[inline]
    fn from(bytes: Vec<u8>) -> Self {
        let end = bytes.len();
        Self {
            bytes,
            end,
            ahead: 0,
        }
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
