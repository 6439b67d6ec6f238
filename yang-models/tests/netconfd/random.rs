//! Seeded configurations and edits of the module `works`, as XML that our writers had no part in.

use std::collections::{HashMap, HashSet};

use yang_dynamic::Datastore;
use yang_runtime::Document;
use yang_runtime::view::{BuiltinType, Node, SchemaKind, SchemaNode};

const NAMESPACES: &str = r#"xmlns="urn:example:works" xmlns:w="urn:example:works"
    xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" xmlns:yang="urn:ietf:params:xml:ns:yang:1""#;

pub struct Random {
    state: u64,
    works: SchemaNode,
    /// The place of each node that is there before the edit.
    present: HashSet<String>,
}

/// What the elements are for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Configuration,
    Edit,
    /// The new content of a node that an edit creates or replaces.
    Content,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        let works = crate::works().datastore().unwrap().child("works").unwrap();
        Self {
            state: seed,
            works,
            present: HashSet::new(),
        }
    }

    pub fn configuration(&mut self) -> Datastore {
        loop {
            let children = self.children(self.works, "/works", Purpose::Configuration);
            let data = crate::data(&format!("<works {NAMESPACES}>{children}</works>"));
            if data.validate_config().is_ok() {
                return data;
            }
        }
    }

    /// An edit for the configuration `data`, which may well fail on it.
    pub fn edit(&mut self, data: &Datastore) -> String {
        self.present = data.walk().map(|node| place_of(&node)).collect();
        format!(
            "<works {NAMESPACES}>{}</works>",
            self.children(self.works, "/works", Purpose::Edit)
        )
    }

    /// SplitMix64.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())]
    }

    /// Few values, so that edits often meet what is there.
    fn value(&mut self, leaf: SchemaNode) -> &'static str {
        let ty = leaf.value_type().unwrap();
        match ty.builtin() {
            BuiltinType::Empty => "",
            BuiltinType::Boolean => self.pick(&["true", "false"]),
            // netconfd crashes on a key with a quote.
            BuiltinType::String if leaf.name() != "label" => self.pick(&["a", "b", "c"]),
            BuiltinType::String => self.pick(&["a", "b c", "é&amp;&lt;'"]),
            BuiltinType::Decimal64 => self.pick(&["1.5", "-2.25"]),
            BuiltinType::Identityref => self.pick(&["w:oil", "w:water"]),
            BuiltinType::Enumeration => self.pick(&ty.names().collect::<Vec<_>>()).0,
            _ => self.pick(&["1", "2", "3", "4"]),
        }
    }

    /// The children of the node at `place`.
    fn children(&mut self, parent: SchemaNode, place: &str, purpose: Purpose) -> String {
        let (mut xml, mut chosen) = (String::new(), HashMap::new());
        for node in parent.children().filter(|node| !node.is_key()) {
            let is_wanted = self.below(if purpose == Purpose::Edit { 3 } else { 2 }) == 0;
            let is_in_chosen_case = |(choice, case)| *chosen.entry(choice).or_insert(case) == case;
            if !is_wanted || !node.cases().all(is_in_chosen_case) {
                continue;
            }
            let mut entries = Vec::new();
            for _ in 0..if repeats(node) { 1 + self.below(4) } else { 1 } {
                let values: Vec<_> = match node.value_type() {
                    Some(_) => vec![self.value(node)],
                    None => node.keys().map(|key| self.value(key)).collect(),
                };
                if !entries.contains(&values) {
                    entries.push(values);
                }
            }
            for values in &entries {
                let own = below(place, node, values);
                let mut attributes = String::new();
                let operation = match purpose {
                    Purpose::Edit => self.operation(node, place, &own),
                    _ => None,
                };
                attributes.extend(operation.map(|name| format!(r#" nc:operation="{name}""#)));
                let is_removal = matches!(operation, Some("delete" | "remove"));
                // netconfd cannot move a value, and looks for the neighbour before it makes the edit.
                if purpose == Purpose::Edit
                    && node.is_user_ordered()
                    && !is_removal
                    && !self.present.contains(&own)
                {
                    let neighbour =
                        Some(self.value(node)).filter(|value| !entries.contains(&vec![*value]));
                    attributes += &self.insert(neighbour);
                }
                let mut content = match node.kind() {
                    SchemaKind::Leaf if is_removal => String::new(),
                    SchemaKind::Leaf | SchemaKind::LeafList => values.concat(),
                    _ => (node.keys().zip(values))
                        .map(|(key, value)| element(key, "", value))
                        .collect(),
                };
                content += &match operation {
                    _ if is_removal => String::new(),
                    Some("create" | "replace") => self.children(node, &own, Purpose::Content),
                    _ => self.children(node, &own, purpose),
                };
                xml += &element(node, &attributes, &content);
            }
        }
        xml
    }

    fn operation(&mut self, node: SchemaNode, parent: &str, own: &str) -> Option<&'static str> {
        let is_present = self.present.contains(own);
        let operation = self.pick(&["", "", "merge", "replace", "create", "delete", "remove"]);
        let is_wanted = match operation {
            "" => false,
            // Whether an empty container without presence exists is up to each server.
            "create" | "delete" if node.kind() == SchemaKind::Container && !node.has_presence() => {
                false
            }
            // Most edits should succeed.
            "create" | "delete" if is_present == (operation == "create") => {
                self.present.contains(parent) && self.below(4) == 0
            }
            // Below a parent that is new, netconfd creates what it should remove.
            "remove" => self.present.contains(parent),
            // It takes a value that replaces itself for a duplicate.
            "replace" => !(is_present && node.kind() == SchemaKind::LeafList),
            _ => true,
        };
        is_wanted.then_some(operation)
    }

    fn insert(&mut self, neighbour: Option<&str>) -> String {
        match (self.pick(&["first", "last", "before", "after"]), neighbour) {
            (end @ ("first" | "last"), _) => format!(r#" yang:insert="{end}""#),
            (side, Some(value)) => format!(r#" yang:insert="{side}" yang:value="{value}""#),
            _ => String::new(),
        }
    }
}

fn element(node: SchemaNode, attributes: &str, content: &str) -> String {
    match content {
        // netconfd takes an end tag to mean that there is a value.
        "" => format!("<{}{attributes}/>", node.name()),
        _ => format!("<{0}{attributes}>{content}</{0}>", node.name()),
    }
}

fn repeats(node: SchemaNode) -> bool {
    matches!(node.kind(), SchemaKind::List | SchemaKind::LeafList)
}

/// Names the child of `parent` that has these keys, or this value.
fn below(parent: &str, node: SchemaNode, values: &[&str]) -> String {
    match repeats(node) {
        true => format!("{parent}/{}={}", node.name(), values.join(",")),
        false => format!("{parent}/{}", node.name()),
    }
}

fn place_of(node: &Node<'_>) -> String {
    let path = node.path().to_resource().unwrap();
    path.replace("works:", "")
}
