//! Sorting where speed does not matter. Each use of the standard library's sort compiles all of it
//! again, which adds to the build time of every user. Here it is compiled once.

use std::cmp::Ordering;

/// Stable sorts of a slice.
pub trait Order<T> {
    /// Like `sort`.
    fn order(&mut self)
    where
        T: Ord;

    /// Like `sort_by_cached_key`.
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order(&mut self)
    where
        T: Ord,
    {
        if self.len() < 2 {
            return;
        }
        let sources = sorted_positions(self.len(), &|a, b| self[a].cmp(&self[b]));
        rearrange(sources, &mut |a, b| self.swap(a, b));
    }

    fn order_by<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        if self.len() < 2 {
            return;
        }
        let mut keys = Vec::with_capacity(self.len());
        for item in &*self {
            keys.push(key(item));
        }
        let sources = sorted_positions(self.len(), &|a, b| keys[a].cmp(&keys[b]));
        rearrange(sources, &mut |a, b| self.swap(a, b));
    }
}

fn sorted_positions(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..len);
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings the item at `sources[at]` to each position `at`, one cycle of the permutation at a time.
fn rearrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::Order;

    #[test]
    fn every_short_sequence_ends_as_by_the_standard_sort() {
        for number in 0..4_usize.pow(6) {
            let digits = (0..number % 7).map(|at| (number >> (2 * at) & 3, at));
            let mut expected = Vec::from_iter(digits);
            let (mut by_key, mut whole) = (expected.clone(), expected.clone());
            expected.sort_by_key(|pair| pair.0);
            by_key.order_by(|pair| pair.0);
            whole.order();
            assert_eq!((&by_key, &whole), (&expected, &expected));
        }
    }
}
