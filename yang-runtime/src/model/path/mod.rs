//! The address of a node in a data tree.

mod bind;
mod error_schema;
mod find;
mod key;
mod locator;
mod mounts;
mod parse;
mod print;
mod step;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use crate::Error;
use crate::model::schema::namespaces::{InScope, Namespaces, Owner, XmlText};
use crate::model::value::Context;
pub(crate) use bind::{BoundStep, Instance, bind_instance, meant_instance, parse_instance};
pub use error_schema::ErrorSchema;
pub(crate) use find::{by_any_reading, keys_of, position, value_at, values_of};
pub use key::KeyValue;
pub use locator::Locator;
pub(crate) use locator::value_type;
pub(crate) use mounts::MountHints;
use parse::Syntax;
pub use step::{PathStep, Selector};

/// A value of the type `instance-identifier`.
///
/// ```
/// use yang_runtime::{Document, InstanceIdentifier};
///
/// let target: InstanceIdentifier = "/acme:rack/fan[id='2']".parse()?;
/// assert!(acme::rack().get_at(&target)?.is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type InstanceIdentifier = Path;

/// The address of one node in a data tree.
///
/// It parses from an instance-identifier in its JSON form (RFC 7951 section 6.11) or from a
/// RESTCONF resource identifier (RFC 8040 section 3.5.3). It prints as the former where it can: a
/// resource identifier does not name its keys, and an instance-identifier cannot hold a key with
/// both kinds of quote. For the same reason the two forms of a path to a list entry are not equal
/// until a schema has named the keys. A step that came in XML, from a namespace that no schema
/// knew, prints as `{namespace}name`.
///
/// Paths sort step by step, so a node comes just before all that is inside it. Keys that are
/// integers or IP addresses sort as numbers.
///
/// ```
/// use yang_runtime::Path;
///
/// let path: Path = "/acme:ports/port[name='eth0/1']/speed".parse()?;
/// assert_eq!(path.to_resource()?, "/acme:ports/port=eth0%2F1/speed");
/// assert_eq!(path.steps()[1].module(), Some("acme"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path(Arc<[PathStep]>);

impl Path {
    /// The path of the whole tree, `/`.
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// assert_eq!(Path::root().to_string(), "/");
    /// ```
    pub fn root() -> Path {
        Path::default()
    }

    /// The steps, from the top down.
    ///
    /// ```
    /// use yang_runtime::{Path, PathStep};
    ///
    /// let path: Path = "/acme:rack/fan[id='1']".parse()?;
    /// assert!(path.steps().iter().map(PathStep::name).eq(["rack", "fan"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn steps(&self) -> &[PathStep] {
        &self.0
    }

    /// The path without its last step, or `None` for the root.
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// let path: Path = "/acme:rack/fan[id='1']".parse()?;
    /// assert_eq!(path.parent(), Some("/acme:rack".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parent(&self) -> Option<Path> {
        Some(Path(self.0.split_last()?.1.into()))
    }

    /// Whether the node at this path is the one at `prefix`, or is inside it. A step of `prefix`
    /// without keys stands for every entry of its list.
    ///
    /// Keys are compared as they are written, so [`bind`](Self::bind) paths of different forms first.
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// let path: Path = "/acme:rack/fan[id='1']/duty".parse()?;
    /// assert!(path.starts_with(&"/acme:rack/fan".parse()?));
    /// assert!(!path.starts_with(&"/acme:rack/fan[id='2']".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn starts_with(&self, prefix: &Path) -> bool {
        let holds = |(outer, own): (&PathStep, &PathStep)| {
            (&outer.name, &outer.owner) == (&own.name, &own.owner)
                && (outer.selector == Selector::None || outer.selector == own.selector)
        };
        prefix.0.len() <= self.0.len() && prefix.0.iter().zip(&*self.0).all(holds)
    }

    /// This path followed by `below`, whose first steps may leave out their module.
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// let path = "/acme:rack".parse::<Path>()?.join(&Path::from_resource("/power/limit")?);
    /// assert_eq!(path.to_string(), "/acme:rack/power/limit");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn join(&self, below: &Path) -> Path {
        self.0.iter().chain(below.steps()).cloned().collect()
    }

    /// Parses a RESTCONF resource identifier. Its first step may leave out the module, as the
    /// target of an edit does when it is relative to another resource.
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// let path = Path::from_resource("/acme:rack/server=2001%3Adb8%3A%3A1")?;
    /// assert_eq!(path.steps()[1].selector().values().next().unwrap().as_str(), "2001:db8::1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the syntax or the percent-encoding is broken.
    pub fn from_resource(text: &str) -> Result<Path, Error> {
        parse::path(text, Syntax::Resource).map_err(Error::invalid_value)
    }

    /// Parses either standard form, or what routers send in their place: `list[key=value]`
    /// without quotes, `[a='1' and b='2']`, a mix of the forms, no leading slash. It also takes
    /// gNMI's path strings, with `\]` and `\\` in keys. An `origin:` in front is no part of the path.
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// let path = Path::parse_lenient("acme:rack/fan[id=1]")?;
    /// assert_eq!(path.to_string(), "/acme:rack/fan[id='1']");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is none of these.
    pub fn parse_lenient(text: &str) -> Result<Path, Error> {
        parse::path(text, Syntax::Lenient).map_err(Error::invalid_value)
    }

    /// The RESTCONF resource identifier. Keys are written in the order that the path has them.
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// let path: Path = "/acme:rack/fan[id='1']".parse()?;
    /// assert_eq!(path.to_resource()?, "/acme:rack/fan=1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a step selects by position, or came in XML from an unknown module.
    pub fn to_resource(&self) -> Result<String, Error> {
        print::resource(self, &()).map_err(Error::unwritable)
    }

    /// The XPath expression that selects the node.
    ///
    /// ```
    /// use yang_runtime::Path;
    ///
    /// let xpath = "/acme:rack/fan[id='1']".parse::<Path>()?.to_xpath()?;
    /// assert!(xpath.matches(&acme::rack())?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is the root, if its first step has no module, or if a key has both kinds of quote.
    pub fn to_xpath(&self) -> Result<crate::XPath, Error> {
        print::xpath(self).map_err(Error::unwritable)
    }

    /// A value to be overwritten.
    pub(crate) fn blank() -> Path {
        Path::root()
    }

    pub(crate) fn from_json(text: &str) -> Result<Path, String> {
        parse::path(text, Syntax::Json)
    }

    /// Checks what an instance-identifier needs of any path, whatever its schema.
    pub(crate) fn check_form(&self) -> Result<(), String> {
        print::check_instance_identifier(self)
    }

    pub(crate) fn to_json(&self, known: &dyn Namespaces) -> Result<String, String> {
        print::json(self, known)
    }

    pub(crate) fn to_xml(&self, known: &dyn Namespaces) -> Result<XmlText, String> {
        print::xml(self, known)
    }
}

/// The steps of an instance-identifier in XML, with their keys as written.
pub(crate) fn xml_steps(
    text: &str,
    in_scope: InScope<'_, '_>,
    known: &dyn Namespaces,
) -> Result<Vec<PathStep>, String> {
    parse::steps(text, Syntax::Xml(in_scope, known))
}

/// The entry of the list at `list` that XML's `key` attribute names.
pub(crate) fn entry_by_predicates(
    list: &BoundStep,
    text: &str,
    context: &Context<'_>,
) -> Result<Instance, String> {
    let in_scope = |prefix: &str| context.bindings?.namespace(prefix);
    let (module, name) = (list.member.field.module, list.member.field.name);
    let owner = match context.scope.module_of(module.namespace) {
        Some(_) => Owner::of(module),
        None => Owner::Namespace {
            prefix: module.prefix.into(),
            namespace: module.namespace.into(),
        },
    };
    let selector = parse::key_predicates(text, &owner, &in_scope, context.scope)?;
    let bound = PathStep::of(module, name, selector).bind_to(list.parent, list.index, context)?;
    Ok(bound.instance)
}

/// A step without a module takes that of the step before it.
impl FromIterator<PathStep> for Path {
    fn from_iter<I: IntoIterator<Item = PathStep>>(steps: I) -> Path {
        let mut steps: Vec<PathStep> = steps.into_iter().collect();
        for at in 1..steps.len() {
            if steps[at].owner.is_none() {
                steps[at].owner = steps[at - 1].owner.clone();
            }
        }
        Path(steps.into())
    }
}

impl std::str::FromStr for Path {
    type Err = Error;

    fn from_str(text: &str) -> Result<Path, Self::Err> {
        // In a resource identifier, a bracket can only come after the `=` of a key.
        let bracket_first = text.bytes().find(|byte| matches!(byte, b'[' | b'=')) == Some(b'[');
        parse::path(
            text,
            if bracket_first {
                Syntax::Predicates
            } else {
                Syntax::Resource
            },
        )
        .map_err(Error::invalid_value)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&print::any_form(self))
    }
}

impl fmt::Debug for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Path").field(&print::any_form(self)).finish()
    }
}
