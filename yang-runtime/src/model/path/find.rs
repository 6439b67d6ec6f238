//! Finds the node at a path.

use foldhash::HashSet;
use smallvec::SmallVec;

use super::MountHints;
use super::{BoundStep, Instance, Locator};
use crate::model::schema::{Content, Member, Scope};
use crate::model::tree::{Body, Data, Node, NodeKind, NodeValue, Root, key_values};
use crate::model::value::{Context, Scalar, Value};
use crate::{Error, ErrorKind, Path, Result};

/// How many readings of one step's keys are tried.
const MAX_READINGS: usize = 256;

/// A copy of the node at `path`.
pub(crate) fn value_at(document: &dyn Root, path: &Path) -> Result<Option<NodeValue>> {
    let root = document.root_table();
    let place = Locator::bind_with(root, path, MountHints::of_document(document))?;
    Ok(place
        .value_in(document)
        .map(|value| value.of_set(place.set())))
}

impl Locator {
    pub(crate) fn value_in(&self, document: &dyn Root) -> Option<NodeValue> {
        let Some(last) = self.steps.last() else {
            return match (document.root_body(), self.body) {
                (Body::Unknown(any), None) => {
                    let data = Data::Any(any.clone(), Vec::new());
                    Some(NodeValue::new(NodeKind::Document, data))
                }
                _ => Some(NodeValue::of_struct(self.kind(), self.parent_in(document)?)),
            };
        };
        let node = self.parent_in(document)?;
        let slot = match last.instance {
            // At a mount point with another set, the index is that of another member.
            Instance::Whole => last.member.get(node).map(|_| None)?,
            _ => Some(position(node, last)?),
        };
        NodeValue::of_member(node, last.index, slot)
    }

    /// The struct that the last step starts from, or without steps that of the document.
    pub(crate) fn parent_in<'d>(&self, document: &'d dyn Root) -> Option<&'d dyn Node> {
        let Body::Node(top) = document.root_body() else {
            return None;
        };
        self.body
            .is_none_or(|body| std::ptr::eq(body, top.table()))
            .then_some(())?;
        let mut above = self.steps.iter().take(self.steps.len().saturating_sub(1));
        above.try_fold(top, |node, step| match step.member.content(node)? {
            Content::Container(inner) => Some(inner),
            Content::List(entries) => Some(entries.entry(position(node, step)?)),
            _ => None,
        })
    }
}

pub(crate) fn position(parent: &dyn Node, step: &BoundStep) -> Option<usize> {
    match (step.member.content(parent)?, &step.instance) {
        (Content::List(entries), Instance::Position(at)) => (*at < entries.len()).then_some(*at),
        (Content::LeafList(values), Instance::Position(at)) => (*at < values.len()).then_some(*at),
        (Content::List(entries), instance) => {
            by_any_reading(step.member, instance, |keys| entries.position(keys))
        }
        (Content::LeafList(values), instance) => by_any_reading(step.member, instance, |value| {
            values.iter().position(|scalar| scalar.value == value[0])
        }),
        _ => None,
    }
}

/// The keys or the value that `instance` selects by.
pub(crate) fn values_of(instance: &Instance) -> SmallVec<[Value<'_>; 2]> {
    let scalars = match instance {
        Instance::Keys(keys) => &keys[..],
        Instance::Value(value) => std::slice::from_ref(value),
        Instance::Whole | Instance::Position(_) => &[],
    };
    scalars
        .iter()
        .map(|scalar| Scalar::borrowed(scalar).value)
        .collect()
}

/// Looks up the keys or the value of `instance`. A path holds them as text, which may have stood
/// for a later member of a union, such as the string "5" after an integer type.
pub(crate) fn by_any_reading(
    member: &Member,
    instance: &Instance,
    mut find: impl FnMut(&[Value<'_>]) -> Option<usize>,
) -> Option<usize> {
    let given = values_of(instance);
    let leaves = member
        .table()
        .map_or(std::slice::from_ref(member), |table| table.layout().keys());
    let found = find(&given);
    let mut types = leaves.iter().filter_map(Member::leaf_type);
    if found.is_some() || !types.any(|ty| ty.is_union) {
        return found;
    }
    let scope = Scope::default();
    let mut readings = vec![Vec::new()];
    for (leaf, value) in leaves.iter().zip(&given) {
        let (context, text) = (
            Context::of_json(&scope, Some(leaf.field.module)),
            value.to_text(),
        );
        let alternatives = leaf.leaf_type()?.alternatives.iter();
        let parsed = alternatives.filter_map(|alternative| alternative.parse(&text, &context).ok());
        let mut meanings = vec![value.clone().into_owned()];
        meanings.extend(
            parsed
                .filter(|meaning| meaning != value)
                .map(Value::into_owned),
        );
        let longer = readings.iter().flat_map(|before: &Vec<Value<'static>>| {
            let with = |next| [&before[..], std::slice::from_ref(next)].concat();
            meanings.iter().map(with)
        });
        readings = longer.take(MAX_READINGS).collect();
    }
    readings.iter().skip(1).find_map(|keys| find(keys))
}

impl Locator {
    /// Checks that an entry is the one that the path names, and that a list has no key twice.
    pub(crate) fn check_identity(&self, value: &NodeValue) -> Result<()> {
        let agrees = |named: &[Scalar<'_>], own: &[Value<'_>]| {
            // A path cannot tell the members of a union apart.
            let is_same = |(a, b): (&Scalar<'_>, &Value<'_>)| {
                a.value == *b || a.value.to_text() == b.to_text()
            };
            named.iter().zip(own).all(is_same)
        };
        let is_named = match (self.steps.last().map(|step| &step.instance), &value.data) {
            (Some(Instance::Keys(keys)), Data::Node(entry)) => agrees(keys, &key_values(&**entry)),
            (Some(Instance::Value(named)), Data::Values(_, items)) => agrees(
                std::slice::from_ref(named),
                std::slice::from_ref(&items[0].scalar.value),
            ),
            (_, Data::Entries(entries)) => {
                let mut seen = HashSet::default();
                let keys = entries.iter().map(|entry| key_values(&**entry));
                if !keys
                    .filter(|keys| !keys.is_empty())
                    .all(|keys| seen.insert(keys))
                {
                    let reason = "two entries of the value have the same keys";
                    return Err(Error::new(ErrorKind::Duplicate, reason));
                }
                true
            }
            _ => true,
        };
        is_named.then_some(()).ok_or_else(|| {
            Error::invalid_value("the value is another entry than the one that the path names")
        })
    }
}

pub(crate) fn keys_of(entry: &dyn Node) -> Option<Instance> {
    let keys = entry.table().layout().keys().iter();
    let keys: Vec<_> = keys
        .filter_map(|key| Some(key.scalar(entry)?.into_owned()))
        .collect();
    (!keys.is_empty()).then_some(Instance::Keys(keys))
}
