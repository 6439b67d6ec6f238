//! What a publisher has to know of trees, schemas and filters.

use std::collections::BTreeSet;

use foldhash::HashSet;

use crate::filter::marks::Marks;
use crate::filter::{Filter, reach};
use crate::model::path::{BoundStep, Instance, keys_of};
use crate::model::schema::{Content, DocumentKind, Member, Schema, Table};
use crate::model::tree::{Body, Data, Node, Root};
use crate::{Document, NodeValue, Path, PathStep, Selector};

/// The set that `T` was generated in.
pub fn schema<T: Document>() -> Option<&'static Schema> {
    T::describe_root().schema
}

/// How many containers, list entries, leaves, leaf-list values, anydata and raw nodes it has.
pub fn count(document: &dyn Root) -> usize {
    match document.root_body() {
        Body::Node(body) => count_inside(body),
        Body::Unknown(_) => 0,
    }
}

/// As [`count`], with the node itself.
pub fn count_value(value: &NodeValue) -> usize {
    match &value.data {
        Data::Values(_, items) => items.len(),
        Data::Node(node) => 1 + count_inside(&**node),
        Data::Entries(entries) => entries.iter().map(|it| 1 + count_inside(&**it)).sum(),
        Data::Any(..) => 1,
    }
}

fn count_inside(node: &dyn Node) -> usize {
    let of_member = |member: &Member| match member.content(node) {
        None => 0,
        Some(Content::Leaf(_) | Content::Any(_)) => 1,
        Some(Content::LeafList(values)) => values.len(),
        Some(Content::Container(inner)) => 1 + count_inside(inner),
        Some(Content::List(entries)) => entries.iter().map(|it| 1 + count_inside(it)).sum(),
    };
    let typed: usize = node.table().layout().members.iter().map(of_member).sum();
    typed + node.extra().nodes().len()
}

/// The nodes of a datastore for which `keep` is true, given the path and whether it is state
/// data, with their ancestors and the keys of those.
pub fn retain<T: Document>(tree: &T, keep: &dyn Fn(&Path, bool) -> bool) -> T {
    let mut kept = T::blank_root();
    if let (Body::Node(body), Some(copy)) = (tree.root_body(), kept.root_body_mut()) {
        mark(body, &mut Vec::new(), false, keep).copy(body, copy);
    }
    kept
}

fn mark(
    node: &dyn Node,
    trail: &mut Vec<PathStep>,
    is_state: bool,
    keep: &dyn Fn(&Path, bool) -> bool,
) -> Marks {
    let mut marks = Marks::default();
    for_each_child(node, &mut |step, position, inner| {
        if step.index < node.table().layout().key_count {
            return;
        }
        let choices = step.member.route.iter().map(|branch| branch.choice);
        let is_state = is_state || choices.chain([step.member.field]).any(|it| it.rules.state);
        trail.push(step.to_step());
        let inside = inner.map_or_else(Marks::whole, |it| mark(it, trail, is_state, keep));
        if !inside.children.is_empty() || keep(&trail.iter().cloned().collect(), is_state) {
            marks.children.insert((step.index, position), inside);
        }
        trail.pop();
    });
    marks
}

/// The paths of the entries of all user-ordered lists and leaf-lists of a datastore, in order.
pub fn ordered_entries(tree: &dyn Root) -> Vec<Path> {
    fn collect(node: &dyn Node, trail: &mut Vec<PathStep>, found: &mut Vec<Path>) {
        for_each_child(node, &mut |step, _, inner| {
            let is_ordered = step.member.field.rules.ordered_by_user;
            if is_ordered || inner.is_some() {
                trail.push(step.to_step());
                found.extend(is_ordered.then(|| trail.iter().cloned().collect()));
                inner.into_iter().for_each(|it| collect(it, trail, found));
                trail.pop();
            }
        });
    }
    let mut found = Vec::new();
    if let Body::Node(body) = tree.root_body() {
        collect(body, &mut Vec::new(), &mut found);
    }
    found
}

/// The path below `node` of the first node that the schema has, and that a lenient read kept raw
/// all the same.
pub fn first_misfit(node: &dyn Node) -> Option<Path> {
    let labels = &node.table().layout().labels;
    let mut raw = node.extra().nodes().iter();
    if let Some(index) = raw.find_map(|it| labels.find(it.name.module(), it.name.name())) {
        let label = &labels.list[index];
        let step = PathStep::of(label.module, label.name, Selector::None);
        return Some(Path::from_iter([step]));
    }
    let mut found = None;
    for_each_child(node, &mut |step, _, inner| {
        if let Some(below) = inner.filter(|_| found.is_none()).and_then(first_misfit) {
            found = Some(Path::from_iter([step.to_step()]).join(&below));
        }
    });
    found
}

type Visit<'v> = dyn FnMut(BoundStep, usize, Option<&dyn Node>) + 'v;

/// Visits each child instance with its position in its member, and its struct if it has one.
fn for_each_child(node: &dyn Node, visit: &mut Visit<'_>) {
    let parent = node.table();
    for (index, member) in parent.layout().members.iter().enumerate() {
        let step = |instance| BoundStep {
            parent,
            index,
            member,
            instance,
        };
        match member.content(node) {
            None => {}
            Some(Content::Leaf(_) | Content::Any(_)) => visit(step(Instance::Whole), 0, None),
            Some(Content::Container(inner)) => visit(step(Instance::Whole), 0, Some(inner)),
            Some(Content::LeafList(values)) => {
                for (at, value) in values.iter().enumerate() {
                    visit(step(Instance::Value(value.into_owned())), at, None);
                }
            }
            Some(Content::List(entries)) => {
                for (at, entry) in entries.iter().enumerate() {
                    let instance = keys_of(entry).unwrap_or(Instance::Position(at));
                    visit(step(instance), at, Some(entry));
                }
            }
        }
    }
}

/// Adds the modules of the schema nodes on the way to `path` in the datastore `T`, and below it.
/// The keys in the path do not matter. False if the schema has no such node.
pub fn add_modules_at<T: Document>(path: &Path, modules: &mut BTreeSet<&'static str>) -> bool {
    let (mut table, mut on_the_way) = (T::describe_root().datastore(), Vec::new());
    for step in path.steps() {
        let layout = table.map(Table::layout);
        let Some(member) = layout.and_then(|it| Some(&it.members[step.find_in(&it.labels)?]))
        else {
            return false;
        };
        on_the_way.push(member.field.module.name);
        table = member.table();
    }
    modules.extend(on_the_way);
    let (mut open, mut seen) = (Vec::from_iter(table), HashSet::default());
    while let Some(table) = open.pop() {
        for member in &table.layout().members {
            modules.insert(member.field.module.name);
            let inner = member.table();
            open.extend(inner.filter(|it| seen.insert(std::ptr::from_ref::<Table>(it))));
        }
    }
    true
}

/// The modules of the notifications of `schema` that can pass `filter`.
pub fn event_modules(filter: &Filter, schema: &'static Schema) -> BTreeSet<&'static str> {
    let roots = schema.messages.iter().map(|message| message.root());
    let roots = roots.filter(|root| root.kind() == Some(DocumentKind::Notification));
    let modules = roots.flat_map(|root| reach::modules(&filter.0, root));
    modules.map(|module| module.name).collect()
}
