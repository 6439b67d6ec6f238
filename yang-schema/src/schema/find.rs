//! Finds a node by the schema path that a setting gives.

use yang_syntax::nearest::edit_distance;

use super::{NodeId, NodeKind, Schema};
use crate::error::{Diagnostic, Error};

impl Schema {
    /// The node at `/module:a/b/other:c`. Choices and cases may be named or left out.
    ///
    /// An error names `setting` as the source of the path.
    pub fn find(&self, setting: &str, path: &str) -> Result<NodeId, Error> {
        let fault = |why: String| Diagnostic::error(format!("`{setting}`: {path:?} {why}"));
        let steps = path.strip_prefix('/').unwrap_or(path);
        let mut found = None::<NodeId>;
        for step in steps.strip_suffix('/').unwrap_or(steps).split('/') {
            let candidates = candidates(self, found);
            let inherited = found.map(|id| &*self[self[id].module].name);
            let spell = |id: NodeId| {
                let (module, name) = (&*self[self[id].module].name, &self[id].name);
                match inherited == Some(module) {
                    true => name.to_string(),
                    false => format!("{module}:{name}"),
                }
            };
            let wanted = match step.split_once(':') {
                Some((module, name)) if inherited == Some(module) => name,
                _ => step,
            };
            if let Some(&id) = candidates.iter().find(|&&id| spell(id) == wanted) {
                found = Some(id);
                continue;
            }
            let place = found.map_or("the top level".to_owned(), |id| self.path(id));
            let error = fault(format!("names no node: there is no `{step}` in {place}"));
            let name = step.rsplit(':').next().unwrap_or(step);
            let distance = |&id: &NodeId| {
                let by_name = edit_distance(name, &self[id].name);
                (by_name, edit_distance(wanted, &spell(id)))
            };
            return Err(match candidates.into_iter().min_by_key(distance) {
                Some(nearest) => error.help(format!("did you mean `{}`?", spell(nearest))),
                None => error,
            }
            .into());
        }
        found.ok_or_else(|| fault("is empty".into()).into())
    }
}

/// The children of `parent`, and then the nodes that a data path would name instead of them.
fn candidates(schema: &Schema, parent: Option<NodeId>) -> Vec<NodeId> {
    let mut found = match parent {
        Some(parent) => schema[parent].children.to_vec(),
        None => {
            let top = schema.modules.iter().flat_map(|module| &module.children);
            top.flat_map(|id| match schema[*id].kind {
                NodeKind::YangData => &schema[*id].children[..],
                _ => std::slice::from_ref(id),
            })
            .copied()
            .collect()
        }
    };
    found.extend(schema.without_choices(&found));
    found
}
