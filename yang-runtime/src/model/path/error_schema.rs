//! Makes the path of an error fit the forms that protocols have for it.

use std::fmt;

use super::{Path, Selector};
use crate::model::schema::{Schema, Scope};

/// The set whose nodes an error names, if that is known. It is no part of the error's content.
#[derive(Clone, Copy, Default)]
pub struct ErrorSchema(pub Option<&'static Schema>);

impl ErrorSchema {
    pub(crate) fn fill(&mut self, schema: Option<&'static Schema>) {
        self.0 = self.0.or(schema);
    }

    /// As much of `path` as has its keys named, or can have by this set.
    pub fn with_named_keys(self, path: Path) -> Option<Path> {
        let is_named = |path: &Path| {
            let mut selectors = path.steps().iter().map(|step| step.selector());
            !selectors.any(|selector| matches!(selector, Selector::Values(_)))
        };
        longest(path, |path| match is_named(path) {
            true => Some(path.clone()),
            false => path.bind(self.0?).ok().filter(is_named),
        })
    }

    /// As much of `path` as is an instance-identifier, by this set and then by `other`. One of a
    /// whole list is not, nor one whose key has both kinds of quote.
    pub fn instance_identifier(self, path: Path, other: &'static Schema) -> Option<Path> {
        let mut scope = Scope::of(self.0);
        scope.add([other]);
        longest(path, |path| {
            let bound = path.bound_instance(&scope).ok()?;
            bound.to_json(&scope).is_ok().then_some(bound)
        })
    }
}

/// What `fit` makes of `path`, or of the nearest ancestor below the root that it takes.
fn longest(path: Path, fit: impl Fn(&Path) -> Option<Path>) -> Option<Path> {
    let lineage = std::iter::successors(Some(path), Path::parent);
    let mut nodes = lineage.take_while(|ancestor| !ancestor.steps().is_empty());
    nodes.find_map(|ancestor| fit(&ancestor))
}

impl PartialEq for ErrorSchema {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for ErrorSchema {}

impl fmt::Debug for ErrorSchema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ErrorSchema").finish_non_exhaustive()
    }
}
