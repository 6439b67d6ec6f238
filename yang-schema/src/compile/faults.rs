//! Reports faults in draft nodes, with the statements that led to them.

use super::Compiler;
use super::amend::removes;
use super::draft::Trail;
use crate::parse::{Keyword, Statement};
use crate::reading::Reading;
use crate::report::Fault;
use crate::schema::{ModuleId, NodeId, Span};

/// A child that a path names, and that is not there.
#[derive(Clone, Copy)]
pub struct MissingChild<'n> {
    pub parent: Option<NodeId>,
    pub module: ModuleId,
    pub name: &'n str,
}

impl Compiler<'_> {
    /// A fault at `span`, with the chain of `uses` and `augment` that led there.
    #[track_caller]
    pub(super) fn fault_via(
        &mut self,
        trail: Option<Trail>,
        span: Span,
        message: impl Into<String>,
        reading: impl Into<Option<Reading>>,
    ) -> &mut Fault {
        let fault = self.report.fault(span, message, reading);
        self.drafts.add_trail(trail, fault);
        fault
    }

    /// A fault at `span` that shows in the first of `nodes`, and that the others have a part in.
    /// It points at the deviations that bear on any of them.
    #[track_caller]
    pub(super) fn node_fault(
        &mut self,
        nodes: &[NodeId],
        span: Span,
        message: impl Into<String>,
        reading: impl Into<Option<Reading>>,
    ) -> &mut Fault {
        let notes = self.deviation_notes(nodes);
        let fault = self.fault_via(self.drafts[nodes[0]].trail, span, message, reading);
        for (span, note) in notes {
            fault.note(span, note);
        }
        fault
    }

    /// The deviations of `nodes`, and those above them whose effect is inherited.
    fn deviation_notes(&self, nodes: &[NodeId]) -> Vec<(Span, String)> {
        const SHOWN: usize = 10;
        let is_inherited = |deviation: &Statement| {
            let mut properties = deviation
                .children
                .iter()
                .flat_map(|deviate| &deviate.children);
            removes(deviation)
                || properties.any(|new| matches!(new.keyword, Keyword::Config | Keyword::Presence))
        };
        let mut notes: Vec<(Span, String)> = Vec::new();
        for &node in nodes {
            for id in self.schema.ancestors(node) {
                for deviation in self.drafts.deviations.get(&id).into_iter().flatten() {
                    if notes.len() < SHOWN
                        && (id == node || is_inherited(deviation))
                        && notes.iter().all(|note| note.0 != deviation.span)
                    {
                        let verb = if removes(deviation) {
                            "removes"
                        } else {
                            "changes"
                        };
                        notes.push((
                            deviation.span,
                            format!("this deviation {verb} the {}", self.describe(id)),
                        ));
                    }
                }
            }
        }
        notes
    }

    /// The kind and name of a node, for a message.
    pub(super) fn describe(&self, node: NodeId) -> String {
        let node = &self.schema[node];
        format!("{} `{}`", node.kind.keyword(), node.name)
    }

    /// Reports that `statement` names a missing child. If an earlier fault may account for that,
    /// and there is no other `reading`, the node that has the statement is left out.
    #[track_caller]
    pub(super) fn report_missing_child(
        &mut self,
        (trail, statement): (Option<Trail>, &Statement),
        MissingChild {
            parent,
            module,
            name,
        }: MissingChild,
        reading: Option<Reading>,
    ) {
        let is_incomplete = parent.is_some_and(|parent| self.drafts.incomplete.contains(&parent));
        if is_incomplete && !self.settings.lenient_modules {
            return;
        }
        let is_accounted_for = is_incomplete || self.drafts.incomplete_modules.contains(&module);
        let reading = reading.or(is_accounted_for.then_some(Reading::NodeLeftOut));
        let place = match parent {
            Some(parent) => self.describe(parent),
            None => format!("module `{}`", self.schema[module].name),
        };
        let word = statement.keyword_text();
        let message = format!("`{word}` names no node: the {place} has no `{name}`");
        let fault = self.report.fault(statement.span, message, reading);
        if !fault.will_be_printed() {
            return;
        }
        self.drafts.add_trail(trail, fault);
        let schema = &self.schema;
        let children = parent.map_or(&schema[module].children[..], |id| &schema[id].children);
        let mut nearby = schema.without_choices(children);
        nearby.extend(children);
        match nearby.iter().find(|&&id| *schema[id].name == *name) {
            Some(&id) => fault.help(format!("there is `{}`", schema.path(id))),
            None => fault.suggest(name, nearby.iter().map(|&id| &*schema[id].name)),
        };
    }
}
