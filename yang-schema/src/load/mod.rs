//! Finds the modules that the settings name, and all that they import and include.

mod catalog;
mod decode;
mod device;
mod files;
mod find;
mod index;
mod outline;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use yang_syntax::Order;

pub use catalog::Catalog;
use files::Files;
pub use files::read_text;
use index::{CandidateId, Index, split_revision};
pub use outline::Outline;

use crate::graph;
use crate::library::Library;
use crate::parse::{Keyword, Statement};
use crate::reading::Reading;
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
    /// Whether a submodule that it includes was not found.
    pub lacks_submodule: bool,
    /// Whether its deviations of implemented modules apply, even if it is not implemented itself.
    pub lends: bool,
    pub on_device: OnDevice,
}

/// What a device's list says of a module, and which of its features are on.
pub enum OnDevice {
    /// There is no list, or it does not speak for this module.
    Unknown,
    Implemented(BTreeSet<String>),
    /// It is only imported, or not listed.
    NotImplemented(BTreeSet<String>),
}

pub fn load(settings: &Settings, report: &mut Report) -> Loaded {
    settings.progress.set(0);
    let mut loader = Loader::new(settings, report);
    let mut roots = loader.find_roots(settings);
    let library = loader.library.take();
    let chosen = library
        .as_ref()
        .map(|library| loader.choose(library, &roots, settings));
    let chosen = chosen.unwrap_or_default();
    roots.extend(&chosen.roots);

    let is_root: HashSet<CandidateId> = roots.iter().copied().collect();
    let named = loader.named.values().filter(|id| is_root.contains(id));
    let mut seen = HashSet::default();
    let mut pending: Vec<CandidateId> = named
        .chain(&chosen.roots)
        .chain(&chosen.lenders)
        .copied()
        .collect();
    pending.retain(|&id| seen.insert(id));
    pending.reverse();
    let mut modules = Vec::new();
    while let Some(id) = pending.pop() {
        settings.progress.advance(50 * modules.len() / seen.len());
        let known = loader.imports.len();
        if let Some(parts) = loader.load_module(id) {
            parts
                .iter()
                .for_each(|part| loader.check_listed_revision(part.arg()));
            let is_root = is_root.contains(&id);
            let on_device = library
                .as_ref()
                .map(|library| chosen.on_device(library, &parts[0], is_root));
            modules.push((
                id,
                LoadedModule {
                    is_root,
                    lends: chosen.lenders.contains(&id),
                    lacks_submodule: lacks_submodule(&parts),
                    on_device: on_device.unwrap_or(OnDevice::Unknown),
                    parts,
                },
            ));
        }
        let imported = loader.imports[known..].iter().map(|import| import.1);
        pending.extend(imported.filter(|&id| seen.insert(id)));
    }
    loader.check_named_submodules();
    modules.order_by(|(_, module)| (module.parts[0].text(), module.parts[0].revision()));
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
    library: Option<Library>,
    /// The modules and submodules in the device's list.
    listed_revisions: HashMap<Text, Option<Text>>,
    /// Those of them that were found only in another revision.
    missing_revisions: HashMap<Text, Text>,
}

impl<'s, 'r> Loader<'s, 'r> {
    fn new(settings: &'s Settings, report: &'r mut Report) -> Self {
        let mut files = Files::new(Index::new(settings, report));
        let library = (settings.library.as_ref()).and_then(|path| Library::read(path, report));
        files.skims = library.is_some() && !(settings.roots.is_empty() && settings.only.is_empty());
        let mut listed_revisions = HashMap::default();
        for (name, module) in library.iter().flat_map(|library| &library.modules) {
            let submodules = module
                .submodules
                .iter()
                .map(|(name, revision)| (name, Some(revision)));
            for (name, revision) in submodules.chain([(name, module.revision.as_ref())]) {
                listed_revisions.insert(
                    name.as_str().into(),
                    revision.map(|text| text.as_str().into()),
                );
            }
        }
        Loader {
            files,
            report,
            named: BTreeMap::new(),
            imports: Vec::new(),
            library,
            listed_revisions,
            missing_revisions: HashMap::default(),
        }
    }

    /// The modules to implement. A submodule stands for the module that it belongs to.
    fn find_roots(&mut self, settings: &Settings) -> Vec<CandidateId> {
        let roots = &settings.roots;
        if roots.is_empty() && settings.library.is_none() {
            (self.report.error(None, "no module is named"))
                .help("call `module` for each one to generate");
        }
        // A file or `a@2025-01-27` settles which `a` is meant, wherever in the list it stands.
        let mut positions: Vec<usize> = (0..roots.len()).collect();
        positions.order_by(|&position| match &roots[position] {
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
        let Some(owner) = self.files.header(id, self.report)?.belongs_to.clone() else {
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
            let (name, one, other) = (&header.name, one.display(), other.display());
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
            if !self.files.is_taken(id)
                && let Some(submodule) = self.files.take(id, self.report)
            {
                let owner = submodule.owner();
                let message = format!(
                    "`{}` does not include this revision of `{name}`",
                    owner.arg()
                );
                self.report.fault(owner.span, message, Reading::Ignored);
            }
        }
    }

    fn find_linked(&mut self, kind: &str, link: &Statement) -> Option<CandidateId> {
        let revision = link.find(Keyword::RevisionDate).map(Statement::arg);
        let id = self.find(kind, link.arg(), revision, Some(link.span))?;
        let Some(header) = self.files.header(id, self.report) else {
            return Some(id);
        };
        let name = link.arg();
        let message = match (link.keyword, &header.belongs_to) {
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
                self.report
                    .fault(parts[cycle[0]].span, message, Reading::AsWritten);
            }
        }
        Some(parts)
    }

    fn check_same_revision(&mut self, include: &Statement, known: &Statement) {
        let wanted = include.text_of(Keyword::RevisionDate);
        if wanted.is_some() && wanted != known.revision() {
            let message = format!("two revisions of `{}` are included", include.arg());
            (self
                .report
                .fault(include.span, message, Reading::FirstCounts))
            .note(known.span, "this is the other");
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
        let belongs = owner == module.arg();
        let message = if !belongs {
            format!("`{name}` belongs to `{owner}`, not to `{}`", module.arg())
        } else if submodule.is_yang_1_1() != module.is_yang_1_1() {
            format!("`{name}` and its module have different YANG versions")
        } else if module.is_yang_1_1() && includer.keyword == Keyword::Submodule {
            format!("in YANG 1.1 `{owner}` itself must include `{name}`")
        } else {
            return Some(submodule);
        };
        self.report
            .fault(include.span, message, belongs.then_some(Reading::AsWritten));
        belongs.then_some(submodule)
    }
}

fn lacks_submodule(parts: &[Statement]) -> bool {
    let names: HashSet<&str> = parts.iter().map(Statement::arg).collect();
    let mut includes = parts.iter().flat_map(|part| part.all(Keyword::Include));
    includes.any(|include| !names.contains(include.arg()))
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}
