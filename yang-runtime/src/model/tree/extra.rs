//! What a struct holds beside its fields: annotations, and nodes that could not be typed.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::Raw;
use crate::model::schema::{Builtin, Module, Scope};
use crate::model::type_erased::Opaque;
use crate::model::value::{
    Bindings, Context, LeafValue, Name, Scalar, Text, Value, checked, from_text, typed,
};
use crate::{Encoding, Result};

/// RFC 7952 annotations, and what a lenient read could not type. One pointer when empty.
///
/// The annotations of a container or list entry are in its own `extra`. Those of a leaf, leaf-list
/// value or anydata node are in the `extra` of the struct that has the field, under the node's
/// JSON name: `name`, or `module:name` if its module is not its parent's.
#[derive(Clone, Default)]
pub struct Extra(Option<Box<Opaque<Contents>>>);

#[derive(Clone, Default, Debug)]
struct Contents {
    nodes: Vec<RawNode>,
    /// By JSON name, which is empty for the struct itself, and by position in a leaf-list.
    annotations: BTreeMap<Text, BTreeMap<usize, Vec<Annotation>>>,
}

/// The name and value of an annotation.
#[derive(Clone)]
pub struct Annotation {
    pub(crate) name: Name,
    pub(crate) value: Scalar<'static>,
    /// For an XML attribute that no schema types: the prefixes that its element must declare,
    /// with their namespaces.
    pub(crate) prefixes: Option<XmlPrefixes>,
}

/// Each prefix with its namespace.
pub(crate) type XmlPrefixes = Arc<[(Text, Arc<str>)]>;

/// A node that is kept as it came, and written back out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RawNode {
    pub(crate) name: Name,
    pub(crate) raw: Raw,
    /// It is one entry of a list or leaf-list, not the whole of it.
    pub(crate) is_entry: bool,
}

impl Extra {
    pub(crate) const EMPTY: Self = Self(None);

    /// Whether it holds nothing.
    #[inline]
    pub fn is_empty(&self) -> bool {
        let is_empty = |held: &Contents| held.nodes.is_empty() && held.annotations.is_empty();
        self.0.as_deref().is_none_or(|contents| is_empty(contents))
    }

    /// Removes everything.
    pub fn clear(&mut self) {
        self.0 = None;
    }

    /// The children that could not be typed, in the order that they came.
    pub fn nodes(&self) -> &[RawNode] {
        self.0.as_ref().map_or(&[], |contents| &contents.nodes)
    }

    /// Keeps the untyped children for which `keep` is true.
    pub fn retain_nodes(&mut self, keep: impl FnMut(&RawNode) -> bool) {
        if let Some(contents) = &mut self.0 {
            contents.nodes.retain(keep);
        }
    }

    /// The annotations of the struct itself.
    #[inline]
    pub fn annotations(&self) -> &[Annotation] {
        if self.0.is_none() {
            return &[];
        }
        self.annotations_at("", 0)
    }

    /// The annotations of a leaf or anydata node.
    pub fn annotations_of(&self, member: &str) -> &[Annotation] {
        self.annotations_at(member, 0)
    }

    /// The annotations of the value at `index` of a leaf-list.
    pub fn annotations_at(&self, member: &str, index: usize) -> &[Annotation] {
        let found = self.annotated(member).and_then(|values| values.get(&index));
        found.map_or(&[], Vec::as_slice)
    }

    /// Annotates the struct itself. Returns the annotation of that name that was there.
    pub fn annotate(&mut self, annotation: Annotation) -> Option<Annotation> {
        self.annotate_at("", 0, annotation)
    }

    /// Annotates a leaf or anydata node, as [`annotate`](Self::annotate) does. The annotation is
    /// written whenever that node is. An [`operation`](Annotation::operation) is written even if
    /// the member is unset, or the write fails.
    pub fn annotate_member(&mut self, member: &str, annotation: Annotation) -> Option<Annotation> {
        self.annotate_at(member, 0, annotation)
    }

    /// Annotates the value at `index` of a leaf-list, as [`annotate`](Self::annotate) does.
    pub fn annotate_at(
        &mut self,
        member: &str,
        index: usize,
        annotation: Annotation,
    ) -> Option<Annotation> {
        let members = &mut self.0.get_or_insert_default().annotations;
        let present = members
            .entry(member.into())
            .or_default()
            .entry(index)
            .or_default();
        // Sorted, so that their order on the wire does not count.
        match present.binary_search_by(|other| other.name.cmp(&annotation.name)) {
            Ok(at) => Some(std::mem::replace(&mut present[at], annotation)),
            Err(at) => {
                present.insert(at, annotation);
                None
            }
        }
    }

    /// Keeps the annotations for which `keep` is true, of the struct and of its members.
    pub fn retain_annotations(&mut self, mut keep: impl FnMut(&Annotation) -> bool) {
        let Some(contents) = &mut self.0 else {
            return;
        };
        contents.annotations.retain(|_, by_position| {
            by_position.retain(|_, annotations| {
                annotations.retain(&mut keep);
                !annotations.is_empty()
            });
            !by_position.is_empty()
        });
    }

    /// The annotations of a member, by position.
    pub(crate) fn annotated(&self, member: &str) -> Option<&BTreeMap<usize, Vec<Annotation>>> {
        self.0.as_ref()?.annotations.get(member)
    }

    /// Each `operation` attribute of a member, with the member's name and the position.
    pub(crate) fn member_operations(&self) -> impl Iterator<Item = (&str, usize, &Annotation)> {
        let members = self.0.iter().flat_map(|contents| &contents.annotations);
        let members = members.filter(|(name, _)| !name.is_empty());
        members.flat_map(|(name, by_position)| {
            by_position.iter().filter_map(move |(position, all)| {
                let operation = all.iter().find(|annotation| annotation.is_operation())?;
                Some((&**name, *position, operation))
            })
        })
    }

    /// Drops the annotations of a member.
    pub(crate) fn forget(&mut self, member: &str) {
        if let Some(contents) = &mut self.0 {
            contents.annotations.remove(member);
        }
    }

    pub(crate) fn keep(&mut self, node: RawNode) {
        self.0.get_or_insert_default().nodes.push(node);
    }

    pub(crate) fn take_nodes(&mut self) -> Vec<RawNode> {
        self.0
            .as_mut()
            .map(|contents| std::mem::take(&mut contents.nodes))
            .unwrap_or_default()
    }

    /// Whether it has something to write even if no field is set.
    #[inline]
    pub(crate) fn stands_alone(&self) -> bool {
        self.0.is_some() && self.has_own_content()
    }

    #[inline(never)]
    fn has_own_content(&self) -> bool {
        !(self.nodes().is_empty() && self.annotations().is_empty())
            || self.member_operations().next().is_some()
    }

    pub(crate) fn own_part_equals(&self, other: &Self) -> bool {
        (self.is_empty() && other.is_empty())
            || (self.kept_by_name() == other.kept_by_name() && self.member_part_equals(other, ""))
    }

    /// Order counts only among the nodes of one name: entries are written with their list.
    fn kept_by_name(&self) -> Vec<&RawNode> {
        let mut kept: Vec<_> = self.nodes().iter().collect();
        kept.sort_by_key(|node| (&node.name, node.is_entry));
        kept
    }

    pub(super) fn member_part_equals(&self, other: &Self, member: &str) -> bool {
        self.annotated(member) == other.annotated(member)
    }
}

impl PartialEq for Extra {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Some(a), Some(b)) => {
                self.kept_by_name() == other.kept_by_name() && a.annotations == b.annotations
            }
            _ => self.is_empty() && other.is_empty(),
        }
    }
}

impl Eq for Extra {}

impl fmt::Debug for Extra {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Extra");
        if let Some(contents) = &self.0 {
            out.field("nodes", &contents.nodes);
            out.field("annotations", &contents.annotations);
        }
        out.finish()
    }
}

impl Annotation {
    /// The annotation `name` of `module`. `value` should have the type that the module gives it.
    pub fn new(module: &Module, name: &str, value: impl LeafValue) -> Self {
        Self::of(Name::of(module, name), value.to_scalar().into_owned())
    }

    pub(crate) fn of(name: Name, value: Scalar<'static>) -> Self {
        Self {
            name,
            value,
            prefixes: None,
        }
    }

    /// An XML attribute without a namespace, such as the `type` and `select` of NETCONF's `filter`.
    /// The prefixes that an [`XPath`](crate::XPath) needs are declared beside it.
    pub fn unqualified(name: &str, value: impl LeafValue) -> Self {
        Self::new(&Module::new("", ""), name, value)
    }

    /// Declares an XML prefix beside the attribute, for a value that uses it as plain text.
    #[must_use]
    pub fn with_prefix(mut self, prefix: &str, namespace: &str) -> Self {
        let others = self.prefixes.iter().flat_map(|all| all.iter());
        let others = others.filter(|(other, _)| other != prefix).cloned();
        self.prefixes = Some(others.chain([(prefix.into(), namespace.into())]).collect());
        self
    }

    /// Its name and module.
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// Its value as a `T`. Any value can be had as a `String`. In an
    /// [`XPath`](crate::XPath) or a [`Path`](crate::Path), the prefixes of XML keep their namespaces.
    ///
    /// # Errors
    ///
    /// If the value does not fit `T`.
    pub fn value<T: LeafValue>(&self) -> Result<T> {
        let (ty, text) = (T::describe().compiled(), self.value.value.to_text());
        let builtin = match &ty.alternatives[..] {
            [only] => only.builtin,
            _ => return from_text(&text),
        };
        match (builtin, &self.value.value, &self.prefixes) {
            (Builtin::XPath, Value::XPath(_), _)
            | (Builtin::InstanceIdentifier, Value::Path(_), _) => {
                checked(self.value.value.clone().into())
            }
            (Builtin::XPath | Builtin::InstanceIdentifier, _, Some(prefixes)) => {
                let mut bindings = Bindings::default();
                for (prefix, namespace) in prefixes.iter() {
                    bindings.push(prefix, (&**namespace).into());
                }
                let context = Context {
                    scope: &Scope::default(),
                    module: None,
                    bindings: Some(&bindings),
                };
                ty.parse(&text, &context).map(typed)
            }
            _ => from_text(&text),
        }
    }
}

impl PartialEq for Annotation {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.value) == (&other.name, &other.value)
    }
}

impl Eq for Annotation {}

impl fmt::Debug for Annotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Annotation");
        out.field("name", &self.name).field("value", &self.value);
        out.finish()
    }
}

impl RawNode {
    /// Its name, as far as the message gave it.
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// The encoding that it came in.
    pub fn encoding(&self) -> Encoding {
        self.raw.encoding
    }

    /// The bytes as they came: the value in JSON and CBOR, the whole element in XML.
    pub fn as_bytes(&self) -> &[u8] {
        &self.raw.bytes
    }
}
