//! Which operation a message belongs to, where a protocol says that outside the message.

use crate::model::schema::LoadedKind;
use crate::model::schema::{Level, Module, Placement, Table, Target};
use crate::model::tree::{Body, Root};
use crate::model::value::Context;
use crate::view;
use crate::{Error, ErrorKind, Path, PathStep, ReadOptions, Result, Selector};

/// The module and placement of the message that `root` holds.
pub fn placement_of(root: &dyn Root) -> Option<(&'static Module, &'static Placement)> {
    let Body::Node(node) = root.root_body() else {
        return None;
    };
    node.table().def.module.zip(node.table().def.placement)
}

/// Whether what `root` holds has keys of ancestors, or `root` could hold several messages.
pub fn needs_address(root: &dyn Root) -> bool {
    let table = root.root_table();
    if table.loaded == Some(LoadedKind::Datastore) {
        return false;
    }
    let has_keys = |body: &'static Table| !body.layout().ancestor_keys.is_empty();
    table.open || !matches!(table.bodies, [only] if !has_keys(only.get()))
}

/// The path of the message that `root` holds, with the keys of its ancestors.
pub fn address_of(root: &dyn Root) -> Option<Path> {
    placement_of(root).map(|_| view::Node::of_root(root).path())
}

/// Makes `root` the blank message at `address`, with the keys of its ancestors.
pub fn set_address(root: &mut dyn Root, address: &Path, options: &ReadOptions) -> Result<()> {
    let table = root.find_schema(&options.further.scope(None)?.schemas)?;
    let Some(index) = find_body(table.top(), address.steps()) else {
        let reason = format!("this type has no operation at {:.200}", address.to_string());
        return Err(Error::new(ErrorKind::UnknownNode, reason).with_tag("invalid-value"));
    };
    root.select_body(index);
    let Some(node) = root.root_body_mut() else {
        unreachable!("the body was just selected");
    };
    let scope = options.further.scope(table.schema)?;
    for (depth, step) in address.steps().iter().enumerate() {
        let all = node.table().layout().ancestor_keys.iter();
        let keys: Vec<_> = all
            .filter(|key| key.field.rules.ancestor == Some(depth))
            .collect();
        let misfit = || {
            let reason = format!("{} takes {} key values", step.name(), keys.len());
            Error::invalid_value(reason)
        };
        if step.selector().values().count() != keys.len() {
            return Err(misfit());
        }
        for (key, in_order) in keys.iter().zip(step.selector().values()) {
            let text = match step.selector() {
                Selector::Keys(named) => {
                    let found = named.iter().find(|given| given.0 == key.field.name);
                    &found.ok_or_else(misfit)?.1
                }
                _ => in_order,
            };
            let Some(ty) = key.leaf_type() else {
                unreachable!("a key is a leaf");
            };
            let context = Context::of_json(&scope, Some(key.field.module));
            key.put(node, ty.parse(text.as_str(), &context)?);
        }
    }
    Ok(())
}

fn find_body(mut level: &'static Level, steps: &[PathStep]) -> Option<usize> {
    let (last, ancestors) = steps.split_last()?;
    for step in ancestors {
        match &level.targets[step.find_in(&level.labels)?] {
            Target::Ancestor { inside, .. } => level = inside,
            _ => return None,
        }
    }
    match level.targets[last.find_in(&level.labels)?] {
        Target::Body(index) => Some(index),
        _ => None,
    }
}
