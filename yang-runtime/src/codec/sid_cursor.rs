//! Follows a reader or writer through the SID tables.

use crate::model::schema::sids::{SidTable, address};
use crate::model::schema::{DocumentKind, Label, Labels, Scope};

/// The node whose children are being read or written.
#[derive(Clone, Copy)]
pub(crate) enum SidCursor<'t> {
    /// The top of a document or of anydata.
    Top(&'t Scope),
    /// A top-level node that came by name. Mostly no SID follows, so it is not looked up yet.
    Named(&'t Scope, &'static Label),
    Node(&'t SidTable, usize),
    /// No node below here has a SID.
    Unassigned,
}

/// A node's children, in the order of the labels that it was first used with.
#[derive(Clone)]
pub(crate) struct BoundLabels {
    /// The address of those labels.
    labels: usize,
    children: Box<[Option<usize>]>,
    /// Each child's SID less the node's.
    deltas: Box<[Option<i64>]>,
}

impl<'t> SidCursor<'t> {
    #[inline]
    pub(crate) fn sid(self) -> Option<u64> {
        match self {
            Self::Node(table, at) => table.nodes[at].sid,
            _ => None,
        }
    }

    /// Like [`child`](Self::child), for one whose key is a name.
    #[inline]
    pub(crate) fn named_child(self, labels: &'static Labels, index: usize) -> Self {
        match self {
            Self::Top(scope) => Self::Named(scope, &labels.list[index]),
            _ => self.child(labels, index),
        }
    }

    fn looked_up(self) -> Self {
        match self {
            Self::Named(scope, label) => Self::top_node(scope, label),
            _ => self,
        }
    }

    #[inline]
    fn top_node(scope: &'t Scope, label: &'static Label) -> Self {
        let found = scope.sid_tables().find_map(|table| {
            let node = (table.memos.top_nodes).get(address(label), || table.labelled(0, label));
            Some(Self::Node(table, node?))
        });
        found.unwrap_or(Self::Unassigned)
    }

    /// The child with the label at `index`.
    #[inline]
    pub(crate) fn child(self, labels: &'static Labels, index: usize) -> Self {
        match self {
            Self::Unassigned => self,
            Self::Top(_) | Self::Named(..) => self.labelled(&labels.list[index]),
            Self::Node(table, _) => match self.bound(labels) {
                Some(bound) => {
                    bound.children[index].map_or(Self::Unassigned, |child| Self::Node(table, child))
                }
                None => self.labelled(&labels.list[index]),
            },
        }
    }

    /// The key of each label in a map whose own key is `base`. Empty if that is not available.
    #[inline]
    pub(crate) fn deltas(self, labels: &'static Labels, base: u64) -> &'t [Option<i64>] {
        self.bound_under(labels, base)
            .map_or(&[], |bound| &bound.deltas)
    }

    /// Its deltas hold only where the map's key is the node's own SID.
    #[inline]
    fn bound_under(self, labels: &'static Labels, base: u64) -> Option<&'t BoundLabels> {
        self.bound(labels).filter(|_| self.sid() == Some(base))
    }

    #[inline]
    fn bound(self, labels: &'static Labels) -> Option<&'t BoundLabels> {
        let Self::Node(table, at) = self else {
            return None;
        };
        let bound = table.nodes[at].bound.get_or_init(|| table.bind(at, labels));
        (bound.labels == address(labels)).then_some(bound)
    }

    /// Like [`child`](Self::child), for a label whose siblings are not available.
    pub(crate) fn labelled(self, label: &'static Label) -> Self {
        match self {
            Self::Top(scope) => Self::top_node(scope, label),
            Self::Named(..) => self.looked_up().labelled(label),
            Self::Node(table, at) => (table.labelled(at, label))
                .map_or(Self::Unassigned, |child| Self::Node(table, child)),
            Self::Unassigned => self,
        }
    }

    /// The index of the child with this SID, and its place. `expected` is tried first.
    #[inline]
    pub(crate) fn find(
        self,
        labels: &'static Labels,
        sid: u64,
        expected: usize,
    ) -> Option<(usize, Self)> {
        let confirmed = |index| {
            Some((index, self.child(labels, index))).filter(|found| found.1.sid() == Some(sid))
        };
        let named_in = |table: &SidTable| {
            let node = &table.nodes[*table.node_of_sid.get(&sid)?];
            confirmed(labels.find(Some(&node.module), &node.name)?)
        };
        match self {
            Self::Top(scope) => scope.sid_tables().find_map(named_in),
            Self::Named(..) => self.looked_up().find(labels, sid, expected),
            Self::Node(table, _) => (expected < labels.list.len())
                .then(|| confirmed(expected))
                .flatten()
                .or_else(|| named_in(table)),
            Self::Unassigned => None,
        }
    }

    /// From an operation to its input or output, whose children still count from the
    /// operation's SID (RFC 9254 section 4.2.1).
    #[inline]
    pub(crate) fn inside(self, kind: DocumentKind) -> Self {
        let name = match kind {
            DocumentKind::Input => "input",
            DocumentKind::Output => "output",
            _ => return self,
        };
        match self.looked_up() {
            Self::Node(table, at) => {
                let child = table.child(at, &table.nodes[at].module, name);
                Self::Node(table, child.unwrap_or(at))
            }
            other => other,
        }
    }
}

impl SidTable {
    fn bind(&self, parent: usize, labels: &'static Labels) -> BoundLabels {
        let children: Box<[_]> = labels
            .list
            .iter()
            .map(|label| self.labelled(parent, label))
            .collect();
        let delta = |child: &Option<usize>| {
            let (own, base) = (self.nodes[(*child)?].sid?, self.nodes[parent].sid?);
            Some(own.wrapping_sub(base) as i64)
        };
        let deltas: Box<[_]> = children.iter().map(delta).collect();
        BoundLabels {
            labels: address(labels),
            deltas,
            children,
        }
    }

    fn labelled(&self, parent: usize, label: &Label) -> Option<usize> {
        let named = |at| self.child(at, label.module.name, label.name);
        let mut via = label.via.iter();
        let case = via.try_fold(parent, |at, (module, name)| {
            self.child(at, module.name, name)
        });
        case.and_then(named).or_else(|| named(parent))
    }
}
