//! Gives each node its final properties, and checks the rules that tie them together.

use super::Compiler;
use super::draft::{Fate, Substatements};
use super::faults::MissingChild;
use crate::parse::{Keyword, Statement, split_prefix};
use crate::reading::Reading;
use crate::schema::{NodeId, NodeKind};

impl<'a> Compiler<'a> {
    pub(super) fn settle_modules(&mut self) {
        for module in self.implemented_modules() {
            for node in self.schema[module].children.clone() {
                self.settle(node, Some(true));
            }
        }
    }

    pub(super) fn settle_children(&mut self, parent: NodeId) {
        for index in 0..self.schema[parent].children.len() {
            self.settle(
                self.schema[parent].children[index],
                self.schema[parent].config,
            );
        }
    }

    pub(super) fn settle(&mut self, id: NodeId, inherited_config: Option<bool>) {
        if self.drafts[id].fate.is_removed() {
            return;
        }
        if self.drafts[id].substatements == Substatements::Amended {
            self.reread_properties(id);
        }
        self.settle_config(id, inherited_config);
        self.settle_children(id);
        self.check_bounds(id);
        match self.schema[id].kind {
            NodeKind::Leaf | NodeKind::LeafList
                if self.settings.lenient_modules && self.schema[id].leaf.is_none() =>
            {
                self.leave_out_untyped(id)
            }
            NodeKind::Leaf | NodeKind::LeafList => self.check_type_status(id),
            NodeKind::List => self.settle_list(id),
            NodeKind::Choice => self.settle_default_case(id).unwrap_or_default(),
            NodeKind::Action | NodeKind::Notification => self.check_ancestors_have_keys(id),
            NodeKind::YangData => self.check_yang_data(id),
            _ => {}
        }
    }

    fn settle_config(&mut self, id: NodeId, inherited: Option<bool>) {
        let own = self.drafts.find(id, Keyword::Config);
        if let Some(own) = own.filter(|own| own.is_true() && self.is_written_as_state(id)) {
            self.node_fault(
                &[id],
                own.span,
                "`config true` cannot stand below `config false`",
                Reading::State,
            );
        }
        if is_stored(self.schema[id].kind) {
            self.schema[id].config =
                inherited.map(|above| above && own.is_none_or(Statement::is_true));
        }
    }

    /// Whether a `config false` bears on the node. This can be told in an unused grouping too.
    fn is_written_as_state(&self, id: NodeId) -> bool {
        let says_false = |id: NodeId| {
            self.drafts
                .find(id, Keyword::Config)
                .is_some_and(|config| !config.is_true())
        };
        self.schema.ancestors(id).any(says_false)
            && self
                .schema
                .ancestors(id)
                .all(|id| is_stored(self.schema[id].kind))
    }

    fn check_bounds(&mut self, id: NodeId) {
        let node = &self.schema[id];
        if let Some(max) = node.max_elements.filter(|&max| max < node.min_elements) {
            let message = format!(
                "`min-elements` {} is more than `max-elements` {max}",
                node.min_elements
            );
            let span = self
                .drafts
                .find(id, Keyword::MinElements)
                .map_or(node.span, |min| min.span);
            self.node_fault(&[id], span, message, None);
        }
        if (self.schema[id].mandatory || self.schema[id].min_elements > 0)
            && let Some(default) = self.drafts.find(id, Keyword::Default)
        {
            let message = format!(
                "the {} is mandatory, so it cannot have a default",
                self.describe(id)
            );
            self.node_fault(&[id], default.span, message, Reading::DefaultLeftOut);
            self.drafts
                .properties_mut(id)
                .retain(|property| property.keyword != Keyword::Default);
        }
    }

    fn check_type_status(&mut self, id: NodeId) {
        let leaf = self.schema[id].leaf.as_ref();
        if leaf.is_some_and(|leaf| !self.types.facts(leaf.ty).names_deprecated) {
            return;
        }
        let Some(statement) = self.drafts.find(id, Keyword::Type) else {
            return;
        };
        for (reference, typedef) in self.typedef_references(statement) {
            if let Some(message) =
                self.status_conflict(reference, self.drafts[id].allowance, typedef)
            {
                self.node_fault(&[id], reference.span, message, Reading::AsWritten);
            }
        }
    }

    fn settle_default_case(&mut self, choice: NodeId) -> Option<()> {
        let default = self.drafts.find(choice, Keyword::Default)?;
        let case = self.find_own_child(choice, default, split_prefix(default.arg()), choice)?;
        self.schema[choice].default_case = Some(case);
        let children = self.schema[case].children.iter();
        let mandatory = children
            .filter_map(|&child| self.mandatory_within(child))
            .next()?;
        let message = format!(
            "the default case has the mandatory {}",
            self.describe(mandatory)
        );
        let span = self.schema[mandatory].span;
        self.schema[choice].default_case = None;
        self.node_fault(
            &[choice, mandatory],
            default.span,
            message,
            Reading::DefaultLeftOut,
        )
        .note(span, "it is here");
        None
    }

    /// The child of `parent` that a `key`, `unique` or `default` of `owner` names. If there is none,
    /// that is reported.
    pub(super) fn find_own_child(
        &mut self,
        parent: NodeId,
        statement: &Statement,
        (prefix, name): (Option<&str>, &str),
        owner: NodeId,
    ) -> Option<NodeId> {
        let named = self.prefixed_module(statement, prefix)?;
        let mut module = self.scopes.principal(named);
        let mut child = self.schema_child(Some(parent), module, name);
        // In a grouping or a deviation, the module's own names are those of the node's module.
        if named == self.module_of(statement) {
            module = self.schema[owner].module;
            child = self.schema_child(Some(parent), module, name).or(child);
        }
        if child.is_none() {
            let reading = match statement.keyword {
                Keyword::Key => None,
                _ => Some(Reading::StatementLeftOut),
            };
            let missing = MissingChild {
                parent: Some(parent),
                module,
                name,
            };
            self.report_missing_child((self.drafts[owner].trail, statement), missing, reading);
        }
        child
    }

    /// The node that makes `id` a mandatory node (RFC 7950 section 3), if it is one.
    pub(super) fn mandatory_within(&self, id: NodeId) -> Option<NodeId> {
        let node = &self.schema[id];
        if self.drafts[id].fate != Fate::Kept {
            None
        } else if node.kind == NodeKind::Container && node.presence.is_none() {
            // Mandatory configuration matters more than mandatory state.
            let within = node
                .children
                .iter()
                .filter_map(|&child| self.mandatory_within(child));
            within.min_by_key(|&found| self.schema[found].config != Some(true))
        } else {
            (node.mandatory || node.min_elements > 0).then_some(id)
        }
    }

    fn check_ancestors_have_keys(&mut self, id: NodeId) {
        let keyless = self.schema.ancestors(id).find(|&ancestor| {
            self.schema[ancestor].kind == NodeKind::List
                && self.drafts.find(ancestor, Keyword::Key).is_none()
        });
        if let Some(list) = keyless {
            let (node, list) = (self.describe(id), self.describe(list));
            let message = format!("the {node} cannot stand in the {list}, which has no key");
            self.node_fault(&[id], self.schema[id].span, message, Reading::NodeLeftOut);
            self.leave_out(id);
        }
    }

    fn check_yang_data(&mut self, id: NodeId) {
        let is_accounted_for =
            self.drafts.incomplete.contains(&id) && !self.settings.lenient_modules;
        if !is_accounted_for && !self.holds_one_container(id) {
            let message = "`yang-data` must hold exactly one container, or a choice of containers";
            self.node_fault(&[id], self.schema[id].span, message, Reading::NodeLeftOut);
            self.leave_out(id);
        }
    }

    fn holds_one_container(&self, id: NodeId) -> bool {
        let [only] = self.schema[id].children[..] else {
            return false;
        };
        match self.schema[only].kind {
            NodeKind::Choice => self.schema[only]
                .children
                .iter()
                .all(|&case| self.holds_one_container(case)),
            kind => kind == NodeKind::Container,
        }
    }
}

/// Whether a datastore can hold nodes of this kind. In and below any other, `config` is ignored.
fn is_stored(kind: NodeKind) -> bool {
    kind.is_data() || kind.is_choice_or_case()
}
