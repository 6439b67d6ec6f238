//! The segments of one incomplete message.
//!
//! They are held by their position as it was sent, because it has two readings. By the draft, the
//! lowest bit marks the last segment, and three segments are 0, 2 and 5. Some routers set the top
//! bit instead, and send 0, 1 and 0x8002. A message is complete once either reading says so.

use std::collections::BTreeMap;
use std::time::Duration;

use super::events::Discard;

const TOP_FLAG: u16 = 0x8000;

/// What the maps and the allocator take at most for a message, and for a segment beside its bytes.
const MESSAGE_OVERHEAD: usize = 1536;
const SEGMENT_OVERHEAD: usize = 128;

/// The number of the segment at `position`, the lower one if that is in doubt.
pub(super) fn number_of(position: u16) -> u16 {
    match position & TOP_FLAG {
        0 => position >> 1,
        _ => position & !TOP_FLAG,
    }
}

/// How far a segment is trusted to belong to this message.
///
/// Routers use ids again, and the last segment of a new message can equal that of an earlier one.
/// So an echo, a segment that a completed message had too, need not be a duplicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trust {
    /// An echo that came before any new segment. It is used only if nothing else takes its place.
    Spare,
    /// An echo that came after a new segment.
    Echo,
    New,
}

#[derive(Debug)]
pub(super) struct Piece {
    pub(super) fingerprint: u64,
    pub(super) trust: Trust,
    pub(super) bytes: Box<[u8]>,
}

#[derive(Debug)]
pub(super) struct Partial {
    pub(super) began: Duration,
    /// Its number among all incomplete messages, in the order in which they began.
    pub(super) serial: u64,
    /// Why it will be discarded. It then holds no bytes, and only collects its remaining segments.
    pub(super) refusal: Option<Discard>,
    /// Segments whose number is over the limit.
    pub(super) surplus: u64,
    pieces: BTreeMap<u16, Piece>,
    odd_positions: usize,
    by_trust: [usize; 3],
    size: usize,
}

impl Partial {
    pub(super) fn new(began: Duration, serial: u64) -> Self {
        Self {
            began,
            serial,
            refusal: None,
            surplus: 0,
            pieces: BTreeMap::new(),
            odd_positions: 0,
            by_trust: [0; 3],
            size: 0,
        }
    }

    pub(super) fn at(&self, position: u16) -> Option<&Piece> {
        self.pieces.get(&position)
    }

    pub(super) fn put(&mut self, position: u16, piece: Piece) {
        self.take(position);
        self.odd_positions += usize::from(position & 1);
        self.by_trust[piece.trust as usize] += 1;
        self.size += piece.bytes.len();
        self.pieces.insert(position, piece);
    }

    pub(super) fn take(&mut self, position: u16) -> Option<Piece> {
        let piece = self.pieces.remove(&position)?;
        self.odd_positions -= usize::from(position & 1);
        self.by_trust[piece.trust as usize] -= 1;
        self.size -= piece.bytes.len();
        Some(piece)
    }

    pub(super) fn refuse(&mut self, reason: Discard) {
        if self.refusal.is_none() {
            (self.refusal, self.size) = (Some(reason), 0);
            for piece in self.pieces.values_mut() {
                piece.bytes = Box::default();
            }
        }
    }

    /// The bytes of its segments.
    pub(super) fn size(&self) -> usize {
        self.size
    }

    pub(super) fn memory(&self) -> usize {
        MESSAGE_OVERHEAD + self.pieces.len() * SEGMENT_OVERHEAD + self.size
    }

    pub(super) fn segments(&self) -> u64 {
        self.pieces.len() as u64 + self.surplus
    }

    pub(super) fn count(&self, trust: Trust) -> u64 {
        self.by_trust[trust as usize] as u64
    }

    /// Whether it holds the segments of one message, no others, and none that is a spare.
    pub(super) fn is_complete(&self) -> bool {
        let mut positions = self.pieces.keys().rev().copied();
        let (Some(last), 0) = (positions.next(), self.count(Trust::Spare)) else {
            return false;
        };
        let number = number_of(last);
        self.pieces.len() == usize::from(number) + 1
            && match last & TOP_FLAG {
                0 => last & 1 == 1 && self.odd_positions == 1,
                _ => positions.next() == number.checked_sub(1),
            }
    }

    /// The positions of a whole message with a new segment in it, whatever else is held.
    pub(super) fn whole_message(&self) -> Option<Vec<u16>> {
        let run = |step: u16| {
            let positions = (0..TOP_FLAG).step_by(step.into());
            positions.take_while(|position| self.pieces.contains_key(position))
        };
        let ending = |step: u16, last_of: fn(u16) -> u16| {
            let mut lasts = (0..=run(step).count() as u16).rev().map(last_of);
            let last = lasts.find(|last| self.pieces.contains_key(last))?;
            let before = run(step).take(number_of(last).into());
            let positions = Vec::from_iter(before.chain([last]));
            let is_new = |position| self.pieces[position].trust == Trust::New;
            positions.iter().any(is_new).then_some(positions)
        };
        // The second of the segments 0 and 1 is no message of its own: the flag was in a lost third.
        let by_the_draft = |positions: &Vec<u16>| positions.len() > 1 || self.at(0).is_none();
        ending(1, |number| number | TOP_FLAG)
            .or_else(|| ending(2, |number| number << 1 | 1).filter(by_the_draft))
    }
}
