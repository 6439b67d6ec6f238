//! The data at a mount point.
//!
//! Without a declaration a read keeps it raw. It is typed when something first looks into it, and
//! only a change makes the typed form take the place of the raw one.

use std::fmt;

use super::{Node, NodeSlot, RawNode, copy_node, debug_node, has_content};
use crate::model::schema::{Mount, Table};

/// The top-level nodes of a mounted set.
pub(crate) struct Mounted {
    pub(crate) mount: Mount,
    pub(crate) top: Box<dyn Node>,
}

/// Types raw nodes by a set, or else by one that their read had. Also gives the nodes that are left.
pub(crate) type TypeMounted = fn(&[RawNode], Option<Mount>) -> Option<(Mounted, Vec<RawNode>)>;

impl Mounted {
    pub(crate) fn blank(mount: Mount) -> Self {
        Self {
            mount,
            top: mount.top().blank(),
        }
    }

    pub(crate) fn has_content(&self) -> bool {
        has_content(&*self.top)
    }
}

impl Clone for Mounted {
    fn clone(&self) -> Self {
        Self {
            mount: self.mount,
            top: copy_node(&*self.top),
        }
    }
}

impl fmt::Debug for Mounted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_node(&*self.top, f)
    }
}

impl NodeSlot for Mounted {
    fn get_or_insert(&mut self, _: &'static Table) -> &mut dyn Node {
        &mut *self.top
    }

    fn clear(&mut self) {
        *self = Self::blank(self.mount);
    }
}

impl dyn Node {
    /// Its table, which at a mount point also has the members that are mounted.
    #[inline]
    pub(crate) fn full_table(&self) -> &'static Table {
        let table = self.table();
        match table.def.mount_point.and_then(|_| self.extra().mounted()) {
            Some(mounted) => mounted.mount.at(table),
            None => table,
        }
    }
}
