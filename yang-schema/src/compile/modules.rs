//! Modules, their prefixes, and the names that they define at the top.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::Compiler;
use crate::graph;
use crate::load::LoadedModule;
use crate::parse::{Keyword, Statement};
use crate::reading::Reading;
use crate::schema::{FileId, Module, ModuleId, NodeId, Span, Text};

/// What names mean in each file and module.
#[derive(Default)]
pub struct Scopes<'a> {
    pub files: HashMap<FileId, FileScope<'a>>,
    /// For each module, the revision that stands for it in data: the implemented one, or else the newest.
    principal: Vec<ModuleId>,
    definitions: HashMap<(ModuleId, Keyword, &'a str), &'a Statement>,
    /// Definitions that only repeat an earlier one.
    pub repeats: HashSet<Span>,
}

/// What holds throughout one module or submodule.
pub struct FileScope<'a> {
    pub module: ModuleId,
    pub yang_1_1: bool,
    pub prefixes: HashMap<&'a str, ModuleId>,
    /// The prefixes of imports that were not found, with their modules' names.
    pub missing: HashMap<&'a str, &'a str>,
    /// `prefixes`, in the form that the schema hands on.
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
        all.filter(|statement| {
            statement.keyword == keyword && !self.scopes.repeats.contains(&statement.span)
        })
        .collect()
    }

    pub(super) fn module_of(&self, statement: &Statement) -> ModuleId {
        self.scopes.file(statement.span).module
    }

    /// Whether the statement is in a module that the settings name.
    pub(super) fn is_named(&self, statement: &Statement) -> bool {
        self.schema[self.module_of(statement)].root
    }

    pub(super) fn is_yang_1_1(&self, statement: &Statement) -> bool {
        self.scopes.file(statement.span).yang_1_1
    }

    pub(super) fn declare_modules(&mut self) {
        let loaded = self.loaded;
        for module in &loaded.modules {
            self.schema.modules.push(new_module(module));
        }
        for id in self.schema.module_ids() {
            let principal = self.schema.module(&self.schema[id].name);
            self.scopes.principal.push(principal.unwrap_or(id));
            for part in &loaded.modules[id.index()].parts {
                self.declare_prefixes(id, part);
            }
            self.declare_definitions(id);
            if loaded.modules[id.index()].lacks_submodule {
                self.drafts.incomplete_modules.insert(id);
            }
        }
        self.check_namespaces();
        self.check_import_cycles();
    }

    fn declare_prefixes(&mut self, module: ModuleId, part: &'a Statement) {
        let yang_1_1 = part.is_yang_1_1();
        let mut prefixes = HashMap::default();
        let mut prefix_names = BTreeMap::new();
        let mut missing = HashMap::default();
        let mut revisions = HashMap::default();
        for link in [part.owner()].into_iter().chain(part.all(Keyword::Import)) {
            let Some(prefix) = link.find(Keyword::Prefix) else {
                continue;
            };
            let known = prefix_names.get(prefix.arg()).map(|name: &Text| &**name);
            if let Some(other) = known.or(missing.get(prefix.arg()).copied()) {
                let message = format!("the prefix `{}` already stands for `{other}`", prefix.arg());
                let reading = (other == link.arg()).then_some(Reading::FirstCounts);
                self.report.fault(prefix.span, message, reading);
                continue;
            }
            let target = match self.loaded.imports.get(&link.span) {
                Some(&imported) => imported,
                None if link.keyword != Keyword::Import => module,
                None => {
                    missing.insert(prefix.arg(), link.arg());
                    continue;
                }
            };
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
                self.report.fault(link.span, message, Reading::AsWritten);
            }
        }
        let scope = FileScope {
            module,
            yang_1_1,
            prefixes,
            missing,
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
                    self.report_repeat(statement, first);
                }
            }
        }
    }

    /// Reports a second definition of a name in one scope.
    pub(super) fn report_repeat(&mut self, statement: &Statement, first: &Statement) {
        let is_same = statement.says_the_same_as(first);
        self.scopes
            .repeats
            .extend(is_same.then_some(statement.span));
        self.report_redefinition(statement, first, is_same.then_some(Reading::FirstCounts));
    }

    pub(super) fn report_redefinition(
        &mut self,
        statement: &Statement,
        first: &Statement,
        reading: Option<Reading>,
    ) {
        let (kind, name) = (statement.keyword.as_str(), statement.arg());
        let message = format!("the {kind} `{name}` is already defined");
        (self.report.fault(statement.span, message, reading)).note(first.span, "the other is here");
    }

    /// Modules may share a namespace only as long as XML can tell their nodes and identities apart.
    pub(super) fn check_shared_namespaces(&mut self, nodes: &[NodeId]) {
        let schema = &self.schema;
        let mut owners = HashMap::default();
        let sharing = schema.modules.iter().filter(|module| {
            **owners.entry(&module.namespace).or_insert(&module.name) != module.name
        });
        let shared: HashSet<&Text> = sharing.map(|module| &module.namespace).collect();
        if shared.is_empty() {
            return;
        }
        let nodes = nodes
            .iter()
            .filter(|&&id| !schema[id].kind.is_choice_or_case())
            .map(|&id| {
                let node = &schema[id];
                (
                    Some(schema.data_parent(id)),
                    node.module,
                    &node.name,
                    node.span,
                )
            });
        let identities = (schema.identities.iter())
            .map(|identity| (None, identity.module, &identity.name, identity.span));
        let mut seen = HashMap::default();
        for (parent, module, name, span) in nodes.chain(identities) {
            let namespace = &schema[module].namespace;
            if shared.contains(namespace)
                && let Some((other, other_span)) =
                    seen.insert((parent, namespace, name), (module, span))
                && other != module
            {
                let message = format!("two modules with one namespace both define `{name}`");
                self.report
                    .error(span, message)
                    .note(other_span, "the other is here");
            }
        }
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
                (self.report.fault(module.span, message, Reading::AsWritten))
                    .note(first.span, "the other is here");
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
            self.report.fault(
                span,
                format!("the imports form a cycle: {chain}"),
                Reading::AsWritten,
            );
        }
    }
}

fn new_module(loaded: &LoadedModule) -> Module {
    let statement = &loaded.parts[0];
    Module {
        name: statement.text(),
        namespace: statement.text_of(Keyword::Namespace).unwrap_or_default(),
        prefix: statement.text_of(Keyword::Prefix).unwrap_or_default(),
        revision: statement.revision(),
        yang_1_1: statement.is_yang_1_1(),
        root: loaded.is_root,
        implemented: loaded.is_root,
        lends_deviations: loaded.lends,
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
