//! The name of something that the generated types do not list.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use yang_syntax::Quoted;
use yang_syntax::xpath::lexer::qualified_length;

use super::Text;
use crate::model::schema::Module;
use crate::{Error, Result};

/// The name of an identity, annotation or node, with its module as far as that is known.
///
/// JSON and CBOR give a module name and XML a namespace; a schema that has the module gives both.
/// It prints as `module:name`, or as `{namespace}name` if only that is known.
///
/// ```
/// use acme::Cooling;
/// use yang_runtime::Name;
///
/// let name: Name = "vendor:oil".parse()?;
/// assert_eq!((name.module(), name.name()), (Some("vendor"), "oil"));
/// assert_eq!(Cooling::Unlisted(name).to_string(), "vendor:oil");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Name(Arc<Parts>);

#[derive(Default)]
struct Parts {
    module: Option<Text>,
    namespace: Option<Arc<str>>,
    name: Text,
}

impl Name {
    /// `name` in the module called `module`. To write it in XML, a schema must have that module.
    ///
    /// ```
    /// use yang_runtime::Name;
    ///
    /// assert_eq!(Name::new("acme", "air").to_string(), "acme:air");
    /// ```
    pub fn new(module: &str, name: &str) -> Self {
        Self::from_parts(Some(module), None, name)
    }

    /// `name` in `module`, which can be written in any encoding. A module without a namespace
    /// stands for none.
    ///
    /// ```
    /// use acme::ACME;
    /// use yang_runtime::Name;
    ///
    /// assert_eq!(Name::of(&ACME, "air"), Name::new("acme", "air"));
    /// ```
    pub fn of(module: &Module, name: &str) -> Self {
        if module.namespace.is_empty() {
            return Self::from_parts(None, None, name);
        }
        Self::from_parts(Some(module.name), Some(module.namespace.into()), name)
    }

    pub(crate) fn from_parts(
        module: Option<&str>,
        namespace: Option<Arc<str>>,
        name: &str,
    ) -> Self {
        Self(Arc::new(Parts {
            module: module.map(Text::from),
            namespace,
            name: name.into(),
        }))
    }

    /// From `name` or `module:name`.
    pub(crate) fn from_json(text: &str) -> Self {
        match text.bytes().position(|byte| byte == b':') {
            Some(colon) => Self::new(&text[..colon], &text[colon + 1..]),
            None => Self::from_parts(None, None, text),
        }
    }

    /// The module's name.
    ///
    /// ```
    /// use yang_runtime::Name;
    ///
    /// assert_eq!("acme:air".parse::<Name>()?.module(), Some("acme"));
    /// assert_eq!("{urn:acme}air".parse::<Name>()?.module(), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn module(&self) -> Option<&str> {
        self.0.module.as_deref()
    }

    /// The module's XML namespace.
    ///
    /// ```
    /// use acme::ACME;
    /// use yang_runtime::Name;
    ///
    /// assert_eq!(Name::of(&ACME, "air").namespace(), Some("urn:acme"));
    /// assert_eq!(Name::new("acme", "air").namespace(), None);
    /// ```
    pub fn namespace(&self) -> Option<&str> {
        self.0.namespace.as_deref()
    }

    /// The name without a prefix.
    ///
    /// ```
    /// use yang_runtime::Name;
    ///
    /// assert_eq!(Name::new("acme", "air").name(), "air");
    /// ```
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Whether it is the JSON name `text`.
    pub(crate) fn is_text(&self, text: &str) -> bool {
        let (module, name) = text
            .split_once(':')
            .map_or((None, text), |parts| (Some(parts.0), parts.1));
        (self.module(), self.name()) == (module, name)
    }

    /// The module's name, or else its namespace.
    pub(crate) fn owner(&self) -> Option<&str> {
        self.module().or(self.namespace())
    }

    fn essence(&self) -> (Option<&str>, &str) {
        (self.owner(), self.name())
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.essence() == other.essence()
    }
}

impl Eq for Name {}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.essence().cmp(&other.essence())
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.essence().hash(state);
    }
}

/// Takes what `Display` prints: `name`, `module:name` or `{namespace}name`.
impl FromStr for Name {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let is_name = |text: &str| !text.is_empty() && qualified_length(text) == text.len();
        match text
            .strip_prefix('{')
            .and_then(|rest| rest.rsplit_once('}'))
        {
            Some((namespace, name)) if is_name(name) && !name.contains(':') => {
                Ok(Self::from_parts(None, Some(namespace.into()), name))
            }
            None if is_name(text) => Ok(Self::from_json(text)),
            _ => Err(Error::invalid_value(format!(
                "{} is not a name such as acme:fan",
                Quoted(text)
            ))),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.module(), self.namespace()) {
            (Some(module), _) => write!(f, "{module}:")?,
            (None, Some(namespace)) => write!(f, "{{{namespace}}}")?,
            (None, None) => {}
        }
        f.write_str(self.name())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_string().fmt(f)
    }
}
