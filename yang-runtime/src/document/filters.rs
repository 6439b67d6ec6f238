//! Selecting from documents.

use super::Document;
use crate::filter::{Marks, unknown_message};
use crate::model::tree::Body;
use crate::xpath::SelectedNodes;
use crate::{DocumentType, Filter, Module, Path, Result, XPath, view};

impl Filter {
    /// The selected nodes of `tree`, with all that is below them, their ancestors and the keys of
    /// those. A default that is not in `tree` is not in the result either.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::Filter;
    ///
    /// let selected = Filter::xpath("/acme:rack/fan/id".parse()?).select(&acme::rack())?;
    /// assert_eq!(selected.fan[..], [Fan::new(1), Fan::new(2)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an XPath has an unknown function or variable, or takes work out of all proportion.
    pub fn select<T: Document>(&self, tree: &T) -> Result<T> {
        copy_of(tree, &self.marks(tree)?.unwrap_or_default())
    }

    /// The nodes of `tree` for which `keep` is true, with their ancestors and the keys of those.
    /// Each node is judged by itself, so a container that is kept may be empty. Raw nodes are not
    /// kept, and anydata only as a whole.
    ///
    /// ```
    /// use yang_runtime::{Document, Filter};
    ///
    /// let selected = Filter::select_where(&acme::rack(), |node| node.schema().name() == "name")?;
    /// assert_eq!(selected.to_json()?, r#"{"acme:rack":{"name":"r1"}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `tree` is a message that its schema does not have.
    pub fn select_where<T: Document>(
        tree: &T,
        mut keep: impl FnMut(&view::Node<'_>) -> bool,
    ) -> Result<T> {
        copy_of(tree, &Marks::of_nodes(&tree.view(), &mut keep))
    }

    /// `tree` without the nodes for which `keep` is false, and without all below those, which
    /// `keep` is not asked about. An entry goes with any of its keys. Raw nodes are not kept, and
    /// anydata only as a whole.
    ///
    /// ```
    /// use yang_runtime::{Document, Filter};
    ///
    /// let pruned = Filter::prune(&acme::rack(), |node| node.schema().name() != "fan")?;
    /// assert_eq!(pruned.to_json()?, r#"{"acme:rack":{"name":"r1"}}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `tree` is a message that its schema does not have.
    pub fn prune<T: Document>(
        tree: &T,
        mut keep: impl FnMut(&view::Node<'_>) -> bool,
    ) -> Result<T> {
        match Marks::pruned(&tree.view(), &mut keep) {
            Some(marks) => copy_of(tree, &marks),
            None => tree.document_type().empty(),
        }
    }

    /// Whether a notification passes, as on an event stream (RFC 8639 section 2.2): an XPath is
    /// true of it, or a subtree filter selects something of it.
    ///
    /// ```
    /// use acme::Overheated;
    /// use yang_runtime::Filter;
    ///
    /// let filter = Filter::xpath("/acme:overheated[fan = 2]".parse()?);
    /// assert!(filter.matches(&Overheated::new(2))?);
    /// assert!(!filter.matches(&Overheated::new(1))?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`select`](Self::select), and if the message was kept raw, since no schema had it.
    pub fn matches<T: Document>(&self, message: &T) -> Result<bool> {
        self.passes(message)
    }

    /// [`Reach::modules`](crate::Reach::modules) for a `T`. The type of a loaded schema does not
    /// tell its modules, so for that there are none: use [`reach`](Self::reach).
    ///
    /// ```
    /// use acme::Datastore;
    /// use yang_runtime::Filter;
    ///
    /// let modules = Filter::xpath("/acme:rack/name".parse()?).modules::<Datastore>();
    /// assert_eq!(modules[0].name(), "acme");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn modules<T: Document>(&self) -> Vec<&'static Module> {
        self.reach(DocumentType::of::<T>()).modules()
    }

    /// [`Reach::prefixes`](crate::Reach::prefixes) for a `T`. The type of a loaded schema does not
    /// tell its nodes, so for that it is just `/`: use [`reach`](Self::reach).
    ///
    /// ```
    /// use acme::Datastore;
    /// use yang_runtime::Filter;
    ///
    /// let filter = Filter::xpath("/acme:rack/fan[duty > 50]".parse()?);
    /// assert_eq!(filter.prefixes::<Datastore>(), ["/acme:rack/fan".parse()?]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prefixes<T: Document>(&self) -> Vec<Path> {
        self.reach(DocumentType::of::<T>()).prefixes()
    }
}

fn copy_of<T: Document>(tree: &T, marks: &Marks) -> Result<T> {
    let Body::Node(body) = tree.root_body() else {
        return Err(unknown_message());
    };
    let mut selected: T = tree.document_type().empty()?;
    let mut bodies = tree.root_table().bodies.iter();
    let variant = bodies.position(|own| std::ptr::eq(own.get(), body.table()));
    selected.select_body(variant.unwrap_or_default());
    if let Some(copy) = selected.root_body_mut() {
        marks.copy(body, copy);
    }
    Ok(selected)
}

impl XPath {
    /// The paths of the nodes of `document` that this selects, in document order.
    ///
    /// The context is the root. Defaults that are in use count as nodes, text and annotations
    /// stand for the node that has them, and a name without any module matches in every module.
    ///
    /// ```
    /// use yang_runtime::XPath;
    ///
    /// let xpath: XPath = "/acme:rack/fan[duty > 50]".parse()?;
    /// assert_eq!(xpath.select(&acme::rack())?, ["/acme:rack/fan[id='2']".parse()?]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    /// ```
    /// use yang_runtime::XPath;
    ///
    /// let xpath: XPath = "sum(/acme:rack/fan/duty) = 100".parse()?;
    /// assert!(xpath.matches(&acme::rack())?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`select`](Self::select), but the result may have any type.
    pub fn matches(&self, document: &impl Document) -> Result<bool> {
        self.is_true_of(document)
    }
}
