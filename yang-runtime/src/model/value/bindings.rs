//! The XML namespaces in scope.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::Text;
use crate::model::name_index::same_name;

pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
pub(crate) const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

/// The declarations of the open elements, outermost first.
#[derive(Default)]
pub(crate) struct Bindings<'a>(Vec<Binding<'a>>);

struct Binding<'a> {
    /// Empty for the default namespace.
    prefix: &'a str,
    namespace: Cow<'a, str>,
    /// One copy for all that keep it, however many they are.
    shared: OnceLock<Arc<str>>,
}

impl Binding<'_> {
    fn share(&self) -> Arc<str> {
        self.shared
            .get_or_init(|| Arc::from(&*self.namespace))
            .clone()
    }
}

impl<'a> Bindings<'a> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, prefix: &'a str, namespace: Cow<'a, str>) {
        self.0.push(Binding {
            prefix,
            namespace,
            shared: OnceLock::new(),
        });
    }

    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        if len < self.0.len() {
            self.0.truncate(len);
        }
    }

    #[inline]
    fn find(&self, prefix: &str) -> Option<&Binding<'a>> {
        let found = self
            .0
            .iter()
            .rfind(|binding| same_name(binding.prefix.as_bytes(), prefix.as_bytes()));
        found.filter(|binding| !binding.namespace.is_empty())
    }

    /// The namespace of a prefix, or the default one for the empty prefix.
    #[inline]
    pub(crate) fn namespace(&self, prefix: &str) -> Option<&str> {
        let declared = self.find(prefix).map(|binding| &*binding.namespace);
        declared.or((prefix == "xml").then_some(XML_NAMESPACE))
    }

    /// Whether `namespace` is the default one.
    #[inline]
    pub(crate) fn is_default(&self, namespace: &str) -> bool {
        let default = self.0.iter().rfind(|binding| binding.prefix.is_empty());
        // A reader mostly binds the module's own string.
        default.is_some_and(|own| {
            !namespace.is_empty()
                && (std::ptr::eq(&*own.namespace, namespace) || own.namespace == namespace)
        })
    }

    pub(crate) fn shared_namespace(&self, prefix: &str) -> Option<Arc<str>> {
        let declared = self.find(prefix).map(Binding::share);
        declared.or_else(|| (prefix == "xml").then(|| XML_NAMESPACE.into()))
    }

    /// Each prefix in scope with its namespace, innermost first.
    pub(crate) fn prefixed(&self) -> Vec<(Text, Arc<str>)> {
        self.outer(self.len(), |prefix| !prefix.is_empty())
    }

    /// The prefixes that were declared from the `first` binding on.
    pub(crate) fn prefixes_from(&self, first: usize) -> impl Iterator<Item = &'a str> + '_ {
        self.0[first..].iter().map(|binding| binding.prefix)
    }

    /// Those of the first `count` bindings that no later one hides and whose prefix is `wanted`.
    /// The absence of a default namespace is a binding too.
    pub(crate) fn outer(
        &self,
        count: usize,
        wanted: impl Fn(&str) -> bool,
    ) -> Vec<(Text, Arc<str>)> {
        let mut hidden: SmallVec<[&str; 8]> = self.prefixes_from(count).collect();
        let mut outer = Vec::new();
        for binding in self.0[..count].iter().rev() {
            if wanted(binding.prefix) && !hidden.contains(&binding.prefix) {
                hidden.push(binding.prefix);
                outer.push((binding.prefix.into(), binding.share()));
            }
        }
        if wanted("") && !hidden.contains(&"") {
            outer.push((Text::default(), Arc::default()));
        }
        outer
    }
}
