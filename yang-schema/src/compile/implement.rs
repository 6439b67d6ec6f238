//! Which modules are implemented (RFC 7950 5.6.5): those that the settings name, and those whose
//! nodes an implemented module augments, deviates or refers to with a leafref.
//!
//! This is settled from the statements before anything is expanded, so order cannot matter.

use foldhash::HashSet;

use super::Compiler;
use crate::parse::{Keyword, Statement, split_prefix};
use crate::schema::{ModuleId, Span};

impl<'a> Compiler<'a> {
    pub(super) fn implemented_modules(&self) -> Vec<ModuleId> {
        let ids = self.schema.module_ids();
        ids.filter(|&id| self.schema[id].implemented).collect()
    }

    pub(super) fn mark_implemented(&mut self) {
        let roots = self.implemented_modules();
        let mut pending: Vec<&'a Statement> = roots.iter().flat_map(|&id| self.body(id)).collect();
        let (mut groupings_seen, mut deviations_seen) = (HashSet::default(), HashSet::default());
        while !pending.is_empty() {
            self.implement_needed(pending, &mut groupings_seen);
            let lenders = self
                .schema
                .module_ids()
                .filter(|&id| !self.schema[id].implemented);
            let lent = lenders.flat_map(|id| self.deviations_in_effect(id));
            pending = lent
                .filter(|deviation| deviations_seen.insert(deviation.span))
                .collect();
        }
    }

    /// Implements the modules that the `pending` statements need, and those that these need.
    fn implement_needed(
        &mut self,
        mut pending: Vec<&'a Statement>,
        groupings_seen: &mut HashSet<Span>,
    ) {
        while let Some(statement) = pending.pop() {
            for module in self.modules_needed(statement) {
                if !std::mem::replace(&mut self.schema[module].implemented, true) {
                    self.check_on_device(statement, module);
                    pending.extend(self.body(module));
                }
            }
            use Keyword::{Grouping, Prefixed, Type, Typedef};
            if matches!(statement.keyword, Grouping | Typedef | Type | Prefixed)
                || self.is_disabled(statement)
            {
                continue;
            }
            pending.extend(&statement.children);
            if statement.keyword == Keyword::Uses
                && let Some(grouping) = self.referents.get(&statement.span)
                && groupings_seen.insert(grouping.span)
            {
                pending.extend(&grouping.children);
            }
        }
    }

    /// The deviations of `module` that apply.
    pub(super) fn deviations_in_effect(&self, module: ModuleId) -> Vec<&'a Statement> {
        let is_implemented = |id: ModuleId| self.schema[id].implemented && !self.is_off_device(id);
        let applies = |deviation: &&Statement| {
            is_implemented(module)
                || self.schema[module].lends_deviations
                    && self
                        .modules_needed(deviation)
                        .into_iter()
                        .all(is_implemented)
        };
        let deviations = self
            .body(module)
            .filter(|statement| statement.keyword == Keyword::Deviation);
        deviations.filter(applies).collect()
    }

    fn modules_needed(&self, statement: &Statement) -> Vec<ModuleId> {
        match statement.keyword {
            Keyword::Augment | Keyword::AugmentStructure | Keyword::Deviation => {
                let Some(path) = statement.arg().trim_ascii().strip_prefix('/') else {
                    return Vec::new();
                };
                let prefixes = path
                    .split('/')
                    .filter_map(|step| split_prefix(step.trim_ascii()).0);
                prefixes
                    .filter_map(|p| self.scopes.namespace(statement.span, p))
                    .collect()
            }
            Keyword::Type => (self.types.of(statement).iter())
                .flat_map(|&ty| self.types.facts(ty).leafrefs.iter())
                .flat_map(|(_, path)| self.modules_in_path(path))
                .collect(),
            _ => Vec::new(),
        }
    }
}
