//! Chooses the modules for documents from those on the search path.

use std::collections::BTreeSet;

use yang_models::detect::ModuleId;
use yang_schema::Catalog;

use super::names::{Names, find};

/// The names of modules to load.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Choice {
    /// Those that the documents have nodes of.
    pub needed: BTreeSet<String>,
    /// Those that augment these nodes, or that values name. A faulty one is left out.
    pub helpful: BTreeSet<String>,
    /// Whether the user's modules and settings are left aside.
    pub is_bundled_alone: bool,
}

/// `may_take` is asked for each module, and whether only the content of a message has it.
pub fn choose(names: &Names, catalog: &Catalog, may_take: impl Fn(&str, bool) -> bool) -> Choice {
    let found = |ids: &BTreeSet<ModuleId>, is_carried| {
        // A module with broken syntax is not in the catalog, and loading it shows why.
        let broken = |id: &ModuleId| {
            catalog
                .unusable()
                .iter()
                .find(|name| **name == id.to_string())
        };
        let names = ids
            .iter()
            .filter_map(|id| find(catalog, id).or(broken(id).map(String::as_str)));
        BTreeSet::from_iter(
            names
                .filter(|name| may_take(name, is_carried))
                .map(String::from),
        )
    };
    let mut needed = found(&names.own, false);
    needed.append(&mut found(&names.carried, true));
    let mut helpful = found(&names.mentioned, true);
    let is_named = |module: &str| needed.contains(module) || helpful.contains(module);
    let augmenting = catalog.modules().filter(|module| {
        let mut targets = module.augments.iter();
        may_take(&module.name, true)
            && targets.any(|target| {
                target.iter().all(|(module, _)| is_named(module))
                    && names.has_target(target.iter().map(|(_, name)| &**name))
            })
    });
    let augmenting = Vec::from_iter(augmenting.map(|module| module.name.to_string()));
    helpful.extend(augmenting);
    helpful.retain(|name| !needed.contains(name));
    Choice {
        needed,
        helpful,
        is_bundled_alone: false,
    }
}
