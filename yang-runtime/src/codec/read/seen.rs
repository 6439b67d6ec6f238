//! Which members of a node were read.

/// The members of one node that were read, by index.
#[derive(Clone, Default)]
pub(crate) struct Seen {
    pub(super) first: u64,
    /// Those from 64 on, as far as any was read.
    later: Option<Box<Later>>,
}

#[derive(Clone, Default)]
struct Later(Vec<u64>);

impl Seen {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn contains(&self, index: usize) -> bool {
        let word = match index {
            ..64 => self.first,
            _ => self.later_word(index),
        };
        word >> (index % 64) & 1 == 1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn insert(&mut self, index: usize) {
        match index {
            ..64 => self.first |= 1 << index,
            _ => self.insert_later(index - 64),
        }
    }

    #[inline(never)]
    fn later_word(&self, index: usize) -> u64 {
        let word = self
            .later
            .as_ref()
            .and_then(|later| later.0.get(index / 64 - 1));
        word.copied().unwrap_or(0)
    }

    #[inline(never)]
    fn insert_later(&mut self, index: usize) {
        let Later(words) = &mut **self.later.get_or_insert_default();
        words.resize(words.len().max(index / 64 + 1), 0);
        words[index / 64] |= 1 << (index % 64);
    }
}
