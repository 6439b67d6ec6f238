//! An XPath expression as the value of a leaf.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use yang_syntax::xpath::inherit::{Word, rewrite, words};
use yang_syntax::xpath::lexer::{Kind, qualified_length};
use yang_syntax::xpath::parse;

use crate::model::schema::namespaces::{
    Declarations, InScope, Namespaces, Owner, XmlText, undeclared,
};

/// A value of the type `yang:xpath1.0`: a well-formed XPath 1.0 expression.
///
/// It parses from and prints in the JSON form, in which prefixes are module names and a name
/// without one has the module of the step before it. XML's prefixes are converted on reading and
/// writing, also in literals such as `'ianaift:ethernetCsmacd'`. Equality ignores redundant
/// prefixes, the kind of quotes, and white space between tokens.
///
/// ```
/// use yang_runtime::XPath;
///
/// let short: XPath = "/acme:fans/fan[rpm > 0]".parse()?;
/// assert_eq!(short, "/acme:fans/acme:fan[acme:rpm>0]".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct XPath(Arc<Inner>);

struct Inner {
    /// The JSON form, with a label for each module whose name is not known.
    text: Box<str>,
    /// What XML told about the prefixes of `text`.
    owners: BTreeMap<String, Owner>,
}

impl XPath {
    /// The expression in its JSON form. A namespace that no schema knew has no such form, and shows
    /// as its XML prefix here. `Display` cannot be mistaken so: it prints `{namespace}name`.
    ///
    /// ```
    /// use yang_runtime::XPath;
    ///
    /// assert_eq!("/acme:rack / name".parse::<XPath>()?.as_str(), "/acme:rack / name");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_str(&self) -> &str {
        &self.0.text
    }

    /// The namespace behind a prefix of [`as_str`](Self::as_str) that is no module's name.
    fn unknown_namespace(&self, prefix: &str) -> Option<&str> {
        match self.0.owners.get(prefix)? {
            Owner::Namespace { namespace, .. } => Some(namespace),
            Owner::Module { .. } => None,
        }
    }

    pub(crate) fn new(text: impl Into<Box<str>>, owners: BTreeMap<String, Owner>) -> XPath {
        XPath(Arc::new(Inner {
            text: text.into(),
            owners,
        }))
    }

    /// A value to be overwritten.
    pub(crate) fn blank() -> XPath {
        XPath::new("/", BTreeMap::new())
    }

    pub(crate) fn from_json(text: &str) -> Result<XPath, String> {
        check_syntax(text)?;
        Ok(XPath::new(text, BTreeMap::new()))
    }

    pub(crate) fn from_xml(
        text: &str,
        scope: InScope<'_, '_>,
        known: &dyn Namespaces,
    ) -> Result<XPath, String> {
        check_syntax(text)?;
        let mut owners = BTreeMap::new();
        let mut by_prefix = HashMap::new();
        for word in words(text) {
            let Some(prefix) = word
                .written
                .filter(|prefix| !by_prefix.contains_key(prefix))
            else {
                continue;
            };
            // The name of a module needs no declaration (RFC 8641, `datastore-xpath-filter`).
            let as_module = || {
                let namespace = Some(known.namespace_of(prefix)?.into());
                let name = prefix.into();
                Some(Owner::Module { name, namespace })
            };
            match Owner::from_xml(prefix, scope, known).or_else(as_module) {
                Some(owner) => {
                    by_prefix.insert(prefix, owner.label().to_owned());
                    owners.insert(owner.label().to_owned(), owner);
                }
                None if word.token.kind == Kind::Literal => {}
                None => return Err(undeclared(prefix)),
            }
        }
        let text = shortest(text, |prefix| {
            Ok(by_prefix
                .get(prefix)
                .map_or(prefix, |label| label)
                .to_owned())
        })?;
        Ok(XPath::new(text, owners))
    }

    pub(crate) fn to_json(&self, known: &dyn Namespaces) -> Result<Cow<'_, str>, String> {
        let Inner { text, owners } = &*self.0;
        if owners
            .values()
            .all(|owner| matches!(owner, Owner::Module { .. }))
        {
            return Ok(Cow::Borrowed(text));
        }
        shortest(text, |prefix| {
            Ok(self.owner(prefix).module(known)?.to_owned())
        })
        .map(Cow::Owned)
    }

    /// The JSON form, in which a namespace that is still unknown keeps a label that is no module.
    pub(crate) fn to_json_where_known(&self, known: &dyn Namespaces) -> Cow<'_, str> {
        if self.0.owners.is_empty() {
            return self.as_str().into();
        }
        let rename = |prefix: &str| {
            Ok(self
                .owner(prefix)
                .module(known)
                .map_or_else(|_| format!("_.{prefix}"), str::to_owned))
        };
        shortest(self.as_str(), rename).map_or(self.as_str().into(), Cow::Owned)
    }

    pub(crate) fn to_xml(&self, known: &dyn Namespaces) -> Result<XmlText, String> {
        self.to_xml_with(known, &|_| None)
    }

    /// With the prefix that `prefix_of` gives a module, in the names of nodes. A literal keeps the
    /// module's name, since it may be plain text.
    pub(crate) fn to_xml_with(
        &self,
        known: &dyn Namespaces,
        prefix_of: &dyn Fn(&str) -> Option<&'static str>,
    ) -> Result<XmlText, String> {
        let mut declarations = Declarations::default();
        let text = rewrite(self.as_str(), |word| {
            let Some(prefix) = word.prefix() else {
                return Ok(None);
            };
            let mut owner = self.owner(prefix);
            if let Owner::Module { name, .. } = &*owner
                && let Some(own) = prefix_of(name).filter(|_| word.token.kind != Kind::Literal)
            {
                let namespace = owner.namespace(known)?.into();
                owner = Cow::Owned(Owner::Namespace {
                    prefix: own.into(),
                    namespace,
                });
            }
            match declarations.prefix(&owner, known) {
                // A literal that names no module is only text.
                Err(_) if word.token.kind == Kind::Literal => Ok(Some(prefix.to_owned())),
                declared => declared.map(Some),
            }
        })?;
        Ok(declarations.finish(text))
    }

    pub(crate) fn owner(&self, prefix: &str) -> Cow<'_, Owner> {
        match self.0.owners.get(prefix) {
            Some(owner) => Cow::Borrowed(owner),
            None => Cow::Owned(Owner::named(prefix)),
        }
    }

    /// What equality looks at.
    fn meaning(&self) -> impl Iterator<Item = (Kind, Option<Cow<'_, Owner>>, &str)> {
        words(self.as_str()).map(|word| {
            (
                word.token.kind,
                word.prefix().map(|prefix| self.owner(prefix)),
                word.local,
            )
        })
    }
}

/// `text` with its prefixes renamed, and those that can be inherited left out.
fn shortest(text: &str, rename: impl Fn(&str) -> Result<String, String>) -> Result<String, String> {
    rewrite(text, |word: &Word<'_>| {
        let own = word.prefix().map(&rename).transpose()?;
        let inherited = word.inherited.map(&rename).transpose()?;
        Ok(if own == inherited { None } else { own })
    })
}

fn check_syntax(text: &str) -> Result<(), String> {
    if is_plain_path(text) {
        return Ok(());
    }
    parse(text)
        .map(drop)
        .map_err(|error| format!("not an XPath expression: {error}"))
}

/// Recognises the usual filter, `/a:b/c[d='e']/f`, without building a tree.
fn is_plain_path(text: &str) -> bool {
    fn after_name(text: &str) -> Option<&str> {
        Some(qualified_length(text))
            .filter(|&length| length > 0)
            .map(|length| &text[length..])
    }
    fn after_step(text: &str) -> Option<&str> {
        let mut rest = after_name(text)?;
        while let Some(predicate) = rest.strip_prefix('[') {
            let quoted = after_name(predicate)?.strip_prefix("='")?;
            rest = quoted.split_once('\'')?.1.strip_prefix(']')?;
        }
        Some(rest)
    }
    let mut rest = text.strip_prefix('/').unwrap_or(text);
    while let Some(after) = after_step(rest) {
        match after.strip_prefix('/') {
            Some(next) => rest = next,
            None => return after.is_empty(),
        }
    }
    false
}

impl PartialEq for XPath {
    fn eq(&self, other: &XPath) -> bool {
        self.meaning().eq(other.meaning())
    }
}

impl Eq for XPath {}

impl PartialOrd for XPath {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Compares token by token, and ignores what `==` ignores.
impl Ord for XPath {
    fn cmp(&self, other: &Self) -> Ordering {
        self.meaning().cmp(other.meaning())
    }
}

impl Hash for XPath {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.meaning().for_each(|word| word.hash(state));
    }
}

impl fmt::Display for XPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // No expression has this character, so it marks the colons that have to go.
        const MARK: char = '\0';
        let is_unknown = |prefix: &String| self.unknown_namespace(prefix).is_some();
        if !self.0.owners.keys().any(is_unknown) {
            return f.pad(self.as_str());
        }
        let shown = rewrite(self.as_str(), |word| {
            Ok::<_, String>(
                word.written
                    .map(|prefix| match self.unknown_namespace(prefix) {
                        Some(namespace) => format!("{{{namespace}}}{MARK}"),
                        None => prefix.into(),
                    }),
            )
        });
        f.pad(
            &shown
                .map_err(|_| fmt::Error)?
                .replace(&format!("{MARK}:"), ""),
        )
    }
}

impl fmt::Debug for XPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("XPath").field(&self.to_string()).finish()
    }
}

impl std::str::FromStr for XPath {
    type Err = crate::Error;

    fn from_str(text: &str) -> Result<XPath, Self::Err> {
        XPath::from_json(text).map_err(crate::Error::invalid_value)
    }
}

#[cfg(test)]
mod tests {
    use super::XPath;
    use crate::model::schema::namespaces::fixture::{Known, pairs, scope};

    fn xml(text: &str) -> XPath {
        XPath::from_xml(text, &scope, &Known).unwrap()
    }

    #[test]
    fn xml_and_json_twins_are_equal_and_convert() {
        for (sent, json, written) in [
            (
                "/a:x/aa:y[a:k='b:id']/b:z",
                "/one:x/y[k='two:id']/two:z",
                "/one:x/one:y[one:k='two:id']/two:z",
            ),
            (
                "count(/a:x/a:y) + /a:z",
                "count(/one:x/y) + /one:z",
                "count(/one:x/one:y) + /one:z",
            ),
            (
                "/a:x[b:k = a:l]/a:y",
                "/one:x[two:k = l]/y",
                "/one:x[two:k = one:l]/one:y",
            ),
            (
                "/a:x/a:*/*/@b:m/../a:y/@n",
                "/one:x/one:*/*/@two:m/../y/@n",
                "/one:x/one:*/*/@two:m/../one:y/@n",
            ),
            (
                "state/vrf[n='eth:x']",
                "state/vrf[n='eth:x']",
                "state/vrf[n='eth:x']",
            ),
        ] {
            let twin = XPath::from_json(json).unwrap();
            assert_eq!(xml(sent), twin);
            assert_eq!(xml(sent).to_json(&Known).unwrap(), json);
            assert_eq!(twin.to_xml(&Known).unwrap().0, written);
        }
    }

    #[test]
    fn json_prints_as_sent_and_compares_by_meaning() {
        let sent = "/one:x / one:y[k = \"v\"]";
        let value = XPath::from_json(sent).unwrap();
        assert_eq!(value.to_json(&Known).unwrap(), sent);
        assert_eq!(value, XPath::from_json("/one:x/y[k='v']").unwrap());
        assert_ne!(value, XPath::from_json("/one:x/y[k='v ']").unwrap());
        assert_ne!(value, XPath::from_json("/one:x/two:y[k='v']").unwrap());
    }

    #[test]
    fn an_unknown_module_fails_only_in_the_other_encoding() {
        let value = xml("/b:x/two:y");
        let (text, declared) = value.to_xml(&()).unwrap();
        assert_eq!(text, "/two:x/two_:y");
        assert_eq!(
            pairs(&declared),
            [("two", "urn:two"), ("two_", "urn:vendor")]
        );
        assert!(value.to_json(&Known).unwrap_err().contains("urn:vendor"));
        let value = XPath::from_json("/acme:x").unwrap();
        assert!(value.to_xml(&Known).unwrap_err().contains("acme"));
    }

    #[test]
    fn a_schema_given_later_resolves_a_namespace() {
        let value = XPath::from_xml("/a:x/aa:y", &scope, &()).unwrap();
        assert_eq!(value.to_json(&Known).unwrap(), "/one:x/y");
    }

    #[test]
    fn bad_syntax_and_undeclared_prefixes_are_refused() {
        for text in ["", "/a/", "/a[b='c'", "/a[b='c']d", "a:"] {
            assert!(XPath::from_json(text).is_err(), "{text}");
        }
        assert!(
            XPath::from_xml("/q:x", &scope, &Known)
                .unwrap_err()
                .contains("\"q\"")
        );
    }
}
