//! The modules on the search path, for a tool that chooses among them before it compiles any.

use std::collections::BTreeMap;

use yang_syntax::Order;

use super::Loader;
use super::outline::Outline;
use crate::report::Report;
use crate::schema::Text;
use crate::settings::Settings;

/// An [`Outline`] of each module that the settings could name.
///
/// It reads every file, but takes a small part of the time and memory of compiling them. Files
/// that cannot be read or parsed are passed over.
#[derive(Debug, Default, Clone)]
pub struct Catalog {
    /// Each with the rank of its file, which is lower for the search paths that come first.
    modules: BTreeMap<Text, ((usize, usize), Outline)>,
    unusable: Vec<String>,
}

impl Catalog {
    /// Of several revisions, it has the one that naming the module would give.
    pub fn new(settings: &Settings) -> Catalog {
        let mut report = Report::default();
        let mut loader = Loader::new(settings, &mut report);
        loader.files.skims = true;
        let (mut catalog, names) = (Catalog::default(), loader.files.index.names());
        let count = names.len();
        for (done, name) in names.into_iter().enumerate() {
            settings.progress.set(100 * done / count);
            let Some(id) = loader.usual(&name) else {
                continue;
            };
            let rank = loader.files.index.candidates[id].rank;
            match loader.outline(id).filter(|outline| *outline.name == *name) {
                Some(outline) if outline.belongs_to.is_some() => {}
                Some(outline) => drop(
                    catalog
                        .modules
                        .insert(outline.name.clone(), (rank, outline)),
                ),
                None => catalog.unusable.push(name.to_string()),
            }
        }
        catalog.unusable.order();
        catalog
    }

    /// The names of the files that were passed over, or that hold a module of another name.
    pub fn unusable(&self) -> &[String] {
        &self.unusable
    }

    /// All modules, by name, with their submodules merged in.
    pub fn modules(&self) -> impl Iterator<Item = &Outline> {
        self.modules.values().map(|entry| &entry.1)
    }

    /// The module of this name.
    pub fn named(&self, name: &str) -> Option<&Outline> {
        self.modules.get(name).map(|entry| &entry.1)
    }

    /// The module with this XML namespace. Of several, the one that is searched first.
    pub fn with_namespace(&self, namespace: &str) -> Option<&Outline> {
        let entries = self
            .modules
            .values()
            .filter(|entry| entry.1.namespace.as_deref() == Some(namespace));
        entries.min_by_key(|entry| entry.0).map(|entry| &entry.1)
    }
}
