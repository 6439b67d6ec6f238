//! Selecting from documents.

use super::Document;
use crate::filter::{reach, unknown_message};
use crate::model::tree::Body;
use crate::xpath::SelectedNodes;
use crate::{Filter, Module, Path, Result, XPath};

impl Filter {
    /// The selected nodes of `tree`, with all that is below them, their ancestors and the keys of
    /// those. A default that is not in `tree` is not in the result either.
    ///
    /// # Errors
    ///
    /// If an XPath has an unknown function or variable, or takes work out of all proportion.
    pub fn select<T: Document>(&self, tree: &T) -> Result<T> {
        let mut selected = T::blank_root();
        let Body::Node(body) = tree.root_body() else {
            return Err(unknown_message());
        };
        let mut bodies = T::describe_root().bodies.iter();
        let variant = bodies.position(|own| std::ptr::eq(own.get(), body.table()));
        selected.select_body(variant.unwrap_or_default());
        let marks = self.marks(tree)?.unwrap_or_default();
        if let Some(copy) = selected.root_body_mut() {
            marks.copy(body, copy);
        }
        Ok(selected)
    }

    /// Whether a notification passes, as on an event stream (RFC 8639 section 2.2): an XPath is
    /// true of it, or a subtree filter selects something of it.
    ///
    /// # Errors
    ///
    /// As for [`select`](Self::select), and if no schema at hand has the message.
    pub fn matches<T: Document>(&self, message: &T) -> Result<bool> {
        self.passes(message)
    }

    /// The modules of the top-level nodes of a `T` that it can select, each once.
    pub fn modules<T: Document>(&self) -> Vec<&'static Module> {
        let mut modules: Vec<_> = reach::modules(&self.0, T::describe_root());
        modules.sort_by_key(|module| module.name());
        modules.dedup_by_key(|module| module.name());
        modules
    }

    /// Paths that cover all that the selection from a `T` depends on. A change can alter the
    /// selection only if its path [starts with](Path::starts_with) one of them, or the reverse.
    ///
    /// They are bound, as those of [`diff`](crate::diff) are. A last step without keys stands for
    /// every entry of its list. There are none if nothing can be selected.
    pub fn prefixes<T: Document>(&self) -> Vec<Path> {
        reach::prefixes(&self.0, T::describe_root())
    }
}

impl XPath {
    /// The paths of the nodes of `document` that this selects, in document order.
    ///
    /// The context is the root. Defaults that are in use count as nodes, text and annotations
    /// stand for the node that has them, and a name without any module matches in every module.
    ///
    /// # Errors
    ///
    /// If the result is not a node-set, if a function or variable is unknown, or if the work is
    /// out of all proportion to the size of the document.
    pub fn select(&self, document: &impl Document) -> Result<Vec<Path>> {
        let SelectedNodes { tree, nodes } = self.select_nodes(document)?;
        Ok(nodes.into_iter().map(|id| tree.path_of(id)).collect())
    }

    /// Whether this is true of `document`, as a filter on an event stream asks.
    ///
    /// # Errors
    ///
    /// As [`select`](Self::select), but the result may have any type.
    pub fn matches(&self, document: &impl Document) -> Result<bool> {
        self.is_true_of(document)
    }
}
