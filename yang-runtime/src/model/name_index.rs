//! Finds one of a schema's names by its bytes.
//!
//! A reader does this for most keys and many values. Three words of a name make its hash, and for
//! all but long names they are the whole comparison too.

use std::borrow::Cow;

use hashbrown::HashTable;

/// From names to indexes. Only a schema fills it, so its hash needs no secret.
#[derive(Clone, Default)]
pub(crate) struct NameIndex(HashTable<Entry>);

#[derive(Clone)]
struct Entry {
    words: Words,
    name: Cow<'static, str>,
    index: usize,
}

/// The first 8 and the last 16 bytes of a name, as far as it has so many.
#[derive(Clone, Copy)]
struct Words([u64; 3]);

impl Words {
    const COVERED: usize = 24;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(name: &[u8]) -> Self {
        let rear = &name[name.len().saturating_sub(16)..];
        if let (Some(first), Some(middle), Some(last)) =
            (name.first_chunk(), rear.first_chunk(), name.last_chunk())
        {
            let word = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes);
            return Self([word(first), word(middle), word(last)]);
        }
        let (first, last) = match (name.first_chunk(), name.last_chunk(), name) {
            (Some(first), Some(last), _) => (u32::from_le_bytes(*first), u32::from_le_bytes(*last)),
            (.., []) => (0, 0),
            _ => {
                let (middle, last) = (name[name.len() / 2], name[name.len() - 1]);
                (name[0].into(), u16::from_le_bytes([middle, last]).into())
            }
        };
        Self([first.into(), 0, last.into()])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn equals(self, other: Self) -> bool {
        (self.0[0] ^ other.0[0]) | (self.0[1] ^ other.0[1]) | (self.0[2] ^ other.0[2]) == 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hash(self, length: usize) -> u64 {
        let Self([first, middle, last]) = self;
        let front = first ^ middle.rotate_left(29) ^ 0x243f_6a88_85a3_08d3;
        let product = u128::from(front) * u128::from(last ^ length as u64 ^ 0x9e37_79b9_7f4a_7c15);
        product as u64 ^ (product >> 64) as u64
    }
}

/// `==`, without a call for all but long names.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn same_name(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len() && Words::of(a).equals(Words::of(b)) && (a.len() <= Words::COVERED || a == b)
}

impl NameIndex {
    /// Each name with its position among `names`.
    pub(crate) fn of(names: impl Iterator<Item: Into<Cow<'static, str>>>) -> Self {
        let mut all = Self(HashTable::with_capacity(names.size_hint().0));
        for (index, name) in names.enumerate() {
            all.insert(name.into(), index);
        }
        all
    }

    pub(crate) fn insert(&mut self, name: Cow<'static, str>, index: usize) {
        let hash = |entry: &Entry| entry.words.hash(entry.name.len());
        let words = Words::of(name.as_bytes());
        let entry = Entry { words, name, index };
        self.0.insert_unique(hash(&entry), entry, hash);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get(&self, name: &[u8]) -> Option<usize> {
        self.find(name, |_| true)
    }

    /// The indexes with this name, in no order.
    pub(crate) fn all<'n>(&'n self, name: &'n [u8]) -> impl Iterator<Item = usize> + 'n {
        let entries = self.0.iter_hash(Words::of(name).hash(name.len()));
        entries
            .filter(move |entry| entry.name.as_bytes() == name)
            .map(|entry| entry.index)
    }

    /// One of the indexes with this name that passes `test`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find(&self, name: &[u8], test: impl Fn(usize) -> bool) -> Option<usize> {
        let words = Words::of(name);
        for entry in self.0.iter_hash(words.hash(name.len())) {
            let own_name = entry.name.as_bytes();
            if entry.words.equals(words)
                && own_name.len() == name.len()
                && (name.len() <= Words::COVERED || own_name == name)
                && test(entry.index)
            {
                return Some(entry.index);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_byte_and_the_length_of_a_name_count() {
        let names = NameIndex::of((0..40).map(|length| "a".repeat(length)));
        for length in 0..40 {
            let name = vec![b'a'; length];
            assert_eq!(names.get(&name), Some(length));
            for changed in 0..length {
                let mut other = name.clone();
                other[changed] = b'b';
                assert_eq!(names.get(&other), None);
                assert!(same_name(&name, &name) && !same_name(&name, &other));
            }
        }
    }

    #[test]
    fn a_test_chooses_among_equal_names() {
        let names = NameIndex::of(["a", "b", "a"].into_iter());
        assert_eq!(names.find(b"a", |index| index > 0), Some(2));
        assert_eq!(names.find(b"a", |index| index == 1), None);
    }
}
