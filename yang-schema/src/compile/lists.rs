//! The `key` and `unique` statements of a list (RFC 7950 7.8.2, 7.8.3).

use foldhash::HashSet;

use super::draft::Fate;
use super::{Compiler, augment};
use crate::parse::{Keyword, Statement, split_prefix};
use crate::reading::Reading;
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
            self.node_fault(&[list], self.schema[list].span, message, Reading::AsWritten);
        }
        for unique in self.drafts.all(list, Keyword::Unique) {
            self.settle_unique(list, unique);
        }
    }

    fn settle_keys(&mut self, list: NodeId, key: &Statement) {
        for name in key.arg().split_ascii_whitespace() {
            match self.find_own_child(list, key, split_prefix(name), list) {
                Some(leaf) => self.settle_key(list, key, name, leaf),
                None if self.settings.lenient_modules => self.leave_out(list),
                None => {}
            }
        }
    }

    fn settle_key(&mut self, list: NodeId, key: &Statement, name: &str, leaf: NodeId) {
        let report = |this: &mut Self, fault: &str, reading: Option<Reading>| {
            let (span, message) = (this.schema[leaf].span, format!("the key `{name}` {fault}"));
            (this.node_fault(&[list, leaf], key.span, message, reading))
                .note(span, "it is defined here");
        };
        if std::mem::replace(&mut self.drafts[leaf].is_key, true) {
            return report(self, "is named twice", Some(Reading::FirstCounts));
        } else if self.schema[leaf].kind != NodeKind::Leaf {
            return report(self, "is not a leaf", None);
        } else if self.drafts[leaf].fate == Fate::LeftOut {
            return self.leave_out(leaf);
        }
        if let Some(fault) = self.key_fault(list, leaf) {
            report(self, fault, Some(Reading::KeyStays));
            if std::mem::replace(&mut self.drafts[leaf].fate, Fate::Kept).is_removed() {
                self.settle(leaf, self.schema[list].config);
            }
            self.schema[leaf].config = self.schema[list].config;
            if self.is_key_of_yang_1_1(list, leaf) {
                self.schema[leaf].when = Default::default();
            }
            self.schema[leaf].if_features = Default::default();
        }
        let ty = self.schema[leaf].leaf.as_ref().map(|leaf| leaf.ty);
        if ty.is_some_and(|ty| self.schema.builtin(ty) == Builtin::Empty)
            && !self.is_yang_1_1(self.drafts[list].statement)
        {
            report(
                self,
                "has the type empty, which needs `yang-version 1.1`",
                Some(Reading::AsYang11),
            );
        }
        self.check_node_status(list, key, leaf);
        self.schema[list].keys.push(leaf);
    }

    fn is_key_of_yang_1_1(&self, list: NodeId, leaf: NodeId) -> bool {
        [list, leaf]
            .iter()
            .all(|&id| self.is_yang_1_1(self.drafts[id].statement))
    }

    /// What would keep the key from being in every entry of the list.
    fn key_fault(&self, list: NodeId, leaf: NodeId) -> Option<&'static str> {
        let node = &self.schema[leaf];
        let yang_1_1 = || self.is_key_of_yang_1_1(list, leaf);
        Some(match self.drafts[leaf].fate {
            Fate::NotSupported => "is removed by a deviation",
            _ if !node.when.is_empty() && yang_1_1() => "cannot have a `when`",
            _ if self.drafts.find(leaf, Keyword::IfFeature).is_some() && yang_1_1() => {
                "cannot have an `if-feature`"
            }
            Fate::Disabled if self.is_live(list) => "is turned off by a feature",
            _ if node.config != self.schema[list].config => {
                "must have the same `config` as its list"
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
            self.node_fault(&[node], reference.span, message, Reading::AsWritten);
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
            self.node_fault(
                &[list],
                unique.span,
                format!("`{written}` in `unique` {fault}"),
                None,
            );
            return None;
        }
        if configs.len() > 1 {
            let nodes: Vec<NodeId> = [list]
                .into_iter()
                .chain(paths.iter().flatten().copied())
                .collect();
            self.node_fault(
                &nodes,
                unique.span,
                "`unique` cannot mix configuration and state",
                Reading::AsWritten,
            );
        }
        let text = unique.text();
        self.schema[list].unique.push(Unique { paths, text });
        Some(())
    }
}
