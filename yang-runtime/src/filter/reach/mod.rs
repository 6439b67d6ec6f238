//! What a filter can select, and what that depends on, by the schema alone.

mod predicates;
mod subtree;
mod trail;
mod xpath;

use foldhash::HashSet;
use yang_syntax::Order;

use super::bound::Siblings;
use super::syntax::is_in;
use super::{Filter, Kind, scope_of};
use crate::model::path::Locator;
use crate::model::schema::{Module, RootTable};
use crate::view::SchemaNode;
use crate::{DocumentType, Path};
use trail::Search;
use xpath::Expression;

/// A filter comes from a peer. After looking at so many nodes, it counts as selecting everything.
const WORK_ALLOWED: usize = 200_000;

/// What a [`Filter`] can select from any document of one type, from [`Filter::reach`].
///
/// It sees no data, so where it cannot tell, each answer errs towards more nodes.
///
/// ```
/// use acme::Datastore;
/// use yang_runtime::{DocumentType, Filter, Path};
///
/// let filter = Filter::xpath("/acme:rack/fan[duty > 50]".parse()?);
/// let prefixes = filter.reach(DocumentType::of::<Datastore>()).prefixes();
/// let changed: Path = "/acme:rack/name".parse()?;
/// assert!(!prefixes.iter().any(|prefix| changed.starts_with(prefix)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Reach<'f> {
    filter: &'f Filter,
    ty: DocumentType,
}

/// The smallest part of a tree that a filter judges without looking at the rest.
///
/// ```
/// use acme::Datastore;
/// use yang_runtime::{DocumentType, Filter, Grain, XPath};
///
/// let grain =
///     |xpath: XPath| Filter::xpath(xpath).reach(DocumentType::of::<Datastore>()).grain();
/// assert_eq!(grain("/acme:rack/power".parse()?), Grain::Node);
/// assert_eq!(grain("/acme:rack/fan[duty > 50]".parse()?), Grain::Prefix);
/// assert_eq!(grain("/acme:rack/fan[last()]".parse()?), Grain::Tree);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Grain {
    /// Each node: the filter selects all that is at its one [prefix](Reach::prefixes).
    Node,
    /// What is at a prefix, or each entry if that is a list.
    Prefix,
    /// The whole tree, as for a filter that goes by positions.
    Tree,
}

impl Filter {
    /// What it can select from a document of the type `ty`, whatever the data.
    ///
    /// ```
    /// use acme::Datastore;
    /// use yang_runtime::{DocumentType, Filter};
    ///
    /// let filter = Filter::xpath("/acme:rack/pump".parse()?);
    /// assert!(filter.reach(DocumentType::of::<Datastore>()).subtrees().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reach(&self, ty: DocumentType) -> Reach<'_> {
        Reach { filter: self, ty }
    }
}

impl Reach<'_> {
    /// The modules of the top-level nodes that it can select, each once.
    ///
    /// ```
    /// use acme::Datastore;
    /// use yang_runtime::{DocumentType, Filter};
    ///
    /// let filter = Filter::xpath("/other:system".parse()?);
    /// assert!(filter.reach(DocumentType::of::<Datastore>()).modules().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn modules(self) -> Vec<&'static Module> {
        let root = self.ty.root();
        let labels = match root.datastore() {
            Some(table) => &table.layout().labels,
            None => &root.top().labels,
        };
        let indexes: Vec<usize> = match &self.filter.0 {
            Kind::Subtree(_, patterns) => {
                let named = patterns.iter().flat_map(|pattern| {
                    let named = labels.named(pattern.name.name());
                    named.filter(|&index| is_in(&pattern.name, labels.list[index].module))
                });
                named.collect()
            }
            Kind::XPath(xpath) => Expression::of(xpath, scope_of(root))
                .and_then(|expression| expression.top_labels(labels))
                .unwrap_or_else(|| (0..labels.list.len()).collect()),
        };
        let mut modules: Vec<_> = indexes.iter().map(|&at| labels.list[at].module).collect();
        modules.order_by(|module| module.name);
        modules.dedup_by_key(|module| module.name);
        modules
    }

    /// Paths that cover all that the selection depends on. A change can alter the selection only if
    /// its path [starts with](Path::starts_with) one of them, or the reverse.
    ///
    /// They are bound, as those of [`diff`](crate::diff) are. A last step without keys stands for
    /// every entry of its list. There are none if nothing can be selected.
    ///
    /// ```
    /// use acme::Datastore;
    /// use yang_runtime::{DocumentType, Filter};
    ///
    /// let filter = Filter::xpath("/acme:rack/fan[id = '2']".parse()?);
    /// let prefixes = filter.reach(DocumentType::of::<Datastore>()).prefixes();
    /// assert_eq!(prefixes, ["/acme:rack/fan[id='2']".parse()?]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prefixes(self) -> Vec<Path> {
        // Only the search for subtrees goes on past a prefix, so no work is allowed for that.
        let search = self.search(self.ty.root(), 0);
        let mut prefixes = search.map_or_else(|| vec![Path::root()], |search| search.prefixes);
        let mut seen = HashSet::default();
        prefixes.retain(|path| seen.insert(path.clone()));
        prefixes
    }

    /// The tops of the subtrees that it can select from a datastore, each with its schema node.
    ///
    /// In these paths a step has each condition `name = 'value'` that the filter puts on it as if it
    /// were a key. Any other condition is taken to hold. A filter that cannot be followed, such as
    /// one with a sibling axis, gives the top of the datastore.
    ///
    /// ```
    /// use acme::Datastore;
    /// use yang_runtime::{DocumentType, Filter};
    ///
    /// let filter = Filter::xpath("/acme:rack/power/voltage".parse()?);
    /// let subtrees = filter.reach(DocumentType::of::<Datastore>()).subtrees();
    /// assert!(matches!(subtrees[..], [(_, node)] if !node.is_config()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn subtrees(self) -> Vec<(Path, SchemaNode)> {
        let root = self.ty.root();
        let found = self.search(root, WORK_ALLOWED);
        let trails = found.and_then(|search| search.selected);
        let Some(trails) = trails else {
            let top = root
                .bodies
                .first()
                .map(|body| SchemaNode::top(body.get(), root.schema));
            return Vec::from_iter(top.map(|top| (Path::root(), top)));
        };
        trails
            .iter()
            .map(|trail| (trail.path(), trail.node))
            .collect()
    }

    /// How much of a tree has to be filtered again after a change.
    ///
    /// ```
    /// use acme::Datastore;
    /// use yang_runtime::{DocumentType, Filter, Grain};
    ///
    /// let filter = Filter::xpath("/acme:rack/fan[1]".parse()?);
    /// assert_eq!(filter.reach(DocumentType::of::<Datastore>()).grain(), Grain::Tree);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn grain(self) -> Grain {
        let Kind::XPath(xpath) = &self.filter.0 else {
            return Grain::Prefix;
        };
        let root = self.ty.root();
        let as_path = xpath
            .to_path()
            .and_then(|path| Locator::bind(root, &path).ok());
        if as_path.is_some_and(|locator| self.prefixes() == [locator.path()]) {
            return Grain::Node;
        }
        match Expression::of(xpath, scope_of(root)) {
            Some(expression) if predicates::ignores_positions(&expression.expr) => Grain::Prefix,
            _ => Grain::Tree,
        }
    }

    /// Follows the filter through the schema. `None` for a type that is no datastore.
    fn search(self, root: &'static RootTable, work_allowed: usize) -> Option<Search> {
        let table = root.datastore()?;
        let mut search = Search::new(SchemaNode::top(table, root.schema), work_allowed);
        match &self.filter.0 {
            Kind::XPath(xpath) => Expression::of(xpath, scope_of(root))?.search(&mut search),
            Kind::Subtree(content, patterns) => {
                let scope = scope_of(root).joined(&content.scope());
                let siblings = Siblings::bind(patterns, table, &scope);
                subtree::follow(&siblings, 0, search.start(), &mut search);
            }
        }
        Some(search)
    }
}
