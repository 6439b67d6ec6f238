//! Between XML's namespaces and JSON's module names, for values that have names inside them.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};

use compact_str::CompactString;

use super::Module;
use crate::model::value::XML_NAMESPACE;

/// The modules of the known schemas.
pub(crate) trait Namespaces {
    fn module_of(&self, namespace: &str) -> Option<&str>;
    fn namespace_of(&self, module: &str) -> Option<&str>;
}

/// Knows no module.
impl Namespaces for () {
    fn module_of(&self, _: &str) -> Option<&str> {
        None
    }

    fn namespace_of(&self, _: &str) -> Option<&str> {
        None
    }
}

/// Looks up the namespace of an XML prefix where a value stands.
pub(crate) type InScope<'s, 'n> = &'s dyn Fn(&str) -> Option<&'n str>;

/// The text of a value in XML, and each prefix and namespace that its element must declare.
pub(crate) type XmlText = (String, Vec<(String, String)>);

/// The module that a name belongs to, as far as the sender and the schemas told.
#[derive(Clone, Debug)]
pub(crate) enum Owner {
    /// With its namespace if it came in XML, so that it can go back without a schema.
    Module {
        name: CompactString,
        namespace: Option<Box<str>>,
    },
    /// A namespace that no schema knew.
    Namespace {
        prefix: CompactString,
        namespace: Box<str>,
    },
}

impl Owner {
    pub(crate) fn named(module: &str) -> Owner {
        Owner::Module {
            name: module.into(),
            namespace: None,
        }
    }

    pub(crate) fn of(module: &Module) -> Owner {
        Owner::Module {
            name: module.name.into(),
            namespace: Some(module.namespace.into()),
        }
    }

    /// What an XML prefix stands for, if it is declared.
    pub(crate) fn from_xml(
        prefix: &str,
        scope: InScope<'_, '_>,
        known: &dyn Namespaces,
    ) -> Option<Owner> {
        let namespace = scope(prefix)?;
        if let Some(name) = known.module_of(namespace) {
            return Some(Owner::Module {
                name: name.into(),
                namespace: Some(namespace.into()),
            });
        }
        // The label must not be mistaken for a module, nor for another prefix.
        let mut label = CompactString::from(prefix);
        while known.namespace_of(&label).is_some() || (label != prefix && scope(&label).is_some()) {
            label.push('_');
        }
        Some(Owner::Namespace {
            prefix: label,
            namespace: namespace.into(),
        })
    }

    /// The module's name, or else a prefix.
    pub(crate) fn label(&self) -> &str {
        match self {
            Owner::Module { name, .. } => name,
            Owner::Namespace { prefix, .. } => prefix,
        }
    }

    pub(crate) fn module<'a>(&'a self, known: &'a dyn Namespaces) -> Result<&'a str, String> {
        match self {
            Owner::Module { name, .. } => Ok(name),
            Owner::Namespace { namespace, .. } => known.module_of(namespace).ok_or_else(|| {
                format!("no known schema has a module with the namespace \"{namespace}\"")
            }),
        }
    }

    pub(crate) fn namespace<'a>(&'a self, known: &'a dyn Namespaces) -> Result<&'a str, String> {
        match self {
            Owner::Module {
                namespace: Some(namespace),
                ..
            }
            | Owner::Namespace { namespace, .. } => Ok(namespace),
            Owner::Module { name, .. } => known.namespace_of(name).ok_or_else(|| {
                format!("no known schema has the namespace of the module \"{name}\"")
            }),
        }
    }

    fn identity(&self) -> (bool, &str) {
        match self {
            Owner::Module { name, .. } => (true, name),
            Owner::Namespace { namespace, .. } => (false, namespace),
        }
    }
}

impl PartialEq for Owner {
    fn eq(&self, other: &Owner) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Owner {}

impl PartialOrd for Owner {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Owner {
    fn cmp(&self, other: &Self) -> Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl Hash for Owner {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

pub(crate) fn undeclared(prefix: &str) -> String {
    format!("the prefix \"{prefix}\" is not declared")
}

/// The prefixes that a value being written as XML has used so far.
#[derive(Default)]
pub(crate) struct Declarations {
    namespaces: BTreeMap<String, String>,
    avoided: BTreeSet<String>,
}

impl Declarations {
    /// Leaves `prefix` undeclared, so that plain text which starts with it gets no meaning.
    pub(crate) fn avoid(&mut self, prefix: &str) {
        self.avoided.insert(prefix.to_owned());
    }

    /// Declares the namespace of `owner`, under its module's name where that is free.
    pub(crate) fn prefix(
        &mut self,
        owner: &Owner,
        known: &dyn Namespaces,
    ) -> Result<String, String> {
        let namespace = owner.namespace(known)?;
        // It has this prefix everywhere, and may have no other.
        if namespace == XML_NAMESPACE {
            return Ok("xml".into());
        }
        let mut prefix = owner.label().to_owned();
        while matches!(&*prefix, "xml" | "xmlns")
            || self.avoided.contains(&prefix)
            || self
                .namespaces
                .get(&prefix)
                .is_some_and(|taken| taken != namespace)
        {
            prefix.push('_');
        }
        if !self.namespaces.contains_key(&prefix) {
            self.namespaces.insert(prefix.clone(), namespace.to_owned());
        }
        Ok(prefix)
    }

    /// Takes over the declarations of a value inside this one, and gives its text.
    pub(crate) fn adopt(&mut self, (text, declared): XmlText) -> Result<String, String> {
        for (prefix, namespace) in declared {
            let entry = self.namespaces.entry(prefix);
            if *entry.or_insert_with(|| namespace.clone()) != namespace {
                return Err(format!(
                    "the prefix of \"{namespace}\" is taken by another namespace"
                ));
            }
        }
        Ok(text)
    }

    pub(crate) fn finish(self, text: String) -> XmlText {
        (text, self.namespaces.into_iter().collect())
    }
}

#[cfg(test)]
pub(crate) mod fixture {
    /// Knows the modules `one` and `two`.
    pub(crate) struct Known;

    impl super::Namespaces for Known {
        fn module_of(&self, namespace: &str) -> Option<&str> {
            ["one", "two"]
                .into_iter()
                .find(|name| namespace.strip_prefix("urn:") == Some(name))
        }

        fn namespace_of(&self, module: &str) -> Option<&str> {
            ["urn:one", "urn:two"]
                .into_iter()
                .find(|namespace| &namespace[4..] == module)
        }
    }

    pub(crate) fn scope(prefix: &str) -> Option<&'static str> {
        match prefix {
            "a" | "aa" => Some("urn:one"),
            "b" => Some("urn:two"),
            "v" | "two" => Some("urn:vendor"),
            _ => None,
        }
    }

    pub(crate) fn pairs(declared: &[(String, String)]) -> Vec<(&str, &str)> {
        declared
            .iter()
            .map(|(prefix, namespace)| (&**prefix, &**namespace))
            .collect()
    }
}
