//! What a device's list of modules means for the schema.
//!
//! A module that the device does not implement may still be the target of an augment, a deviation
//! or a leafref. It is then expanded, so that those paths are checked and leafrefs get their types,
//! but none of its nodes stay.

use foldhash::HashSet;

use super::Compiler;
use crate::load::OnDevice;
use crate::parse::{Keyword, Statement};
use crate::schema::{ModuleId, NodeId, Span};

impl Compiler<'_> {
    /// Whether there is a list, and the device does not implement the module.
    pub(super) fn is_off_device(&self, module: ModuleId) -> bool {
        matches!(
            self.loaded.modules[module.index()].on_device,
            OnDevice::NotImplemented(_)
        )
    }

    /// Warns if `statement` needs the nodes of a module that the device does not implement.
    pub(super) fn check_on_device(&mut self, statement: &Statement, module: ModuleId) {
        if self.is_off_device(module) {
            let name = &self.schema[module].name;
            let message = format!(
                "this needs the nodes of `{name}`, which the device's list does not implement"
            );
            (self.report.warning(statement.span, message))
                .help("nothing is added to them, and a leafref to one keeps only its type");
        }
    }

    pub(super) fn withdraw_modules_not_on_device(&mut self) {
        for module in self.schema.module_ids() {
            self.schema[module].implemented &= !self.is_off_device(module);
        }
    }

    /// Whether the device has the feature, if the list decides that.
    pub(super) fn has_on_device(&self, feature: &Statement) -> Option<bool> {
        match &self.loaded.modules[self.module_of(feature).index()].on_device {
            OnDevice::Unknown => None,
            OnDevice::Implemented(features) | OnDevice::NotImplemented(features) => {
                Some(features.contains(feature.arg()))
            }
        }
    }

    pub(super) fn check_features_on_device(&mut self) {
        for module in self
            .schema
            .module_ids()
            .filter(|&id| self.scopes.principal(id) == id)
        {
            let OnDevice::Implemented(features) = &self.loaded.modules[module.index()].on_device
            else {
                continue;
            };
            for feature in features {
                if self
                    .scopes
                    .definition(module, Keyword::Feature, feature)
                    .is_none()
                {
                    let name = &self.schema[module].name;
                    let message = format!(
                        "the device's list has the feature {feature:?}, which `{name}` does not define"
                    );
                    self.report.warning(None, message);
                }
            }
        }
    }

    /// Where only some of a device's modules are compiled, a `must` or `when` may name nodes of the
    /// others. It would never find them, so it is not checked.
    pub(super) fn drop_xpaths_beyond_the_schema(&mut self, nodes: &[NodeId]) {
        let is_beyond = |module: ModuleId| {
            let is_on_device = matches!(
                self.loaded.modules[module.index()].on_device,
                OnDevice::Implemented(_)
            );
            is_on_device && !self.schema[module].implemented
        };
        if !self.schema.module_ids().any(is_beyond) {
            return;
        }
        let blind = self.xpaths.iter().filter(|&(&span, (_, expr))| {
            let prefixes = expr
                .node_names()
                .into_iter()
                .filter_map(|name| name.prefix.as_deref());
            prefixes
                .filter_map(|prefix| self.scopes.namespace(span, prefix))
                .any(is_beyond)
        });
        let blind: HashSet<Span> = blind.map(|(&span, _)| span).collect();
        for &id in nodes {
            self.schema[id].drop_xpaths(|xpath| blind.contains(&xpath.span));
        }
    }
}
