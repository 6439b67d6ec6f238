//! The defaults in effect for a leaf or leaf-list (RFC 7950 7.6.1, 7.7.2).

use foldhash::HashSet;

use super::Compiler;
use crate::parse::Keyword;
use crate::reading::Reading;
use crate::schema::{NodeId, NodeKind};

impl Compiler<'_> {
    /// Checks the defaults that a refine is about to replace, since they must be valid all the
    /// same.
    pub(super) fn check_outgoing_defaults(&mut self, id: NodeId) {
        let Some(ty) = self
            .drafts
            .find(id, Keyword::Type)
            .and_then(|ty| self.types.of(ty))
        else {
            return;
        };
        // With features off, the refine may be there to replace a default that is gone.
        if !self.settings.features.is_empty() || self.settings.library.is_some() {
            return;
        }
        for default in self.drafts.all(id, Keyword::Default) {
            if let Err(message) = self.default_value(default, ty, None) {
                self.node_fault(&[id], default.span, message, Reading::DefaultLeftOut);
            }
        }
    }

    /// Runs once leafrefs are resolved, since a default must fit the target's type.
    pub(super) fn settle_defaults(&mut self, id: NodeId) {
        let node = &self.schema[id];
        let Some(ty) = node.leaf.as_ref().map(|leaf| leaf.ty) else {
            return;
        };
        let mut defaults = self.drafts.all(id, Keyword::Default);
        let is_inherited = defaults.is_empty();
        let is_key = self.drafts[id].is_key;
        let can_inherit =
            node.kind == NodeKind::Leaf || self.is_yang_1_1(self.drafts[id].statement);
        if is_inherited
            && can_inherit
            && !self.drafts.without_default.contains(&id)
            && !is_key
            && !node.mandatory
            && node.min_elements == 0
        {
            defaults.extend(self.inherited_default(ty));
        }
        if defaults.is_empty() {
            return;
        }
        let (span, is_config, most) = (node.span, node.config == Some(true), node.max_elements);
        let mut values = Vec::new();
        let mut seen = HashSet::default();
        for default in defaults {
            match self.default_value(default, ty, Some(id)) {
                Ok(value) if is_config && !seen.insert(value.clone()) => {
                    self.node_fault(
                        &[id],
                        default.span,
                        format!("the default `{value}` is given twice"),
                        Reading::FirstCounts,
                    );
                }
                Ok(value) => values.push(value),
                Err(message) => {
                    let meant = self.identity_meant(default, ty);
                    let leafrefs = self.schema[id].leaf.iter().flat_map(|leaf| &leaf.leafrefs);
                    let nodes: Vec<NodeId> = [id]
                        .into_iter()
                        .chain(leafrefs.map(|leafref| leafref.target))
                        .collect();
                    match (&meant, is_inherited) {
                        // The typedef has reported it.
                        (Some(_), true) => {}
                        (Some(_), false) => {
                            self.node_fault(&nodes, default.span, message, Reading::IdentityByName);
                        }
                        (None, false) => {
                            self.node_fault(&nodes, default.span, message, Reading::DefaultLeftOut);
                        }
                        (None, true) => {
                            (self.node_fault(&nodes, span, message, Reading::DefaultLeftOut))
                                .note(default.span, "the default comes from here")
                                .help("give the node a default of its own");
                        }
                    }
                    values.extend(meant.filter(|value| seen.insert(value.clone())));
                }
            }
        }
        if most.is_some_and(|most| values.len() > most as usize) {
            self.report
                .warning(span, "there are more defaults than `max-elements` allows");
        }
        if let Some(leaf) = self.schema[id].leaf.as_mut().filter(|_| !is_key) {
            leaf.defaults = values.into_iter().collect();
        }
    }
}
