//! Finds the module that a prefix stands for, and the definition that a name refers to.

use std::sync::Arc;

use super::Compiler;
use crate::parse::{Keyword, Statement, split_prefix};
use crate::reading::Reading;
use crate::schema::{ModuleId, Span};

impl<'a> Compiler<'a> {
    /// The revision that `prefix` stands for in `statement`. No prefix means the module itself.
    /// If there is none, that is reported.
    pub(super) fn prefixed_module(
        &mut self,
        statement: &Statement,
        prefix: Option<&str>,
    ) -> Option<ModuleId> {
        let file = self.scopes.file(statement.span);
        let Some(prefix) = prefix else {
            return Some(file.module);
        };
        if let Some(&module) = file.prefixes.get(prefix) {
            return Some(module);
        }
        match file.missing.get(prefix) {
            Some(module) => {
                let message = format!("`{}` needs the missing module `{module}`", statement.head());
                self.report.lenient_warning(
                    statement.span,
                    message,
                    without_its_referent(statement),
                );
                None
            }
            None => self.unknown_prefix(statement, prefix),
        }
    }

    /// Whether `reference`, at `span`, names something in a module that was not found.
    pub(super) fn has_missing_prefix(&self, span: Span, reference: &str) -> bool {
        let missing = &self.scopes.file(span).missing;
        split_prefix(reference)
            .0
            .is_some_and(|prefix| missing.contains_key(prefix))
    }

    /// Reports a prefix that the file does not declare. If it is the name or the own prefix of one
    /// module that the file can see, it stands for that module from here on.
    fn unknown_prefix(&mut self, statement: &Statement, prefix: &str) -> Option<ModuleId> {
        use Keyword::{Augment, AugmentStructure, Deviation, Must, Prefixed, Refine, When};
        let file = self.scopes.files.get_mut(&statement.span.file)?;
        let mut namesakes = file.prefixes.values().filter_map(|&id| {
            let header = &self.loaded.modules[id.index()].parts[0];
            let spellings = [header].into_iter().chain(header.find(Keyword::Prefix));
            let spelling = spellings.map(Statement::arg).find(|&word| word == prefix)?;
            Some((spelling, id))
        });
        let meant = namesakes
            .next()
            .filter(|first| namesakes.all(|other| other == *first));
        let reading = match statement.keyword {
            _ if meant.is_some() => Some(Reading::PrefixOfImport),
            Prefixed => Some(Reading::Ignored),
            Augment | AugmentStructure | Deviation | Must | Refine | When => {
                Some(Reading::StatementLeftOut)
            }
            _ => None,
        };
        let message = format!("no import has the prefix `{prefix}`");
        let fault = self.report.fault(statement.span, message, reading);
        match file.prefix_names.iter().find(|entry| **entry.1 == *prefix) {
            Some((right, _)) => fault.help(format!("that module has the prefix `{right}` here")),
            None => fault.suggest(prefix, file.prefixes.keys().copied()),
        };
        let (spelling, module) = meant?;
        file.prefixes.insert(spelling, module);
        Arc::make_mut(&mut file.prefix_names)
            .insert(prefix.into(), self.schema[module].name.clone());
        Some(module)
    }

    /// The top-level definition that `reference` names in `statement`. If there is none, that is
    /// reported, with a suggestion from the module's names and `also_known`.
    pub(super) fn find_definition(
        &mut self,
        statement: &Statement,
        kind: Keyword,
        reference: &str,
        also_known: &mut dyn Iterator<Item = &'a str>,
    ) -> Option<&'a Statement> {
        let (prefix, name) = split_prefix(reference);
        let module = self.prefixed_module(statement, prefix)?;
        if let Some(found) = self.scopes.definition(module, kind, name) {
            return Some(found);
        }
        let what = if kind == Keyword::Typedef {
            "type"
        } else {
            kind.as_str()
        };
        let mut message = format!("no {what} `{name}` in `{}`", self.schema[module].name);
        let mut reading = (kind == Keyword::Extension).then_some(Reading::Ignored);
        if self.loaded.modules[module.index()].lacks_submodule {
            message.push_str(", which lacks a submodule");
            reading = Some(without_its_referent(statement));
        }
        let known = self
            .body(module)
            .filter(|s| s.keyword == kind)
            .map(Statement::arg);
        let elsewhere = (self.scopes.file(statement.span).prefixes.iter())
            .filter(|(_, module)| self.scopes.definition(**module, kind, name).is_some())
            .map(|(prefix, _)| prefix);
        let fault = self.report.fault(statement.span, message, reading);
        match elsewhere.min() {
            Some(prefix) => fault.help(format!("did you mean `{prefix}:{name}`?")),
            None => fault.suggest(name, known.chain(also_known)),
        };
        None
    }
}

/// What becomes of a statement that names something in a missing module or submodule.
fn without_its_referent(statement: &Statement) -> Reading {
    match statement.keyword {
        Keyword::IfFeature => Reading::FeatureOff,
        _ => Reading::StatementLeftOut,
    }
}
