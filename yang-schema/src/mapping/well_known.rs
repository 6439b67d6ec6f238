//! The few definitions whose meaning is stated in prose, and which are therefore known by name.

use yang_syntax::time::Instant;

use crate::schema::{Builtin, NodeId, NodeKind, Schema, TypedefId, TypedefScope};

/// What a typedef means beyond its restrictions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    DateAndTime,
    XPath,
    /// A canonical form, which derived typedefs inherit.
    Format(&'static str),
    /// The same, for a type that refuses no address.
    AnyAddress(&'static str),
}

const INET: &str = "ietf-inet-types";
const YANG: &str = "ietf-yang-types";

const TYPEDEFS: &[(&str, &str, Meaning)] = {
    use Meaning::{AnyAddress, DateAndTime, Format, XPath};
    &[
        (INET, "ip-address", AnyAddress("ip-address")),
        (INET, "ip-address-link-local", Format("ip-address")),
        (INET, "ip-address-no-zone", AnyAddress("ip-address")),
        (INET, "ipv4-address", AnyAddress("ipv4-address")),
        (INET, "ipv4-address-no-zone", AnyAddress("ipv4-address")),
        (INET, "ipv4-prefix", Format("ipv4-prefix")),
        (INET, "ipv6-address", AnyAddress("ipv6-address")),
        (INET, "ipv6-address-no-zone", AnyAddress("ipv6-address")),
        (INET, "ipv6-prefix", Format("ipv6-prefix")),
        (YANG, "date-and-time", DateAndTime),
        (YANG, "hex-string", Format("lowercase")),
        (YANG, "mac-address", Format("lowercase")),
        (YANG, "phys-address", Format("lowercase")),
        (YANG, "uuid", Format("lowercase")),
        (YANG, "xpath1.0", XPath),
    ]
};

/// The defining module, an anydata node, and the sibling whose path says what it holds.
const TYPED_ANYDATA: (&str, &str, &str) = ("ietf-yang-patch", "value", "target");

pub fn meaning(schema: &Schema, id: TypedefId) -> Option<Meaning> {
    let typedef = &schema[id];
    let key = (&*schema[typedef.module].name, &*typedef.name);
    let is_textual = matches!(schema.builtin(typedef.ty), Builtin::String | Builtin::Union);
    let &(.., meaning) = TYPEDEFS.iter().find(|row| (row.0, row.1) == key)?;
    (typedef.scope == TypedefScope::Module && is_textual).then_some(meaning)
}

/// Whether this revision of date-and-time demands an offset, which its pattern ends with.
pub(super) fn demands_offset(schema: &Schema, date_and_time: TypedefId) -> bool {
    let mut patterns = schema.patterns(schema[date_and_time].ty);
    patterns.any(|pattern| !pattern.text.ends_with('?'))
}

/// Whether a default of `leaf` is a date that only the pattern takes, such as 0000-00-00.
pub(super) fn is_impossible_date(schema: &Schema, leaf: NodeId, default: &str) -> bool {
    let Some(ty) = schema[leaf].leaf.as_ref().map(|leaf| leaf.ty) else {
        return false;
    };
    if let Some(target) = schema.leafref_target(leaf, ty) {
        return is_impossible_date(schema, target, default);
    }
    let mut meanings = schema.typedefs_below(ty).map(|id| meaning(schema, id));
    meanings.any(|meaning| meaning == Some(Meaning::DateAndTime))
        && Instant::parse(default).is_none()
}

/// The sibling leaf whose value is the path of the node that `id` holds.
pub fn typed_by(schema: &Schema, id: NodeId) -> Option<NodeId> {
    let (module, name, sibling) = TYPED_ANYDATA;
    let node = &schema[id];
    let defined_in = &schema[node.grouping_module.unwrap_or(node.module)];
    if node.kind != NodeKind::AnyData || *defined_in.name != *module || *node.name != *name {
        return None;
    }
    let mut siblings = schema[node.parent?].children.iter().copied();
    siblings.find(|&id| *schema[id].name == *sibling)
}
