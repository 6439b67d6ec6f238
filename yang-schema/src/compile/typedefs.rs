//! Typedefs and annotations: the definitions that give a type a name.

use foldhash::HashMap;

use super::Compiler;
use crate::graph;
use crate::parse::{Keyword, Statement};
use crate::reading::Reading;
use crate::schema::{Annotation, Span, Status, Text, TypeBase, TypeId};
use crate::schema::{Typedef, TypedefId, TypedefScope};

impl<'a> Compiler<'a> {
    /// Compiles each typedef after those that it names, so that long chains need no recursion.
    pub(super) fn compile_typedefs(&mut self, typedefs: Vec<(&'a Statement, TypedefScope)>) {
        let positions: HashMap<Span, usize> = typedefs.iter().map(|t| t.0.span).zip(0..).collect();
        let named_by = |typedef: &'a Statement| {
            let references = self.typedef_references(typedef);
            references
                .iter()
                .map(|(_, named)| positions[&named.span])
                .collect()
        };
        let edges: Vec<Vec<usize>> = typedefs.iter().map(|t| named_by(t.0)).collect();
        let sorted = graph::sort(&edges);
        for cycle in &sorted.cycles {
            let chain = graph::describe(cycle, |index| typedefs[index].0.arg());
            let message = format!("the typedefs form a cycle: {chain}");
            self.report.error(typedefs[cycle[0]].0.span, message);
        }
        for index in sorted.order {
            let (statement, scope) = &typedefs[index];
            self.compile_typedef(statement, scope.clone());
        }
        for (statement, scope) in typedefs {
            if let (TypedefScope::Module, Some(&id)) =
                (scope, self.types.typedefs.get(&statement.span))
            {
                let module = self.module_of(statement);
                self.schema[module].typedefs.push(id);
            }
        }
    }

    /// Each `type` below `parent` that names a typedef, with that typedef.
    pub(super) fn typedef_references(
        &self,
        parent: &'a Statement,
    ) -> Vec<(&'a Statement, &'a Statement)> {
        let mut references = Vec::new();
        let mut pending = vec![parent];
        while let Some(statement) = pending.pop() {
            references.extend(
                self.referents
                    .get(&statement.span)
                    .map(|&named| (statement, named)),
            );
            if statement.keyword != Keyword::Type || statement.arg() == "union" {
                pending.extend(statement.all(Keyword::Type));
            }
        }
        references
    }

    fn check_typedef_statuses(&mut self, parent: &'a Statement, status: Status) {
        for (reference, typedef) in self.typedef_references(parent) {
            if let Some(message) = self.status_conflict(reference, status, typedef) {
                self.report.warning(reference.span, message);
            }
        }
    }

    fn compile_typedef(&mut self, statement: &'a Statement, scope: TypedefScope) -> Option<()> {
        let name = statement.arg();
        if crate::schema::Builtin::from_name(name).is_some() {
            let message = format!("a typedef cannot have the name of the built-in type `{name}`");
            self.report.error(statement.span, message);
        }
        // An inner typedef may have its status from the statements around it.
        if scope == TypedefScope::Module {
            self.check_typedef_statuses(statement, statement.status());
        }
        let Some(ty) = self.compile_type(statement.find(Keyword::Type)?, Keyword::Typedef) else {
            self.report_untyped(statement);
            return None;
        };
        let own_default = statement.find(Keyword::Default);
        let mut default = own_default.or_else(|| self.inherited_default(ty));
        let mut value = None;
        if let Some(written) = default
            && self.types.facts(ty).leafrefs.is_empty()
        {
            match self.default_value(written, ty, None) {
                Ok(text) => value = Some(text),
                Err(message) => {
                    value = self.identity_meant(written, ty);
                    if value.is_none() {
                        let span = own_default.unwrap_or(statement).span;
                        let fault = self.report.fault(span, message, Reading::DefaultLeftOut);
                        if own_default.is_none() {
                            fault.note(written.span, "the default comes from here");
                        }
                        default = None;
                    } else if own_default.is_some() {
                        self.report
                            .fault(written.span, message, Reading::IdentityByName);
                    }
                }
            }
        }
        let id = TypedefId::new(self.schema.typedefs.len());
        self.schema.typedefs.push(Typedef {
            name: statement.text(),
            module: self.module_of(statement),
            scope,
            ty,
            default: value,
            leafrefs: Vec::new(),
            units: self.units(statement.find(Keyword::Units), ty),
            description: statement.text_of(Keyword::Description),
            status: statement.status(),
            extensions: self.extensions(&statement.children),
            span: statement.span,
        });
        self.types.typedefs.insert(statement.span, id);
        self.types.typedef_defaults.push(default);
        Some(())
    }

    /// Names a typedef or an annotation whose type depends on something that is missing.
    fn report_untyped(&mut self, statement: &Statement) {
        let message = format!("the type of `{}` is not known", statement.head());
        self.report
            .lenient_warning(statement.span, message, Reading::DependentsLeftOut);
    }

    /// The `default` of the nearest typedef that has one.
    pub(super) fn inherited_default(&self, ty: TypeId) -> Option<&'a Statement> {
        match self.schema[ty].base {
            TypeBase::Typedef(typedef) => self.types.typedef_defaults[typedef.index()],
            TypeBase::Builtin(_) => None,
        }
    }

    /// The `units` that are written, or else those of the nearest typedef.
    pub(super) fn units(&self, written: Option<&Statement>, ty: TypeId) -> Option<Text> {
        written
            .map(Statement::text)
            .or_else(|| match self.schema[ty].base {
                TypeBase::Typedef(typedef) => self.schema[typedef].units.clone(),
                TypeBase::Builtin(_) => None,
            })
    }

    pub(super) fn compile_annotations(&mut self) {
        for statement in self.top_level(Keyword::Annotation) {
            self.check_typedef_statuses(statement, statement.status());
            let ty = statement
                .find(Keyword::Type)
                .and_then(|ty| self.types.of(ty));
            if ty.is_none() {
                self.report_untyped(statement);
            }
            let Some(ty) = ty.filter(|_| !self.is_disabled(statement)) else {
                continue;
            };
            let annotation = Annotation {
                name: statement.text(),
                ty,
                leafrefs: Vec::new(),
                units: self.units(statement.find(Keyword::Units), ty),
                description: statement.text_of(Keyword::Description),
                status: statement.status(),
                span: statement.span,
            };
            let module = self.module_of(statement);
            self.schema[module].annotations.push(annotation);
        }
    }
}
