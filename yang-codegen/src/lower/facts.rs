//! What the documentation says of a node or a type, in a list below its description.
//!
//! Each fact is one line of Markdown. One Rust type serves all equal uses of a grouping, so a struct
//! or a field may stand for many nodes.

use yang_schema::Subtrees;
use yang_schema::mapping::intervals_text;

use crate::markdown::{code, codes, escape};
use crate::schema::{
    Builtin, NodeId, NodeKind, Schema, Status, TypeBase, TypeId, TypedefId, WhenContext,
};

/// A longer pattern of a typedef is shown there, and not at each use.
const MAX_REPEATED_PATTERN: usize = 80;
/// More names than these are left to the page of their enum.
const MAX_NAMES: usize = 10;
const MAX_PATHS_OF_TYPE: usize = 5;

/// What stands for the nodes.
#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    Type,
    Field,
    /// The variant of a choice. That of a case of one node stands for both.
    Variant,
}

pub fn of_nodes(schema: &Schema, subtrees: &Subtrees, nodes: &[NodeId], item: Item) -> Vec<String> {
    let Some(&first) = nodes.first() else {
        return Vec::new();
    };
    let mut facts = vec![paths(schema, nodes, item)];

    // Each fact, with the number of nodes that it is true of.
    let mut counted = Vec::<(String, usize)>::new();
    let (mut previous, mut own) = (None, Vec::new());
    for &id in nodes {
        if item == Item::Variant || !previous.is_some_and(|other| say_the_same(schema, id, other)) {
            own = of_node(schema, subtrees, id, item);
        }
        previous = Some(id);
        for (index, fact) in own.iter().enumerate() {
            match counted.iter_mut().find(|known| known.0 == *fact) {
                Some(known) => known.1 += usize::from(!own[..index].contains(fact)),
                None => counted.push((fact.clone(), 1)),
            }
        }
    }
    facts.extend(counted.into_iter().map(|(fact, count)| match nodes.len() {
        all if all == count => fact,
        all => format!("{fact} (at {count} of the {all} paths)"),
    }));

    let target = leafref_target(schema, first);
    if nodes.iter().all(|&id| leafref_target(schema, id) == target) {
        facts.extend(target.map(|target| format!("Target: `{}`", schema.path(target))));
    }
    facts
}

fn paths(schema: &Schema, nodes: &[NodeId], item: Item) -> String {
    let most = match item {
        Item::Type => MAX_PATHS_OF_TYPE,
        Item::Field | Item::Variant => 1,
    };
    let shown = nodes.iter().take(most);
    let shown = Vec::from_iter(shown.map(|&id| format!("`{}`", schema.path(id)))).join(", ");
    match (nodes.len(), nodes.len().saturating_sub(most)) {
        (1, _) => format!("Path: {shown}"),
        (_, 0) => format!("Paths: {shown}"),
        (_, more) => format!("Paths: {shown} and {more} more"),
    }
}

/// A quick test that spares most uses of a grouping the work of [`of_node`].
fn say_the_same(schema: &Schema, a: NodeId, b: NodeId) -> bool {
    std::sync::Arc::ptr_eq(&schema[a].properties, &schema[b].properties)
        && (schema[a].status, schema.is_key(a)) == (schema[b].status, schema.is_key(b))
}

fn of_node(schema: &Schema, subtrees: &Subtrees, id: NodeId, item: Item) -> Vec<String> {
    let node = &schema[id];
    let mut facts = vec![role(schema, id)];
    let mut add = |label: &str, value: String| {
        if !value.is_empty() {
            facts.push(format!("{label}: {value}"));
        }
    };
    if let Some(leaf) = &node.leaf {
        let typed = std::iter::successors(Some(id), |&id| leafref_target(schema, id)).last();
        let typed = typed.and_then(|id| schema[id].leaf.as_ref());
        add("Type", type_text(schema, typed.unwrap_or(leaf).ty, false));
        add("Leafref", leafref_text(schema, leaf.ty).unwrap_or_default());
        add("Units", escape(leaf.units.as_deref().unwrap_or_default()));
    }
    add("Default", codes(schema.usable_defaults(id, subtrees)));
    add("Keys", keys(schema, id));
    add("Unique", codes(schema.unique_paths(id)));
    add("Presence", escape(node.presence.as_deref().unwrap_or("")));
    add("Mount point", codes(node.mount_point.as_deref()));
    facts.extend(conditions(schema, id));
    if item == Item::Variant && node.kind != NodeKind::Case {
        facts.extend(
            node.parent
                .iter()
                .flat_map(|&case| conditions(schema, case)),
        );
    }
    facts.extend(node.must.iter().map(|must| match &must.error.message {
        Some(message) => format!("Must: {} ({})", xpath(&must.xpath.text), escape(message)),
        None => format!("Must: {}", xpath(&must.xpath.text)),
    }));
    facts.extend(status(node.status));
    facts
}

/// Such as `Node: leaf, config, key`.
fn role(schema: &Schema, id: NodeId) -> String {
    let node = &schema[id];
    let flags = [
        (node.config == Some(true), "config"),
        (node.config == Some(false), "state (`config false`)"),
        (schema.is_key(id), "key"),
        (node.mandatory, "mandatory"),
        (node.ordered_by_user, "ordered by user"),
    ];
    let mut role = format!("Node: {}", node.kind.keyword());
    for (_, word) in flags.iter().filter(|flag| flag.0) {
        role = role + ", " + word;
    }
    if node.min_elements > 0 {
        role += &format!(", `min-elements {}`", node.min_elements);
    }
    if let Some(max) = node.max_elements {
        role += &format!(", `max-elements {max}`");
    }
    role
}

fn keys(schema: &Schema, list: NodeId) -> String {
    let keys = &schema[list].keys;
    let names = codes(keys.iter().map(|&key| &schema[key].name));
    let mut targets = keys.iter().filter_map(|&key| leafref_target(schema, key));
    match targets.any(|target| schema.ancestors(target).any(|above| above == list)) {
        true => {
            names + " (`yang_runtime::Entry::with_key` also sets the leaves that keys refer to)"
        }
        false => names,
    }
}

fn conditions(schema: &Schema, id: NodeId) -> Vec<String> {
    let node = &schema[id];
    let whens = node.when.iter().map(|when| {
        // The expression of a `uses`, `augment`, choice or case does not start at the node.
        let context = match when.context {
            WhenContext::Node => "",
            WhenContext::Parent => " (from the parent node)",
        };
        format!("When: {}{context}", xpath(&when.xpath.text))
    });
    let unchecked = "When: a condition that is not checked, since it names nodes outside this set";
    let unchecked = node.has_unchecked_condition.then(|| unchecked.to_owned());
    let features = node.if_features.iter();
    let features = features.map(|feature| format!("If feature: {}", xpath(feature)));
    whens.chain(unchecked).chain(features).collect()
}

pub fn status(status: Status) -> Option<String> {
    (status != Status::Current).then(|| format!("Status: {}", status.as_str()))
}

/// An expression, without the line breaks and indentation that it has in its module.
fn xpath(text: &str) -> String {
    code(Vec::from_iter(text.lines().map(str::trim)).join(" ").trim())
}

fn leafref_target(schema: &Schema, id: NodeId) -> Option<NodeId> {
    schema.leafref_target(id, schema[id].leaf.as_ref()?.ty)
}

fn leafref_text(schema: &Schema, ty: TypeId) -> Option<String> {
    let path = xpath(&schema[schema.root_type(ty)].path.as_ref()?.text);
    Some(match schema.require_instance(ty) {
        true => path,
        false => path + ", `require-instance false`",
    })
}

pub fn of_typedef(schema: &Schema, id: TypedefId) -> Vec<String> {
    let typedef = &schema[id];
    let module = &*schema[typedef.module].name;
    let mut facts = vec![format!("Typedef: `{module}:{}`", typedef.name)];
    facts.extend(of_type(schema, typedef.ty));
    facts.extend(units(typedef.units.as_deref()));
    facts.extend((typedef.default.iter()).map(|text| format!("Default: {}", code(text))));
    // IETF's types show their conversions as impls of `From` and `TryFrom`.
    if module == "openconfig-inet-types"
        && typedef.name.starts_with("ip")
        && matches!(schema.builtin(typedef.ty), Builtin::String | Builtin::Union)
    {
        facts.push("To and from `std::net`: with the trait `yang_runtime::IpValue`".into());
    }
    facts
}

pub fn units(units: Option<&str>) -> Option<String> {
    units.map(|units| format!("Units: {}", escape(units)))
}

/// For a typedef, an annotation or a member of a union.
pub fn of_type(schema: &Schema, ty: TypeId) -> Vec<String> {
    let leafref = leafref_text(schema, ty).map(|path| format!("Leafref: {path}"));
    let own = format!("Type: {}", type_text(schema, ty, true));
    [own].into_iter().chain(leafref).collect()
}

/// The name, and all restrictions that are in effect.
fn type_text(schema: &Schema, ty: TypeId, is_definition: bool) -> String {
    let (own, root) = (&schema[ty], schema.root_type(ty));
    let mut parts = vec![match own.base {
        TypeBase::Builtin(_) => code(&own.name),
        TypeBase::Typedef(_) => format!("{} ({})", code(&own.name), own.builtin.name()),
    }];
    let digits = schema.fraction_digits(ty);
    parts.extend(digits.map(|digits| format!("`fraction-digits {digits}`")));
    let range = schema.range(ty).map(|range| intervals_text(range, digits));
    parts.extend(range.map(|range| format!("range `{range}`")));
    let length = schema.length(ty).map(|length| intervals_text(length, None));
    parts.extend(length.map(|length| format!("length `{length}`")));

    let owners = [None]
        .into_iter()
        .chain(schema.typedefs_below(ty).map(Some));
    for (level, owner) in schema.type_chain(ty).zip(owners) {
        parts.extend(schema[level].patterns.iter().map(|pattern| {
            let not = if pattern.invert { "not " } else { "" };
            match owner.filter(|_| pattern.text.len() > MAX_REPEATED_PATTERN) {
                Some(owner) => format!("{not}the pattern of `{}`", schema[owner].name),
                None => format!("{not}pattern {}", code(&pattern.text)),
            }
        }));
    }

    let bases = schema[root].bases.iter();
    parts.extend(bases.map(|&base| format!("base `{}`", schema.qualified_name(base))));
    let (label, mut names): (_, Vec<&str>) = match own.builtin {
        Builtin::Enumeration => (
            "one of",
            schema.enums(ty).iter().map(|item| &*item.name).collect(),
        ),
        Builtin::Bits => (
            "any of",
            schema.bits(ty).iter().map(|bit| &*bit.name).collect(),
        ),
        Builtin::Union => {
            let members = schema.union_members(root).into_iter();
            (
                "members",
                members.map(|member| &*schema[member].name).collect(),
            )
        }
        _ => ("", Vec::new()),
    };
    names.dedup();
    // The page of a definition lists them as variants.
    if !is_definition && (1..=MAX_NAMES).contains(&names.len()) {
        parts.push(format!("{label} {}", codes(names)));
    }
    parts.dedup();
    parts.join(", ")
}
