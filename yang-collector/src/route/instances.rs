//! The paths of the instances that an update has of each template (section 3.1.2.3 of the
//! message-key draft).

use std::collections::BTreeSet;

use yang_runtime::view::{Node, SchemaNode};
use yang_runtime::{Document, DocumentType, Locator, Path, PathStep, Selector};

use super::template::{Level, Template};
use crate::log::push_escaped;
use crate::read::Typed;

/// Half of what a broker takes for a record by default. A longer key has no third line.
const LONGEST_PATHS: usize = 512 << 10;

pub struct Instances {
    /// Sorted, and joined by ` | `.
    pub paths: String,
    /// The index of the first template that has any.
    pub first_template: usize,
}

#[derive(Default)]
struct Search {
    found: BTreeSet<String>,
    length: usize,
}

pub fn of(typed: &Typed, templates: &[Template]) -> Option<Instances> {
    let top = typed.message.notification.view();
    let contents = top.child("datastore-contents");
    let changes = top
        .child("datastore-changes")
        .and_then(|changes| changes.child("yang-patch"));
    // Only updates get paths in their key. Kafka's compaction keeps the last record of each key, so
    // another message with the same key would make it drop the data.
    if !matches!(top.schema().name(), "push-update" | "push-change-update") {
        return None;
    }
    let contents = contents.and_then(|contents| contents.as_anydata()?.view());
    let edits = changes
        .iter()
        .flat_map(|patch| patch.children_named("edit"));
    let targets = edits
        .filter_map(|edit| Path::parse_lenient(&edit.child("target")?.value()?.to_string()).ok());
    let targets = Vec::from_iter(targets);

    let (mut search, mut first_template) = (Search::default(), None);
    for (index, template) in templates.iter().enumerate() {
        if let Some(contents) = &contents {
            search.below(contents, &template.levels, String::new())?;
        }
        for target in &targets {
            search.in_edit(target, typed, template)?;
        }
        first_template = first_template.or((!search.found.is_empty()).then_some(index));
    }
    // A template without an open key stands for itself, even if the update has nothing of it.
    for template in templates.iter().filter(|_| first_template.is_none()) {
        let pins = |level: &Level| level.keys.iter().map(|(_, pin)| pin.clone()).collect();
        let mut levels = template.levels.iter();
        if let Some(path) = levels.try_fold(String::new(), |path, level| {
            extended(&path, level, pins(level))
        }) {
            search.add(path)?;
        }
    }
    (!search.found.is_empty()).then(|| Instances {
        paths: Vec::from_iter(search.found).join(" | "),
        first_template: first_template.unwrap_or_default(),
    })
}

/// Its methods give `None` once the paths are too long.
impl Search {
    fn add(&mut self, path: String) -> Option<()> {
        let length = path.len() + " | ".len();
        self.length += if self.found.insert(path) { length } else { 0 };
        (self.length <= LONGEST_PATHS).then_some(())
    }

    fn below(&mut self, parent: &Node<'_>, levels: &[Level], path: String) -> Option<()> {
        let Some((level, deeper)) = levels.split_first() else {
            return self.add(path);
        };
        (path.len() <= LONGEST_PATHS).then_some(())?;
        let Some(own) = parent
            .schema()
            .children()
            .find(|&child| is_same(child, level.node))
        else {
            return Some(());
        };
        for node in parent.instances_of(own) {
            let value_of = |&(name, _): &(&str, _)| match name {
                "." => Some(node.value()?.to_string()),
                key => Some(node.child(key)?.value()?.to_string()),
            };
            if let Some(path) = extended(&path, level, level.keys.iter().map(value_of).collect()) {
                self.below(&node, deeper, path)?;
            }
        }
        Some(())
    }

    /// The target gives the keys as far as it goes, and the edit's value those below.
    fn in_edit(&mut self, target: &Path, typed: &Typed, template: &Template) -> Option<()> {
        let locator =
            DocumentType::new(template.schema).and_then(|data| Locator::new(data, target));
        let Ok(target) = locator.map(|locator| locator.path()) else {
            return Some(());
        };
        let mut pairs = template.levels.iter().zip(target.steps());
        let path = pairs.try_fold(String::new(), |path, (level, step)| {
            let is_it = step.name() == level.node.name()
                && step.module().is_none_or(|module| {
                    level.node.module().is_some_and(|own| own.name() == module)
                });
            extended(&path, level, keys_of(step, level).filter(|_| is_it))
        });
        let value = || {
            typed
                .values
                .iter()
                .find(|(path, _)| *path == target)?
                .1
                .view()
        };
        match (path, template.levels.get(target.steps().len()..)) {
            (None, _) => Some(()),
            (Some(path), None | Some([])) => self.add(path),
            (Some(path), Some(deeper)) => {
                value().map_or(Some(()), |value| self.below(&value, deeper, path))
            }
        }
    }
}

/// The two may be of different schemas.
fn is_same(one: SchemaNode, other: SchemaNode) -> bool {
    let identity = |node: SchemaNode| (node.name(), node.module().map(|module| module.name()));
    identity(one) == identity(other)
}

fn keys_of(step: &PathStep, level: &Level) -> Option<Vec<String>> {
    let values = level
        .keys
        .iter()
        .enumerate()
        .map(|(index, (name, _))| match step.selector() {
            Selector::Keys(keys) => keys
                .iter()
                .find(|(own, _)| own == name)
                .map(|(_, value)| value),
            selector => selector.values().nth(index),
        });
    values
        .map(|value| Some(value?.as_str().to_owned()))
        .collect()
}

/// `path` with one more step, unless a key is lacking or is not the one that the filter pins.
fn extended(path: &str, level: &Level, values: Option<Vec<String>>) -> Option<String> {
    let mut path = path.to_owned();
    level.push_name(&mut path);
    for ((name, pin), value) in level.keys.iter().zip(values?) {
        if pin.as_ref().is_some_and(|pin| *pin != value) {
            return None;
        }
        let quote = if value.contains('\'') { "\"" } else { "'" };
        path.extend(["[", name, "=", quote]);
        push_escaped(&mut path, &value);
        path.extend([quote, "]"]);
    }
    Some(path)
}
