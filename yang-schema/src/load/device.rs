//! Chooses the modules to load from a device's list.

use std::collections::{BTreeMap, BTreeSet};

use super::index::CandidateId;
use super::outline::{NodePath, Outline};
use super::{Loader, OnDevice};
use crate::library::Library;
use crate::parse::Statement;
use crate::reading::Reading;
use crate::schema::Text;
use crate::settings::Settings;

/// The modules that a device implements and that were found.
type Implemented = BTreeMap<Text, (CandidateId, Outline)>;

/// What a device's list adds to the modules that the settings name.
#[derive(Default)]
pub struct Chosen {
    /// Modules to implement.
    pub roots: Vec<CandidateId>,
    /// Modules that are loaded only for their deviations and identities.
    pub lenders: Vec<CandidateId>,
    /// What the named modules that the device lacks import, directly or not.
    pub beyond_the_list: BTreeSet<Text>,
}

impl Loader<'_, '_> {
    /// Chooses the modules. If the settings name none, those are all that the device implements, or
    /// with `only` those that have nodes in the subtrees.
    pub(super) fn choose(
        &mut self,
        library: &Library,
        named: &[CandidateId],
        settings: &Settings,
    ) -> Chosen {
        let only = &settings.only;
        let names = library
            .modules
            .keys()
            .filter(|name| library.implements(name));
        let found: Vec<CandidateId> = (0..)
            .zip(names)
            .inspect(|(done, _)| settings.progress.advance(45 * done / library.modules.len()))
            .filter_map(|(_, name)| self.find_implemented(name))
            .collect();
        if !self.files.skims {
            return Chosen {
                roots: found,
                ..Chosen::default()
            };
        }
        let implemented: Implemented = (found.into_iter())
            .filter_map(|id| {
                self.outline(id)
                    .map(|outline| (outline.name.clone(), (id, outline)))
            })
            .collect();
        let mut chosen = Chosen::default();
        if named.is_empty() {
            let subtrees: Vec<NodePath> = only.iter().map(|path| steps(path)).collect();
            let needed = implemented
                .values()
                .filter(|(_, module)| subtrees.iter().any(|top| has_nodes_in(module, top)));
            chosen.roots = needed.map(|entry| entry.0).collect();
        }
        let mut reached = BTreeSet::new();
        for &id in named.iter().chain(&chosen.roots) {
            let Some(Outline { name, imports, .. }) = self.outline(id) else {
                continue;
            };
            if !library.implements(&name) {
                self.report.warning(
                    None,
                    format!("`{name}` is named, but the device's list does not implement it"),
                );
                self.reach(imports.iter().chain([&name]), &mut chosen.beyond_the_list);
            }
            self.reach(imports.iter().chain([&name]), &mut reached);
        }
        chosen.lenders = self.lenders(&implemented, reached);
        chosen
    }

    fn find_implemented(&mut self, name: &str) -> Option<CandidateId> {
        let Some(id) = self.usual(name) else {
            let message = format!("cannot find module `{name}`, which the device's list names");
            let fault = self.report.fault(None, message, Reading::DependentsLeftOut);
            self.files.index.explain_missing(name, fault);
            return None;
        };
        match self.files.header(id, self.report) {
            // Some devices list their submodules as modules.
            Some(header) if header.belongs_to.is_some() => None,
            Some(_) => Some(id),
            None => {
                // It could have deviations of any module. This reports why it cannot be read.
                self.files.take(id, self.report);
                None
            }
        }
    }

    /// Adds `modules` and all that they import to `reached`.
    fn reach<'m>(
        &mut self,
        modules: impl IntoIterator<Item = &'m Text>,
        reached: &mut BTreeSet<Text>,
    ) {
        let mut pending: Vec<Text> = modules.into_iter().cloned().collect();
        while let Some(name) = pending.pop() {
            if reached.insert(name.clone())
                && let Some(outline) = self.usual(&name).and_then(|id| self.outline(id))
            {
                pending.extend(outline.imports);
            }
        }
    }

    /// The modules that deviate nodes of the `reached` ones, or derive identities from theirs.
    ///
    /// Many lists do not say which module deviates which, so the modules themselves are asked.
    fn lenders(
        &mut self,
        implemented: &Implemented,
        mut reached: BTreeSet<Text>,
    ) -> Vec<CandidateId> {
        let mut lenders = BTreeMap::new();
        loop {
            let known = lenders.len();
            for (name, (id, module)) in implemented {
                let deviates = module
                    .deviations
                    .iter()
                    .any(|path| path.iter().all(|step| reached.contains(&step.0)));
                let derives = module.derives_from.iter().any(|base| {
                    base != name && (reached.contains(base) || lenders.contains_key(base))
                });
                if deviates && module.replaces_types {
                    self.reach(&module.imports, &mut reached);
                }
                if deviates || derives {
                    lenders.insert(name.clone(), *id);
                }
            }
            if lenders.len() == known {
                return lenders.into_values().collect();
            }
        }
    }
}

impl Chosen {
    /// What the device makes of the module with this header.
    pub fn on_device(&self, library: &Library, header: &Statement, is_root: bool) -> OnDevice {
        let listed = library.modules.get(header.arg());
        let is_open =
            self.beyond_the_list.contains(header.arg()) || library.is_hello && header.is_yang_1_1();
        match listed {
            Some(listed) if listed.is_implemented => OnDevice::Implemented(listed.features.clone()),
            Some(listed) if !is_root => OnDevice::NotImplemented(listed.features.clone()),
            None if !is_root && !is_open => OnDevice::NotImplemented(BTreeSet::new()),
            _ => OnDevice::Unknown,
        }
    }
}

/// The steps of a schema path such as `/a:b/c`.
fn steps(path: &str) -> NodePath {
    let steps = yang_syntax::sid::steps(path.trim_matches('/'));
    steps
        .map(|(module, name)| (module.into(), name.into()))
        .collect()
}

/// Whether `module` has a node on the path `top`, or adds one below it.
fn has_nodes_in(module: &Outline, top: &NodePath) -> bool {
    // An augment's path has the choices and cases that `top` may leave out.
    let leads_through_top = |target: &NodePath| {
        let mut steps = target.iter();
        top.iter().all(|wanted| steps.any(|step| step == wanted))
    };
    top.iter().any(|step| step.0 == module.name) || module.augments.iter().any(leads_through_top)
}
