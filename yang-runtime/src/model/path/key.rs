//! The value of a key in a path.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use compact_str::{CompactString, format_compact};
use yang_syntax::xpath::lexer::as_prefixed_name;

use super::Path;
use crate::model::schema::namespaces::{Declarations, InScope, Namespaces, Owner};
use crate::model::value::Value;
use crate::{SortKey, XPath};

/// The text of a key or of a leaf-list entry in a path.
///
/// ```
/// use yang_runtime::KeyValue;
///
/// assert_eq!(KeyValue::from("eth0").to_string(), "eth0");
/// assert!(KeyValue::from("9") < KeyValue::from("10"));
/// ```
#[derive(Clone, Debug)]
pub struct KeyValue {
    text: CompactString,
    names: Option<Box<Names>>,
}

/// What a value with prefixes is, where XML or a schema has told.
#[derive(Clone, Debug)]
enum Names {
    Identity(Owner),
    Path(Path),
    XPath(XPath),
    /// Nothing is known of it, not even its key's name: a lenient read took a resource identifier.
    UnnamedAsSent,
}

impl KeyValue {
    /// The value, without quotes or percent-encoding. An identity is `module:name`.
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// let path: Path = "/acme:rack/tag=a%20b".parse()?;
    /// assert_eq!(path.steps()[1].selector().values().next().unwrap().as_str(), "a b");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn of(value: &Value<'_>) -> KeyValue {
        let names = match value {
            Value::Identity(identity) => Some(Names::Identity(Owner::of(identity.module))),
            Value::Path(path) => Some(Names::Path(path.clone())),
            Value::XPath(xpath) => Some(Names::XPath(xpath.clone())),
            _ => None,
        };
        KeyValue {
            text: value.to_text().into(),
            names: names.map(Box::new),
        }
    }

    /// Takes `prefix:name` for an identity, if XML declared the prefix.
    pub(crate) fn resolve_prefix(&mut self, scope: InScope<'_, '_>, known: &dyn Namespaces) {
        if let Some((prefix, name)) = as_prefixed_name(&self.text)
            && let Some(owner) = Owner::from_xml(prefix, scope, known)
        {
            self.text = format_compact!("{}:{name}", owner.label());
            self.names = Some(Box::new(Names::Identity(owner)));
        }
    }

    pub(super) fn mark_unnamed_as_sent(&mut self) {
        self.names = Some(Box::new(Names::UnnamedAsSent));
    }

    pub(super) fn is_unnamed_as_sent(&self) -> bool {
        matches!(self.names.as_deref(), Some(Names::UnnamedAsSent))
    }

    pub(super) fn to_json(&self, known: &dyn Namespaces) -> Result<Cow<'_, str>, String> {
        match (self.names.as_deref(), self.meaning()) {
            (Some(Names::Path(path)), _) => path.to_json(known).map(Cow::Owned),
            (Some(Names::XPath(xpath)), _) => xpath.to_json(known),
            (_, (Some(owner), name)) => Ok(format!("{}:{name}", owner.module(known)?).into()),
            (_, (None, text)) => Ok(text.into()),
        }
    }

    /// What looks like a prefix in text that names nothing.
    pub(super) fn false_prefix(&self, known: &dyn Namespaces) -> Option<&str> {
        let (prefix, _) = as_prefixed_name(&self.text).filter(|_| self.names.is_none())?;
        known.namespace_of(prefix).is_none().then_some(prefix)
    }

    pub(super) fn to_xml(
        &self,
        declarations: &mut Declarations,
        known: &dyn Namespaces,
    ) -> Result<Cow<'_, str>, String> {
        let (owner, name) = match (self.names.as_deref(), as_prefixed_name(&self.text)) {
            (Some(Names::Path(path)), _) => {
                return Ok(declarations.adopt(path.to_xml(known)?)?.into());
            }
            (Some(Names::XPath(xpath)), _) => {
                return Ok(declarations.adopt(xpath.to_xml(known)?)?.into());
            }
            (Some(Names::Identity(owner)), Some((_, name))) => (Cow::Borrowed(owner), name),
            (None, Some((module, name))) if known.namespace_of(module).is_some() => {
                (Cow::Owned(Owner::named(module)), name)
            }
            _ => return Ok(self.as_str().into()),
        };
        Ok(format!("{}:{name}", declarations.prefix(&owner, known)?).into())
    }

    /// The namespace of an identity whose module is not known and its name, or else the text.
    pub(super) fn meaning(&self) -> (Option<&Owner>, &str) {
        match (self.names.as_deref(), self.text.split_once(':')) {
            (Some(Names::Identity(owner @ Owner::Namespace { .. })), Some((_, name))) => {
                (Some(owner), name)
            }
            _ => (None, &self.text),
        }
    }
}

impl From<&str> for KeyValue {
    fn from(text: &str) -> KeyValue {
        KeyValue {
            text: text.into(),
            names: None,
        }
    }
}

impl From<String> for KeyValue {
    fn from(text: String) -> KeyValue {
        text.as_str().into()
    }
}

impl fmt::Display for KeyValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl PartialEq for KeyValue {
    fn eq(&self, other: &KeyValue) -> bool {
        self.meaning() == other.meaning()
    }
}

impl Eq for KeyValue {}

impl PartialOrd for KeyValue {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Integers come first, by size. Other text follows in the order of [`SortKey`].
impl Ord for KeyValue {
    fn cmp(&self, other: &Self) -> Ordering {
        let (own, others) = (self.meaning(), other.meaning());
        if own == others {
            return Ordering::Equal;
        }
        (SortKey::of_untyped(own.1), own).cmp(&(SortKey::of_untyped(others.1), others))
    }
}

impl Hash for KeyValue {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.meaning().hash(state);
    }
}
