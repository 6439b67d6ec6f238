//! The attributes that NETCONF and YANG define in prose, as they are older than annotations.

use std::fmt;

use super::{Annotation, Extra, Node};
use crate::model::schema::{Content, Module};
use crate::model::value::{Name, Value};
use crate::{Error, Result};

/// Has `operation` (RFC 6241 section 7.2).
pub(crate) static NETCONF: Module =
    Module::new("ietf-netconf", "urn:ietf:params:xml:ns:netconf:base:1.0").with_prefix("nc");

/// Has `insert`, `key` and `value` (RFC 7950 section 5.3.1).
pub(crate) static YANG: Module = Module::new("yang", "urn:ietf:params:xml:ns:yang:1");

/// Has `default`. In XML that is not in the namespace of the module that JSON names for it
/// (RFC 6243 section 6, RFC 8040 section 4.8.9).
pub(crate) static WITH_DEFAULTS: Module = Module::new(
    "ietf-netconf-with-defaults",
    "urn:ietf:params:xml:ns:netconf:default:1.0",
)
.with_prefix("wd");

/// What an edit does with a node: the values of NETCONF's `operation` attribute (RFC 6241
/// section 7.2).
///
/// ```
/// use acme::Fan;
/// use yang_runtime::{Annotation, EditOperation, Standalone};
///
/// let mut fan = Fan::new(1);
/// fan.extra.annotate(Annotation::operation(EditOperation::Replace));
/// assert!(fan.to_xml_alone()?.contains(r#"operation="replace""#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum EditOperation {
    /// Adds what the edit gives, and keeps the rest of the node.
    Merge,
    /// Makes the node what the edit gives.
    Replace,
    /// Adds a node that must not exist yet.
    Create,
    /// Removes a node that must exist.
    Delete,
    /// Removes a node if it exists.
    Remove,
}

impl EditOperation {
    pub(crate) const ALL: [Self; 5] = [
        Self::Merge,
        Self::Replace,
        Self::Create,
        Self::Delete,
        Self::Remove,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Merge => "merge",
            Self::Replace => "replace",
            Self::Create => "create",
            Self::Delete => "delete",
            Self::Remove => "remove",
        }
    }

    pub(crate) fn named(text: &str) -> Option<Self> {
        (Self::ALL.into_iter()).find(|operation| operation.name() == text)
    }

    /// Whether it takes its node away, and so needs no value.
    pub(crate) fn is_removal(self) -> bool {
        matches!(self, Self::Delete | Self::Remove)
    }
}

/// The value of the attribute.
impl fmt::Display for EditOperation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Annotation {
    /// NETCONF's `operation` attribute. `Delete` and `Remove` may stand on a member that is unset.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Annotation, Document, EditOperation};
    ///
    /// let mut rack = Rack::default();
    /// rack.extra.annotate_member("name", Annotation::operation(EditOperation::Delete));
    /// assert!(rack.to_xml()?.contains(r#"operation="delete""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn operation(operation: EditOperation) -> Self {
        let value = Value::String(operation.name().into());
        Self::attribute(&NETCONF, "operation", value)
    }

    /// An attribute that is written with the usual prefix of its namespace.
    pub(crate) fn attribute(module: &Module, name: &str, value: Value<'static>) -> Self {
        let prefix = (module.prefix.into(), module.namespace.into());
        Self {
            prefixes: Some([prefix].into()),
            ..Self::of(Name::of(module, name), value.into())
        }
    }

    pub(crate) fn is_operation(&self) -> bool {
        is_attribute(&self.name, &NETCONF, "operation")
    }

    pub(crate) fn as_operation(&self) -> Option<EditOperation> {
        self.is_operation().then_some(())?;
        EditOperation::named(&self.value.value.to_text())
    }
}

impl Extra {
    /// The unset members of `node` that have an operation here, by index and with their
    /// annotations. This is the `extra` of `node`, or of one of its cases.
    ///
    /// Fails for an operation that neither these nor the members that are set can carry.
    pub(crate) fn unset_operations(&self, node: &dyn Node) -> Result<Vec<(usize, &[Annotation])>> {
        let (layout, mut unset) = (node.full_table().layout(), Vec::new());
        for (name, position, annotation) in self.member_operations() {
            let refusal = |why: &str| {
                let reason = format!("the operation `{}` {why}", annotation.value.value);
                Err(Error::unwritable(reason).under(&format!("/{name:.200}")))
            };
            let Some(index) = layout.labels.find_canonical(name.as_bytes()) else {
                return refusal("stands on a name that no member has");
            };
            let member = &layout.members[index];
            let is_held = (member.holder(node)).is_some_and(|own| std::ptr::eq(own.extra(), self));
            let needs_value = member.table().is_none()
                && !(annotation.as_operation()).is_some_and(EditOperation::is_removal);
            match (member.content(node), position) {
                (Some(Content::Leaf(_) | Content::Any(_)), 0) if is_held => {}
                (Some(Content::LeafList(values)), _) if is_held && position < values.len() => {}
                _ if member.repeats() => return refusal("has to stand on one entry"),
                (None, 0) if needs_value => return refusal("needs a value"),
                (None, 0) => unset.push((index, self.annotations_of(name))),
                _ => return refusal("is not in the `extra` that has this node's annotations"),
            }
        }
        Ok(unset)
    }
}

/// Whether `name` is that of the attribute `local` of `module`, from any encoding.
pub(crate) fn is_attribute(name: &Name, module: &Module, local: &str) -> bool {
    name.name() == local
        && (name.module() == Some(module.name) || name.namespace() == Some(module.namespace))
}
