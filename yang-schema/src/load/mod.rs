//! Finds the modules that the settings name, and all that they import and include.

mod decode;
mod files;
mod index;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use files::Files;
pub use files::read_text;
use index::{CandidateId, Index, split_revision};

use crate::graph;
use crate::parse::{Keyword, Statement};
use crate::report::Report;
use crate::schema::{ModuleId, Span, Text};
use crate::settings::{Root, Settings};

/// The statements of a set of modules. Incomplete if errors were reported.
pub struct Loaded {
    /// Ordered by name and revision; a [`ModuleId`] is a position here.
    pub modules: Vec<LoadedModule>,
    /// The modules that the settings name, in their order.
    pub roots: Vec<ModuleId>,
    /// The module that each `import` statement stands for.
    pub imports: HashMap<Span, ModuleId>,
    pub files_read: Vec<PathBuf>,
    pub folders_read: Vec<PathBuf>,
}

/// One revision of a module.
pub struct LoadedModule {
    /// The `module` statement, and then each `submodule`.
    pub parts: Vec<Statement>,
    /// Whether the settings name it.
    pub is_root: bool,
}

pub fn load(settings: &Settings, report: &mut Report) -> Loaded {
    let mut loader = Loader {
        files: Files::new(Index::new(settings, report)),
        report,
        named: BTreeMap::new(),
        imports: Vec::new(),
    };
    let roots = loader.find_roots(&settings.roots);
    let is_root: HashSet<CandidateId> = roots.iter().copied().collect();
    let mut seen = is_root.clone();
    let mut pending: Vec<CandidateId> = loader.named.values().copied().rev().collect();
    pending.retain(|id| is_root.contains(id));
    let mut modules = Vec::new();
    while let Some(id) = pending.pop() {
        let known = loader.imports.len();
        if let Some(parts) = loader.load_module(id) {
            let is_root = is_root.contains(&id);
            modules.push((id, LoadedModule { parts, is_root }));
        }
        let imported = loader.imports[known..].iter().map(|import| import.1);
        pending.extend(imported.filter(|&id| seen.insert(id)));
    }
    loader.check_named_submodules();
    modules.sort_by_cached_key(|(_, module)| (module.parts[0].text(), module.parts[0].revision()));
    let ids: HashMap<CandidateId, ModuleId> = (modules.iter().enumerate())
        .map(|(index, module)| (module.0, ModuleId::new(index)))
        .collect();
    Loaded {
        roots: roots.iter().filter_map(|id| ids.get(id).copied()).collect(),
        modules: modules.into_iter().map(|module| module.1).collect(),
        imports: (loader.imports.iter())
            .filter_map(|(span, id)| Some((*span, *ids.get(id)?)))
            .collect(),
        files_read: loader.files.read.into_iter().collect(),
        folders_read: loader.files.index.folders_read.into_iter().collect(),
    }
}

struct Loader<'s, 'r> {
    files: Files<'s>,
    report: &'r mut Report,
    /// The modules and submodules that the settings name. They win over any other file.
    named: BTreeMap<Text, CandidateId>,
    imports: Vec<(Span, CandidateId)>,
}

impl Loader<'_, '_> {
    /// The modules to implement. A submodule stands for the module that it belongs to.
    fn find_roots(&mut self, roots: &[Root]) -> Vec<CandidateId> {
        if roots.is_empty() {
            (self.report.error(None, "no module is named"))
                .help("call `module` for each one to generate");
        }
        // A file or `a@2025-01-27` settles which `a` is meant, wherever in the list it stands.
        let mut positions: Vec<usize> = (0..roots.len()).collect();
        positions.sort_by_key(|&position| match &roots[position] {
            Root::File(_) => 0,
            Root::Name(name) if name.contains('@') => 1,
            Root::Name(_) => 2,
        });
        let mut found = vec![None; roots.len()];
        for position in positions {
            let id = match &roots[position] {
                Root::File(path) => Some(self.files.index.add_file(path)),
                Root::Name(name) => {
                    let (name, revision) = split_revision(name);
                    self.find("module", name, revision, None)
                }
            };
            found[position] = id.and_then(|id| self.add_named(id));
        }
        let mut seen = HashSet::default();
        let modules = found
            .into_iter()
            .flatten()
            .filter_map(|id| self.module_of(id));
        modules.filter(|&id| seen.insert(id)).collect()
    }

    fn module_of(&mut self, id: CandidateId) -> Option<CandidateId> {
        let Some(owner) = self.files.header(id, self.report)?.belongs_to else {
            return Some(id);
        };
        let module = self.find("module", &owner, None, None)?;
        self.add_named(module)
    }

    fn add_named(&mut self, id: CandidateId) -> Option<CandidateId> {
        let Some(header) = self.files.header(id, self.report) else {
            // This reports why.
            self.files.take(id, self.report);
            return None;
        };
        let first = *self.named.entry(header.name.clone()).or_insert(id);
        let [one, other] = [first, id].map(|id| &self.files.index.candidates[id].path);
        if first != id && !is_same_file(one, other) {
            let (name, one, other) = (header.name, one.display(), other.display());
            let message = format!("`{name}` is named twice: as `{one}` and as `{other}`");
            (self.report.error(None, message)).help("only one revision can be implemented");
        }
        Some(first)
    }

    /// A submodule that was named, and that no `include` led to, would go unchecked.
    fn check_named_submodules(&mut self) {
        if self.report.has_errors() {
            return;
        }
        for (name, &id) in &self.named {
            if self.files.is_waiting(id)
                && let Some(submodule) = self.files.take(id, self.report)
            {
                let owner = submodule.owner();
                let message = format!(
                    "`{}` does not include this revision of `{name}`",
                    owner.arg()
                );
                self.report.error(owner.span, message);
            }
        }
    }

    /// The file for a module or submodule, or an error at `asked_at`.
    fn find(
        &mut self,
        kind: &str,
        name: &str,
        revision: Option<&str>,
        asked_at: Option<Span>,
    ) -> Option<CandidateId> {
        let usual = self.named.get(name).copied().or_else(|| self.newest(name));
        let mut revisions = Vec::new();
        let found = match revision {
            None => usual,
            Some(wanted) => {
                let mut ids: Vec<_> = usual.into_iter().collect();
                ids.extend(self.files.index.named(name));
                // A file's name is only a hint, so those that state another revision come last.
                ids.sort_by_key(|&id| {
                    let stated = self.files.index.candidates[id].revision.as_deref();
                    stated.is_some_and(|stated| stated != wanted)
                });
                ids.into_iter().find(|&id| {
                    let Some(header) = self.files.header(id, self.report) else {
                        return true;
                    };
                    revisions.push(header.revision.unwrap_or("none".into()));
                    revisions.last().is_some_and(|last| **last == *wanted)
                })
            }
        };
        let Some(id) = found else {
            let at = revision.map_or(String::new(), |revision| format!("@{revision}"));
            let fault = (self.report).error(asked_at, format!("cannot find {kind} `{name}{at}`"));
            self.files.index.explain_missing(name, fault);
            revisions.sort();
            revisions.dedup();
            if !revisions.is_empty() {
                fault.help(format!("the revisions found are: {}", revisions.join(", ")));
            }
            return None;
        };
        match self.files.header(id, self.report) {
            Some(header) if *header.name != *name => {
                let (path, held) = (self.files.index.candidates[id].path.display(), header.name);
                (self.report).error(asked_at, format!("`{path}` holds `{held}`, not `{name}`"));
                None
            }
            _ => Some(id),
        }
    }

    /// The newest revision in the first place that has any.
    fn newest(&mut self, name: &str) -> Option<CandidateId> {
        let mut ids = self.files.index.named(name);
        let best = self.files.index.candidates[*ids.first()?].rank;
        ids.retain(|&id| self.files.index.candidates[id].rank == best);
        ids.into_iter().rev().max_by_key(|&id| {
            match self.files.index.candidates[id].revision.as_deref() {
                Some(stated) => Some(Text::from(stated)),
                None => self.files.header(id, self.report)?.revision,
            }
        })
    }

    fn find_linked(&mut self, kind: &str, link: &Statement) -> Option<CandidateId> {
        let revision = link.find(Keyword::RevisionDate).map(Statement::arg);
        let id = self.find(kind, link.arg(), revision, Some(link.span))?;
        let Some(header) = self.files.header(id, self.report) else {
            return Some(id);
        };
        let name = link.arg();
        let message = match (link.keyword, header.belongs_to) {
            (Keyword::Import, Some(_)) => {
                format!("`{name}` is a submodule, and cannot be imported")
            }
            (Keyword::Include, None) => format!("`{name}` is a module, and cannot be included"),
            _ => return Some(id),
        };
        self.report.error(link.span, message);
        None
    }

    fn load_module(&mut self, id: CandidateId) -> Option<Vec<Statement>> {
        let mut parts = vec![self.files.take(id, self.report)?];
        if parts[0].keyword == Keyword::Submodule {
            let message = format!(
                "`{}` is a submodule, where a module is needed",
                parts[0].arg()
            );
            self.report.error(parts[0].span, message);
            return None;
        }
        let mut positions: HashMap<Text, usize> = HashMap::default();
        let mut includes: Vec<Vec<usize>> = Vec::new();
        while let Some(part) = parts.get(includes.len()) {
            for import in part.all(Keyword::Import) {
                let found = self.find_linked("module", import);
                self.imports.extend(found.map(|id| (import.span, id)));
            }
            let (mut added, mut edges) = (Vec::new(), Vec::new());
            for include in part.all(Keyword::Include) {
                if let Some(&position) = positions.get(include.arg()) {
                    let known = parts
                        .get(position)
                        .unwrap_or_else(|| &added[position - parts.len()]);
                    self.check_same_revision(include, known);
                    edges.push(position);
                } else if let Some(submodule) = self.load_submodule(include, part, &parts[0]) {
                    edges.push(parts.len() + added.len());
                    positions.insert(include.text(), parts.len() + added.len());
                    added.push(submodule);
                }
            }
            includes.push(edges);
            parts.append(&mut added);
        }
        // In YANG 1.1 a submodule's includes have no effect, so they may go in a circle.
        if !parts[0].is_yang_1_1() {
            for cycle in graph::sort(&includes).cycles {
                let chain = graph::describe(&cycle, |index| parts[index].arg());
                let message = format!("the includes form a cycle: {chain}");
                self.report.error(parts[cycle[0]].span, message);
            }
        }
        Some(parts)
    }

    fn check_same_revision(&mut self, include: &Statement, known: &Statement) {
        let wanted = include.text_of(Keyword::RevisionDate);
        if wanted.is_some() && wanted != known.revision() {
            let message = format!("two revisions of `{}` are included", include.arg());
            (self.report.error(include.span, message)).note(known.span, "this is the other");
        }
    }

    fn load_submodule(
        &mut self,
        include: &Statement,
        includer: &Statement,
        module: &Statement,
    ) -> Option<Statement> {
        let id = self.find_linked("submodule", include)?;
        let submodule = self.files.take(id, self.report)?;
        let (name, owner) = (include.arg(), submodule.owner().arg());
        let message = if owner != module.arg() {
            format!("`{name}` belongs to `{owner}`, not to `{}`", module.arg())
        } else if submodule.is_yang_1_1() != module.is_yang_1_1() {
            format!("`{name}` and its module have different YANG versions")
        } else if module.is_yang_1_1() && includer.keyword == Keyword::Submodule {
            format!("in YANG 1.1 `{owner}` itself must include `{name}`")
        } else {
            return Some(submodule);
        };
        self.report.error(include.span, message);
        None
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}
