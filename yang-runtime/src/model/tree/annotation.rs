//! One annotation of a node (RFC 7952).

use std::fmt;
use std::sync::Arc;

use crate::Result;
use crate::model::schema::{Builtin, Module, Scope};
use crate::model::value::{
    Bindings, Context, LeafValue, Name, Scalar, Text, Value, checked, from_text, typed,
};

/// The name and value of an annotation.
///
/// ```
/// use acme::{ACME, Rack};
/// use yang_runtime::{Annotation, Document};
///
/// let mut rack = Rack::default();
/// rack.extra.annotate(Annotation::new(&ACME, "owner", String::from("lab")));
/// assert_eq!(rack.to_json()?, r#"{"acme:rack":{"@":{"acme:owner":"lab"}}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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

impl Annotation {
    /// The annotation `name` of `module`. `value` should have the type that the module gives it.
    ///
    /// ```
    /// use acme::ACME;
    /// use yang_runtime::Annotation;
    ///
    /// let owner = Annotation::new(&ACME, "owner", String::from("lab"));
    /// assert_eq!(owner.name().to_string(), "acme:owner");
    /// ```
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
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Annotation, Document};
    ///
    /// let mut rack = Rack::default();
    /// rack.extra.annotate(Annotation::unqualified("type", String::from("subtree")));
    /// assert!(rack.to_xml()?.contains(r#" type="subtree""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn unqualified(name: &str, value: impl LeafValue) -> Self {
        Self::new(&Module::new("", ""), name, value)
    }

    /// Declares an XML prefix beside the attribute, for a value that uses it as plain text.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Annotation, Document};
    ///
    /// let select = Annotation::unqualified("select", String::from("/o:system"));
    /// let mut rack = Rack::default();
    /// rack.extra.annotate(select.with_prefix("o", "urn:other"));
    /// assert!(rack.to_xml()?.contains(r#" xmlns:o="urn:other""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_prefix(mut self, prefix: &str, namespace: &str) -> Self {
        let others = self.prefixes.iter().flat_map(|all| all.iter());
        let others = others.filter(|(other, _)| other != prefix).cloned();
        self.prefixes = Some(others.chain([(prefix.into(), namespace.into())]).collect());
        self
    }

    /// Its name and module.
    ///
    /// ```
    /// use yang_runtime::{Annotation, EditOperation};
    ///
    /// assert_eq!(
    ///     Annotation::operation(EditOperation::Merge).name().module(),
    ///     Some("ietf-netconf")
    /// );
    /// ```
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// Its value as a `T`. Any value can be had as a `String`. In an
    /// [`XPath`](crate::XPath) or a [`Path`](crate::Path), the prefixes of XML keep their namespaces.
    ///
    /// ```
    /// use acme::ACME;
    /// use yang_runtime::Annotation;
    ///
    /// let level = Annotation::new(&ACME, "level", 300);
    /// assert_eq!(level.value::<u16>()?, 300);
    /// assert_eq!(level.value::<String>()?, "300");
    /// assert!(level.value::<u8>().is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
