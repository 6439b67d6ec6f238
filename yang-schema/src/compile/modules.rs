//! Modules, their prefixes, and the names that they define at the top.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use super::Compiler;
use crate::graph;
use crate::parse::{Keyword, Statement, split_prefix};
use crate::schema::{FileId, Module, ModuleId, Span, Text};

/// What names mean in each file and module.
#[derive(Default)]
pub struct Scopes<'a> {
    files: HashMap<FileId, FileScope<'a>>,
    /// For each module, the revision that stands for it in data: the implemented one, or else the newest.
    principal: Vec<ModuleId>,
    definitions: HashMap<(ModuleId, Keyword, &'a str), &'a Statement>,
}

/// What holds throughout one module or submodule.
pub struct FileScope<'a> {
    pub module: ModuleId,
    pub yang_1_1: bool,
    pub prefixes: HashMap<&'a str, ModuleId>,
    /// The same prefixes, in the form that the schema hands on.
    pub prefix_names: Arc<BTreeMap<Text, Text>>,
}

impl<'a> Scopes<'a> {
    pub fn file(&self, span: Span) -> &FileScope<'a> {
        &self.files[&span.file]
    }

    pub fn principal(&self, module: ModuleId) -> ModuleId {
        self.principal[module.index()]
    }

    /// The module whose nodes `prefix` names in the file of `span`.
    pub fn namespace(&self, span: Span, prefix: &str) -> Option<ModuleId> {
        (self.file(span).prefixes.get(prefix)).map(|&module| self.principal(module))
    }

    pub fn definition(&self, module: ModuleId, kind: Keyword, name: &str) -> Option<&'a Statement> {
        self.definitions.get(&(module, kind, name)).copied()
    }
}

impl<'a> Compiler<'a> {
    /// The top-level statements of a module and its submodules.
    pub(super) fn body(&self, module: ModuleId) -> impl Iterator<Item = &'a Statement> + use<'a> {
        let parts = &self.loaded.modules[module.index()].parts;
        parts.iter().flat_map(|part| &part.children)
    }

    /// The top-level statements of one kind, of all modules in order.
    pub(super) fn top_level(&self, keyword: Keyword) -> Vec<&'a Statement> {
        let all = self
            .schema
            .module_ids()
            .flat_map(|module| self.body(module));
        all.filter(|statement| statement.keyword == keyword)
            .collect()
    }

    pub(super) fn module_of(&self, statement: &Statement) -> ModuleId {
        self.scopes.file(statement.span).module
    }

    pub(super) fn is_yang_1_1(&self, statement: &Statement) -> bool {
        self.scopes.file(statement.span).yang_1_1
    }

    pub(super) fn declare_modules(&mut self) {
        let loaded = self.loaded;
        for module in &loaded.modules {
            self.schema
                .modules
                .push(new_module(&module.parts[0], module.is_root));
        }
        for id in self.schema.module_ids() {
            let principal = self.schema.module(&self.schema[id].name);
            self.scopes.principal.push(principal.unwrap_or(id));
            for part in &loaded.modules[id.index()].parts {
                self.declare_prefixes(id, part);
            }
            self.declare_definitions(id);
        }
        self.check_namespaces();
        self.check_import_cycles();
    }

    fn declare_prefixes(&mut self, module: ModuleId, part: &'a Statement) {
        let yang_1_1 = part.is_yang_1_1();
        let mut prefixes = HashMap::default();
        let mut prefix_names = BTreeMap::new();
        let mut revisions = HashMap::default();
        for link in [part.owner()].into_iter().chain(part.all(Keyword::Import)) {
            let target = self
                .loaded
                .imports
                .get(&link.span)
                .copied()
                .unwrap_or(module);
            let Some(prefix) = link.find(Keyword::Prefix) else {
                continue;
            };
            if let Some(other) = prefix_names.get(prefix.arg()) {
                let message = format!("the prefix `{}` already stands for `{other}`", prefix.arg());
                self.report.error(prefix.span, message);
                continue;
            }
            prefix_names.insert(prefix.text(), link.text());
            prefixes.insert(prefix.arg(), target);
            let name = link.arg();
            if yang_1_1 {
                continue;
            }
            if *revisions.entry(name).or_insert(target) != target {
                let message =
                    format!("importing two revisions of `{name}` needs `yang-version 1.1`");
                self.report.warning(link.span, message);
            }
            if self.schema[target].yang_1_1 && link.find(Keyword::RevisionDate).is_some() {
                let message =
                    format!("YANG 1.0 cannot import the YANG 1.1 module `{name}` by revision");
                self.report.error(link.span, message);
            }
        }
        let scope = FileScope {
            module,
            yang_1_1,
            prefixes,
            prefix_names: Arc::new(prefix_names),
        };
        self.scopes.files.insert(part.span.file, scope);
    }

    fn declare_definitions(&mut self, module: ModuleId) {
        use Keyword::{Annotation, Extension, Feature, Grouping, Identity, Typedef};
        for statement in self.body(module) {
            if let Typedef | Grouping | Identity | Feature | Extension | Annotation =
                statement.keyword
            {
                let key = (module, statement.keyword, statement.arg());
                let first = *self.scopes.definitions.entry(key).or_insert(statement);
                if first.span != statement.span {
                    self.report_redefinition(statement, first);
                }
            }
        }
    }

    pub(super) fn report_redefinition(&mut self, statement: &Statement, first: &Statement) {
        let (kind, name) = (statement.keyword.as_str(), statement.arg());
        self.report
            .error(
                statement.span,
                format!("the {kind} `{name}` is already defined"),
            )
            .note(first.span, "the other is here");
    }

    fn check_namespaces(&mut self) {
        let mut owners = HashMap::default();
        for module in &self.schema.modules {
            let first = *owners.entry(&module.namespace).or_insert(module);
            if first.name != module.name {
                let message = format!(
                    "`{}` has the same namespace as `{}`",
                    module.name, first.name
                );
                (self.report.error(module.span, message)).note(first.span, "the other is here");
            }
        }
    }

    fn check_import_cycles(&mut self) {
        let imports = |module: usize| {
            (self.body(ModuleId::new(module)))
                .filter_map(|statement| {
                    Some((statement, self.loaded.imports.get(&statement.span)?))
                })
                .map(|(statement, target)| (statement.span, target.index()))
        };
        let edges: Vec<Vec<usize>> = (0..self.schema.modules.len())
            .map(|module| imports(module).map(|import| import.1).collect())
            .collect();
        let mut faults = Vec::new();
        for cycle in graph::sort(&edges).cycles {
            let closing = imports(cycle[cycle.len() - 1]).find(|import| import.1 == cycle[0]);
            let chain = graph::describe(&cycle, |module| &self.schema.modules[module].name);
            faults.push((closing.map(|import| import.0), chain));
        }
        for (span, chain) in faults {
            self.report
                .error(span, format!("the imports form a cycle: {chain}"));
        }
    }

    /// The revision that `prefix` stands for at `span`, or an error. No prefix means the module itself.
    pub(super) fn prefixed_module(&mut self, span: Span, prefix: Option<&str>) -> Option<ModuleId> {
        let file = self.scopes.file(span);
        let Some(prefix) = prefix else {
            return Some(file.module);
        };
        let found = file.prefixes.get(prefix).copied();
        if found.is_none() {
            let fault = self
                .report
                .error(span, format!("no import has the prefix `{prefix}`"));
            match file.prefix_names.iter().find(|entry| **entry.1 == *prefix) {
                Some((right, _)) => {
                    fault.help(format!("that module has the prefix `{right}` here"))
                }
                None => fault.suggest(prefix, file.prefixes.keys().copied()),
            };
        }
        found
    }

    /// The top-level definition that `reference` names at `span`, or an error that suggests one of
    /// the module's names or of `also_known`.
    pub(super) fn find_definition(
        &mut self,
        span: Span,
        kind: Keyword,
        reference: &str,
        also_known: &mut dyn Iterator<Item = &'a str>,
    ) -> Option<&'a Statement> {
        let (prefix, name) = split_prefix(reference);
        let module = self.prefixed_module(span, prefix)?;
        if let Some(found) = self.scopes.definition(module, kind, name) {
            return Some(found);
        }
        let what = if kind == Keyword::Typedef {
            "type"
        } else {
            kind.as_str()
        };
        let message = format!("no {what} `{name}` in `{}`", self.schema[module].name);
        let known = self
            .body(module)
            .filter(|s| s.keyword == kind)
            .map(Statement::arg);
        let elsewhere = (self.scopes.file(span).prefixes.iter())
            .filter(|(_, module)| self.scopes.definition(**module, kind, name).is_some())
            .map(|(prefix, _)| prefix);
        let fault = self.report.error(span, message);
        match elsewhere.min() {
            Some(prefix) => fault.help(format!("did you mean `{prefix}:{name}`?")),
            None => fault.suggest(name, known.chain(also_known)),
        };
        None
    }
}

fn new_module(statement: &Statement, root: bool) -> Module {
    Module {
        name: statement.text(),
        namespace: statement.text_of(Keyword::Namespace).unwrap_or_default(),
        prefix: statement.text_of(Keyword::Prefix).unwrap_or_default(),
        revision: statement.revision(),
        yang_1_1: statement.is_yang_1_1(),
        root,
        implemented: root,
        description: statement.text_of(Keyword::Description),
        children: Vec::new(),
        augments: Vec::new(),
        typedefs: Vec::new(),
        identities: Vec::new(),
        features: Vec::new(),
        annotations: Vec::new(),
        extensions: Vec::new(),
        span: statement.span,
    }
}
