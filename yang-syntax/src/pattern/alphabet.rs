//! Shrinks Unicode to the few kinds of character that a pattern can tell apart.
//!
//! `[\p{L}\p{N}]{1,64}` knows only two kinds, so its table needs only two columns.

use std::collections::{HashMap, HashSet};

use super::tree::{CharSet, after};
use crate::Order;

pub(super) struct Alphabet {
    /// The start of each run of characters that are treated alike.
    starts: Vec<char>,
    /// The kind of each run. Kinds are numbered as they first occur.
    kinds: Vec<usize>,
    /// A character of each kind.
    pub(super) samples: Vec<char>,
}

impl Alphabet {
    pub(super) fn new(sets: &[CharSet]) -> Alphabet {
        let sets: HashSet<&CharSet> = sets.iter().collect();
        let mut starts = vec!['\0'];
        for &(first, last) in sets.iter().flat_map(|set| set.ranges()) {
            starts.push(first);
            starts.extend(after(last));
        }
        starts.order();
        starts.dedup();

        // Each set splits every kind into the runs inside it and those outside.
        let mut kinds = vec![0_usize; starts.len()];
        let mut count = 0;
        for set in sets {
            let mut inside = HashMap::new();
            for &(first, last) in set.ranges() {
                let from = starts.partition_point(|&start| start < first);
                let to = starts.partition_point(|&start| start <= last);
                for kind in &mut kinds[from..to] {
                    *kind = *inside.entry(*kind).or_insert_with(|| {
                        count += 1;
                        count
                    });
                }
            }
        }

        let (mut numbers, mut samples) = (HashMap::new(), Vec::new());
        for (kind, &start) in kinds.iter_mut().zip(&starts) {
            *kind = *numbers.entry(*kind).or_insert_with(|| {
                samples.push(start);
                samples.len() - 1
            });
        }
        Alphabet {
            starts,
            kinds,
            samples,
        }
    }

    pub(super) fn kind(&self, character: char) -> usize {
        self.kinds[self.starts.partition_point(|&start| start <= character) - 1]
    }
}
