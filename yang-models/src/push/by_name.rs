//! Reads the standard nodes of a tree by name, so that one rule serves the types of every set.

use yang_runtime::view::{Node, Value};
use yang_runtime::{AnyData, Encoding, Error, ErrorKind, RawNode, Result, XPath};

/// Lookups that find only the nodes of IETF modules, whichever of those has the name: it differs
/// between revisions, and a vendor's augment may reuse a name.
pub(super) trait ByName<'a>: Sized {
    /// The child called `name`, or each entry of it.
    fn entries(&self, name: &str) -> impl Iterator<Item = Node<'a>>;

    /// The first child that a lenient read kept raw and that has one of `names`.
    fn raw_among(&self, names: &[&str]) -> Option<&'a RawNode>;

    /// Fails if there is such a child, since to pass over it would change the meaning of the rest.
    fn typed(&self, names: &[&str]) -> Result<&Self> {
        let Some(name) = self.raw_among(names).map(|raw| raw.name().name()) else {
            return Ok(self);
        };
        let reason = format!("\"{name}\" does not fit its type, and was kept raw");
        Err(Error::new(ErrorKind::InvalidValue, reason).under(&format!("/{name}")))
    }

    /// The container, list or anydata called `name`. It fails if that was kept raw, and if it is
    /// absent beside a raw tree, which may be the same under another name.
    fn part(&self, name: &str) -> Result<Option<Node<'a>>> {
        match (self.typed(&[name])?.get(name), self.raw_tree()) {
            (None, Some(raw)) => {
                let reason = format!("there is no \"{name}\", but a node that no schema has");
                Err(Error::new(ErrorKind::UnknownNode, reason)
                    .under(&format!("/{}", raw.name().name())))
            }
            (part, _) => Ok(part),
        }
    }

    /// The first child that a lenient read kept raw and that has nodes in it.
    fn raw_tree(&self) -> Option<&'a RawNode>;

    fn get(&self, name: &str) -> Option<Node<'a>> {
        self.entries(name).next()
    }

    fn anydata(&self, name: &str) -> Option<&'a AnyData> {
        self.get(name)?.as_anydata()
    }

    fn leaf(&self, name: &str) -> Option<Value<'a>> {
        self.get(name)?.value()
    }

    fn text(&self, name: &str) -> Option<String> {
        self.leaf(name).map(|value| value.to_string())
    }

    fn number(&self, name: &str) -> Option<u32> {
        match self.leaf(name)? {
            Value::Integer(number) => number.try_into().ok(),
            _ => None,
        }
    }

    fn boolean(&self, name: &str) -> Option<bool> {
        match self.leaf(name)? {
            Value::Bool(flag) => Some(flag),
            _ => None,
        }
    }

    fn xpath(&self, name: &str) -> Option<XPath> {
        match self.leaf(name)? {
            Value::XPath(xpath) => Some(xpath),
            _ => None,
        }
    }

    /// The values of a leaf-list.
    fn texts(&self, name: &str) -> Vec<String> {
        let values = self.entries(name).filter_map(|entry| entry.value());
        values.map(|value| value.to_string()).collect()
    }
}

impl<'a> ByName<'a> for Node<'a> {
    fn entries(&self, name: &str) -> impl Iterator<Item = Node<'a>> {
        let named = self.schema().children().filter(move |child| {
            child.name() == name
                && child
                    .module()
                    .is_some_and(|module| module.name().starts_with("ietf-"))
        });
        named.flat_map(|child| self.instances_of(child))
    }

    fn raw_among(&self, names: &[&str]) -> Option<&'a RawNode> {
        let mut children = self.raw_children().iter();
        children.find(|raw| names.contains(&raw.name().name()))
    }

    fn raw_tree(&self) -> Option<&'a RawNode> {
        self.raw_children().iter().find(|raw| {
            let bytes = raw.as_bytes();
            match raw.encoding() {
                Encoding::Xml => bytes.iter().filter(|&&byte| byte == b'<').nth(2).is_some(),
                Encoding::Cbor => matches!(bytes.first(), Some(0xa1..=0xbf)),
                _ => bytes.contains(&b'{'),
            }
        })
    }
}

/// The module and name of a node, which a datastore and an unknown message do not have.
pub(super) fn name_of(node: &Node<'_>) -> Option<(&'static str, &'static str)> {
    Some((node.schema().module()?.name(), node.schema().name()))
}
