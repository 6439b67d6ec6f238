//! What documents say about the modules that they need.

use std::collections::{BTreeSet, HashMap, HashSet};

use yang_models::detect::{Detected, ModuleId};
use yang_runtime::{Module, Name, Outline, Path};
use yang_schema::Catalog;

/// The anydata nodes whose content is top-level data.
pub const PAYLOADS: [&str; 2] = ["datastore-contents", "content-data"];

/// The further ones whose content has paths of its own.
const OTHER_CONTENT: [&str; 2] = ["value", "config"];

/// The names in any number of documents.
#[derive(Default)]
pub struct Names {
    /// The modules of their nodes, outside of what a message carries.
    pub own: BTreeSet<ModuleId>,
    /// The modules of the nodes that messages carry.
    pub carried: BTreeSet<ModuleId>,
    /// The modules that values and annotations seem to name.
    pub mentioned: BTreeSet<ModuleId>,
    /// For the name of a node, each chain of ancestors that it has. It starts at the top of the
    /// document or of anydata.
    ancestors: HashMap<String, HashSet<Vec<String>>>,
}

impl Names {
    pub fn add(&mut self, detected: &Detected) {
        for node in detected.content() {
            self.add_node(node, &mut Vec::new(), false);
        }
    }

    pub fn add_path(&mut self, path: &Path) {
        let mut chain = Vec::new();
        for step in path.steps() {
            self.own
                .extend(step.module().map(|module| ModuleId::Name(module.into())));
            self.ancestors
                .entry(step.name().into())
                .or_default()
                .insert(chain.clone());
            chain.push(step.name().to_owned());
            let identities = step
                .selector()
                .values()
                .filter_map(|key| key.as_str().split_once(':'));
            self.mentioned
                .extend(identities.map(|(module, _)| ModuleId::Name(module.into())));
        }
    }

    fn add_node(&mut self, node: &Outline, chain: &mut Vec<String>, is_carried: bool) {
        let name = node.name().name();
        match is_carried {
            true => self.carried.extend(module_of(node.name())),
            false => self.own.extend(module_of(node.name())),
        }
        self.mentioned.extend(node.mentions().filter_map(module_of));
        let known = self.ancestors.entry(name.into()).or_default();
        if !known.contains(chain) {
            known.insert(chain.clone());
        }
        let is_of_protocol = module_of(node.name()).is_some_and(|module| {
            let module = module.to_string();
            module.contains("ietf-yang-") || module.contains("netconf")
        });
        let carries = PAYLOADS.contains(&name) || (is_of_protocol && OTHER_CONTENT.contains(&name));
        chain.push(name.into());
        for child in node.children() {
            match carries && !is_carried {
                true => self.add_node(child, &mut Vec::new(), true),
                false => self.add_node(child, chain, is_carried),
            }
        }
        chain.pop();
    }

    /// Whether a document has the node that an augment with these steps adds to.
    ///
    /// The steps may name choices and cases too, and the value of an edit lacks its ancestors.
    pub fn has_target<'s>(
        &self,
        mut steps: impl DoubleEndedIterator<Item = &'s str> + Clone,
    ) -> bool {
        let mut last = steps.next_back();
        if matches!(last, Some("input" | "output"))
            && !self.ancestors.contains_key(last.unwrap_or_default())
        {
            last = steps.next_back();
        }
        let mut chains = last
            .and_then(|name| self.ancestors.get(name))
            .into_iter()
            .flatten();
        chains.any(|chain| {
            let mut steps = steps.clone();
            chain
                .iter()
                .all(|ancestor| steps.any(|step| step == ancestor))
        })
    }
}

pub fn module_of(name: &Name) -> Option<ModuleId> {
    let by_name = name.module().map(|module| ModuleId::Name(module.into()));
    by_name.or_else(|| Some(ModuleId::Namespace(name.namespace()?.into())))
}

pub fn is_module(id: &ModuleId, module: &Module) -> bool {
    match id {
        ModuleId::Name(name) => name == module.name(),
        _ => id.to_string() == module.namespace(),
    }
}

/// The name of the module on the search path that `id` stands for.
pub fn find<'c>(catalog: &'c Catalog, id: &ModuleId) -> Option<&'c str> {
    let outline = match id {
        ModuleId::Name(name) => catalog.named(name),
        _ => catalog.with_namespace(&id.to_string()),
    };
    outline.map(|outline| &*outline.name)
}
