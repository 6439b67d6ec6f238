//! The `key` and `unique` statements of a list (RFC 7950 7.8.2, 7.8.3).

use foldhash::HashSet;

use super::draft::Fate;
use super::{Compiler, augment};
use crate::parse::{Keyword, Statement, split_prefix};
use crate::schema::{Builtin, NodeId, NodeKind, Unique};

impl Compiler<'_> {
    pub(super) fn settle_list(&mut self, list: NodeId) {
        if let Some(key) = self.drafts.find(list, Keyword::Key) {
            self.settle_keys(list, key);
        } else if self.schema[list].config == Some(true) {
            let message = format!(
                "the {} is configuration, so it needs a `key`",
                self.describe(list)
            );
            self.node_error(list, self.schema[list].span, message);
        }
        for unique in self.drafts.all(list, Keyword::Unique) {
            self.settle_unique(list, unique);
        }
    }

    fn settle_keys(&mut self, list: NodeId, key: &Statement) {
        for name in key.arg().split_ascii_whitespace() {
            let Some(leaf) = self.find_own_child(list, key, split_prefix(name), list) else {
                continue;
            };
            let fault = match std::mem::replace(&mut self.drafts[leaf].is_key, true) {
                false => self.key_fault(list, leaf),
                true => Some("is named twice"),
            };
            if let Some(fault) = fault {
                let span = self.schema[leaf].span;
                (self.node_error(list, key.span, format!("the key `{name}` {fault}")))
                    .note(span, "it is defined here");
            }
            self.check_node_status(list, key, leaf);
            self.schema[list].keys.push(leaf);
        }
    }

    fn key_fault(&self, list: NodeId, leaf: NodeId) -> Option<&'static str> {
        let node = &self.schema[leaf];
        let yang_1_1 = self.is_yang_1_1(self.drafts[list].statement)
            && self.is_yang_1_1(self.drafts[leaf].statement);
        let is_empty = node
            .leaf
            .as_ref()
            .is_some_and(|leaf| self.schema.builtin(leaf.ty) == Builtin::Empty);
        Some(match self.drafts[leaf].fate {
            _ if node.kind != NodeKind::Leaf => "is not a leaf",
            Fate::NotSupported => "is removed by a deviation",
            _ if yang_1_1 && !node.when.is_empty() => "cannot have a `when`",
            _ if yang_1_1 && self.drafts.find(leaf, Keyword::IfFeature).is_some() => {
                "cannot have an `if-feature`"
            }
            Fate::Disabled if self.is_live(list) => "is turned off by a feature",
            _ if node.config != self.schema[list].config => {
                "must have the same `config` as its list"
            }
            _ if is_empty && !self.is_yang_1_1(self.drafts[list].statement) => {
                "has the type empty, which needs `yang-version 1.1`"
            }
            _ => return None,
        })
    }

    /// Checks that `reference`, a statement of `node`, may name `target`.
    pub(super) fn check_node_status(
        &mut self,
        node: NodeId,
        reference: &Statement,
        target: NodeId,
    ) {
        let (status, definition) = (self.drafts[node].allowance, self.drafts[target].statement);
        if let Some(message) = self.status_conflict(reference, status, definition) {
            self.node_error(node, reference.span, message);
        }
    }

    fn settle_unique(&mut self, list: NodeId, unique: &Statement) -> Option<()> {
        let mut paths = Vec::new();
        let mut configs = HashSet::default();
        for written in unique.arg().split_ascii_whitespace() {
            let mut path = Vec::new();
            let mut node = list;
            for step in augment::steps(written) {
                node = self.find_own_child(node, unique, step, list)?;
                if !self.schema[node].kind.is_choice_or_case() {
                    path.push(node);
                }
            }
            let is_container = |id: &NodeId| self.schema[*id].kind == NodeKind::Container;
            let fault = if self.schema[node].kind != NodeKind::Leaf {
                "is not a leaf"
            } else if !path[..path.len() - 1].iter().all(is_container) {
                "is not a single leaf of the entry: only containers may lead to it"
            } else {
                self.check_node_status(list, unique, node);
                configs.extend(self.schema[node].config);
                paths.push(path);
                continue;
            };
            self.node_error(
                list,
                unique.span,
                format!("`{written}` in `unique` {fault}"),
            );
            return None;
        }
        if configs.len() > 1 {
            self.node_error(
                list,
                unique.span,
                "`unique` cannot mix configuration and state",
            );
        }
        let text = unique.text();
        self.schema[list].unique.push(Unique { paths, text });
        Some(())
    }
}
