//! Identities and what they are derived from.

use foldhash::HashMap;
use yang_syntax::Order;

use super::Compiler;
use crate::graph;
use crate::parse::{Keyword, Statement, split_prefix};
use crate::schema::{Identity, IdentityId, Span, TypeId};

impl<'a> Compiler<'a> {
    pub(super) fn compile_identities(&mut self) {
        let statements = self.declare_identities();
        let mut edges = Vec::with_capacity(statements.len());
        for (index, statement) in statements.into_iter().enumerate() {
            let id = IdentityId::new(index);
            for base in statement.all(Keyword::Base) {
                let Some(definition) = self.find_identity(base) else {
                    continue;
                };
                if let Some(message) = self.status_conflict(base, statement.status(), definition) {
                    self.report.warning(base.span, message);
                }
                let base = self.identities[&definition.span];
                if self.schema[base].derived.last() != Some(&id) {
                    self.schema[base].derived.push(id);
                    self.schema[id].bases.push(base);
                }
            }
            edges.push(
                self.schema[id]
                    .bases
                    .iter()
                    .map(|base| base.index())
                    .collect(),
            );
        }
        let identities = &self.schema.identities;
        for cycle in graph::sort(&edges).cycles {
            let chain = graph::describe(&cycle, |index| &identities[index].name);
            let message = format!("the identities form a cycle: {chain}");
            self.report.error(identities[cycle[0]].span, message);
        }
    }

    /// Gives each identity an id, and returns the statement of each id.
    fn declare_identities(&mut self) -> Vec<&'a Statement> {
        let mut statements = self.top_level(Keyword::Identity);
        // Where revisions of a module differ, the implemented one, or else the newest, defines it.
        statements.order_by(|statement| {
            let module = self.module_of(statement);
            let principal = self.scopes.principal(module);
            (principal, principal != module)
        });
        let mut ids = HashMap::default();
        statements.retain(|statement| {
            let module = self.scopes.principal(self.module_of(statement));
            let next = IdentityId::new(self.schema.identities.len());
            let id = *ids.entry((module, statement.arg())).or_insert(next);
            self.identities.insert(statement.span, id);
            if id == next {
                for condition in statement.all(Keyword::IfFeature) {
                    self.decide_condition(condition, statement.status());
                }
                self.schema[module].identities.push(id);
                self.identities_by_name
                    .entry(statement.text())
                    .or_default()
                    .push(id);
                self.schema.identities.push(Identity {
                    name: statement.text(),
                    module,
                    bases: Vec::new(),
                    derived: Vec::new(),
                    enabled: !self.is_disabled(statement),
                    description: statement.text_of(Keyword::Description),
                    status: statement.status(),
                    span: statement.span,
                });
            }
            id == next
        });
        statements
    }

    pub(super) fn find_identity(&mut self, base: &Statement) -> Option<&'a Statement> {
        self.find_definition(base, Keyword::Identity, base.arg(), &mut std::iter::empty())
    }

    /// The identity that has the name in `reference`, whatever its prefix, if just one of them `fits`.
    pub(super) fn identity_by_name(
        &self,
        reference: &str,
        fits: impl Fn(IdentityId) -> bool,
    ) -> Option<IdentityId> {
        let namesakes = self.identities_by_name.get(split_prefix(reference).1)?;
        let mut fitting = namesakes.iter().copied().filter(|&id| fits(id));
        fitting.next().filter(|_| fitting.next().is_none())
    }

    /// Whether the identityref `ty` has `identity` among its values.
    pub(super) fn takes_identity(&self, ty: TypeId, identity: IdentityId) -> bool {
        let mut bases = self.schema[self.schema.root_type(ty)].bases.iter();
        bases.all(|&base| self.schema.is_derived_from(identity, base))
    }

    /// The identity that `reference` names at `span`, with no error if there is none.
    pub(super) fn identity_named(&self, span: Span, reference: &str) -> Option<IdentityId> {
        let file = self.scopes.file(span);
        let (module, name) = match reference.split_once(':') {
            Some((prefix, name)) => (*file.prefixes.get(prefix)?, name),
            None => (file.module, reference),
        };
        let definition = self.scopes.definition(module, Keyword::Identity, name)?;
        self.identities.get(&definition.span).copied()
    }
}
