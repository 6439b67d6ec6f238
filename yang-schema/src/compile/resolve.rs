//! One walk over every statement, which resolves each name in the scope where it is written.

use foldhash::HashMap;

use super::Compiler;
use crate::parse::{Keyword, Statement, split_prefix};
use crate::reading::Reading;
use crate::schema::{Builtin, Extension, Status, Text, TypedefScope};

/// The statements that later steps work through.
#[derive(Default)]
pub struct Found<'a> {
    pub typedefs: Vec<(&'a Statement, TypedefScope)>,
    pub groupings: Vec<&'a Statement>,
    /// The `type` statements of leaves, deviations and annotations, each with its parent's keyword.
    pub types: Vec<(&'a Statement, Keyword)>,
}

#[derive(Default)]
struct Walk<'a> {
    found: Found<'a>,
    /// The typedefs and groupings of the inner scopes that are open.
    nested: HashMap<(Keyword, &'a str), &'a Statement>,
    /// The statements that are open, below the module.
    path: Vec<&'a Statement>,
}

impl<'a> Compiler<'a> {
    pub(super) fn resolve_names(&mut self) -> Found<'a> {
        let mut walk = Walk::default();
        for module in self.schema.module_ids() {
            for statement in self.body(module) {
                self.resolve(statement, Status::Current, &mut walk);
            }
            self.schema[module].extensions = self.extensions(self.body(module));
        }
        walk.found
    }

    fn resolve(&mut self, statement: &'a Statement, status: Status, walk: &mut Walk<'a>) {
        match statement.keyword {
            Keyword::Prefixed => return self.check_extension_use(statement),
            Keyword::Grouping | Keyword::Typedef
                if self.scopes.repeats.contains(&statement.span) =>
            {
                return;
            }
            // Which modules are implemented depends on these prefixes.
            Keyword::Augment | Keyword::AugmentStructure | Keyword::Deviation
                if walk.path.is_empty() && self.is_named(statement) =>
            {
                for (prefix, _) in super::augment::steps(statement.arg()) {
                    self.prefixed_module(statement, prefix);
                }
            }
            Keyword::IfFeature => self.decide_condition(statement, status),
            Keyword::Must | Keyword::When => self.compile_xpath(statement),
            Keyword::Grouping => walk.found.groupings.push(statement),
            Keyword::Typedef => {
                let scope = match walk.path.as_slice() {
                    [] => TypedefScope::Module,
                    path => TypedefScope::Nested(path.iter().map(|s| scope_name(s)).collect()),
                };
                walk.found.typedefs.push((statement, scope));
            }
            Keyword::Path if walk.path.iter().any(|s| s.keyword == Keyword::Typedef) => {
                self.types.typedef_paths.insert(statement.span);
            }
            Keyword::Uses => self.resolve_scoped(statement, Keyword::Grouping, walk),
            Keyword::Type => {
                if Builtin::from_name(statement.arg()).is_none() {
                    self.resolve_scoped(statement, Keyword::Typedef, walk);
                }
                let parent = walk.path.last().map(|parent| parent.keyword);
                if let Some(parent) = parent
                    && !matches!(parent, Keyword::Type | Keyword::Typedef)
                {
                    walk.found.types.push((statement, parent));
                }
            }
            _ => {}
        }
        if statement.children.is_empty() {
            return;
        }
        let status = status.max(statement.status());
        let opened = self.open_scope(statement, walk);
        walk.path.push(statement);
        for child in &statement.children {
            self.resolve(child, status, walk);
        }
        walk.path.pop();
        for (key, hidden) in opened {
            match hidden {
                Some(outer) => walk.nested.insert(key, outer),
                None => walk.nested.remove(&key),
            };
        }
    }

    /// Brings the typedefs and groupings of `statement` into scope, and returns their keys, each with the
    /// definition that it hides.
    fn open_scope(
        &mut self,
        statement: &'a Statement,
        walk: &mut Walk<'a>,
    ) -> Vec<((Keyword, &'a str), Option<&'a Statement>)> {
        let mut opened = Vec::new();
        for child in &statement.children {
            if !matches!(child.keyword, Keyword::Typedef | Keyword::Grouping) {
                continue;
            }
            let key = (child.keyword, child.arg());
            let top_level = || self.scopes.definition(self.module_of(child), key.0, key.1);
            let hidden = walk.nested.get(&key).copied();
            let is_sibling = |other: &Statement| {
                statement
                    .children
                    .as_ptr_range()
                    .contains(&(other as *const _))
            };
            match hidden.or_else(top_level) {
                Some(first) if is_sibling(first) => {
                    self.report_repeat(child, first);
                    continue;
                }
                Some(outer) => self.report_redefinition(child, outer, Some(Reading::InnerCounts)),
                None => {}
            }
            walk.nested.insert(key, child);
            opened.push((key, hidden));
        }
        opened
    }

    fn resolve_scoped(&mut self, statement: &'a Statement, kind: Keyword, walk: &Walk<'a>) {
        let (prefix, name) = split_prefix(statement.arg());
        let file = self.scopes.file(statement.span);
        let is_local = prefix.is_none_or(|p| file.prefixes.get(p) == Some(&file.module));
        let nested = walk.nested.get(&(kind, name)).filter(|_| is_local);
        let found = nested.copied().or_else(|| {
            let scoped = walk.nested.keys().filter(|key| is_local && key.0 == kind);
            let builtins = Builtin::ALL
                .iter()
                .filter(|_| is_local && kind == Keyword::Typedef);
            let mut known = scoped.map(|key| key.1).chain(builtins.map(|b| b.name()));
            self.find_definition(statement, kind, statement.arg(), &mut known)
        });
        self.referents
            .extend(found.map(|found| (statement.span, found)));
    }

    fn check_extension_use(&mut self, statement: &Statement) {
        let (span, word) = (statement.span, statement.keyword_text());
        let none = &mut std::iter::empty();
        let Some(definition) = self.find_definition(statement, Keyword::Extension, word, none)
        else {
            return;
        };
        match (definition.find(Keyword::Argument), &statement.argument) {
            (Some(_), None) => self.report.fault(
                span,
                format!("`{word}` needs an argument"),
                Reading::AsWritten,
            ),
            (None, Some(_)) => self
                .report
                .warning(span, format!("`{word}` takes no argument")),
            _ => return,
        }
        .note(definition.span, "the extension is defined here");
    }

    /// The uses of extensions among `statements`.
    pub(super) fn extensions(
        &self,
        statements: impl IntoIterator<Item = &'a Statement>,
    ) -> Vec<Extension> {
        let extension = |statement: &Statement| {
            let (prefix, name) = split_prefix(statement.keyword_text());
            Some(Extension {
                module: self.scopes.namespace(statement.span, prefix?)?,
                name: name.into(),
                argument: statement.argument.clone(),
                span: statement.span,
            })
        };
        let prefixed = statements
            .into_iter()
            .filter(|s| s.keyword == Keyword::Prefixed);
        prefixed.filter_map(extension).collect()
    }

    /// What is wrong if `reference`, in a definition of this status, names `target` (RFC 7950 7.21.2).
    pub(super) fn status_conflict(
        &self,
        reference: &Statement,
        status: Status,
        target: &Statement,
    ) -> Option<String> {
        let conflicts =
            target.status() > status && self.module_of(reference) == self.module_of(target);
        conflicts.then(|| {
            format!(
                "a {} definition cannot refer to the {} {} `{}`",
                status.as_str(),
                target.status().as_str(),
                target.keyword.as_str(),
                target.arg()
            )
        })
    }
}

fn scope_name(statement: &Statement) -> Text {
    (statement.argument.clone()).unwrap_or_else(|| statement.keyword.as_str().into())
}
