//! YANG Schema Item iDentifiers (RFC 9254 section 3.2).

mod memo;

use std::fmt;
use std::sync::OnceLock;

use foldhash::HashMap;
use yang_syntax::sid::{SidError, SidErrorKind, SidItems, steps};

use self::memo::Memo;
use super::{Identities, Identity};
use crate::codec::sid_cursor::BoundLabels;
use crate::model::value::Text;
use crate::{Error, ErrorKind, Result};

/// The SIDs of data nodes and identities, from one or more .sid files.
///
/// A generated set has those of `Builder::sid_file` built in. Give others to
/// [`ReadOptions::sids`](crate::ReadOptions::sids) and
/// [`WriteOptions::sids`](crate::WriteOptions::sids).
///
/// ```
/// use acme::SCHEMA;
/// use yang_runtime::SidTable;
///
/// let mut sids = SidTable::from_json(acme::SID_FILE)?;
/// sids.merge(SCHEMA.sids())?;
/// assert_eq!(sids.sid("/acme:overheated"), Some(60100));
/// assert_eq!(sids.item(60000), Some("/acme:rack"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct SidTable {
    items: SidItems,
    /// The data paths as a tree, whose root is the first node.
    pub(crate) nodes: Vec<SidNode>,
    pub(crate) node_of_sid: HashMap<u64, usize>,
    /// By name: each module that has one, and its SID.
    identities: HashMap<Text, Vec<(Text, u64)>>,
    pub(crate) memos: Box<Memos>,
}

/// Lookups by name, remembered by the address of the static table that has the name.
#[derive(Clone, Default)]
pub(crate) struct Memos {
    pub(crate) top_nodes: Memo<usize, Option<usize>>,
    identity_sids: Memo<usize, Option<u64>>,
    listed_identities: Memo<(usize, u64), Option<Option<&'static Identity>>>,
}

#[derive(Clone, Default)]
pub(crate) struct SidNode {
    pub(crate) sid: Option<u64>,
    pub(crate) module: Text,
    pub(crate) name: Text,
    children: HashMap<Text, Vec<usize>>,
    pub(crate) bound: OnceLock<BoundLabels>,
}

impl SidTable {
    /// Adds the items of `other`.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::SidTable;
    ///
    /// let mut sids = SidTable::default();
    /// sids.merge(SCHEMA.sids())?;
    /// assert_eq!(sids.item(60002), Some("/acme:rack/fan"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the two disagree on a SID or an item. Then this table is unchanged.
    pub fn merge(&mut self, other: &SidTable) -> Result<()> {
        self.items
            .clone()
            .merge(&other.items)
            .map_err(Error::of_sids)?;
        self.fill_from(other);
        Ok(())
    }

    /// Each SID in order, with its item: a data path, or an identity as `module:name`.
    ///
    /// ```
    /// use acme::SCHEMA;
    ///
    /// assert_eq!(SCHEMA.sids().items().next(), Some((60000, "/acme:rack")));
    /// ```
    pub fn items(&self) -> impl Iterator<Item = (u64, &str)> {
        self.items.iter()
    }

    /// The item with this SID.
    ///
    /// ```
    /// use acme::SCHEMA;
    ///
    /// assert_eq!(SCHEMA.sids().item(60001), Some("/acme:rack/name"));
    /// ```
    pub fn item(&self, sid: u64) -> Option<&str> {
        self.items.item(sid)
    }

    /// The SID of a data path, spelt as in its file, or of an identity as `module:name`.
    ///
    /// ```
    /// use acme::SCHEMA;
    ///
    /// assert_eq!(SCHEMA.sids().sid("/acme:rack/name"), Some(60001));
    /// ```
    pub fn sid(&self, item: &str) -> Option<u64> {
        let Some(path) = item.strip_prefix('/') else {
            let (module, name) = item.split_once(':')?;
            return self.identity_sid(module, name);
        };
        let at = steps(path).try_fold(0, |at, (module, name)| self.child(at, module, name))?;
        self.nodes[at].sid
    }

    /// The SID of an identity that an enum lists.
    #[inline]
    pub(crate) fn listed_sid(&self, identity: &'static Identity) -> Option<u64> {
        let sid = || self.identity_sid(identity.module.name, identity.name);
        self.memos.identity_sids.get(address(identity), sid)
    }

    /// If this table has `sid`, the one of `identities` that it stands for, as `find` gives it by name.
    #[inline]
    pub(crate) fn listed_identity(
        &self,
        identities: &'static Identities,
        sid: u64,
        find: impl Fn(&str) -> Option<&'static Identity>,
    ) -> Option<Option<&'static Identity>> {
        let key = (address(identities), sid);
        (self.memos.listed_identities).get(key, || self.item(sid).map(&find))
    }

    fn identity_sid(&self, module: &str, name: &str) -> Option<u64> {
        self.identities
            .get(name)?
            .iter()
            .find(|entry| entry.0 == module)
            .map(|entry| entry.1)
    }

    pub(crate) fn from_items<'i>(items: impl Iterator<Item = (u64, &'i str)>) -> Self {
        let mut table = Self::default();
        table.fill(items);
        table
    }

    /// Adds the items of `other` that do not contradict this table.
    pub(crate) fn fill_from(&mut self, other: &SidTable) {
        self.fill(other.items());
    }

    fn fill<'i>(&mut self, items: impl Iterator<Item = (u64, &'i str)>) {
        for (sid, item) in items {
            if self.items.insert(sid, item).is_ok() {
                self.index(sid, item);
            }
        }
        for node in &mut self.nodes {
            node.bound.take();
        }
        *self.memos = Memos::default();
    }

    fn index(&mut self, sid: u64, item: &str) {
        let Some(path) = item.strip_prefix('/') else {
            let (module, name) = item.split_once(':').unwrap_or(("", item));
            self.identities
                .entry(name.into())
                .or_default()
                .push((module.into(), sid));
            return;
        };
        if self.nodes.is_empty() {
            self.nodes.push(SidNode::default());
        }
        let mut at = 0;
        for (module, name) in steps(path) {
            at = self.child(at, module, name).unwrap_or_else(|| {
                let new = self.nodes.len();
                self.nodes[at]
                    .children
                    .entry(name.into())
                    .or_default()
                    .push(new);
                self.nodes.push(SidNode {
                    module: module.into(),
                    name: name.into(),
                    ..SidNode::default()
                });
                new
            });
        }
        self.nodes[at].sid = Some(sid);
        self.node_of_sid.insert(sid, at);
    }

    pub(crate) fn child(&self, parent: usize, module: &str, name: &str) -> Option<usize> {
        let named = self.nodes.get(parent)?.children.get(name)?;
        named
            .iter()
            .copied()
            .find(|&at| self.nodes[at].module == module)
    }
}

/// What is static is never freed, so its address stands for it.
#[inline]
pub(crate) fn address<T>(table: &'static T) -> usize {
    std::ptr::from_ref(table).addr()
}

impl Error {
    pub(crate) fn of_sids(error: SidError) -> Self {
        let kind = match error.kind {
            SidErrorKind::Syntax => ErrorKind::Syntax,
            SidErrorKind::Shape => ErrorKind::Shape,
            SidErrorKind::Missing => ErrorKind::Missing,
            SidErrorKind::InvalidValue => ErrorKind::InvalidValue,
            SidErrorKind::Duplicate => ErrorKind::Duplicate,
        };
        Self::new(kind, error.reason).under(&error.path)
    }
}

impl PartialEq for SidTable {
    fn eq(&self, other: &Self) -> bool {
        self.items().eq(other.items())
    }
}

impl Eq for SidTable {}

impl fmt::Debug for SidTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.items()).finish()
    }
}
