//! The part that a node plays in its parent and on the wire.

use super::well_known::is_impossible_date;
use crate::Subtrees;
use crate::schema::{ModuleId, NodeId, NodeKind, Schema, Text};

impl Schema {
    pub fn is_field(&self, id: NodeId) -> bool {
        let kind = self[id].kind;
        kind.is_data() || kind == NodeKind::Choice
    }

    pub fn is_key(&self, id: NodeId) -> bool {
        let parent = self[id].parent;
        parent.is_some_and(|parent| self[parent].keys.contains(&id))
    }

    /// Whether a leaf is in every instance of its struct. Stored data arrives filtered, so only a
    /// message has such leaves, apart from keys.
    pub fn is_always_sent(&self, id: NodeId) -> bool {
        let node = &self[id];
        let parent_is_explicit = node.parent.is_some_and(|id| match self[id].kind {
            NodeKind::Case => false,
            NodeKind::Container => self[id].presence.is_some() || self.is_structure(id),
            _ => true,
        });
        let is_conditional = !node.when.is_empty() || node.is_optional_by_condition();
        node.mandatory && node.config.is_none() && !is_conditional && parent_is_explicit
    }

    /// Whether the node's field has to say that it is state data. The children of a top-level
    /// container say so again, since that container can be read without its parent.
    pub fn starts_state(&self, id: NodeId) -> bool {
        let holder = self
            .ancestors(id)
            .skip(1)
            .find(|&a| self[a].kind != NodeKind::Case);
        let is_inherited = holder.is_some_and(|holder| {
            self[holder].config == Some(false) && !self.is_top_level_container(holder)
        });
        self[id].config == Some(false) && !is_inherited
    }

    pub fn is_top_level_container(&self, id: NodeId) -> bool {
        self[id].kind == NodeKind::Container && self.data_parent(id).is_none()
    }

    /// Whether it is an `sx:structure` or the container of an `rc:yang-data`.
    pub fn is_structure(&self, id: NodeId) -> bool {
        let parent = self.data_parent(id).map(|id| self[id].kind);
        self[id].kind == NodeKind::Structure || parent == Some(NodeKind::YangData)
    }

    /// The notification or operation whose content the node is.
    pub fn message_of(&self, id: NodeId) -> Option<NodeId> {
        match self[id].kind {
            NodeKind::Notification => Some(id),
            NodeKind::Input | NodeKind::Output => self[id].parent,
            _ => None,
        }
    }

    /// The containers and lists around a nested message, outermost first.
    pub fn data_ancestors(&self, id: NodeId) -> Vec<NodeId> {
        let above = self
            .message_of(id)
            .into_iter()
            .flat_map(|id| self.ancestors(id));
        let mut ancestors: Vec<NodeId> = above.filter(|&a| self[a].kind.is_data()).collect();
        ancestors.reverse();
        ancestors
    }

    /// The revision that stands for the module in data.
    pub fn main_revision(&self, id: ModuleId) -> ModuleId {
        self.module(&self[id].name).unwrap_or(id)
    }

    /// Each notification, input or output, as `kind` says, with the statement that names it.
    pub fn messages(&self, kind: NodeKind) -> Vec<(NodeId, NodeId)> {
        let mut all = Vec::new();
        let top = self.modules.iter().flat_map(|module| &module.children);
        let mut pending: Vec<NodeId> = top.rev().copied().collect();
        while let Some(id) = pending.pop() {
            match self.message_of(id) {
                Some(message) if self[id].kind == kind => all.push((id, message)),
                Some(_) => {}
                None => pending.extend(self[id].children.iter().rev()),
            }
        }
        all
    }

    /// The module of the grouping that a data node comes from, if that is not its own.
    pub fn foreign_grouping(&self, id: NodeId) -> Option<ModuleId> {
        let node = &self[id];
        let is_foreign = |&grouping: &ModuleId| self[grouping].name != self[node.module].name;
        node.grouping_module
            .filter(is_foreign)
            .filter(|_| node.kind.is_data())
    }

    /// Whether a reader and validation demand the node. A choice may be met by a case that is left
    /// out, and a key is there anyway.
    pub fn is_demanded(&self, id: NodeId, subtrees: &Subtrees) -> bool {
        let is_whole = self[id].children.iter().all(|&case| subtrees.keeps(case));
        self[id].mandatory && is_whole && !self.is_key(id)
    }

    /// The name of a choice's default case, or the defaults of a leaf or leaf-list that are values.
    pub fn usable_defaults(
        &self,
        id: NodeId,
        subtrees: &Subtrees,
    ) -> impl Iterator<Item = &Text> + use<'_> {
        let case = self[id].default_case.filter(|&case| subtrees.keeps(case));
        let values = self[id].leaf.iter().flat_map(|leaf| &leaf.defaults);
        let values = values.filter(move |text| !is_impossible_date(self, id, text));
        case.map(|case| &self[case].name).into_iter().chain(values)
    }
}
