//! Node-sets.

use std::cell::OnceCell;
use std::ops::Deref;
use std::rc::Rc;

use compact_str::CompactString;
use foldhash::HashSet;
use smallvec::SmallVec;

use super::Id;
use super::index::Index;

pub(super) type Ids = SmallVec<[Id; 4]>;

/// Nodes in document order, each once.
pub(super) enum Nodes {
    Own(Ids),
    Shared(Rc<Found>),
}

/// A result that took long to find, with what has been worked out from it since.
#[derive(Default)]
pub(super) struct Found {
    pub(super) ids: Ids,
    pub(super) uncertain: bool,
    pub(super) texts: OnceCell<HashSet<CompactString>>,
    pub(super) has_identity: OnceCell<bool>,
    pub(super) sum: OnceCell<f64>,
    /// `None` if the segment's filters cannot use one.
    pub(super) index: OnceCell<Option<Index>>,
}

impl Nodes {
    #[inline]
    pub(super) fn one(id: Id) -> Nodes {
        Nodes::Own(Ids::from_buf_and_len([id; 4], 1))
    }
}

impl Deref for Nodes {
    type Target = [Id];

    fn deref(&self) -> &[Id] {
        match self {
            Nodes::Own(ids) => ids,
            Nodes::Shared(found) => &found.ids,
        }
    }
}
