//! Reads the standard nodes of a tree by name, so that one rule serves the types of every set.

use yang_runtime::__private::{Body, Field, Kind, Node, Ref, Root, Value};
use yang_runtime::{AnyData, Error, ErrorKind, RawNode, Result, XPath};

/// A struct of any set. Lookups see through choices, and only find nodes of IETF modules, since a
/// vendor's augment may reuse a name.
#[derive(Clone, Copy)]
pub(super) struct View<'a>(&'a dyn Node);

impl<'a> View<'a> {
    /// `None` for an unknown message.
    pub(super) fn of(document: &'a dyn Root) -> Option<Self> {
        match document.root_body() {
            Body::Node(node) => Some(Self(node)),
            Body::Unknown(_) => None,
        }
    }

    /// The module and name of a document other than a datastore.
    pub(super) fn name(self) -> Option<(&'static str, &'static str)> {
        let table = &self.0.table().def;
        Some((table.module?.name(), table.placement?.name))
    }

    pub(super) fn has_keys(self) -> bool {
        !self.0.table().def.keys.is_empty()
    }

    /// The children that a lenient read could not type.
    pub(super) fn raw(self) -> &'a [RawNode] {
        self.0.extra().nodes()
    }

    /// The first of those that has one of `names`.
    pub(super) fn raw_among(self, names: &[&str]) -> Option<&'a RawNode> {
        let mut raw = self.raw().iter();
        raw.find(|it| names.contains(&it.name().name()))
    }

    /// Fails if there is such a child, since to pass over it would change the meaning of the rest.
    pub(super) fn typed(self, names: &[&str]) -> Result<Self> {
        let Some(name) = self.raw_among(names).map(|it| it.name().name()) else {
            return Ok(self);
        };
        let reason = format!("\"{name}\" does not fit its type, and was kept raw");
        Err(Error::new(ErrorKind::InvalidValue, reason).under(&format!("/{name}")))
    }

    /// Whether the choice `name` has a case.
    pub(super) fn has_case(self, name: &str) -> bool {
        let mut fields = self.0.table().def.fields.iter().enumerate();
        fields.any(|(index, field)| {
            field.name == name
                && matches!(self.0.field(index), Ref::Choice(it) if it.case().is_some())
        })
    }

    pub(super) fn child(self, name: &str) -> Option<Self> {
        match self.field(name)? {
            Ref::Node(node) | Ref::Implied(node) => node.map(Self),
            _ => None,
        }
    }

    pub(super) fn entries(self, name: &str) -> Vec<Self> {
        match self.field(name) {
            Some(Ref::List(list)) => (0..list.len()).map(|at| Self(list.entry(at))).collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn any(self, name: &str) -> Option<&'a AnyData> {
        match self.field(name)? {
            Ref::Any(any) => any,
            _ => None,
        }
    }

    pub(super) fn value(self, name: &str) -> Option<Value<'a>> {
        match self.field(name)? {
            Ref::Leaf(leaf) => Some(leaf.get()?.value),
            _ => None,
        }
    }

    pub(super) fn text(self, name: &str) -> Option<String> {
        self.value(name).map(|it| it.to_string())
    }

    pub(super) fn number(self, name: &str) -> Option<u32> {
        match self.value(name)? {
            Value::Int(number) => number.try_into().ok(),
            _ => None,
        }
    }

    pub(super) fn boolean(self, name: &str) -> Option<bool> {
        match self.value(name)? {
            Value::Bool(flag) => Some(flag),
            _ => None,
        }
    }

    pub(super) fn xpath(self, name: &str) -> Option<XPath> {
        match self.value(name)? {
            Value::XPath(xpath) => Some(xpath),
            _ => None,
        }
    }

    /// The values of a leaf-list.
    pub(super) fn texts(self, name: &str) -> Vec<String> {
        let Some(Ref::LeafList(values)) = self.field(name) else {
            return Vec::new();
        };
        let text = |at| values.get(at).value.to_string();
        (0..values.len()).map(text).collect()
    }

    fn field(self, name: &str) -> Option<Ref<'a>> {
        let mut fields = self.0.table().def.fields.iter().enumerate();
        fields.find_map(|(index, field)| find(field, self.0.field(index), name))
    }
}

fn find<'a>(field: &'static Field, at: Ref<'a>, name: &str) -> Option<Ref<'a>> {
    match (field.kind, at) {
        (Kind::Choice(cases), Ref::Choice(choice)) => {
            let (case, content) = choice.case()?;
            find(cases.get()[case].content.as_ref()?, content, name)
        }
        (Kind::Case(_), Ref::Node(case) | Ref::Implied(case)) => View(case?).field(name),
        _ => (field.name == name && field.module.name().starts_with("ietf-")).then_some(at),
    }
}
